// The datatype (IV.A.2.d) and dataspace (IV.A.2.b) messages. A type starts with its version and class in one byte.
import { REFERENCE_BYTES } from '../../hdf5/direct/types.js';
import { integer, UNDEFINED, utf8, type Bytes } from './bytes.js';

export type Numbers = Float64Array | Float32Array | Int32Array | Int16Array | Int8Array;

/** Values as the file holds them. */
export interface Stored {
  readonly datatype: Bytes;
  readonly shape: readonly number[];
  readonly bytes: Bytes;
}

export function storedNumbers(values: Numbers, shape: readonly number[]): Stored {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  if (values instanceof Float64Array) return { datatype: floatType(8, 11), shape, bytes };
  if (values instanceof Float32Array) return { datatype: floatType(4, 8), shape, bytes };
  return { datatype: integerType(values.BYTES_PER_ELEMENT, true), shape, bytes };
}

export function integerType(sizeBytes: number, signed: boolean): Bytes {
  return [0x10, signed ? 0x08 : 0, 0, 0, integer(4, sizeBytes), integer(2, 0), integer(2, 8 * sizeBytes)];
}

/** IEEE 754: the mantissa's leading one is implied, and the sign is the top bit. */
function floatType(sizeBytes: number, exponentBits: number): Bytes {
  const bits = 8 * sizeBytes;
  const mantissaBits = bits - 1 - exponentBits;
  return [
    [0x11, 0x20, bits - 1, 0, integer(4, sizeBytes), integer(2, 0), integer(2, bits)],
    [mantissaBits, exponentBits, 0, mantissaBits, integer(4, 2 ** (exponentBits - 1) - 1)],
  ];
}

/** UTF-8 padded with zeros, or ASCII that ends in one. */
export function fixedTextType(sizeBytes: number, ending: 'padded' | 'terminated'): Bytes {
  return [0x13, ending === 'padded' ? 0x11 : 0, 0, 0, integer(4, sizeBytes)];
}

/** UTF-8 in the global heap. */
export function heapTextType(): Bytes {
  return [0x19, 0x01, 0x01, 0, integer(4, REFERENCE_BYTES), integerType(1, false)];
}

/** A list in the global heap. */
export function heapListType(element: Bytes): Bytes {
  return [0x19, 0, 0, 0, integer(4, REFERENCE_BYTES), element];
}

/** The address of an object's header. */
export function referenceType(): Bytes {
  return [0x17, 0, 0, 0, integer(4, 8)];
}

/** For under 256 bytes, where an offset takes one. */
export function compoundType(
  sizeBytes: number,
  members: readonly (readonly [name: string, offsetBytes: number, datatype: Bytes])[],
): Bytes {
  const listed = members.map(([name, offsetBytes, datatype]) => [utf8(name), 0, offsetBytes, datatype]);
  return [0x36, integer(2, members.length), 0, integer(4, sizeBytes), listed];
}

/** NetCDF has no fixed dimension of length zero, so an empty axis is unlimited. */
export function dataspace(shape: readonly number[]): Bytes {
  if (shape.length === 0) return [2, 0, 0, 0];
  const lengths = shape.map((length) => integer(8, length));
  return [2, shape.length, 1, 1, lengths, shape.map((length) => (length ? integer(8, length) : UNDEFINED))];
}
