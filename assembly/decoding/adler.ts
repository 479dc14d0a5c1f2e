const MODULUS: u64 = 65521;
/** The most bytes whose sums cannot overflow a lane. */
const BLOCK_BYTES: usize = 4096;

/** The checksum of a zlib stream (RFC 1950): the sum of the bytes, and the sum of those running sums. */
export function adler32(bytes: usize, lengthBytes: usize): u32 {
  let low: u64 = 1;
  let high: u64 = 0;
  const end = bytes + lengthBytes;
  if (ASC_FEATURE_SIMD) {
    while (end - bytes >= 16) {
      // Sixteen bits hold a column's sum over 256 vectors.
      const count = min(BLOCK_BYTES, (end - bytes) & ~15);
      let firstColumns = i32x4.splat(0);
      let lastColumns = firstColumns;
      let sums = firstColumns;
      let earlierSums = firstColumns;
      for (const stop = bytes + count; bytes < stop; bytes += 16) {
        const first = v128.load8x8_u(bytes);
        const last = v128.load8x8_u(bytes, 8);
        firstColumns = i16x8.add(firstColumns, first);
        lastColumns = i16x8.add(lastColumns, last);
        earlierSums = i32x4.add(earlierSums, sums);
        const both = i16x8.add(first, last);
        sums = i32x4.add(sums, i32x4.add(i32x4.extend_low_i16x8_u(both), i32x4.extend_high_i16x8_u(both)));
      }
      const weighted = i32x4.add(
        weightedSums(firstColumns, i16x8(16, 15, 14, 13, 12, 11, 10, 9)),
        weightedSums(lastColumns, i16x8(8, 7, 6, 5, 4, 3, 2, 1)),
      );
      high = (high + <u64>count * low + 16 * total(earlierSums) + total(weighted)) % MODULUS;
      low = (low + total(sums)) % MODULUS;
    }
  }
  for (; bytes < end; bytes++) {
    low = (low + load<u8>(bytes)) % MODULUS;
    high = (high + low) % MODULUS;
  }
  return <u32>((high << 16) | low);
}

function weightedSums(columns: v128, weights: v128): v128 {
  return i32x4.add(i32x4.extmul_low_i16x8_u(columns, weights), i32x4.extmul_high_i16x8_u(columns, weights));
}

function total(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}
