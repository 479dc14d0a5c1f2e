// The words, names and lists of which a classic header is made.
import { NUMBER_TYPES, type NumberType } from '../../core/decoding.js';
import { FileError } from '../../errors.js';
import { bytesOf, type ByteSource } from '../byte-source.js';
import { checkLimit, LIMITS } from '../limits.js';
import { decodeText } from '../strings.js';

export type ClassicType = NumberType | 'char';

// prettier-ignore
const TYPES_FROM_1: readonly ClassicType[] = [
  'int8', 'char', 'int16', 'int32', 'float32', 'float64', 'uint8', 'uint16', 'uint32', 'int64', 'uint64',
];
const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 };

export function valueBytesOf(type: ClassicType): number {
  return type === 'char' ? 1 : NUMBER_TYPES[type];
}

export function paddedBytes(lengthBytes: number): number {
  return Math.ceil(lengthBytes / 4) * 4;
}

export class Cursor {
  offsetBytes = 0;
  private view: DataView;

  /** `bytes` are the start of `source`, and more of it is read if they do not suffice. */
  constructor(
    private readonly source: ByteSource,
    private bytes: Uint8Array,
    readonly version: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  u32(): number {
    const at = this.advance(4);
    return this.view.getUint32(at);
  }

  u64(): number {
    return this.u32() * 2 ** 32 + this.u32();
  }

  count(): number {
    return this.version === 5 ? this.u64() : this.u32();
  }

  skip(lengthBytes: number): void {
    this.advance(paddedBytes(lengthBytes));
  }

  /** Steps over the next words if they are these. */
  skipSame(words: Int32Array): boolean {
    const { view, offsetBytes } = this;
    const count = words.length;
    if (offsetBytes + 4 * count > this.bytes.length) return false;
    for (let i = 0; i < count; i++) if (view.getInt32(offsetBytes + 4 * i, true) !== words[i]) return false;
    this.offsetBytes += 4 * count;
    return true;
  }

  /** A copy of the words from `startBytes` up to here. */
  wordsSince(startBytes: number): Int32Array {
    const words = new Int32Array((this.offsetBytes - startBytes) / 4);
    bytesOf(words).set(this.bytes.subarray(startBytes, this.offsetBytes));
    return words;
  }

  padded(lengthBytes: number): Uint8Array {
    const at = this.advance(paddedBytes(lengthBytes));
    return this.bytes.subarray(at, at + lengthBytes);
  }

  name(): string {
    return this.text(this.limited(this.count(), LIMITS.nameBytes, 'bytes in a name'));
  }

  text(lengthBytes: number): string {
    const at = this.advance(paddedBytes(lengthBytes));
    return decodeText(this.bytes, at, at + lengthBytes);
  }

  type(): ClassicType {
    const code = this.u32();
    if (code < 1 || code > (this.version === 5 ? 11 : 6)) throw this.corrupt(`${code} is not a type`);
    return TYPES_FROM_1[code - 1];
  }

  listLength(what: keyof typeof LIST_TAGS): number {
    const tag = this.u32();
    const count = this.count();
    if (tag !== LIST_TAGS[what] && (tag !== 0 || count !== 0))
      throw this.corrupt(`a list of ${what} is missing`);
    return this.limited(count, LIMITS.entries, what);
  }

  limited(claimed: number, limit: number, what: string): number {
    return checkLimit(this.source.name, claimed, limit, what);
  }

  corrupt(cause: string): FileError {
    return new FileError(
      this.source.name,
      `has a corrupt NetCDF header: ${cause} (near byte ${this.offsetBytes})`,
    );
  }

  private advance(lengthBytes: number): number {
    const at = this.offsetBytes;
    this.offsetBytes += lengthBytes;
    if (this.offsetBytes > this.bytes.length) this.readMore();
    return at;
  }

  /** The header does not state its own length, so the part that is held grows as needed. */
  private readMore(): void {
    const { source, offsetBytes: end } = this;
    if (end <= source.sizeBytes) this.bytes = source.read(0, 4 * end);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    if (end > this.bytes.length)
      throw new FileError(source.name, `is truncated: it ends in its header, at ${source.sizeBytes} bytes`);
  }
}
