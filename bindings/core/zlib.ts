import { newCore, type Kernels } from './module.js';
import { Scratch, withScratch } from './scratch.js';

const LARGEST_IN_SHARED_CORE_BYTES = 2 ** 25;

/** A zlib stream in which runs of one value, such as NaN, are short. Unlike zlib's, it is the same on every machine. */
export function deflateRuns(bytes: Uint8Array): Uint8Array {
  return withScratch((scratch, kernels) => {
    const stream = scratch.allocateBytes(Math.ceil(1.001 * bytes.length) + 32);
    const lengthBytes = kernels.deflateRuns(scratch.putBytes(bytes), bytes.length, stream);
    return scratch.heap().bytes.slice(stream, stream + lengthBytes);
  });
}

/**
 * Fills `target` from a zlib stream, which `readStream` puts into the room that it is given. False if the stream is
 * broken or has another length.
 */
export function inflateInto(
  target: Uint8Array,
  streamBytes: number,
  readStream: (room: Uint8Array) => void,
): boolean {
  const inflate = (scratch: Scratch, kernels: Kernels): boolean => {
    const slackBytes = kernels.inflateSlackBytes();
    const stream = scratch.allocateBytes(streamBytes + slackBytes);
    const bytes = scratch.allocateBytes(target.length + slackBytes);
    const memory = scratch.heap().bytes;
    readStream(memory.subarray(stream, stream + streamBytes));
    if (!kernels.inflate(stream, streamBytes, bytes, target.length)) return false;
    target.set(memory.subarray(bytes, bytes + target.length));
    return true;
  };
  if (target.length + streamBytes <= LARGEST_IN_SHARED_CORE_BYTES) return withScratch(inflate);
  const own = newCore();
  return inflate(new Scratch(own), own);
}
