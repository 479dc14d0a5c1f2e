// Spreads come last here: Node 20 gives an object that starts with one a new shape each time, which is slow to read.
import { SUMS_PER_RAY } from '../../generated/constants.js';
import * as kernels from '../../generated/kernels/column.js';
import { withScratch } from '../scratch.js';

/** The site as the scanning radar sees it. */
export interface SiteView {
  readonly bearingDeg: number;
  readonly distanceM: number;
  /** The earth's radius, enlarged for refraction. */
  readonly effectiveRadiusM: number;
}

/** Each ray at its nearest approach to the site's vertical. */
export interface Crossings {
  readonly rangeM: Float64Array;
  /** Above the antenna. */
  readonly heightM: Float64Array;
  /** From the nearer horizon, so never over 90. */
  readonly elevationDeg: Float64Array;
  readonly missM: Float64Array;
}

/** Rays by gates. */
export interface RayBlock {
  readonly reflectivityDbz: Float32Array;
  readonly differentialPhaseDeg?: Float32Array;
  readonly correlation?: Float32Array;
}

export interface RayAveraging {
  readonly radiusM: number;
  readonly beamDepthM: number;
  readonly phaseSpanM: number;
}

/** What each ray saw over the site. */
export interface RaySamples {
  readonly reflectivityDbz: Float64Array;
  readonly sampleCount: Float64Array;
  /** `SUMS_PER_RAY` for each ray, for `correctPathAttenuation`; zero without a phase. */
  readonly phaseSums: Float64Array;
}

export { SUMS_PER_RAY };

/** Those at which radars fold their phase short of the full circle. */
const SHORT_PERIODS_DEG = [90, 180];

export function crossSite(
  azimuthDeg: Float64Array,
  elevationDeg: Float64Array,
  lastRangeM: number,
  site: SiteView,
): Crossings {
  const { tiltDeg, ...crossings } = kernels.crossSite({ azimuthDeg, elevationDeg, lastRangeM, ...site });
  return { elevationDeg: tiltDeg, ...crossings };
}

/** Where the phase folds: it then fills that range and no more, and jumps across it. NaN if there is no phase that varies. */
export function phasePeriodDeg(blocks: readonly { block: RayBlock; gateRangeM: Float64Array }[]): number {
  const surveys = blocks.flatMap(({ block: { differentialPhaseDeg: phaseDeg }, gateRangeM }) =>
    phaseDeg ? kernels.surveyPhases({ phaseDeg, gateCount: gateRangeM.length }) : [],
  );
  const jumpDeg = Math.max(...surveys.map((each) => each.jumpDeg));
  const highestDeg = Math.max(...surveys.map((each) => each.highestDeg));
  const spanDeg = highestDeg - Math.min(...surveys.map((each) => each.lowestDeg));
  if (!(spanDeg > 0)) return NaN;
  const folds = (periodDeg: number): boolean =>
    spanDeg > 0.9 * periodDeg && spanDeg < periodDeg + 1 && jumpDeg > 0.75 * periodDeg;
  return SHORT_PERIODS_DEG.find(folds) ?? 360;
}

/** `siteRangeM` and `elevationDeg` have one value for each ray of the block. */
export function sampleRays(
  block: RayBlock,
  gateRangeM: Float64Array,
  siteRangeM: Float64Array,
  elevationDeg: Float64Array,
  averaging: RayAveraging,
  periodDeg: number,
): RaySamples {
  return withScratch((scratch) => {
    const rays = {
      gateRangeM,
      siteRangeM,
      reflectivityDbz: scratch.putF32(block.reflectivityDbz),
      ...averaging,
    };
    const { meanDbz, sampleCount } = kernels.averageAlongRays({ tiltDeg: elevationDeg, ...rays });
    const sums = new Float64Array(siteRangeM.length * SUMS_PER_RAY);
    if (block.differentialPhaseDeg && periodDeg > 0) {
      const correlation = block.correlation ? scratch.putF32(block.correlation) : rays.reflectivityDbz;
      kernels.rayPhases({ phaseDeg: block.differentialPhaseDeg, correlation, periodDeg, sums, ...rays });
    }
    return { reflectivityDbz: meanDbz, sampleCount, phaseSums: sums };
  });
}

/** The rays' reflectivity with the two-way attenuation of the path added back, and whether the phase showed it. */
export function correctPathAttenuation(
  { phaseSums: sums, reflectivityDbz }: RaySamples,
  heightM: Float64Array,
  poolM: number,
  periodDeg: number,
  dbPerDeg: number,
): { reflectivityDbz: Float64Array; pathAttenuationDb: Float64Array; hasPhase: boolean } {
  const rays = { sums, reflectivityDbz, heightM };
  const { mostHavePhase, ...corrected } = kernels.addPathAttenuation({ poolM, periodDeg, dbPerDeg, ...rays });
  return { hasPhase: periodDeg > 0 && mostHavePhase, ...corrected };
}
