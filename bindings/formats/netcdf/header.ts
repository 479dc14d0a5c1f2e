// The header of CDF-1, CDF-2 and CDF-5, by the grammar in the NetCDF Users' Guide's file format specification.
import { readInto, type ByteSource } from '../byte-source.js';
import { LIMITS } from '../limits.js';
import { AttributeList, skipAttributes } from './attributes.js';
import { Cursor, valueBytesOf, type ClassicType } from './cursor.js';

export interface Dimension {
  readonly name: string;
  /** Zero marks the record dimension. */
  readonly length: number;
}

/** All that the header says of a variable before its size and place. */
export interface Definition {
  readonly words: Int32Array;
  readonly name: string;
  readonly dimensionIds: readonly number[];
  readonly attributes: AttributeList;
  readonly type: ClassicType;
  readonly valueBytes: number;
}

export interface VariableHeader {
  readonly definition: Definition;
  readonly beginBytes: number;
  readonly isRecord: boolean;
  /** The size of one record of a record variable, or of the whole of any other. */
  readonly sliceBytes: number;
}

export interface Header {
  readonly version: number;
  /** Absent in a file that was streamed, whose length alone tells. */
  readonly recordCount: number | undefined;
  readonly dimensions: readonly Dimension[];
  readonly attributes: AttributeList;
  readonly variables: readonly VariableHeader[];
  readonly sizeBytes: number;
}

const MAGIC_BYTES = 4;
const ROOM_BYTES = 2 ** 16;
/** Headers of one instrument differ a little in length, by their dates and histories. */
const SPARE_BYTES = 4096;

let room: Uint8Array | undefined;
/** An instrument defines its variables alike in every file, so each is first compared with that of the file before. */
let last: Header | undefined;

/** The header keeps none of the bytes that were read. */
export function readHeader(source: ByteSource): Header {
  room ??= new Uint8Array(ROOM_BYTES);
  const likelyBytes = Math.min(ROOM_BYTES, (last?.sizeBytes ?? ROOM_BYTES) + SPARE_BYTES);
  const start = room.subarray(0, readInto(source, 0, likelyBytes, room, 0));
  const version = start[MAGIC_BYTES - 1];
  const cursor = new Cursor(source, start, version);
  cursor.skip(MAGIC_BYTES);
  const claimedRecords = cursor.count();
  const streamed = claimedRecords === (version === 5 ? 2 ** 64 : 2 ** 32 - 1);
  const recordCount = streamed
    ? undefined
    : cursor.limited(claimedRecords, LIMITS.dimensionLength, 'records');
  const dimensions = readDimensions(cursor);
  const attributesAt = cursor.offsetBytes;
  skipAttributes(cursor);
  const attributes = new AttributeList(cursor.wordsSince(attributesAt), 0, version);
  const earlier = last?.version === version ? last.variables : [];
  const variables: VariableHeader[] = [];
  for (let place = 0, count = cursor.listLength('variables'); place < count; place++)
    variables.push(readVariable(cursor, dimensions, earlier.at(place)?.definition));
  return (last = { version, recordCount, dimensions, attributes, variables, sizeBytes: cursor.offsetBytes });
}

function readDimensions(cursor: Cursor): Dimension[] {
  const dimensions: Dimension[] = [];
  for (let left = cursor.listLength('dimensions'); left > 0; left--) {
    const name = cursor.name();
    const length = cursor.limited(cursor.count(), LIMITS.dimensionLength, `values along ${name}`);
    dimensions.push({ name, length });
  }
  return dimensions;
}

function readVariable(cursor: Cursor, dimensions: readonly Dimension[], likely?: Definition): VariableHeader {
  const definition = likely && cursor.skipSame(likely.words) ? likely : readDefinition(cursor);
  const { name, dimensionIds } = definition;
  let valueCount = 1;
  for (let axis = 0; axis < dimensionIds.length; axis++) {
    const dimension = dimensions[dimensionIds[axis]];
    if (!dimension) throw cursor.corrupt(`${name} has a dimension that is not defined`);
    if (axis > 0 && dimension.length === 0)
      throw cursor.corrupt(`the record dimension of ${name} is not its first`);
    valueCount *= dimension.length || 1;
  }
  cursor.count(); // The stated size overflows for large variables; the shape gives the true one.
  return {
    definition,
    beginBytes: cursor.version === 1 ? cursor.u32() : cursor.u64(),
    isRecord: dimensionIds.length > 0 && dimensions[dimensionIds[0]].length === 0,
    sliceBytes: valueCount * definition.valueBytes,
  };
}

function readDefinition(cursor: Cursor): Definition {
  const startBytes = cursor.offsetBytes;
  const name = cursor.name();
  const dimensionIds: number[] = [];
  for (let left = cursor.limited(cursor.count(), LIMITS.rank, `dimensions for ${name}`); left > 0; left--)
    dimensionIds.push(cursor.count());
  const attributesAt = cursor.offsetBytes - startBytes;
  skipAttributes(cursor);
  const type = cursor.type();
  const words = cursor.wordsSince(startBytes);
  const attributes = new AttributeList(words, attributesAt, cursor.version);
  return { words, name, dimensionIds, attributes, type, valueBytes: valueBytesOf(type) };
}
