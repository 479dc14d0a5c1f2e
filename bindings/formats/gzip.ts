import { Gunzip } from 'fflate';
import { FileError, messageOf, RaincolumnError } from '../errors.js';
import { bytesSource, type ByteSource } from './byte-source.js';
import { checkLimit, LIMITS } from './limits.js';

/** Deflate expands at most about 1000 times, so a piece cannot overshoot the limit by much. */
const PIECE_BYTES = 2 ** 16;
const TRAILER_BYTES = 8;

/** The contents of a gzip file, under the same name; any other source is given back as it is. */
export function gunzipIfCompressed(source: ByteSource): ByteSource {
  const magic = source.read(0, 3);
  if (magic[0] !== 0x1f || magic[1] !== 0x8b || magic[2] !== 8) return source;
  try {
    return bytesSource(source.name, gunzip(source));
  } catch (error) {
    if (error instanceof RaincolumnError) throw error;
    throw new FileError(source.name, `is a truncated or corrupt gzip file (${messageOf(error)})`, {
      cause: error,
    });
  }
}

/** Gzip has no index, so this is the one container that is held in memory whole. */
function gunzip(source: ByteSource): Uint8Array {
  const pieces: Uint8Array[] = [];
  let sizeBytes = 0;
  let memberBytes = 0;
  let memberCrc = 0;
  // fflate reads past each member's trailer (RFC 1952) without checking it.
  const checkMember = (endBytes: number, slackBytes = 0): void => {
    const tail = source.read(Math.max(0, endBytes - TRAILER_BYTES), TRAILER_BYTES + slackBytes);
    const view = new DataView(tail.buffer, tail.byteOffset, tail.length);
    const isTrailer = (_: number, at: number): boolean =>
      at + TRAILER_BYTES <= tail.length &&
      view.getInt32(at, true) === memberCrc &&
      view.getUint32(at + 4, true) === memberBytes;
    if (!tail.some(isTrailer)) throw new Error('its checksum does not match');
    memberBytes = memberCrc = 0;
  };
  const stream = new Gunzip((piece) => {
    sizeBytes = checkLimit(source.name, sizeBytes + piece.length, LIMITS.gunzippedBytes, 'bytes unpacked');
    memberBytes += piece.length;
    memberCrc = crc32(piece, memberCrc);
    pieces.push(piece);
  });
  stream.onmember = checkMember;
  // Tapes and some transfers pad a file with zeros, and the last member may end in a few of its own.
  const endBytes = Math.min(source.sizeBytes, endBeforeZeros(source) + 1);
  for (let at = 0; at < endBytes; at += PIECE_BYTES)
    stream.push(source.read(at, Math.min(PIECE_BYTES, endBytes - at)), at + PIECE_BYTES >= endBytes);
  checkMember(endBytes - 1, TRAILER_BYTES + 1);

  const whole = new Uint8Array(sizeBytes);
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}

function endBeforeZeros(source: ByteSource): number {
  for (let end = source.sizeBytes; end > 0; end -= PIECE_BYTES) {
    const start = Math.max(0, end - PIECE_BYTES);
    const last = source.read(start, end - start).findLastIndex((byte) => byte !== 0);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}
