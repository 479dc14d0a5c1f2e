import { readInto, type ByteSource } from './byte-source.js';
import { cutOff } from './limits.js';
import { forEachIndex, offsetOf, product, type Box } from './slab.js';

/** Skipping a gap costs one more system call, which is about what copying this many bytes costs. */
const GAP_WORTH_SKIPPING_BYTES = 4096;
const BLOCK_BYTES = 2 ** 18;

/** An uncompressed array in a file. */
export interface StridedArray {
  readonly beginBytes: number;
  readonly strideBytes: readonly number[];
  readonly valueBytes: number;
}

/** Gathers a box of an array in as few reads as pay. */
export function readStrided(source: ByteSource, array: StridedArray, { start, count }: Box): Uint8Array {
  const { strideBytes, valueBytes } = array;
  const lengthBytes = product(count) * valueBytes;
  if (lengthBytes === 0) return new Uint8Array(0);
  const firstBytes = array.beginBytes + offsetOf(start, strideBytes);

  // The last axes that lie unbroken in the file make one run; the axis before them makes a row of runs.
  let axis = count.length - 1;
  let runBytes = valueBytes;
  while (axis >= 0 && (strideBytes[axis] === runBytes || count[axis] === 1)) runBytes *= count[axis--];
  const result = new Uint8Array(lengthBytes);
  if (axis < 0) {
    readExactly(source, firstBytes, runBytes, result, 0);
    return result;
  }
  if (axis === 0) {
    readRuns(source, firstBytes, strideBytes[0], runBytes, result);
    return result;
  }
  const rowBytes = count[axis] * runBytes;
  let filled = 0;
  forEachIndex(count.slice(0, axis), (index) => {
    const row = result.subarray(filled, (filled += rowBytes));
    readRuns(source, firstBytes + offsetOf(index, strideBytes), strideBytes[axis], runBytes, row);
  });
  return result;
}

function readRuns(source: ByteSource, from: number, step: number, runBytes: number, row: Uint8Array): void {
  const runs = row.length / runBytes;
  if (step - runBytes > GAP_WORTH_SKIPPING_BYTES || step > BLOCK_BYTES) {
    for (let run = 0; run < runs; run++)
      readExactly(source, from + run * step, runBytes, row, run * runBytes);
    return;
  }
  const runsPerBlock = Math.min(runs, Math.floor(BLOCK_BYTES / step));
  const bytes = new Uint8Array(runsPerBlock * step);
  for (let first = 0, to = 0; first < runs; first += runsPerBlock) {
    const spanBytes = (Math.min(runsPerBlock, runs - first) - 1) * step + runBytes;
    readExactly(source, from + first * step, spanBytes, bytes, 0);
    for (let at = 0; at < spanBytes; at += step, to += runBytes) {
      if (runBytes > 32) row.set(bytes.subarray(at, at + runBytes), to);
      else for (let i = 0; i < runBytes; i++) row[to + i] = bytes[at + i];
    }
  }
}

export function readExactly(
  source: ByteSource,
  from: number,
  length: number,
  target: Uint8Array,
  to: number,
): void {
  const found = readInto(source, from, length, target, to);
  if (found < length) throw cutOff(source.name, Math.min(source.sizeBytes, from + found), from + length);
}
