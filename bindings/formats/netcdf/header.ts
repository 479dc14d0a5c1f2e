// The header of CDF-1, CDF-2 and CDF-5, by the grammar in the NetCDF Users' Guide's file format specification.
import { decodeF64, NUMBER_TYPES, type NumberType } from '../../core/decoding.js';
import { FileError } from '../../errors.js';
import type { ByteSource } from '../byte-source.js';
import type { Attribute, Attributed } from '../dataset.js';
import { checkLimit, LIMITS } from '../limits.js';
import { decodeText } from '../strings.js';

export type ClassicType = NumberType | 'char';

export interface Dimension {
  readonly name: string;
  /** Zero marks the record dimension. */
  readonly length: number;
}

export interface VariableHeader {
  readonly offsetBytes: number;
  readonly name: string;
  readonly dimensions: readonly Dimension[];
  readonly attributesAt: number;
  readonly type: ClassicType;
  readonly beginBytes: number;
  readonly isRecord: boolean;
  /** The size of one record of a record variable, or of the whole of any other. */
  readonly sliceBytes: number;
}

export type Attributes = Omit<Attributed, 'file'>;

export interface Header {
  readonly version: number;
  /** Absent in a file that was streamed, whose length alone tells. */
  readonly recordCount: number | undefined;
  readonly attributesAt: number;
  readonly sizeBytes: number;
  /** Attributes are only stepped over until they are asked for: most never are. */
  readAttributes(attributesAt: number): Attributes;
  readVariable(offsetBytes: number): VariableHeader;
}

// prettier-ignore
const TYPES_FROM_1: readonly ClassicType[] = [
  'int8', 'char', 'int16', 'int32', 'float32', 'float64', 'uint8', 'uint16', 'uint32', 'int64', 'uint64',
];
const BYTES_FROM_1 = /* @__PURE__ */ TYPES_FROM_1.map(valueBytesOf);
const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 };
const FIRST_READ_BYTES = 16_384;

/** The header does not hold on to its `variables`: a file has hundreds, of which few are opened. */
export function readHeader(source: ByteSource): { header: Header; variables: VariableHeader[] } {
  const cursor = new Cursor(source);
  const claimedRecords = cursor.count();
  const streamed = claimedRecords === (cursor.version === 5 ? 2 ** 64 : 2 ** 32 - 1);
  const recordCount = streamed
    ? undefined
    : cursor.limited(claimedRecords, LIMITS.dimensionLength, 'records');
  const dimensions = cursor.list('dimensions', () => {
    const name = cursor.name();
    return { name, length: cursor.limited(cursor.count(), LIMITS.dimensionLength, `values along ${name}`) };
  });
  const attributesAt = skipAttributes(cursor);
  const variables = cursor.list('variables', () => readVariable(cursor, dimensions));
  const header: Header = {
    version: cursor.version,
    recordCount,
    attributesAt,
    sizeBytes: cursor.offsetBytes,
    readAttributes: (offsetBytes) => new AttributeList(cursor, offsetBytes),
    readVariable(offsetBytes) {
      cursor.offsetBytes = offsetBytes;
      return readVariable(cursor, dimensions);
    },
  };
  return { header, variables };
}

export function valueBytesOf(type: ClassicType): number {
  return type === 'char' ? 1 : NUMBER_TYPES[type];
}

export function paddedBytes(lengthBytes: number): number {
  return Math.ceil(lengthBytes / 4) * 4;
}

function readVariable(cursor: Cursor, known: readonly Dimension[]): VariableHeader {
  const { offsetBytes } = cursor;
  const name = cursor.name();
  const rank = cursor.count();
  if (rank > LIMITS.rank) cursor.limited(rank, LIMITS.rank, `dimensions for ${name}`);
  const dimensions = new Array<Dimension>(rank);
  let valueCount = 1;
  for (let axis = 0; axis < rank; axis++) {
    const dimension = known[cursor.count()];
    if (!dimension) throw cursor.corrupt(`${name} has a dimension that is not defined`);
    if (axis > 0 && dimension.length === 0)
      throw cursor.corrupt(`the record dimension of ${name} is not its first`);
    dimensions[axis] = dimension;
    valueCount *= dimension.length || 1;
  }
  const attributesAt = skipAttributes(cursor);
  const code = cursor.typeCode();
  cursor.count(); // The stated size overflows for large variables; the shape gives the true one.
  return {
    offsetBytes,
    name,
    dimensions,
    attributesAt,
    type: TYPES_FROM_1[code - 1],
    beginBytes: cursor.version === 1 ? cursor.u32() : cursor.u64(),
    isRecord: rank > 0 && dimensions[0].length === 0,
    sliceBytes: valueCount * BYTES_FROM_1[code - 1],
  };
}

/** Checks a list of attributes, and returns where it starts. */
function skipAttributes(cursor: Cursor): number {
  const { offsetBytes } = cursor;
  for (let left = cursor.listLength('attributes'); left > 0; left--) {
    cursor.skip(cursor.limited(cursor.count(), LIMITS.nameBytes, 'bytes in a name'));
    skipValue(cursor);
  }
  return offsetBytes;
}

function skipValue(cursor: Cursor): void {
  const lengthBytes = BYTES_FROM_1[cursor.typeCode() - 1] * cursor.count();
  cursor.skip(cursor.limited(lengthBytes, LIMITS.attributeBytes, 'bytes in an attribute'));
}

class AttributeList implements Attributes {
  readonly attributeNames: string[] = [];
  private readonly valuesAt: number[] = [];

  constructor(
    private readonly cursor: Cursor,
    offsetBytes: number,
  ) {
    cursor.offsetBytes = offsetBytes;
    for (let left = cursor.listLength('attributes'); left > 0; left--) {
      this.attributeNames.push(cursor.name());
      this.valuesAt.push(cursor.offsetBytes);
      skipValue(cursor);
    }
  }

  attribute(name: string): Attribute | undefined {
    const index = this.attributeNames.lastIndexOf(name);
    if (index < 0) return undefined;
    const { cursor } = this;
    cursor.offsetBytes = this.valuesAt[index];
    const type = cursor.type();
    const lengthBytes = cursor.count() * valueBytesOf(type);
    if (type === 'char') return cursor.text(lengthBytes);
    return { type, values: Array.from(decodeF64(cursor.padded(lengthBytes), { type, bigEndian: true })) };
  }
}

class Cursor {
  readonly version: number;
  offsetBytes = 0;
  private bytes!: Uint8Array;
  private view!: DataView;

  constructor(private readonly source: ByteSource) {
    this.readMore();
    this.version = this.u32() & 0xff;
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
    return TYPES_FROM_1[this.typeCode() - 1];
  }

  typeCode(): number {
    const code = this.u32();
    if (code < 1 || code > (this.version === 5 ? 11 : 6)) throw this.corrupt(`${code} is not a type`);
    return code;
  }

  list<T>(what: keyof typeof LIST_TAGS, readEntry: () => T): T[] {
    const entries: T[] = [];
    for (let left = this.listLength(what); left > 0; left--) entries.push(readEntry());
    return entries;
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
    if (end <= source.sizeBytes) this.bytes = source.read(0, Math.max(FIRST_READ_BYTES, 4 * end));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    if (end > this.bytes.length)
      throw new FileError(source.name, `is truncated: it ends in its header, at ${source.sizeBytes} bytes`);
  }
}
