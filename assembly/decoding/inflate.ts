// Reads a zlib stream (RFC 1950 and 1951) whose whole input and output are in memory, which spares the
// checks and the window that a streaming reader needs.
import { adler32 } from './adler';
import {
  Alphabet,
  buildCode,
  CODE_HEAD_BYTES,
  END_OF_BLOCK,
  LENGTH_SHIFT,
  LITERAL,
  searchCode,
  SPECIAL,
  VALUE_SHIFT,
} from './huffman';

const MAIN_BITS = 11;
const DISTANCE_BITS = 9;
const MAIN_CODE = memory.data(<i32>CODE_HEAD_BYTES + (4 << MAIN_BITS), 16);
const DISTANCE_CODE = memory.data(<i32>CODE_HEAD_BYTES + (4 << DISTANCE_BITS), 16);
const MAIN_TABLE = MAIN_CODE + CODE_HEAD_BYTES;
const DISTANCE_TABLE = DISTANCE_CODE + CODE_HEAD_BYTES;
const MAIN_MASK: u32 = (4 << MAIN_BITS) - 4;
const DISTANCE_MASK: u32 = (4 << DISTANCE_BITS) - 4;
const LENGTHS = memory.data(512);
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);
/** The bytes that are read ahead of those that are used. */
const LOOKAHEAD_BYTES: usize = 8;

let input: usize = 0;
let inputEnd: usize = 0;
let output: usize = 0;
let outputStart: usize = 0;
let outputEnd: usize = 0;
let heldBits: u64 = 0;
let heldCount: u32 = 0;

/** How far past the end of each of its arrays `inflate` may go. */
export function inflateSlackBytes(): usize {
  return 320;
}

/** False unless the stream is sound, its checksum holds, and it has exactly `lengthBytes`. */
export function inflate(stream: usize, streamBytes: usize, bytes: usize, lengthBytes: usize): bool {
  const header = <u32>bswap(load<u16>(stream));
  // Deflate with a window of at most 32 kB, and no dictionary.
  if (streamBytes < 6 || (header & 0x8f20) != 0x0800 || header % 31 != 0) return false;
  input = stream + 2;
  inputEnd = stream + streamBytes - 4;
  output = outputStart = bytes;
  outputEnd = bytes + lengthBytes;
  heldBits = heldCount = 0;
  for (let isLast = false; !isLast;) {
    isLast = take(1) == 1;
    const kind = take(2);
    const isSound =
      kind == 0 ? copyStored() : (kind == 1 ? setFixedCodes() : kind == 2 && readCodes()) && decode();
    if (!isSound || output > outputEnd || input > inputEnd + LOOKAHEAD_BYTES) return false;
  }
  returnWholeBytes();
  return output == outputEnd && input <= inputEnd && bswap(load<u32>(input)) == adler32(bytes, lengthBytes);
}

/** Section 3.2.4. */
function copyStored(): bool {
  returnWholeBytes();
  const count = <usize>load<u16>(input);
  input += 4;
  if ((count ^ load<u16>(input - 2)) != 0xffff || input + count > inputEnd || output + count > outputEnd)
    return false;
  memory.copy(output, input, count);
  input += count;
  output += count;
  return true;
}

/** Section 3.2.6. */
function setFixedCodes(): bool {
  memory.fill(LENGTHS, 8, 288);
  memory.fill(LENGTHS + 144, 9, 112);
  memory.fill(LENGTHS + 256, 7, 24);
  memory.fill(LENGTHS + 288, 5, 32);
  return buildCodes(288, 32);
}

/** Section 3.2.7. The code in which the lengths are written borrows the room of the distances'. */
function readCodes(): bool {
  const mainCount = 257 + take(5);
  const distanceCount = 1 + take(5);
  const statedCount = 4 + take(4);
  for (let i = 0; i < 19; i++) store<u8>(LENGTHS + load<u8>(LENGTH_ORDER + i), i < statedCount ? take(3) : 0);
  if (!buildCode(DISTANCE_CODE, 7, LENGTHS, 19, Alphabet.CodeLengths)) return false;
  let done = 0;
  while (done < mainCount + distanceCount) {
    take(0);
    const entry = load<u32>(4 * ((<u32>heldBits) & 127), DISTANCE_TABLE);
    const symbol = entry >> VALUE_SHIFT;
    if (entry & SPECIAL || (symbol == 16 && done == 0) || input > inputEnd + LOOKAHEAD_BYTES) return false;
    take(<u8>entry);
    const length = symbol < 16 ? symbol : symbol == 16 ? load<u8>(LENGTHS + done - 1) : 0;
    const repeats = symbol < 16 ? 1 : symbol < 18 ? 3 + take(symbol - 14) : 11 + take(7);
    for (const end = done + repeats; done < end; done++) store<u8>(LENGTHS + done, length);
  }
  return done == mainCount + distanceCount && buildCodes(mainCount, distanceCount);
}

