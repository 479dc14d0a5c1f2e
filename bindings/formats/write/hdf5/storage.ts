// Where a dataset's values go (IV.A.2.i): in one run, or in deflated chunks of whole rows.
import { deflateRuns } from '../../../core/zlib.js';
import { MESSAGE } from '../../hdf5/direct/object-header.js';
import { integer, joined, lengthOf, UNDEFINED, utf8, type Bytes } from './bytes.js';
import type { FileBuilder } from './file.js';
import type { Message } from './objects.js';
import type { Stored } from './types.js';

/** Below this a chunk index costs more than compression saves. */
const SMALLEST_COMPRESSED_BYTES = 8192;
const CHUNK_BYTES = 2 ** 18;
/** What one node of the index holds, so that it never needs a second. */
const MOST_CHUNKS = 64;
const DEFLATE = 1;
const DEFLATE_LEVEL = 1;

/** Appends the values, and returns the messages that lead to them. Only an array of bytes is compressed. */
export function storeValues(file: FileBuilder, { shape, bytes }: Stored, valueBytes: number): Message[] {
  const chunked = (index: Bytes, chunkShape: readonly number[]): Message => [
    MESSAGE.layout,
    [3, 2, shape.length + 1, index, [...chunkShape, valueBytes].map((length) => integer(4, length || 1))],
  ];
  if (shape.includes(0)) return [chunked(UNDEFINED, shape)];
  if (!(bytes instanceof Uint8Array) || bytes.length < SMALLEST_COMPRESSED_BYTES)
    return [[MESSAGE.layout, [3, 1, integer(8, file.append(bytes)), integer(8, lengthOf(bytes))]]];

  const [rowCount] = shape;
  const rowBytes = bytes.length / rowCount;
  const chunkCount = Math.min(MOST_CHUNKS, Math.ceil(bytes.length / CHUNK_BYTES));
  const chunkRows = Math.ceil(rowCount / chunkCount);
  const key = (sizeBytes: number, row: number): Bytes => [
    [integer(4, sizeBytes), integer(4, 0)],
    [row, ...shape.map(() => 0)].map((origin) => integer(8, origin)),
  ];
  const entries: Bytes[] = [];
  for (let row = 0; row < rowCount; row += chunkRows) {
    const rows = bytes.subarray(row * rowBytes, (row + chunkRows) * rowBytes);
    const chunk = deflateRuns(joined(rows, chunkRows * rowBytes));
    entries.push([key(chunk.length, row), integer(8, file.append(chunk))]);
  }

  // III.A.1. A node has room for all its entries, and one more key bounds the last.
  const head = [utf8('TREE'), 1, 0, integer(2, entries.length), UNDEFINED, UNDEFINED];
  const lastKey = key(0, entries.length * chunkRows);
  const nodeBytes = lengthOf([head, lastKey]) + MOST_CHUNKS * lengthOf(entries[0]);
  const index = file.append(joined([head, entries, lastKey], nodeBytes));
  return [
    [MESSAGE.filters, [2, 1, integer(2, DEFLATE), integer(2, 1), integer(2, 1), integer(4, DEFLATE_LEVEL)]],
    chunked(integer(8, index), shape.with(0, chunkRows)),
  ];
}
