// Every group and dataset is described by a list of messages (IV.A).
import { LIMITS } from '../../limits.js';
import { littleEndian } from '../superblock.js';
import { NeedsLibrary, startsWith, type Hdf5File } from './file.js';

export const MESSAGE = {
  dataspace: 0x01,
  linkInfo: 0x02,
  datatype: 0x03,
  fillValue: 0x05,
  link: 0x06,
  externalFiles: 0x07,
  layout: 0x08,
  filters: 0x0b,
  attribute: 0x0c,
  continuation: 0x10,
  symbolTable: 0x11,
  attributeInfo: 0x15,
} as const;

/** The bodies of an object's messages, by type. */
export type Messages = ReadonlyMap<number, readonly Uint8Array[]>;

/** Is given each message as a part of a block. */
type Visit = (type: number, block: Uint8Array, start: number, end: number) => void;

const KNOWN_TYPES = new Set<number>(Object.values(MESSAGE));
const SHARED_FLAG = 0x02;
const PREFIX_BYTES = 16;

export function readMessages(file: Hdf5File, address: number): Messages {
  const messages = new Map<number, Uint8Array[]>();
  visitMessages(file, address, false, (type, block, start, end) => {
    if (!KNOWN_TYPES.has(type)) return;
    const body = block.subarray(start, end);
    if (!messages.get(type)?.push(body)) messages.set(type, [body]);
  });
  return messages;
}

/** To `skim` is to leave checksums unchecked, and to see blocks that stand only until another file is opened. */
export function visitMessages(file: Hdf5File, address: number, skim: boolean, visit: Visit): void {
  const prefix = file.glimpse(address, PREFIX_BYTES);
  const isVersion2 = startsWith(prefix, 'OHDR');
  if (!isVersion2 && prefix[0] !== 1) throw file.corrupt(`no object is at byte ${address}`);
  const typeBytes = isVersion2 ? 1 : 2;
  // In version 2 a flag adds each message's order of creation.
  const headBytes = isVersion2 ? (prefix[5] & 0x04 ? 6 : 4) : 8;

  let at = isVersion2 ? firstMessageAt(prefix[5]) : 0;
  const blocks = [
    isVersion2
      ? blockAt(file, address, at + firstBlockBytes(file, address, prefix), 'OHDR', skim)
      : file.bytes(address + PREFIX_BYTES, littleEndian(prefix, 8, 4)),
  ];
  for (let index = 0, totalBytes = 0; index < blocks.length; index++, at = isVersion2 ? 4 : 0) {
    const block = blocks[index];
    while (at + headBytes <= block.length) {
      const type = isVersion2 ? block[at] : block[at] + 256 * block[at + 1];
      const start = at + headBytes;
      const flags = block[at + typeBytes + 2];
      at = start + block[at + typeBytes] + 256 * block[at + typeBytes + 1];
      if (at > block.length) throw file.corrupt(`the object at byte ${address} is broken`);
      if (flags & SHARED_FLAG) throw new NeedsLibrary();
      if (type !== MESSAGE.continuation) {
        visit(type, block, start, at);
        continue;
      }
      const next = littleEndian(block, start, 8);
      const lengthBytes = littleEndian(block, start + 8, 8);
      if ((totalBytes += lengthBytes) > file.source.sizeBytes || blocks.length > LIMITS.entries)
        throw file.corrupt(`the object at byte ${address} has no end`);
      blocks.push(
        isVersion2 ? blockAt(file, next, lengthBytes - 4, 'OCHK', skim) : file.bytes(next, lengthBytes),
      );
    }
  }
}

function blockAt(
  file: Hdf5File,
  address: number,
  lengthBytes: number,
  signature: string,
  skim: boolean,
): Uint8Array {
  return skim
    ? file.signed(address, lengthBytes, signature, false)
    : file.checked(address, lengthBytes, signature);
}

/** Flags say whether times and storage thresholds precede the block's size, and how wide that is. */
function firstMessageAt(flags: number): number {
  return 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0) + (1 << (flags & 0x03));
}

function firstBlockBytes(file: Hdf5File, address: number, prefix: Uint8Array): number {
  const end = firstMessageAt(prefix[5]);
  const widthBytes = 1 << (prefix[5] & 0x03);
  return littleEndian(
    end <= PREFIX_BYTES ? prefix : file.glimpse(address, end),
    end - widthBytes,
    widthBytes,
  );
}
