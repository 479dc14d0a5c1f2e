// Every group and dataset is described by a list of messages (IV.A).
import { LIMITS } from '../../limits.js';
import { littleEndian } from '../superblock.js';
import { NeedsLibrary, startsWith, type Hdf5File, type Span } from './file.js';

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

/** Is given each message as a part of some bytes. */
type Visit = (type: number, bytes: Uint8Array, start: number, end: number) => void;

const KNOWN_TYPES = new Set<number>(Object.values(MESSAGE));
const SHARED_FLAG = 0x02;
const PREFIX_BYTES = 16;
const CONTINUATION_BYTES = 16;

export function readMessages(file: Hdf5File, address: number): Messages {
  const messages = new Map<number, Uint8Array[]>();
  visitMessages(file, address, false, (type, bytes, start, end) => {
    if (!KNOWN_TYPES.has(type)) return;
    const body = bytes.subarray(start, end);
    if (!messages.get(type)?.push(body)) messages.set(type, [body]);
  });
  return messages;
}

/** To `skim` is to leave checksums unchecked, and to see bytes that stand only until another file is opened. */
export function visitMessages(file: Hdf5File, address: number, skim: boolean, visit: Visit): void {
  const prefix = file.span(address, PREFIX_BYTES);
  const isVersion2 = startsWith(prefix.bytes, 'OHDR', prefix.start);
  if (!isVersion2 && prefix.bytes[prefix.start] !== 1) throw file.corrupt(`no object is at byte ${address}`);
  const objectFlags = prefix.bytes[prefix.start + 5];
  const typeBytes = isVersion2 ? 1 : 2;
  // In version 2 a flag adds each message's order of creation.
  const headBytes = isVersion2 ? (objectFlags & 0x04 ? 6 : 4) : 8;

  let leadBytes = isVersion2 ? firstMessageAt(objectFlags) : 0;
  const blocks = [
    isVersion2
      ? blockAt(file, address, leadBytes + firstBlockBytes(file, address, objectFlags), 'OHDR', skim)
      : blockAt(file, address + PREFIX_BYTES, littleEndian(prefix.bytes, prefix.start + 8, 4), '', skim),
  ];
  for (let index = 0, totalBytes = 0; index < blocks.length; index++, leadBytes = isVersion2 ? 4 : 0) {
    const { bytes, end } = blocks[index];
    for (let at = blocks[index].start + leadBytes; at + headBytes <= end;) {
      const type = isVersion2 ? bytes[at] : bytes[at] + 256 * bytes[at + 1];
      const start = at + headBytes;
      const flags = bytes[at + typeBytes + 2];
      at = start + bytes[at + typeBytes] + 256 * bytes[at + typeBytes + 1];
      if (at > end) throw file.corrupt(`the object at byte ${address} is broken`);
      if (flags & SHARED_FLAG) throw new NeedsLibrary();
      if (type !== MESSAGE.continuation) {
        visit(type, bytes, start, at);
        continue;
      }
      if (at - start < CONTINUATION_BYTES) throw file.corrupt(`the object at byte ${address} is broken`);
      const next = littleEndian(bytes, start, 8);
      const lengthBytes = littleEndian(bytes, start + 8, 8);
      if ((totalBytes += lengthBytes) > file.source.sizeBytes || blocks.length > LIMITS.entries)
        throw file.corrupt(`the object at byte ${address} has no end`);
      blocks.push(blockAt(file, next, lengthBytes - (isVersion2 ? 4 : 0), isVersion2 ? 'OCHK' : '', skim));
    }
  }
}

/** A block of version 1 has neither signature nor checksum. */
function blockAt(
  file: Hdf5File,
  address: number,
  lengthBytes: number,
  signature: string,
  skim: boolean,
): Span {
  if (skim) return file.span(address, lengthBytes, signature);
  const bytes = signature ? file.checked(address, lengthBytes, signature) : file.bytes(address, lengthBytes);
  return { bytes, start: 0, end: lengthBytes };
}

/** Flags say whether times and storage thresholds precede the block's size, and how wide that is. */
function firstMessageAt(flags: number): number {
  return 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0) + (1 << (flags & 0x03));
}

function firstBlockBytes(file: Hdf5File, address: number, flags: number): number {
  const { bytes, end } = file.span(address, firstMessageAt(flags));
  const widthBytes = 1 << (flags & 0x03);
  return littleEndian(bytes, end - widthBytes, widthBytes);
}
