import { lookup3 } from '../../../core/checksum.js';
import { pooled } from '../../../core/pool.js';
import { FileError } from '../../../errors.js';
import { readInto, type ByteSource } from '../../byte-source.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { littleEndian } from '../superblock.js';

/** The file is sound as far as is known, but uses a part of HDF5 that only the library reads. */
export class NeedsLibrary extends Error {}

/** Structures are small, and lie at the start of the file or in clusters, so they are read a window at a time. */
const FIRST_HEAD_BYTES = 24 * 1024;
const HEAD_BYTES = 96 * 1024;
const WINDOW_BYTES = 4000;
const MOST_WINDOWS = 3;

/** The start of the file that was opened last. An event keeps a thousand files open, which cannot each hold so much. */
let head: { readonly room: Uint8Array; readonly lengthBytes: number; readonly serial: number } | undefined;
let filesOpened = 0;

/** The structures of an HDF5 file, by address. */
export class Hdf5File {
  private readonly serial = ++filesOpened;
  /** The newest first. */
  private readonly windows: { readonly address: number; readonly bytes: Uint8Array }[] = [];

  constructor(
    readonly source: ByteSource,
    readonly baseBytes: number,
  ) {
    const room = head?.room ?? new Uint8Array(HEAD_BYTES);
    head = undefined;
    head = { room, lengthBytes: readInto(source, baseBytes, FIRST_HEAD_BYTES, room, 0), serial: this.serial };
  }

  /** Checks that a span lies in the file, and gives its offset there. */
  offsetOf(address: number, lengthBytes: number): number {
    const offsetBytes = this.baseBytes + address;
    if (lengthBytes >= 0 && offsetBytes + lengthBytes <= this.source.sizeBytes) return offsetBytes;
    throw this.corrupt('it refers to bytes past its end');
  }

  bytes(address: number, lengthBytes: number): Uint8Array {
    const bytes = this.glimpse(address, lengthBytes);
    if (!this.isInHead(address, lengthBytes)) return bytes;
    const copy = pooled(Uint8Array, lengthBytes);
    copy.set(bytes);
    return copy;
  }

  /** Bytes that stand only until another file is opened. */
  glimpse(address: number, lengthBytes: number): Uint8Array {
    const offsetBytes = this.offsetOf(address, lengthBytes);
    if (address + lengthBytes > FIRST_HEAD_BYTES && address + lengthBytes <= HEAD_BYTES) this.extendHead();
    if (head && this.isInHead(address, lengthBytes))
      return head.room.subarray(address, address + lengthBytes);
    for (const window of this.windows) {
      const at = address - window.address;
      if (at >= 0 && at + lengthBytes <= window.bytes.length)
        return window.bytes.subarray(at, at + lengthBytes);
    }
    checkLimit(this.source.name, lengthBytes, 2 * LIMITS.attributeBytes, 'bytes in a header');
    const bytes = this.source.read(offsetBytes, Math.max(lengthBytes, WINDOW_BYTES));
    if (bytes.length < lengthBytes) throw new FileError(this.source.name, 'was truncated while it was read');
    this.windows.unshift({ address, bytes });
    if (this.windows.length > MOST_WINDOWS) this.windows.pop();
    return bytes.subarray(0, lengthBytes);
  }

  /** A structure that starts with four letters. */
  signed(address: number, lengthBytes: number, signature: string, toKeep = true): Uint8Array {
    const bytes = toKeep ? this.bytes(address, lengthBytes) : this.glimpse(address, lengthBytes);
    if (!startsWith(bytes, signature)) throw this.corrupt(`no ${signature} block is at byte ${address}`);
    return bytes;
  }

  /** A signed structure that is followed by its checksum, which `lengthBytes` does not count. */
  checked(address: number, lengthBytes: number, signature: string): Uint8Array {
    const bytes = this.signed(address, lengthBytes + 4, signature);
    const body = bytes.subarray(0, lengthBytes);
    this.verify(body, littleEndian(bytes, lengthBytes, 4), address);
    return body;
  }

  verify(bytes: Uint8Array, checksum: number, address: number): void {
    if (lookup3(bytes) !== checksum)
      throw this.corrupt(`the checksum of the block at byte ${address} does not match`);
  }

  corrupt(cause: string): FileError {
    return new FileError(this.source.name, `is a corrupt HDF5 file: ${cause}`);
  }

  private extendHead(): void {
    if (head?.serial !== this.serial || head.lengthBytes !== FIRST_HEAD_BYTES) return;
    const from = FIRST_HEAD_BYTES;
    const moreBytes = readInto(this.source, this.baseBytes + from, HEAD_BYTES - from, head.room, from);
    head = { ...head, lengthBytes: from + moreBytes };
  }

  private isInHead(address: number, lengthBytes: number): boolean {
    return head?.serial === this.serial && address + lengthBytes <= head.lengthBytes;
  }
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[i] !== signature.charCodeAt(i)) return false;
  return true;
}

/** An address of all ones stands for none. */
export function addressAt(bytes: Uint8Array, at: number): number | undefined {
  const address = littleEndian(bytes, at, 8);
  return address === 2 ** 64 ? undefined : address;
}

export function roundUpTo8(lengthBytes: number): number {
  return Math.ceil(lengthBytes / 8) * 8;
}
