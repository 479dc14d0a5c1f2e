// A zenith radar's times: all of them, or only those that are asked for.
import { NUMBER_TYPES } from '../../core/decoding.js';
import { valuesAt } from '../../core/indexes.js';
import type { TimeSpan } from '../../core/time.js';
import { findVariable } from '../../formats/cf/attributes.js';
import { decodeTimes, readTimeBounds, readTimes, timeUnitsOf } from '../../formats/cf/time.js';
import { numberTypeOf } from '../../formats/cf/values.js';
import { reshaped, type Dataset, type Group, type Variable } from '../../formats/dataset.js';
import { checkLimit, LIMITS } from '../../formats/limits.js';
import { product } from '../../formats/slab.js';
import type { Depth } from '../reader.js';
import type { OutlinedRecord, ProfileRecord } from '../records.js';
import { readPerRow, requireVariable } from './coordinates.js';
import { Outline } from './outline.js';
import { profileRecord, type ProfileLayout } from './profiles.js';

const FEWEST_OUTLINED_ROWS = 4096;

/** The middle of each profile where the file states its bounds, and otherwise its stamp. */
export function readProfileTimes(group: Group): Float64Array {
  const bounds = readTimeBounds(group);
  const middles = bounds?.startS.map((startS, i) => (startS + bounds.endS[i]) / 2);
  if (middles && !middles.includes(NaN)) return middles;
  const stamps = readTimes(group);
  return middles?.map((middle, i) => (Number.isNaN(middle) ? stamps[i] : middle)) ?? stamps;
}

/** Whole seconds from a maker's epoch, with their fractions apart in any of these variables. */
export interface Clock {
  readonly epochS: number;
  readonly fractions: readonly string[];
  readonly fractionS: number;
}

export function readClockTimes(group: Group, { epochS, fractions, fractionS }: Clock): Float64Array {
  const time = requireVariable(group, 'time', 'Time');
  const timeS = decodeTimes(time, timeUnitsOf(time) ?? { unitS: 1, epochS });
  const parts = findVariable(group, ...fractions);
  return parts ? readPerRow(parts, timeS.length).map((part, i) => timeS[i] + (part || 0) * fractionS) : timeS;
}

/** `profileRecord` for a radar of one mode. At the depth `outline`, a long classic file gives an `OutlinedRecord`. */
export function timedRecord(
  file: Dataset,
  layout: Omit<ProfileLayout, 'timeS'>,
  depth: Depth,
): ProfileRecord {
  const axis = file.variable('time') ?? file.variable('time_offset');
  if (file.container === 'HDF5' || axis?.shape.length !== 1 || axis.shape[0] < FEWEST_OUTLINED_ROWS)
    return profileRecord(file, { ...layout, timeS: readProfileTimes(file) });
  const rowCount = checkLimit(file.file, axis.shape[0], LIMITS.times, 'times');
  const readStamps = (rows: Int32Array): Float64Array =>
    readProfileTimes(withRows(file, axis.dimensions[0], rows));
  const outline = depth === 'outline' ? Outline.of(rowCount, readStamps) : undefined;
  if (!outline) return wholeRecord(file, layout);

  const recordOf = (rows: Int32Array, timeS: Float64Array): ProfileRecord => {
    const [startS, endS] = [outline.timeS[0], outline.timeS[outline.timeS.length - 1]];
    return { ...profileRecord(file, { ...layout, timeS, rows }), startS, endS };
  };
  const around = (spans: readonly TimeSpan[], whole = false): ProfileRecord => {
    const rows = outline.rowsFor(spans, whole);
    const timeS = placed(readStamps(rows), rows, rowCount);
    const fitting = outline.fitting(rows, timeS);
    return whole || fitting.length === rows.length ? recordOf(fitting, timeS) : around(spans, true);
  };
  const outlined: OutlinedRecord = {
    ...recordOf(outline.rows, placed(outline.timeS, outline.rows, rowCount)),
    around,
  };
  return outlined;
}

function placed(stamps: Float64Array, rows: Int32Array, rowCount: number): Float64Array {
  const timeS = new Float64Array(rowCount);
  for (let i = 0; i < rows.length; i++) timeS[rows[i]] = stamps[i];
  return timeS;
}

function wholeRecord(file: Dataset, layout: Omit<ProfileLayout, 'timeS'>): ProfileRecord {
  const timeS = readProfileTimes(file);
  const outline = Outline.of(timeS.length, (rows) => valuesAt(timeS, rows));
  const fits = (row: number): boolean => outline?.fits(row, timeS[row]) ?? true;
  return profileRecord(file, { ...layout, timeS, fits });
}

/** The group as if it had only `rows` of a dimension. Its variables can only be read whole. */
function withRows(group: Group, dimension: string, rows: Int32Array): Group {
  const thinned = (variable: Variable): Variable =>
    reshaped(variable, variable.shape.with(0, rows.length), () => gather(variable, rows));
  return {
    ...group,
    variable(name) {
      const variable = group.variable(name);
      return variable?.dimensions[0] === dimension && name !== 'base_time' ? thinned(variable) : variable;
    },
  };
}

function gather(variable: Variable, rows: Int32Array): Uint8Array {
  const rowBytes = product(variable.shape.slice(1)) * NUMBER_TYPES[numberTypeOf(variable)];
  const bytes = new Uint8Array(rows.length * rowBytes);
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (end < rows.length && rows[end] === rows[end - 1] + 1) end++;
    bytes.set(variable.readBytes({ start: [rows[first]], count: [end - first] }), first * rowBytes);
  }
  return bytes;
}
