// Deflate's canonical Huffman codes (RFC 1951, section 3.2.2), as tables that are indexed by the next bits.

// An entry's lowest byte is the count of bits that it takes, with any extra ones. The next has the length of the code
// alone, and flags; the top half is a literal, or the least of a range of lengths or distances.
export const LITERAL: u32 = 1 << 15;
/** The end of a block, a symbol that no stream may use or, with a length of zero, a code that the table is too short for. */
export const SPECIAL: u32 = 1 << 14;
export const LENGTH_SHIFT: u32 = 8;
export const VALUE_SHIFT: u32 = 16;
export const END_OF_BLOCK: u32 = 1;

export const enum Alphabet {
  CodeLengths,
  LiteralsAndLengths,
  Distances,
}

const LONGEST_CODE = 15;
const MOST_SYMBOLS = 288;
/** Before its table, a code keeps how many codes have each length, and its entries in the order of their codes. */
export const CODE_HEAD_BYTES: usize = 4 * (LONGEST_CODE + 1 + MOST_SYMBOLS);
const ENTRIES_AT: usize = 4 * (LONGEST_CODE + 1);
const NEXT = memory.data(4 * (LONGEST_CODE + 1), 4);

/** From a byte for each symbol, with its code's length or zero. False if there are more codes than bits allow. */
export function buildCode(code: usize, tableBits: i32, lengths: usize, count: i32, alphabet: Alphabet): bool {
  memory.fill(code, 0, ENTRIES_AT);
  for (let symbol = 0; symbol < count; symbol++) {
    const at = code + 4 * <usize>load<u8>(lengths + symbol);
    store<i32>(at, load<i32>(at) + 1);
  }
  for (let length = 1, free = 1, first = 0; length <= LONGEST_CODE; length++) {
    store<i32>(NEXT + 4 * length, first);
    first += load<i32>(code + 4 * length);
    free = 2 * free - load<i32>(code + 4 * length);
    if (free < 0) return false;
  }
  for (let symbol = 0; symbol < count; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    if (length == 0) continue;
    const place = load<i32>(NEXT + 4 * length);
    store<i32>(NEXT + 4 * length, place + 1);
    store<u32>(code + 4 * place, meaningOf(symbol, alphabet) + length + (length << LENGTH_SHIFT), ENTRIES_AT);
  }

  // The table doubles with each length, since a short code stands for every way in which the bits go on.
  const table = code + CODE_HEAD_BYTES;
  store<u32>(table, SPECIAL);
  let entries = code + ENTRIES_AT;
  for (let length = 1, reversed: u32 = 0; length <= tableBits; length++) {
    const half: u32 = 1 << (length - 1);
    memory.copy(table + 4 * half, table, 4 * half);
    for (let left = load<i32>(code + 4 * length); left > 0; left--, entries += 4) {
      store<u32>(table + 4 * reversed, load<u32>(entries));
      // Codes arrive highest bit first, so the next one is counted from the other end.
      const carry = (<u32>1) << (31 - clz(reversed ^ (2 * half - 1)));
      reversed = (reversed & (carry - 1)) | carry;
    }
  }
  return true;
}

/** The entry for the next bits, found a bit at a time; `SPECIAL` alone if no code starts so. */
export function searchCode(code: usize, bits: u32): u32 {
  for (let length = 1, excess = 0, first = 0; length <= LONGEST_CODE; length++, bits >>= 1) {
    const count = load<i32>(code + 4 * length);
    excess = 2 * excess + (bits & 1);
    if (excess < count) return load<u32>(code + 4 * (first + excess), ENTRIES_AT);
    excess -= count;
    first += count;
  }
  return SPECIAL;
}

/** Section 3.2.5: the extra bits grow by one every four lengths, and every two distances. */
function meaningOf(symbol: u32, alphabet: Alphabet): u32 {
  if (alphabet == Alphabet.Distances) return symbol < 30 ? ranged(symbol, 1, 1) : SPECIAL;
  if (symbol < 256) return (symbol << VALUE_SHIFT) | LITERAL;
  if (symbol == 256) return (END_OF_BLOCK << VALUE_SHIFT) | SPECIAL;
  if (symbol == 285) return 258 << VALUE_SHIFT;
  return symbol < 285 ? ranged(symbol - 257, 2, 3) : SPECIAL;
}

function ranged(index: u32, stepBits: u32, least: u32): u32 {
  const extraBits = max<u32>(index >> stepBits, 1) - 1;
  const base = (index - (extraBits << stepBits)) << extraBits;
  return ((least + base) << VALUE_SHIFT) | extraBits;
}
