import type { HeightRange } from '../column/profile.js';
import { withScratch } from '../scratch.js';

/** Profiles evenly spaced in time, row-major; a missing one is all NaN. */
export interface Curtain {
  readonly stepS: number;
  readonly heightM: Float64Array;
  readonly reflectivityDbz: Float32Array;
}

/** How likely each of the kernel's fall-streak slopes is, `centreS` after the curtain's first profile. */
export function streakProbabilities(curtain: Curtain, centreS: number, range: HeightRange): Float64Array {
  const gateCount = curtain.heightM.length;
  return withScratch((scratch, kernels) => {
    const count = kernels.streakSlopeCount();
    const probability = scratch.allocateF64(count);
    kernels.streakProbabilities(
      scratch.putF32(curtain.reflectivityDbz),
      gateCount && curtain.reflectivityDbz.length / gateCount,
      curtain.stepS,
      centreS,
      scratch.putF64(curtain.heightM),
      gateCount,
      range.bottomM,
      range.topM,
      probability,
    );
    return scratch.takeF64(probability, count);
  });
}
