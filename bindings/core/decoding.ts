import type { Allocate } from './arena.js';
import { pooled } from './pool.js';
import { withScratch, type Scratch } from './scratch.js';

/** Bytes a value, in the order of NumberType in assembly/decoding/values.ts. */
export const NUMBER_TYPES = {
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
} as const;

export type NumberType = keyof typeof NUMBER_TYPES;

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

const TYPE_CODES = /* @__PURE__ */ Object.keys(NUMBER_TYPES);

/** Small enough to stay in cache, and so that the core's memory does not grow with the file. */
const BLOCK_VALUES = 8192;
const LARGEST_SINGLE = 3.4028234663852886e38;
const VECTOR_SLACK_BYTES = 32;

export function decodeF64(stored: Uint8Array, encoding: Encoding): Float64Array {
  const {
    type,
    missing = [],
    lowest = -Number.MAX_VALUE,
    highest = Number.MAX_VALUE,
    scale = 1,
    offset = 0,
  } = encoding;
  const valueBytes = NUMBER_TYPES[type];
  const swapBytes = encoding.bigEndian ? valueBytes : 0;
  const result = pooled(Float64Array, stored.length / valueBytes);
  withScratch((scratch, kernels) => {
    const markers = scratch.putF64(missing);
    inBlocks(scratch, stored, result, (input, count, output) => {
      kernels.decodeValues(
        input,
        count,
        TYPE_CODES.indexOf(type),
        swapBytes,
        markers,
        missing.length,
        lowest,
        highest,
        scale,
        offset,
        output,
      );
      return scratch.viewF64(output, count);
    });
  });
  return result;
}

export function decodeF32(stored: Uint8Array, encoding: Encoding, allocate?: Allocate): Float32Array {
  const { type, lowest = -Infinity, highest = Infinity, scale = 1, offset = 0 } = encoding;
  const valueBytes = NUMBER_TYPES[type];
  const missing = (encoding.missing ?? []).filter((marker) => marker >= lowest && marker <= highest);
  if ((valueBytes > 2 && type !== 'float32') || missing.length > 2)
    return new Float32Array(decodeF64(stored, encoding));
  const [first = NaN, second = NaN] = missing;
  const [low, high] = [Math.max(lowest, -LARGEST_SINGLE), Math.min(highest, LARGEST_SINGLE)];
  const [signed, bigEndian] = [Number(type[0] !== 'u'), Number(encoding.bigEndian)];
  const length = stored.length / valueBytes;
  const result = allocate?.(length) ?? new Float32Array(length);
  withScratch((scratch, kernels) => {
    inBlocks(scratch, stored, result, (input, count, output) => {
      kernels.decodeSingles(
        input,
        count,
        valueBytes,
        signed,
        bigEndian,
        first,
        second,
        low,
        high,
        scale,
        offset,
        output,
      );
      return scratch.viewF32(output, count);
    });
  });
  return result;
}

/** Fills `target` with the values from `first` on of a chunk in HDF5's shuffled order. `valueBytes` is 2, 4 or 8. */
export function unshuffle(chunk: Uint8Array, first: number, valueBytes: number, target: Uint8Array): void {
  const planeBytes = chunk.length / valueBytes;
  const total = target.length / valueBytes;
  withScratch((scratch, kernels) => {
    const planes = scratch.allocateBytes(BLOCK_VALUES * valueBytes + VECTOR_SLACK_BYTES);
    const spare = scratch.allocateBytes(BLOCK_VALUES * valueBytes + VECTOR_SLACK_BYTES);
    const memory = scratch.heap().bytes;
    for (let done = 0; done < total; done += BLOCK_VALUES) {
      const count = Math.min(BLOCK_VALUES, total - done);
      for (let byte = 0, at = first + done; byte < valueBytes; byte++, at += planeBytes)
        memory.set(chunk.subarray(at, at + count), planes + byte * count);
      const joined = kernels.unshuffle(planes, count * valueBytes, valueBytes, spare) >>> 0;
      target.set(memory.subarray(joined, joined + count * valueBytes), done * valueBytes);
    }
  });
}

function inBlocks<T extends Float32Array | Float64Array>(
  scratch: Scratch,
  stored: Uint8Array,
  result: T,
  decode: (input: number, count: number, output: number) => T,
): void {
  const valueBytes = stored.length / result.length;
  const input = scratch.allocateF64(BLOCK_VALUES);
  const output = scratch.allocateF64(BLOCK_VALUES);
  const memory = scratch.heap().bytes;
  for (let first = 0; first < result.length; first += BLOCK_VALUES) {
    const count = Math.min(BLOCK_VALUES, result.length - first);
    const isWhole = count === result.length;
    memory.set(isWhole ? stored : stored.subarray(first * valueBytes, (first + count) * valueBytes), input);
    result.set(decode(input, count, output), first);
  }
}
