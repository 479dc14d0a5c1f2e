import { withScratch, type Scratch } from '../scratch.js';

/** Profiles by gates. */
export interface ProfileBlock {
  readonly reflectivityDbz: Float32Array;
  readonly velocityMS?: Float32Array;
  readonly signalToNoiseDb?: Float32Array;
}

export interface NoiseScreen {
  readonly minSignalToNoiseDb: number;
  /** Without a signal-to-noise field: how far above the profile's own noise floor a gate must be. */
  readonly noiseMarginDb: number;
  /** The share of the profiles that must have signal at a gate. */
  readonly minDetectedFraction: number;
}

export interface MeanProfile {
  /** As stated, or else as the velocities' folds show it; NaN if there are none. */
  readonly nyquistVelocityMS: number;
  readonly reflectivityDbz: Float64Array;
  readonly velocityMS?: Float64Array;
  readonly signalToNoiseDb?: Float64Array;
  readonly sampleCount: Float64Array;
}

const ANY_SIGNAL_DB = -300;

/** The noise-screened mean of all the blocks' profiles. A field that one block lacks is left out. */
export function averageProfiles(
  blocks: readonly ProfileBlock[],
  heightM: Float64Array,
  statedNyquistMS: number,
  screen: NoiseScreen,
): MeanProfile {
  const gateCount = heightM.length;
  const valueCount = blocks.reduce((sum, block) => sum + block.reflectivityDbz.length, 0);
  return withScratch((scratch, kernels) => {
    const join = (field: keyof ProfileBlock): number | undefined => {
      const parts = blocks.flatMap((block) => block[field] ?? []);
      if (parts.length < blocks.length) return undefined;
      const address = scratch.allocateBytes(valueCount * Float32Array.BYTES_PER_ELEMENT);
      const joined = scratch.viewF32(address, valueCount);
      let offset = 0;
      for (const part of parts) {
        joined.set(part, offset);
        offset += part.length;
      }
      return address;
    };
    const reflectivity = join('reflectivityDbz') as number;
    const snr = join('signalToNoiseDb');
    const velocity = join('velocityMS');
    const nyquistVelocityMS =
      statedNyquistMS ||
      (velocity === undefined ? NaN : kernels.apparentNyquist(velocity, valueCount / gateCount, gateCount));
    const [meanDbz, meanSnr, meanVelocity, samples] = [0, 1, 2, 3].map(() => scratch.allocateF64(gateCount));
    kernels.averageProfiles(
      reflectivity,
      snr ?? reflectivity,
      velocity ?? reflectivity,
      valueCount / gateCount,
      gateCount,
      snr === undefined ? ANY_SIGNAL_DB : screen.minSignalToNoiseDb,
      screen.minDetectedFraction,
      nyquistVelocityMS,
      meanDbz,
      meanSnr,
      meanVelocity,
      samples,
    );
    if (snr === undefined)
      kernels.maskNoiseFloor(scratch.putF64(heightM), meanDbz, gateCount, screen.noiseMarginDb);
    return {
      nyquistVelocityMS,
      reflectivityDbz: scratch.takeF64(meanDbz, gateCount),
      sampleCount: scratch.takeF64(samples, gateCount),
      ...(snr !== undefined && { signalToNoiseDb: scratch.takeF64(meanSnr, gateCount) }),
      ...(velocity !== undefined && { velocityMS: scratch.takeF64(meanVelocity, gateCount) }),
    };
  });
}

/** Sets the samples that are noise to NaN. */
export function maskWeakSamples(
  reflectivityDbz: Float32Array,
  signalToNoiseDb: Float32Array,
  screen: NoiseScreen,
): void {
  withScratch((scratch) =>
    maskInScratch(scratch, reflectivityDbz, signalToNoiseDb, screen.minSignalToNoiseDb),
  );
}

function maskInScratch(
  scratch: Scratch,
  reflectivityDbz: Float32Array,
  signalToNoiseDb: Float32Array,
  leastDb: number,
): void {
  const count = reflectivityDbz.length;
  const values = scratch.putF32(reflectivityDbz);
  scratch.kernels.maskWeakSamples(values, scratch.putF32(signalToNoiseDb), count, leastDb);
  reflectivityDbz.set(scratch.viewF32(values, count));
}
