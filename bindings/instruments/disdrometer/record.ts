import { DAY_S } from '../../core/time.js';
import { concentrationFromCounts } from '../../core/disdrometer/counts.js';
import { rainQuantities } from '../../core/rain/spectra.js';
import { FileError } from '../../errors.js';
import { recordHeader, type Origin } from '../origin.js';
import type { ReadOptions } from '../read-options.js';
import type { BulkRain, DisdrometerRecord, DropSpectra } from '../records.js';
import { hasValues, orderByTime, usualStepS, within, type TimeOrder } from '../series.js';

export const MAX_SIZE_CLASSES = 1024;
const MAX_DIAMETER_MM = 30;
/** The heaviest rain holds about half of this. */
const MOST_WATER_G_M3 = 30;
const STAMP_FRACTIONS = { start: 0, middle: 0.5, end: 1 };
const LOWEST_BULK: Record<keyof BulkRain, number> = {
  rainRateMmH: 0,
  waterGM3: 0,
  rayleighReflectivityDbz: -90,
  massWeightedDiameterMm: 0,
  normalizedInterceptPerM3Mm: 0,
  gammaShape: -4,
};

export interface SizeClasses {
  readonly diameterMm: Float64Array;
  readonly widthMm: Float64Array;
}

/** Drops counted on a known area, records by classes. */
export interface CountedDrops extends SizeClasses {
  readonly counts: Float64Array;
  readonly fallSpeedMS: Float64Array;
  readonly areaM2: Float64Array;
}

/** A file's records as it has them: in any order, with repeats and gaps. */
export interface Samples {
  readonly sensor: DisdrometerRecord['sensor'];
  readonly timeS: Float64Array;
  /** The format's convention. */
  readonly stamp: keyof typeof STAMP_FRACTIONS;
  /** Where this is absent or NaN, the usual step between stamps is taken. */
  readonly intervalS?: Float64Array | number;
  readonly drops?: CountedDrops | DropSpectra;
  readonly bulk?: BulkRain;
}

export function disdrometerRecord(origin: Origin, samples: Samples, options: ReadOptions): DisdrometerRecord {
  const { drops, bulk = {} } = samples;
  if (drops) checkDrops(origin.path, drops, samples.timeS.length);
  const measured = drops ? measuredValues(drops) : bulk.rainRateMmH;
  const width = drops?.diameterMm.length ?? 1;
  const order = orderByTime(
    origin.path,
    samples.timeS,
    (row) => measured?.subarray(row * width, (row + 1) * width).every((value) => value >= 0) ?? true,
  );
  const notes = [...order.notes];
  const intervalS = intervals(origin.path, samples, order, notes);
  const fraction = STAMP_FRACTIONS[options.stamp ?? samples.stamp];
  const ordered = drops && spectra(drops, order, intervalS);
  // Counts have no units to mistake.
  const doubts = ordered && !('areaM2' in drops) ? doubtsAbout(ordered) : [];
  return {
    ...recordHeader({ ...origin, warnings: [...(origin.warnings ?? []), ...doubts] }, order.timeS, notes),
    kind: 'disdrometer',
    sensor: samples.sensor,
    timeS: order.timeS,
    intervalStartS: order.timeS.map((timeS, i) => timeS - fraction * intervalS[i]),
    intervalS,
    leftOut: order.leftOut,
    ...(ordered && { spectra: ordered }),
    bulk: orderedBulk(bulk, order),
  };
}

/** The counts or the N(D), whichever the spectra will be made from. */
export function measuredValues(drops: CountedDrops | DropSpectra): Float64Array {
  return 'areaM2' in drops ? drops.counts : drops.concentrationPerM3Mm;
}

export function classesBetween(lowerMm: ArrayLike<number>, upperMm: ArrayLike<number>): SizeClasses {
  return {
    diameterMm: Float64Array.from(lowerMm, (lower, i) => (lower + upperMm[i]) / 2),
    widthMm: Float64Array.from(lowerMm, (lower, i) => upperMm[i] - lower),
  };
}

