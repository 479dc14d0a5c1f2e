import { withScratch } from './scratch.js';

const SLACK_BYTES = 12;

/** The checksum of an HDF5 structure. */
export function lookup3(bytes: Uint8Array): number {
  return withScratch((scratch, kernels) => {
    const address = scratch.allocateBytes(bytes.length + SLACK_BYTES);
    scratch.heap().bytes.set(bytes, address);
    return kernels.lookup3(address, bytes.length) >>> 0;
  });
}
