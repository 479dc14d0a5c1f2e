import { kindOf } from '../core/options.js';
import { ArgumentError } from '../errors.js';

/** All reading goes through this. It is synchronous because the HDF5 library reads that way. */
export interface ByteSource {
  /** What messages and outputs call the file: its path, or its name in a browser. */
  readonly name: string;
  readonly sizeBytes: number;
  /** The bytes at `offsetBytes`; fewer than asked for only at the end. The caller must not change them. */
  read(offsetBytes: number, lengthBytes: number): Uint8Array;
  /** `read` into the caller's array, which spares an allocation. Returns the number of bytes read. */
  readInto?(offsetBytes: number, lengthBytes: number, target: Uint8Array, targetOffset: number): number;
}

/** A file that is already in memory. */
export function bytesSource(name: string, data: Uint8Array | ArrayBuffer): ByteSource {
  if (typeof name !== 'string') throw new ArgumentError('name', `must be a string, not ${kindOf(name)}`);
  const bytes = bytesOf(data);
  return {
    name,
    sizeBytes: bytes.length,
    read: (offsetBytes, lengthBytes) => bytes.subarray(offsetBytes, offsetBytes + lengthBytes),
  };
}

/** Anything that a caller gives as a list of sources. */
export function checkSources(sources: readonly ByteSource[]): void {
  if (!Array.isArray(sources)) throw new ArgumentError('sources', `must be an array, not ${kindOf(sources)}`);
  sources.forEach((source?: Partial<ByteSource>, i = 0) => {
    if (
      typeof source?.read === 'function' &&
      typeof source.name === 'string' &&
      Number.isInteger(source.sizeBytes)
    )
      return;
    throw new ArgumentError(
      `sources[${i}]`,
      `must be a source, as from bytesSource or fileSource, not ${kindOf(source)}`,
    );
  });
}

/** Copies bytes of any source into `target`, and returns how many there were. */
export function readInto(
  source: ByteSource,
  offsetBytes: number,
  lengthBytes: number,
  target: Uint8Array,
  targetOffset: number,
): number {
  if (source.readInto) return source.readInto(offsetBytes, lengthBytes, target, targetOffset);
  const bytes = source.read(offsetBytes, lengthBytes);
  target.set(bytes, targetOffset);
  return bytes.length;
}

/** By its tag, since a buffer from a worker or a frame is no instance of this realm's class. */
export function bytesOf(data: unknown): Uint8Array {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (Object.prototype.toString.call(data).endsWith('ArrayBuffer]'))
    return new Uint8Array(data as ArrayBuffer);
  throw new ArgumentError('data', `must be a Uint8Array or an ArrayBuffer, not ${kindOf(data)}`);
}
