// One profile at a time: heights ascend, values are linear between them, and NaN is missing.
import { withScratch } from '../scratch.js';

export interface HeightRange {
  readonly bottomM: number;
  readonly topM: number;
}

/** Beside a gap or past an end, gives the nearest value within `reachM`, and NaN further off. */
export function interpolateProfile(
  heightM: ArrayLike<number>,
  values: ArrayLike<number>,
  atM: ArrayLike<number>,
  reachM = 0,
): Float64Array {
  return withScratch((scratch, kernels) => {
    const result = scratch.allocateF64(atM.length);
    const heights = scratch.putF64(heightM);
    const known = scratch.putF64(values);
    const wanted = scratch.putF64(atM);
    kernels.interpolateProfile(heights, known, heightM.length, wanted, atM.length, reachM, result);
    return scratch.takeF64(result, atM.length);
  });
}

/** The mean over height; NaN if any part of the range is missing. */
export function layerMean(heightM: ArrayLike<number>, values: ArrayLike<number>, range: HeightRange): number {
  return withScratch((scratch, kernels) =>
    kernels.meanOver(
      scratch.putF64(heightM),
      scratch.putF64(values),
      heightM.length,
      range.bottomM,
      range.topM,
    ),
  );
}

/** Of the samples that lie in the range. */
export function profileMoments(
  heightM: ArrayLike<number>,
  values: ArrayLike<number>,
  { bottomM, topM }: HeightRange,
): { mean: number; standardDeviation: number } {
  return withScratch((scratch, kernels) => {
    const moments = scratch.allocateF64(2);
    kernels.profileMoments(
      scratch.putF64(heightM),
      scratch.putF64(values),
      heightM.length,
      bottomM,
      topM,
      moments,
    );
    const [mean, standardDeviation] = scratch.viewF64(moments, 2);
    return { mean, standardDeviation };
  });
}

/** The profile that lies the fraction `weight` of the way from `first` to `second`. */
export function blendProfiles(first: Float64Array, second: Float64Array, weight: number): Float64Array {
  return withScratch((scratch, kernels) => {
    const values = scratch.putF64(first);
    kernels.blendProfiles(values, scratch.putF64(second), first.length, weight);
    return scratch.takeF64(values, first.length);
  });
}
