// The attributes of a classic file or variable. They are only stepped over until they are asked for: most never are.
import { decodeF64 } from '../../core/decoding.js';
import { bytesOf, bytesSource } from '../byte-source.js';
import type { Attribute } from '../dataset.js';
import { LIMITS } from '../limits.js';
import { Cursor, valueBytesOf } from './cursor.js';

interface Index {
  readonly cursor: Cursor;
  readonly names: string[];
  readonly valuesAt: number[];
  readonly values: (Attribute | undefined)[];
}

/** Checks a list of attributes. */
export function skipAttributes(cursor: Cursor): void {
  for (let left = cursor.listLength('attributes'); left > 0; left--) {
    cursor.skip(cursor.limited(cursor.count(), LIMITS.nameBytes, 'bytes in a name'));
    skipValue(cursor);
  }
}

function skipValue(cursor: Cursor): void {
  const lengthBytes = valueBytesOf(cursor.type()) * cursor.count();
  cursor.skip(cursor.limited(lengthBytes, LIMITS.attributeBytes, 'bytes in an attribute'));
}

/** A list that `skipAttributes` has checked. It belongs to no one file. */
export class AttributeList {
  private index: Index | undefined;

  constructor(
    private readonly words: Int32Array,
    private readonly startBytes: number,
    private readonly version: number,
  ) {}

  get names(): readonly string[] {
    return this.indexed().names;
  }

  get(name: string): Attribute | undefined {
    const { cursor, names, valuesAt, values } = this.indexed();
    const place = names.lastIndexOf(name);
    return place < 0 ? undefined : (values[place] ??= readValue(cursor, valuesAt[place]));
  }

  private indexed(): Index {
    if (this.index) return this.index;
    const bytes = bytesOf(this.words);
    const cursor = new Cursor(bytesSource('', bytes), bytes, this.version);
    cursor.offsetBytes = this.startBytes;
    const index: Index = { cursor, names: [], valuesAt: [], values: [] };
    for (let left = cursor.listLength('attributes'); left > 0; left--) {
      index.names.push(cursor.name());
      index.valuesAt.push(cursor.offsetBytes);
      index.values.push(undefined);
      skipValue(cursor);
    }
    return (this.index = index);
  }
}

function readValue(cursor: Cursor, offsetBytes: number): Attribute {
  cursor.offsetBytes = offsetBytes;
  const type = cursor.type();
  const lengthBytes = cursor.count() * valueBytesOf(type);
  if (type === 'char') return cursor.text(lengthBytes);
  return { type, values: Array.from(decodeF64(cursor.padded(lengthBytes), { type, bigEndian: true })) };
}
