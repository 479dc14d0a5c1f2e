// Small arrays as views on shared buffers, as Node's own are. A buffer for each costs more than most kernels.

const POOL_BYTES = 2 ** 16;
const LARGEST_POOLED_BYTES = 2 ** 13;
const ALIGNMENT_BYTES = 8;

type ArrayType<T> = {
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
};

let pool: ArrayBuffer | undefined;
let usedBytes = 0;

/** Only for a process whose arrays no user sees: a user may well take an array's buffer for its own. */
export function startPooling(): void {
  pool = new ArrayBuffer(POOL_BYTES);
  usedBytes = 0;
}

/** Zeros. No part of a pool is handed out twice, so the array may be kept. */
export function pooled<T>(Type: ArrayType<T>, length: number): T {
  const sizeBytes = length * Type.BYTES_PER_ELEMENT;
  if (!pool || sizeBytes > LARGEST_POOLED_BYTES) return new Type(length);
  if (usedBytes + sizeBytes > POOL_BYTES) startPooling();
  const array = new Type(pool, usedBytes, length);
  usedBytes += Math.ceil(sizeBytes / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
  return array;
}
