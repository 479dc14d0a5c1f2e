import { withScratch, type Scratch } from '../scratch.js';

/** Heights ascend, and NaN is missing. */
export interface Profile {
  readonly heightM: Float64Array;
  readonly reflectivityDbz: Float64Array;
  readonly resolutionM: number;
}

export type HeightSpan = readonly [lowestM: number, highestM: number];

/** All NaN where there is no step. */
export interface VelocityStep {
  readonly gainMS: number;
  readonly snowSpeedMS: number;
  /** Where 80 % and 20 % of the gain are reached. */
  readonly lowerM: number;
  readonly upperM: number;
}

/** The strongest step from slow snow above to fast rain below, of up to twice `halfDepthM`. */
export function findVelocityStep(
  { heightM, resolutionM }: Profile,
  velocityMS: Float64Array,
  nyquistMS: number,
  halfDepthM: number,
  span: HeightSpan,
): VelocityStep {
  return withScratch((scratch, kernels) => {
    const found = scratch.allocateF64(4);
    kernels.findVelocityStep(
      ...put(scratch, heightM, velocityMS),
      nyquistMS,
      resolutionM,
      halfDepthM,
      ...span,
      found,
    );
    const [gainMS, snowSpeedMS, lowerM, upperM] = scratch.viewF64(found, 4);
    return { gainMS, snowSpeedMS, lowerM, upperM };
  });
}

/** All NaN where there is no peak with echo on both sides. */
export interface BrightBand {
  /** Over the mean of the rain below and the snow above. */
  readonly excessDb: number;
  /** Its standard error, from the roughness of the rain and the snow. */
  readonly excessErrorDb: number;
  /** Where the profile is halfway down from the peak to the rain, and to the snow. */
  readonly lowerM: number;
  readonly upperM: number;
}

/** The band that most exceeds the echo on its two sides. */
export function findBrightBand(
  { heightM, reflectivityDbz, resolutionM }: Profile,
  span: HeightSpan,
): BrightBand {
  return withScratch((scratch, kernels) => {
    const found = scratch.allocateF64(4);
    kernels.findBrightBand(...put(scratch, heightM, reflectivityDbz), resolutionM, ...span, found);
    const [excessDb, lowerM, upperM, excessErrorDb] = scratch.viewF64(found, 4);
    return { excessDb, excessErrorDb, lowerM, upperM };
  });
}

/** The mean in decibels; NaN unless at least half of the gates in the span have an echo. */
export function meanDbz({ heightM, reflectivityDbz }: Profile, span: HeightSpan): number {
  return withScratch((scratch, kernels) =>
    kernels.meanBetween(
      scratch.putF64(heightM),
      scratch.putF64(reflectivityDbz),
      heightM.length,
      span[0],
      span[1],
    ),
  );
}

/** How far each gate lies under the straight line through the gates just above it. */
export function lowGateDeficitsDb({ heightM, reflectivityDbz }: Profile): Float64Array {
  return withScratch((scratch, kernels) => {
    const deficits = scratch.allocateF64(heightM.length);
    kernels.lowGateDeficits(...put(scratch, heightM, reflectivityDbz), deficits);
    return scratch.takeF64(deficits, heightM.length);
  });
}

/** The highest gate that the signal reaches from `bottomM` with no gap over `gapM`; NaN if there is none. */
export function signalTopM({ heightM, reflectivityDbz }: Profile, bottomM: number, gapM: number): number {
  return withScratch((scratch, kernels) =>
    kernels.signalTop(...put(scratch, heightM, reflectivityDbz), bottomM, gapM),
  );
}

function put(scratch: Scratch, heightM: Float64Array, values: Float64Array): [number, number, number] {
  return [scratch.putF64(heightM), scratch.putF64(values), heightM.length];
}
