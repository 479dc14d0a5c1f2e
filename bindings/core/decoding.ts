import type { NumberType } from '../generated/constants.js';
import * as kernels from '../generated/kernels/decoding.js';
import { withScratch, type Scratch } from './scratch.js';

export type { NumberType };

/** Bytes a value. */
export const NUMBER_TYPES: Readonly<Record<NumberType, number>> = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
};

/** A stored value that is `missing` or outside `lowest` to `highest` becomes NaN, and any other `scale` x + `offset`. */
export interface Encoding {
  readonly type: NumberType;
  readonly bigEndian: boolean;
  readonly missing?: readonly number[];
  readonly lowest?: number;
  readonly highest?: number;
  readonly scale?: number;
  readonly offset?: number;
}

/** Small enough to stay in cache, and so that the core's memory does not grow with the file. */
const BLOCK_VALUES = 8192;
const LARGEST_SINGLE = 3.4028234663852886e38;
const VECTOR_SLACK_BYTES = 32;
const NO_MARKERS: readonly number[] = [];

export function decodeF64(stored: Uint8Array, encoding: Encoding): Float64Array {
  const { type, missing = NO_MARKERS, scale = 1, offset = 0 } = encoding;
  const { lowest = -Number.MAX_VALUE, highest = Number.MAX_VALUE } = encoding;
  const swapBytes = encoding.bigEndian ? NUMBER_TYPES[type] : 0;
  return inBlocks(stored, type, Float64Array, (block, values) =>
    kernels.decodeValues({ stored: block, type, swapBytes, missing, lowest, highest, scale, offset, values }),
  );
}

export function decodeF32(stored: Uint8Array, encoding: Encoding): Float32Array {
  const valueBytes = NUMBER_TYPES[encoding.type];
  const lean = withFewMarkers(encoding);
  if (!lean || (valueBytes > 2 && encoding.type !== 'float32'))
    return new Float32Array(decodeF64(stored, encoding));
  const { type, bigEndian, missing = NO_MARKERS, scale = 1, offset = 0 } = lean;
  return inBlocks(stored, type, Float32Array, (block, values) =>
    kernels.decodeSingles({
      stored: block,
      valueBytes,
      signed: !type.startsWith('u'),
      bigEndian,
      missing: missing.at(0) ?? NaN,
      alsoMissing: missing.at(1) ?? NaN,
      lowest: Math.max(lean.lowest ?? -Infinity, -LARGEST_SINGLE),
      highest: Math.min(lean.highest ?? Infinity, LARGEST_SINGLE),
      scale,
      offset,
      values,
    }),
  );
}

/** `decode` is given the address of each block of stored values, and the part of the result to fill. */
function inBlocks<T extends Float32Array | Float64Array>(
  stored: Uint8Array,
  type: NumberType,
  Result: new (length: number) => T,
  decode: (block: number, values: T) => void,
): T {
  const valueBytes = NUMBER_TYPES[type];
  const result = new Result(stored.length / valueBytes);
  withScratch((scratch) => {
    // A view of a few bytes costs more than decoding them.
    if (result.length <= BLOCK_VALUES) return decode(scratch.putBytes(stored), result);
    const block = scratch.allocateF64(BLOCK_VALUES);
    for (let first = 0, end = BLOCK_VALUES; first < result.length; first = end, end += BLOCK_VALUES) {
      scratch.heap().bytes.set(stored.subarray(first * valueBytes, end * valueBytes), block);
      decode(block, result.subarray(first, end) as T);
    }
  });
  return result;
}

/** The encoding with at most two markers, if the others lie outside the valid range anyway. */
function withFewMarkers(encoding: Encoding): Encoding | undefined {
  const { missing = NO_MARKERS, lowest = -Infinity, highest = Infinity } = encoding;
  if (missing.length <= 2) return encoding;
  const valid = missing.filter((marker) => marker >= lowest && marker <= highest);
  return valid.length <= 2 ? { ...encoding, missing: valid } : undefined;
}

/** Fills `target` with the values from `first` on of a chunk in HDF5's shuffled order. `valueBytes` is 2, 4 or 8. */
export function unshuffle(chunk: Uint8Array, first: number, valueBytes: number, target: Uint8Array): void {
  withScratch((scratch) => unshuffleInBlocks(scratch, chunk, first, valueBytes, target));
}

function unshuffleInBlocks(
  scratch: Scratch,
  chunk: Uint8Array,
  first: number,
  valueBytes: number,
  target: Uint8Array,
): void {
  const planeBytes = chunk.length / valueBytes;
  const total = target.length / valueBytes;
  const planes = scratch.allocateBytes(BLOCK_VALUES * valueBytes + VECTOR_SLACK_BYTES);
  const spare = scratch.allocateBytes(BLOCK_VALUES * valueBytes + VECTOR_SLACK_BYTES);
  const memory = scratch.heap().bytes;
  for (let done = 0; done < total; done += BLOCK_VALUES) {
    const count = Math.min(BLOCK_VALUES, total - done);
    for (let byte = 0, at = first + done; byte < valueBytes; byte++, at += planeBytes)
      memory.set(chunk.subarray(at, at + count), planes + byte * count);
    const joined = kernels.unshuffle({ planes, lengthBytes: count * valueBytes, valueBytes, spare }) >>> 0;
    target.set(memory.subarray(joined, joined + count * valueBytes), done * valueBytes);
  }
}

/** The part of its storage that an integer uses, counted from the least significant bit. */
export interface BitField {
  readonly firstBit: number;
  readonly bitCount: number;
}

/** A copy of `stored` in which each integer fills its storage. */
export function widenIntegers(
  stored: Uint8Array,
  { type, bigEndian }: Encoding,
  { firstBit, bitCount }: BitField,
): Uint8Array {
  const valueBytes = NUMBER_TYPES[type];
  return withScratch((scratch) => {
    const address = scratch.putBytes(stored);
    const count = stored.length / valueBytes;
    const signed = type.startsWith('int');
    kernels.widenIntegers({ bytes: address, count, valueBytes, firstBit, bitCount, signed, bigEndian });
    return scratch.heap().bytes.slice(address, address + stored.length);
  });
}

/** In place, for profiles by gates: a velocity above the range loses its gate's `intervalMS`, unless it would then lie below. */
export function unfoldDownward(
  velocityMS: Float32Array,
  intervalMS: Float32Array,
  [lowestMS, highestMS]: readonly [number, number],
): Float32Array {
  kernels.unfoldDownward({ velocityMS, intervalMS, lowestMS, highestMS });
  return velocityMS;
}
