import type { ByteSource } from '../../byte-source.js';
import { checkLimit, LIMITS } from '../../limits.js';
import type { Hdf5Group, Hdf5Variable } from '../netcdf-view.js';
import type { Superblock } from '../superblock.js';
import { DirectAttributes } from './attributes.js';
import { Hdf5File } from './file.js';
import { readLinks } from './links.js';
import { MESSAGE, readMessages, visitMessages, type Messages } from './object-header.js';
import { checkStorage } from './storage.js';
import { openVariable } from './variable.js';

/** By address. */
interface Objects {
  readonly names: ReadonlyMap<number, string>;
  /** With each member's address. */
  readonly groups: ReadonlyMap<
    number,
    { readonly messages: Messages; readonly members: ReadonlyMap<string, number> }
  >;
}

/**
 * The root group. Every object's header is skimmed now: later reads are synchronous, so this is the last
 * chance to find that the library must be loaded.
 */
export function openDirectly(source: ByteSource, { baseBytes, rootAddress }: Superblock): Hdf5Group {
  const file = new Hdf5File(source, baseBytes);
  const objects = { names: new Map([[rootAddress, '']]), groups: new Map() } satisfies Objects;
  const { names, groups } = objects;
  for (const address of names.keys()) {
    if (!skimsAsGroup(file, address)) continue;
    const messages = readMessages(file, address);
    const members = new Map<string, number>();
    for (const link of readLinks(file, messages)) {
      members.set(link.name, link.address);
      if (!names.has(link.address)) names.set(link.address, link.name);
    }
    groups.set(address, { messages, members });
    checkLimit(source.name, names.size, LIMITS.entries, 'variables and groups');
  }
  const root = groupAt(file, objects, rootAddress);
  if (!root) throw file.corrupt('it has no root group');
  return root;
}

function skimsAsGroup(file: Hdf5File, address: number): boolean {
  let isGroup = false;
  visitMessages(file, address, true, (type, block, start, end) => {
    if (type === MESSAGE.linkInfo || type === MESSAGE.symbolTable) isGroup = true;
    else if (type >= MESSAGE.externalFiles && type <= MESSAGE.filters) checkStorage(type, block, start, end);
  });
  return isGroup;
}

function groupAt(file: Hdf5File, objects: Objects, address = NaN): Hdf5Group | undefined {
  const group = objects.groups.get(address);
  return group && new DirectGroup(file, group.messages, group.members, objects);
}

class DirectGroup extends DirectAttributes implements Hdf5Group {
  readonly memberNames: readonly string[];

  constructor(
    file: Hdf5File,
    messages: Messages,
    private readonly members: ReadonlyMap<string, number>,
    private readonly objects: Objects,
  ) {
    super(file, messages);
    this.memberNames = [...members.keys()];
  }

  variable(member: string, name: string): Hdf5Variable | undefined {
    const address = this.members.get(member);
    if (address === undefined) return undefined;
    return openVariable(this.hdf5, readMessages(this.hdf5, address), name, (other) =>
      this.objects.names.get(other),
    );
  }

  group(member: string): Hdf5Group | undefined {
    return groupAt(this.hdf5, this.objects, this.members.get(member));
  }
}
