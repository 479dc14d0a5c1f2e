// Where HDF5 keeps things of varying size.
import { littleEndian } from '../superblock.js';
import { readRecords } from './btree.js';
import { addressAt, roundUpTo8, type Hdf5File } from './file.js';

/** A direct block, and its offset in the heap. */
interface Block {
  readonly start: number;
  readonly bytes: Uint8Array;
}

const OBJECT_KINDS = { managed: 0, huge: 1 };

/** A block's signature, version and the address of its heap; its offset in the heap follows. */
const BLOCK_HEAD_BYTES = 13;

/** The fractal heap (III.G) that holds an object's links or attributes, as a function from an ID to its bytes. */
export function fractalHeap(file: Hdf5File, address: number): (id: Uint8Array) => Uint8Array {
  const header = file.checked(address, 142, 'FRHP');
  const blocksHaveChecksums = (header[9] & 0x02) !== 0;
  const width = littleEndian(header, 110, 2);
  const firstBlockBytes = littleEndian(header, 112, 8);
  const largestDirectBytes = littleEndian(header, 120, 8);
  const offsetBytes = Math.ceil(littleEndian(header, 128, 2) / 8);
  const bodyAt = BLOCK_HEAD_BYTES + offsetBytes;
  const blocks: Block[] = [];
  const broken = (): Error => file.corrupt(`the heap at byte ${address} is broken`);

  /** The checksum lies inside a direct block, and is reckoned with zeros in its place. */
  function directBlock(blockAddress: number, sizeBytes: number): Uint8Array {
    const block = file.bytes(blockAddress, sizeBytes, 'FHDB');
    if (blocksHaveChecksums) {
      const checksum = littleEndian(block, bodyAt, 4);
      file.verify(block.fill(0, bodyAt, bodyAt + 4), checksum, blockAddress);
    }
    return block;
  }

  /** An indirect block is a table of `width` blocks a row, whose size doubles from the third row on. */
  function findBlock(offset: number): Block {
    const wanted = offset;
    let blockAddress = littleEndian(header, 132, 8);
    let blockBytes = firstBlockBytes;
    for (let indirect = littleEndian(header, 140, 2) > 0, within = Infinity; indirect; within = blockBytes) {
      const row = Math.max(0, Math.floor(Math.log2(offset / (width * firstBlockBytes))) + 1);
      blockBytes = firstBlockBytes * 2 ** Math.max(0, row - 1);
      if (!(blockBytes < within)) throw broken();
      const column = Math.floor((offset - (row > 0 ? width * blockBytes : 0)) / blockBytes);
      const entryAt = bodyAt + 8 * (row * width + column);
      const { bytes, start } = file.span(blockAddress, entryAt + 8, 'FHIB');
      blockAddress = littleEndian(bytes, start + entryAt, 8);
      offset %= blockBytes;
      indirect = blockBytes > largestDirectBytes;
    }
    return { start: wanted - offset, bytes: directBlock(blockAddress, blockBytes) };
  }

  function managed(offset: number, lengthBytes: number): Uint8Array {
    let block = blocks.find(({ start, bytes }) => offset >= start && offset < start + bytes.length);
    if (!block) blocks.push((block = findBlock(offset)));
    const at = offset - block.start;
    if (!(at + lengthBytes <= block.bytes.length)) throw broken();
    return block.bytes.subarray(at, at + lengthBytes);
  }

  /** An object too large for a block lies alone, and a tree gives its address and length for its number. */
  let hugeRecords: Uint8Array[] | undefined;
  function huge(number: number): Uint8Array {
    const tree = addressAt(header, 22);
    hugeRecords ??= tree === undefined ? [] : readRecords(file, tree);
    const record = hugeRecords.find((candidate) => littleEndian(candidate, 16, 8) === number);
    if (!record) throw broken();
    return file.bytes(littleEndian(record, 0, 8), littleEndian(record, 8, 8));
  }

  return (id) => {
    if (id[0] >> 4 === OBJECT_KINDS.huge) return huge(littleEndian(id, 1, id.length - 1));
    if (id[0] >> 4 !== OBJECT_KINDS.managed) throw broken();
    return managed(
      littleEndian(id, 1, offsetBytes),
      littleEndian(id, 1 + offsetBytes, id.length - 1 - offsetBytes),
    );
  };
}

/**
 * The bytes of a value of variable length, which is stored as a length and a place in a global heap (III.E). They
 * stand only until another file is opened.
 */
export function globalHeapObject(file: Hdf5File, reference: Uint8Array): Uint8Array {
  if (littleEndian(reference, 0, 4) === 0) return new Uint8Array(0);
  const address = littleEndian(reference, 4, 8);
  const index = littleEndian(reference, 12, 4);
  const { bytes, start, end } = file.span(address, littleEndian(file.bytes(address, 16, 'GCOL'), 8, 8));
  const heap = bytes.subarray(start, end);
  for (let at = 16; at + 16 <= heap.length;) {
    const sizeBytes = littleEndian(heap, at + 8, 8);
    if (littleEndian(heap, at, 2) === index) return heap.subarray(at + 16, at + 16 + sizeBytes);
    at += 16 + roundUpTo8(sizeBytes);
  }
  throw file.corrupt(`the heap at byte ${address} is broken`);
}
