import * as kernels from '../../generated/kernels/column.js';
import { withScratch } from '../scratch.js';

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
  readonly roughnessDb: Float64Array;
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
  const profileCount = blocks.reduce((sum, block) => sum + block.reflectivityDbz.length, 0) / gateCount;
  return withScratch((scratch) => {
    const join = (field: keyof ProfileBlock): number | undefined => {
      const parts = blocks.flatMap((block) => block[field] ?? []);
      return parts.length < blocks.length ? undefined : scratch.putJoined('f32', parts);
    };
    const reflectivityDbz = join('reflectivityDbz') as number;
    const snrDb = join('signalToNoiseDb');
    const velocityMS = join('velocityMS');
    const nyquistMS =
      statedNyquistMS ||
      (velocityMS === undefined ? NaN : kernels.apparentNyquist({ velocityMS, profileCount, gateCount }));
    const { meanDbz, meanSnrDb, meanVelocityMS, sampleCount } = kernels.averageProfiles({
      reflectivityDbz,
      snrDb: snrDb ?? reflectivityDbz,
      velocityMS: velocityMS ?? reflectivityDbz,
      profileCount,
      gateCount,
      minSnrDb: snrDb === undefined ? ANY_SIGNAL_DB : screen.minSignalToNoiseDb,
      minFraction: screen.minDetectedFraction,
      nyquistMS,
    });
    if (snrDb === undefined)
      kernels.maskNoiseFloor({ heightM, reflectivityDbz: meanDbz, marginDb: screen.noiseMarginDb });
    return {
      nyquistVelocityMS: nyquistMS,
      reflectivityDbz: meanDbz,
      sampleCount,
      roughnessDb: kernels.roughnessOf({ reflectivityDbz, profileCount, gateCount }),
      ...(snrDb !== undefined && { signalToNoiseDb: meanSnrDb }),
      ...(velocityMS !== undefined && { velocityMS: meanVelocityMS }),
    };
  });
}

/** The noise at each gate of some consecutive profiles, as assembly/column/roughness.ts measures it. */
export function roughnessOf(profilesDbz: Float32Array, gateCount: number): Float64Array {
  return withScratch((scratch) =>
    kernels.roughnessOf({
      reflectivityDbz: scratch.putJoined('f32', [profilesDbz]),
      profileCount: profilesDbz.length / gateCount,
      gateCount,
    }),
  );
}

/** Sets the samples that are noise to NaN. */
export function maskWeakSamples(
  reflectivityDbz: Float32Array,
  signalToNoiseDb: Float32Array,
  screen: NoiseScreen,
): void {
  kernels.maskWeakSamples({ reflectivityDbz, snrDb: signalToNoiseDb, minSnrDb: screen.minSignalToNoiseDb });
}