export function checkClasses(file: string, { diameterMm, widthMm }: SizeClasses): void {
  if (diameterMm.length < 1 || diameterMm.length > MAX_SIZE_CLASSES)
    throw new FileError(
      file,
      `has ${diameterMm.length} size classes, and the limit is 1 to ${MAX_SIZE_CLASSES}`,
    );
  const valid = (diameter: number, i: number): boolean =>
    diameter > (diameterMm[i - 1] ?? 0) &&
    diameter <= MAX_DIAMETER_MM &&
    widthMm[i] > 0 &&
    widthMm[i] <= MAX_DIAMETER_MM;
  if (widthMm.length !== diameterMm.length || !diameterMm.every(valid))
    throw new FileError(
      file,
      `has size classes that do not ascend from 0 to ${MAX_DIAMETER_MM} mm with positive widths`,
    );
  if (diameterMm[diameterMm.length - 1] < 0.1)
    throw new FileError(
      file,
      'has no size class above 0.1 mm; its diameters may be metres labelled as millimetres',
    );
}

function checkDrops(file: string, drops: CountedDrops | DropSpectra, records: number): void {
  checkClasses(file, drops);
  const classes = drops.diameterMm.length;
  const matrices = 'areaM2' in drops ? [drops.counts] : [drops.concentrationPerM3Mm, drops.counts];
  if (matrices.some((matrix) => matrix && matrix.length !== records * classes))
    throw new FileError(file, `has spectra that are not ${records} times by ${classes} size classes`);
  if ('areaM2' in drops && !drops.areaM2.every((area) => area >= 1e-4 && area <= 1))
    throw new FileError(file, 'has a sampling area outside 1 cm² to 1 m²; check its units');
  const speeds = drops.fallSpeedMS;
  if (speeds && (speeds.length !== classes || !speeds.every((speed) => speed > 0 && speed < 50)))
    throw new FileError(file, 'has no usable fall speed for some size classes');
}

function intervals(file: string, samples: Samples, order: TimeOrder, notes: string[]): Float64Array {
  const { intervalS = NaN } = samples;
  const stated = typeof intervalS === 'number' ? order.timeS.map(() => intervalS) : order.pick(intervalS);
  const usable = (value: number): boolean => value > 0 && value <= DAY_S;
  if (stated.every(usable)) return stated;
  const stepS = stated.find(usable) ?? usualStepS(order.timeS);
  if (!usable(stepS))
    throw new FileError(file, 'does not state its sampling interval, and has too few records to show it');
  if (!stated.some(usable)) notes.push(`The interval is taken as ${stepS} s, the usual step between stamps.`);
  return stated.map((value) => (usable(value) ? value : stepS));
}

function spectra(drops: CountedDrops | DropSpectra, order: TimeOrder, intervalS: Float64Array): DropSpectra {
  const { diameterMm, widthMm, fallSpeedMS } = drops;
  const ordered = (matrix: Float64Array): Float64Array =>
    within(order.pick(matrix, diameterMm.length), 0, 1e12);
  if ('areaM2' in drops) {
    const counts = ordered(drops.counts);
    const concentrationPerM3Mm = concentrationFromCounts(counts, intervalS, drops);
    return { diameterMm, widthMm, fallSpeedMS, counts, concentrationPerM3Mm };
  }
  return {
    diameterMm,
    widthMm,
    concentrationPerM3Mm: ordered(drops.concentrationPerM3Mm),
    ...(fallSpeedMS && { fallSpeedMS }),
    ...(drops.counts && { counts: ordered(drops.counts) }),
  };
}

function doubtsAbout(spectra: DropSpectra): string[] {
  const wet = rainQuantities(spectra).waterGM3.filter((water) => water > 0);
  return 10 * wet.filter((water) => water > MOST_WATER_G_M3).length > wet.length
    ? [`its N(D) often holds over ${MOST_WATER_G_M3} g/m³ of water, and may be in m⁻⁴ in place of m⁻³ mm⁻¹`]
    : [];
}

function orderedBulk(bulk: BulkRain, order: TimeOrder): BulkRain {
  const ordered: Partial<Record<keyof BulkRain, Float64Array>> = {};
  for (const name of Object.keys(LOWEST_BULK) as (keyof BulkRain)[]) {
    const values = bulk[name] && within(order.pick(bulk[name]), LOWEST_BULK[name], 1e12);
    if (hasValues(values) || (values && name === 'rainRateMmH')) ordered[name] = values;
  }
  return ordered;
}
