const MODULUS: u64 = 65521;
const STEP_BYTES: usize = 32;
/** The sum of four columns over this many bytes still fits a signed lane of sixteen bits. */
const BLOCK_BYTES: usize = 1024;

/** The checksum of a zlib stream (RFC 1950): the sum of the bytes, and the sum of those running sums. */
export function adler32(bytes: usize, lengthBytes: usize): u32 {
  let low: u64 = 1;
  let high: u64 = 0;
  const end = bytes + lengthBytes;
  if (ASC_FEATURE_SIMD) {
    const lowBytes = i16x8.splat(255);
    const ones = i16x8.splat(1);
    while (end - bytes >= STEP_BYTES) {
      const count = min(BLOCK_BYTES, (end - bytes) & ~(STEP_BYTES - 1));
      let firstEven = i32x4.splat(0);
      let firstOdd = firstEven;
      let lastEven = firstEven;
      let lastOdd = firstEven;
      let earlierSums = firstEven;
      for (const stop = bytes + count; bytes < stop; bytes += STEP_BYTES) {
        const sums = i16x8.add(i16x8.add(firstEven, firstOdd), i16x8.add(lastEven, lastOdd));
        earlierSums = i32x4.add(earlierSums, i32x4.dot_i16x8_s(sums, ones));
        const first = v128.load(bytes);
        const last = v128.load(bytes, 16);
        firstEven = i16x8.add(firstEven, v128.and(first, lowBytes));
        firstOdd = i16x8.add(firstOdd, i16x8.shr_u(first, 8));
        lastEven = i16x8.add(lastEven, v128.and(last, lowBytes));
        lastOdd = i16x8.add(lastOdd, i16x8.shr_u(last, 8));
      }
      const sums = i16x8.add(i16x8.add(firstEven, firstOdd), i16x8.add(lastEven, lastOdd));
      const weighted = i32x4.add(
        i32x4.add(
          i32x4.dot_i16x8_s(firstEven, i16x8(32, 30, 28, 26, 24, 22, 20, 18)),
          i32x4.dot_i16x8_s(firstOdd, i16x8(31, 29, 27, 25, 23, 21, 19, 17)),
        ),
        i32x4.add(
          i32x4.dot_i16x8_s(lastEven, i16x8(16, 14, 12, 10, 8, 6, 4, 2)),
          i32x4.dot_i16x8_s(lastOdd, i16x8(15, 13, 11, 9, 7, 5, 3, 1)),
        ),
      );
      high = (high + <u64>count * low + STEP_BYTES * total(earlierSums) + total(weighted)) % MODULUS;
      low = (low + total(i32x4.dot_i16x8_s(sums, ones))) % MODULUS;
    }
  }
  for (; bytes < end; bytes++) {
    low = (low + load<u8>(bytes)) % MODULUS;
    high = (high + low) % MODULUS;
  }
  return <u32>((high << 16) | low);
}

function total(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}
