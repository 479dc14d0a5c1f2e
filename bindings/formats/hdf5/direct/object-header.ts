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

const ALL_TYPES = new Set<number>(Object.values(MESSAGE));
const { linkInfo, symbolTable, externalFiles, layout, filters, continuation } = MESSAGE;
const SKIMMED_TYPES = new Set<number>([linkInfo, symbolTable, externalFiles, layout, filters, continuation]);
const SHARED_FLAG = 0x02;

/**
 * To `skim` is to leave checksums unchecked, and to take only what tells a group and how values are stored.
 * Skimmed messages stand only until another file is opened.
 */
export function readMessages(file: Hdf5File, address: number, skim = false): Messages {
  const wanted = skim ? SKIMMED_TYPES : ALL_TYPES;
  const blockAt = (at: number, lengthBytes: number, signature: string): Uint8Array =>
    skim ? file.signed(at, lengthBytes, signature, false) : file.checked(at, lengthBytes, signature);
  const prefix = file.glimpse(address, 16);
  const isVersion2 = startsWith(prefix, 'OHDR');
  if (!isVersion2 && prefix[0] !== 1) throw file.corrupt(`no object is at byte ${address}`);
  const typeBytes = isVersion2 ? 1 : 2;
  // In version 2 a flag adds each message's order of creation.
  const headBytes = isVersion2 ? (prefix[5] & 0x04 ? 6 : 4) : 8;

  const messages = new Map<number, Uint8Array[]>();
  const blocks = [
    isVersion2
      ? firstBlock(file, address, prefix[5], blockAt)
      : file.bytes(address + 16, littleEndian(prefix, 8, 4)),
  ];
  let totalBytes = 0;
  for (const block of blocks) {
    for (let at = 0; at + headBytes <= block.length;) {
      const type = isVersion2 ? block[at] : block[at] + 256 * block[at + 1];
      const end = at + headBytes + block[at + typeBytes] + 256 * block[at + typeBytes + 1];
      if (end > block.length) throw file.corrupt(`the object at byte ${address} is broken`);
      if (block[at + typeBytes + 2] & SHARED_FLAG) throw new NeedsLibrary();
      const body = wanted.has(type) ? block.subarray(at + headBytes, end) : undefined;
      at = end;
      if (!body) continue;
      if (type === MESSAGE.continuation) {
        const [next, lengthBytes] = [littleEndian(body, 0, 8), littleEndian(body, 8, 8)];
        if ((totalBytes += lengthBytes) > file.source.sizeBytes || blocks.length > LIMITS.entries)
          throw file.corrupt(`the object at byte ${address} has no end`);
        blocks.push(
          isVersion2 ? blockAt(next, lengthBytes - 4, 'OCHK').subarray(4) : file.bytes(next, lengthBytes),
        );
      } else if (!messages.get(type)?.push(body)) {
        messages.set(type, [body]);
      }
    }
  }
  return messages;
}

/** Flags say whether times and storage thresholds precede the block's size, and how wide that is. */
function firstBlock(
  file: Hdf5File,
  address: number,
  flags: number,
  blockAt: Hdf5File['checked'],
): Uint8Array {
  const sizeAt = 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
  const start = sizeAt + (1 << (flags & 0x03));
  const sizeBytes = littleEndian(file.glimpse(address, start), sizeAt, start - sizeAt);
  return blockAt(address, start + sizeBytes, 'OHDR').subarray(start);
}
