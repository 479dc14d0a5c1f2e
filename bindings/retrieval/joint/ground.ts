// The event's disdrometer records as spectra on one set of classes, and the part of them near a column.
import type { RainPrior } from '../../core/joint/solve.js';
import { pooled } from '../../core/pool.js';
import type { SizeClasses } from '../../core/rain/classes.js';
import { gammaConcentration, type GammaSpectra } from '../../core/rain/gamma.js';
import { rainWeights } from '../../core/rain/weights.js';
import type { GroundSeries } from '../column.js';
import { marshallPalmer, spectraOf } from '../drops.js';
import { firstWhere } from '../time.js';

/** The furthest that a fall streak reaches in time. */
export const STREAK_REACH_S = 1200;

/** For files without spectra: 0.2 mm classes up to 7 mm. */
const PLAIN_CLASSES = { diameterMm: Array.from({ length: 35 }, (_, k) => (k + 0.5) / 5), widthMm: 0.2 };
/** A rain rate this small stands for none, which Marshall and Palmer's form cannot take. */
const TRACE_MM_H = 1e-3;

type NearbyRain = Omit<RainPrior, 'slopeProbability' | 'spread'>;

export class GroundSpectra {
  readonly classes: SizeClasses;
  /** Only rain rates were measured, so the drops' sizes are a guess. */
  readonly sizesAssumed: boolean;
  private readonly concentrationPerM3Mm: Float64Array;
  private readonly weights: Pick<NearbyRain, 'waterGM3' | 'rainRateMmH'>;
  /** The records that have a spectrum. */
  private readonly records: readonly { index: number; middleS: number; intervalS: number }[];

  constructor(ground: GroundSeries) {
    this.classes = ground.spectra ?? PLAIN_CLASSES;
    const { diameterMm } = this.classes;
    const fitted =
      ground.spectra?.concentrationPerM3Mm ??
      gammaConcentration(spectraOf(ground) as GammaSpectra, diameterMm);
    this.sizesAssumed = fitted.every(Number.isNaN);
    const rates = Array.from(ground.rainRateMmH, (rate) => Math.max(rate, TRACE_MM_H));
    this.concentrationPerM3Mm = this.sizesAssumed
      ? gammaConcentration(marshallPalmer(rates), diameterMm)
      : fitted;
    const { waterGM3, rainRateMmH } = rainWeights(this.classes);
    this.weights = { waterGM3, rainRateMmH };
    this.records = Array.from(ground.intervalS, (intervalS, index) => ({
      index,
      middleS: ground.intervalStartS[index] + intervalS / 2,
      intervalS,
    })).filter(({ index }) => !this.spectrum(index).some(Number.isNaN));
  }

  /** Undefined where no record near the time has drops in it. */
  near(timeS: number): NearbyRain | undefined {
    const records = this.records.slice(
      firstWhere(this.records, ({ middleS, intervalS }) => middleS + intervalS / 2 > timeS - STREAK_REACH_S),
      firstWhere(this.records, ({ middleS, intervalS }) => middleS - intervalS / 2 >= timeS + STREAK_REACH_S),
    );
    const { diameterMm } = this.classes;
    const concentrationPerM3Mm = pooled(Float64Array, records.length * diameterMm.length);
    records.forEach(({ index }, row) =>
      concentrationPerM3Mm.set(this.spectrum(index), row * diameterMm.length),
    );
    if (!concentrationPerM3Mm.some((value) => value > 0)) return undefined;
    return {
      diameterMm,
      ...this.weights,
      speedsAreSeaLevel: this.classes.fallSpeedMS !== undefined,
      concentrationPerM3Mm,
      offsetS: records.map(({ middleS }) => middleS - timeS),
      intervalS: records[records.length >> 1].intervalS,
    };
  }

  private spectrum(index: number): Float64Array {
    const count = this.classes.diameterMm.length;
    return this.concentrationPerM3Mm.subarray(index * count, (index + 1) * count);
  }
}
