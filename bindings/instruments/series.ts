// What readers of time series share: putting records in order, and finding their interval.
import { FileError } from '../errors.js';
import type { LeftOut, Site } from './records.js';

export const UNKNOWN_SITE: Site = { latitudeDeg: NaN, longitudeDeg: NaN, altitudeM: NaN };

/** Hours in float32 are off by up to 4 ms at the end of a day. */
const STAMP_ROUNDING_S = 0.01;

/** Two years of minutes. */
const MAX_TEXT_RECORDS = 1_100_000;

export interface TimeOrder {
  /** Ascending and unique. */
  readonly timeS: Float64Array;
  readonly notes: readonly string[];
  readonly leftOut: LeftOut;
  /** The same records of a column, or of a matrix with `width` values a record. */
  pick(values: Float64Array, width?: number): Float64Array;
}

/** Of records with one stamp, the first that `isComplete` is kept, or else the first. */
export function orderByTime(
  file: string,
  stampsS: Float64Array,
  isComplete: (row: number) => boolean = () => true,
): TimeOrder {
  const stamps = stampsS.map((stamp) =>
    Math.abs(stamp - Math.round(stamp)) < STAMP_ROUNDING_S ? Math.round(stamp) : stamp,
  );
  const stamped = [...stamps.keys()].filter((row) => Number.isFinite(stamps[row]));
  if (stamped.length === 0) throw new FileError(file, 'has no complete record with a time');
  const unordered = stamped.some((row, i) => i > 0 && stamps[row] < stamps[stamped[i - 1]]);
  if (unordered) stamped.sort((a, b) => stamps[a] - stamps[b]);

  const rows: number[] = [];
  for (const row of stamped) {
    const last = rows.length - 1;
    if (last < 0 || stamps[row] !== stamps[rows[last]]) rows.push(row);
    else if (!isComplete(rows[last]) && isComplete(row)) rows[last] = row;
  }

  const leftOut = { untimed: stamps.length - stamped.length, repeated: stamped.length - rows.length };
  const notes = leftOutNotes(leftOut);
  if (unordered) notes.push('The records were put in order of time.');
  const pick = (values: Float64Array, width = 1): Float64Array =>
    notes.length === 0 ? values : pickRows(values, rows, width);
  return { timeS: pick(stamps), notes, leftOut, pick };
}

export function leftOutNotes({ untimed, repeated }: LeftOut): string[] {
  return [
    ...(untimed > 0 ? [`Records left out for having no time: ${untimed}.`] : []),
    ...(repeated > 0 ? [`Records left out for repeating a time: ${repeated}.`] : []),
  ];
}

/** For text that is read line by line, and so does not say beforehand how long it is. */
export function checkRecordCount(file: string, count: number): void {
  if (count > MAX_TEXT_RECORDS)
    throw new FileError(
      file,
      `has more than the limit of ${MAX_TEXT_RECORDS} records; split it into several files`,
    );
}

export function pickRows(values: Float64Array, rows: readonly number[], width = 1): Float64Array {
  if (width === 1) return Float64Array.from(rows, (row) => values[row]);
  const picked = new Float64Array(rows.length * width);
  rows.forEach((row, i) => picked.set(values.subarray(row * width, (row + 1) * width), i * width));
  return picked;
}

/** The usual step between ascending stamps in whole seconds, whatever their gaps and jitter. NaN for one stamp. */
export function usualStepS(timeS: Float64Array): number {
  const counts = new Map<number, number>();
  for (let i = 1; i < timeS.length; i++) {
    const stepS = Math.max(1, Math.round(timeS[i] - timeS[i - 1]));
    counts.set(stepS, (counts.get(stepS) ?? 0) + 1);
  }
  const commonestS = [...counts].sort(([stepA, a], [stepB, b]) => b - a || stepA - stepB)[0]?.[0] ?? NaN;
  // A logger that stamps a record late stamps the next one early, so the mean is right where the commonest may not be.
  let [sumS, count] = [0, 0];
  for (const [stepS, times] of counts)
    if (isNearStep(stepS, commonestS)) [sumS, count] = [sumS + stepS * times, count + times];
  return Math.round(sumS / count);
}

export function isNearStep(stepS: number, usualS: number): boolean {
  return Math.abs(stepS - usualS) <= usualS / 4;
}

/** Values that no instrument measures, such as -9999, are missing. */
export function within(values: Float64Array, lowest: number, highest: number): Float64Array {
  return values.map((value) => (value >= lowest && value <= highest ? value : NaN));
}

export function hasValues(values: Float64Array | undefined): values is Float64Array {
  return values?.some((value) => !Number.isNaN(value)) ?? false;
}