function buildCodes(mainCount: i32, distanceCount: i32): bool {
  return (
    buildCode(MAIN_CODE, MAIN_BITS, LENGTHS, mainCount, Alphabet.LiteralsAndLengths) &&
    buildCode(DISTANCE_CODE, DISTANCE_BITS, LENGTHS + mainCount, distanceCount, Alphabet.Distances)
  );
}

/**
 * One block's symbols. A refill gives 56 bits: enough for four short literals and a look at the next symbol, or for a
 * length and a distance. Only the lowest six bits of a shift and of `count` matter, so a whole entry can stand for its
 * own width. Each look-up waits for the one before, so it is started before the refill or copy that it can overlap.
 */
function decode(): bool {
  take(0);
  let from = input;
  let to = output;
  let bits = heldBits;
  let count = heldCount;
  let entry = mainEntry(bits << 2);
  const lastOutput = outputEnd;
  const lastInput = inputEnd + LOOKAHEAD_BYTES;
  while (to <= lastOutput) {
    if (from > lastInput) break;
    // Unrolled, since a loop's end would be one more branch that cannot be foreseen.
    if (entry & LITERAL) {
      const before = count;
      let scaled = bits << 2;
      store<u8>(to++, entry >> VALUE_SHIFT);
      count -= entry;
      entry = mainEntry((scaled >>= entry));
      if (entry & LITERAL) {
        store<u8>(to++, entry >> VALUE_SHIFT);
        count -= entry;
        entry = mainEntry((scaled >>= entry));
        if (entry & LITERAL) {
          store<u8>(to++, entry >> VALUE_SHIFT);
          count -= entry;
          entry = mainEntry((scaled >>= entry));
          if (entry & LITERAL) {
            store<u8>(to++, entry >> VALUE_SHIFT);
            count -= entry;
            entry = mainEntry(scaled >> entry);
            bits >>= before - count;
            bits |= load<u64>(from) << count;
            from += (~count >> 3) & 7;
            count |= 56;
            continue;
          }
        }
      }
      bits >>= before - count;
      bits |= load<u64>(from) << count;
      from += (~count >> 3) & 7;
      count |= 56;
    }
    if (entry & SPECIAL) {
      if (<u8>entry == 0) entry = searchCode(MAIN_CODE, <u32>bits);
      if (entry & LITERAL) {
        store<u8>(to++, entry >> VALUE_SHIFT);
        bits >>= entry;
        count -= entry;
        bits |= load<u64>(from) << count;
        from += (~count >> 3) & 7;
        count |= 56;
        entry = mainEntry(bits << 2);
        continue;
      }
      if (entry & SPECIAL) {
        input = from;
        output = to;
        heldBits = bits >> entry;
        heldCount = (count - entry) & 63;
        return entry >> VALUE_SHIFT == END_OF_BLOCK;
      }
    }
    const length = valueOf(entry, bits);
    count -= entry;
    let far = load<u32>((<u32>((bits << 2) >> entry)) & DISTANCE_MASK, DISTANCE_TABLE);
    bits >>= entry;
    if (far & SPECIAL) {
      far = searchCode(DISTANCE_CODE, <u32>bits);
      if (far & SPECIAL) return false;
    }
    const distance = valueOf(far, bits);
    bits >>= far;
    count -= far;
    bits |= load<u64>(from) << count;
    from += (~count >> 3) & 7;
    count |= 56;
    entry = mainEntry(bits << 2);
    if (distance > to - outputStart) return false;
    repeat(to, distance, length);
    to += length;
  }
  return false;
}

/** Takes the next bits already times four, the size of an entry, which spares a step. */
@inline
function mainEntry(scaledBits: u64): u32 {
  return load<u32>((<u32>scaledBits) & MAIN_MASK, MAIN_TABLE);
}

/** Copies a word at a time, and so writes past `length`. A word that overlaps itself is good for `distance` bytes. */
@inline
function repeat(to: usize, distance: usize, length: usize): void {
  const end = to + length;
  if (distance >= 8) {
    do {
      store<u64>(to, load<u64>(to - distance));
      store<u64>(to, load<u64>(to - distance, 8), 8);
      to += 16;
    } while (to < end);
  } else if (distance == 1) {
    const word = <u64>load<u8>(to - 1) * 0x0101010101010101;
    for (; to < end; to += 16) {
      store<u64>(to, word);
      store<u64>(to, word, 8);
    }
  } else {
    for (; to < end; to += distance) store<u64>(to, load<u64>(to - distance));
  }
}

/** Of a length or a distance, whose extra bits follow its code. */
@inline
function valueOf(entry: u32, bits: u64): usize {
  const own = (<u32>bits) & ((1 << entry) - 1);
  return (entry >> VALUE_SHIFT) + (own >> (entry >> LENGTH_SHIFT));
}

function take(count: u32): i32 {
  heldBits |= load<u64>(input) << heldCount;
  input += (63 - heldCount) >> 3;
  heldCount = (heldCount | 56) - count;
  const value = (<i32>heldBits) & ((1 << count) - 1);
  heldBits >>= count;
  return value;
}

/** Drops what is left of the present byte, and gives back those that were read ahead. */
function returnWholeBytes(): void {
  input -= heldCount >> 3;
  heldBits = heldCount = 0;
}
