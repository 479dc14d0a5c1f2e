// Small arrays as views on shared buffers, as Node's own are. A buffer for each costs more than most kernels.

const POOL_BYTES = 2 ** 16;
const LARGEST_POOLED_BYTES = 2 ** 13;
const ALIGNMENT_BYTES = 8;

type ArrayType<T> = {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
};

let pool: ArrayBuffer | undefined;
let usedBytes = 0;

/** Zeros. No part of a pool is handed out twice, so the array may be kept; its buffer is not the caller's. */
export function pooled<T>(Type: ArrayType<T>, length: number): T {
  const sizeBytes = length * Type.BYTES_PER_ELEMENT;
  if (sizeBytes > LARGEST_POOLED_BYTES) return new Type(new ArrayBuffer(sizeBytes), 0, length);
  // A pool that was transferred to another thread has no length.
  if (!pool || usedBytes + sizeBytes >= pool.byteLength) {
    pool = new ArrayBuffer(POOL_BYTES);
    usedBytes = 0;
  }
  const array = new Type(pool, usedBytes, length);
  usedBytes += Math.ceil(sizeBytes / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
  return array;
}

/** Supplies the array that a read fills. It need not be zeros. */
export type Allocate = (length: number) => Float32Array;

const ARENA_VALUES = 2 ** 19;
let arena: Float32Array | undefined;
let arenaUsed = 0;

/** For slices that are averaged and dropped: the same memory serves each `work`, and so stays in the cache. */
export function withArena<T>(work: (allocate: Allocate) => T): T {
  const marked = arenaUsed;
  try {
    return work(fromArena);
  } finally {
    arenaUsed = marked;
  }
}

function fromArena(length: number): Float32Array {
  if (arenaUsed + length > ARENA_VALUES) return new Float32Array(length);
  arena ??= new Float32Array(ARENA_VALUES);
  return arena.subarray(arenaUsed, (arenaUsed += length));
}
