// Section numbers in this folder are those of the HDF5 File Format Specification, version 3.0.
import { FileError } from '../../errors.js';
import type { ByteSource } from '../byte-source.js';
import { cutOff } from '../limits.js';

export interface Superblock {
  /** Every address in the file counts from here. */
  readonly baseBytes: number;
  readonly rootAddress: number;
  /** Addresses and lengths have 8 bytes, and no extension changes how the file is to be read. */
  readonly ordinary: boolean;
}

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const FIELDS_BYTES = 96;

/** Finds the superblock (II.A) and checks the file's length against it; `undefined` if this is not HDF5. */
export function findSuperblock(source: ByteSource): Superblock | undefined {
  for (let at = 0; at < source.sizeBytes; at = Math.max(512, 2 * at)) {
    const bytes = source.read(at, FIELDS_BYTES);
    if (!SIGNATURE.every((byte, i) => bytes[i] === byte)) continue;
    if (bytes.length < FIELDS_BYTES)
      throw new FileError(source.name, `is truncated: it ends in its header, at ${source.sizeBytes} bytes`);
    const version = bytes[8];
    const addressBytes = bytes[version < 2 ? 13 : 9];
    if (version > 3 || ![2, 4, 8].includes(addressBytes))
      throw new FileError(source.name, 'has a corrupt HDF5 superblock');
    const firstAddress = [24, 28, 12, 12][version];
    const endBytes = littleEndian(bytes, firstAddress + 2 * addressBytes, addressBytes);
    if (endBytes > source.sizeBytes) throw cutOff(source.name, source.sizeBytes, endBytes);
    const hasExtension = version >= 2 && littleEndian(bytes, firstAddress + 8, 8) < endBytes;
    return {
      baseBytes: at,
      rootAddress: littleEndian(bytes, firstAddress + (version < 2 ? 40 : 24), 8),
      ordinary: addressBytes === 8 && bytes[version < 2 ? 14 : 10] === 8 && !hasExtension,
    };
  }
  return undefined;
}

/** An unsigned integer of any width; NaN if it runs past the end of `bytes`. */
export function littleEndian(bytes: Uint8Array, at: number, widthBytes: number): number {
  // Nearly every address and length fits three bytes, and whole-number arithmetic is much the quicker.
  if (
    widthBytes === 8 &&
    at + 8 <= bytes.length &&
    !(bytes[at + 3] | bytes[at + 4] | bytes[at + 5] | bytes[at + 6] | bytes[at + 7])
  )
    return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
  let value = 0;
  for (let i = at + widthBytes - 1; i >= at; i--) value = value * 256 + bytes[i];
  return value;
}
