// A radar's series against what the disdrometer predicts for it.
import * as kernels from '../generated/kernels/checks.js';
import type {
  Ceilings as CeilingsRecord,
  Comparison as ComparisonRecord,
  Dimming,
  Dip,
  LagMatch,
} from '../generated/records.js';
import type { HeightRange } from './column/profile.js';

export { findDimming, restoreGates } from '../generated/kernels/checks.js';
export { evaporationDbKm } from '../generated/kernels/fall.js';
export type { Dimming, Dip, LagMatch };

export interface Comparison extends ComparisonRecord {
  readonly heightM: Float64Array;
}

/** Its fields are explained in assembly/records.ts. */
export type Ceilings = Readonly<Record<Exclude<keyof CeilingsRecord, 'gateCount'>, Float64Array>> & {
  readonly gateCount: number;
};

/** For the gates in a range, at every `stepS` within `reachS` of `centreS`. */
export function lagMatches(
  input: Comparison,
  { bottomM, topM }: HeightRange,
  { centreS, reachS, stepS }: { centreS: number; reachS: number; stepS: number },
): LagMatch[] {
  const count = 2 * Math.round(reachS / stepS) + 1;
  const firstLagS = centreS - ((count - 1) / 2) * stepS;
  return kernels.lagMatches({ input, bottomM, topM, firstLagS, stepS, count });
}

/** `heightM` continues the comparison's. They are measured if the echoes' noise shows their curve. */
export function findCeilings(
  input: Comparison,
  heightM: Float64Array,
): Ceilings & { readonly isMeasured: boolean } {
  const { isMeasured, ...arrays } = kernels.findCeilings({ input, heightM });
  return { gateCount: heightM.length, heightM, ...arrays, isMeasured: isMeasured === 1 };
}
