const utf8 = new TextDecoder();
const SHORT_BYTES = 64;

/** Short ASCII texts by their hash. An archive's headers repeat the same few hundred names in every file. */
const remembered: string[] = /* @__PURE__ */ Array.from({ length: 4096 }, () => '');

/** Text that ends at its first zero byte, if it has one before `end`. */
export function decodeText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let hash = 0;
  let stop = start;
  for (end = Math.min(end, bytes.length); stop < end && bytes[stop] !== 0; stop++) {
    if (bytes[stop] > 127 || stop - start === SHORT_BYTES) {
      const text = bytes.subarray(start, end);
      const zero = text.indexOf(0);
      return utf8.decode(zero < 0 ? text : text.subarray(0, zero));
    }
    hash = (31 * hash + bytes[stop]) & 0xffffff;
  }
  const slot = (hash ^ (hash >> 12)) % remembered.length;
  const known = remembered[slot];
  let same = 0;
  while (same < known.length && known.charCodeAt(same) === bytes[start + same]) same++;
  if (same === known.length && same === stop - start) return known;
  return (remembered[slot] = utf8.decode(bytes.subarray(start, stop)));
}

/** Strings that are each padded to `width` bytes. */
export function splitText(bytes: Uint8Array, width: number): string[] {
  const count = width > 0 ? Math.floor(bytes.length / width) : 0;
  return Array.from({ length: count }, (_, i) => decodeText(bytes, i * width, (i + 1) * width).trim());
}
