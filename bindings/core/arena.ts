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
