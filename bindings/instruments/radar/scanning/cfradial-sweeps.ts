// The sweeps of one CfRadial group: all of a version 1 file's, or the single one of a version 2 group.
import { firstIndexes } from '../../../core/indexes.js';
import { FileError } from '../../../errors.js';
import { findVariable, textAttribute } from '../../../formats/cf/attributes.js';
import { parseInstant } from '../../../formats/cf/time-units.js';
import { decodeTimes, readTimes, timeUnitsOf } from '../../../formats/cf/time.js';
import { readValues } from '../../../formats/cf/values.js';
import type { Group, Variable } from '../../../formats/dataset.js';
import { checkLimit, LIMITS } from '../../../formats/limits.js';
import { product } from '../../../formats/slab.js';
import { ifUsable } from '../../optional.js';
import type { Sweep } from '../../records.js';
import type { ScanVariables } from './cfradial-fields.js';
import { readGates, readPerRow, requireVariable } from '../coordinates.js';
import { correlationField, levelField, phaseField, type Field } from '../fields.js';
import { gridReader, type GridReader } from '../grid.js';
import { isOneSweep, splitByAngles } from './sweep-angles.js';
import { isVertical, makeSweep, type Rays } from './sweeps.js';

interface Span {
  readonly sweep: number;
  readonly firstRay: number;
  endRay: number;
}

export function readRays(group: Group, root: Group): Rays {
  const timeS = rayTimes(group, root);
  const [azimuthDeg, elevationDeg] = ['azimuth', 'elevation'].map((name) =>
    readPerRow(requireVariable(group, name), timeS.length, 'degree'),
  );
  return { timeS, azimuthDeg, elevationDeg };
}

/** `warnings` is told of fields that are left out, and of sweeps that are not as the file lists them. */
export function readSweeps(
  group: Group,
  rays: Rays,
  variables: ScanVariables,
  warnings: string[],
): (Sweep | undefined)[] {
  const rayCount = rays.timeS.length;
  const range = requireVariable(group, 'range');
  const reader = (field: Field): GridReader =>
    field.variable.shape.length === 1
      ? raggedReader(group, field, rayCount)
      : gridReader(field, { rowCount: rayCount, gateCount: range.shape.at(-1) ?? 1 });
  const optional = (variable: Variable | undefined, fieldOf: typeof phaseField): GridReader | undefined =>
    variable && ifUsable(warnings, () => reader(fieldOf(group, variable)));
  const readers = {
    reflectivity: reader(levelField(group, variables.reflectivity)),
    differentialPhase: optional(variables.differentialPhase, phaseField),
    correlation: optional(variables.correlation, correlationField),
  };
  const [moving, firstGateM, spacingM] = [
    ['antenna_transition'],
    ['ray_start_range', 'm'],
    ['ray_gate_spacing', 'm'],
  ].map(([name, units]) => {
    const variable = group.variable(name);
    return variable?.shape[0] === rayCount
      ? ifUsable(warnings, () => readPerRow(variable, rayCount, units))
      : undefined;
  });

  const everyRay = firstIndexes(rayCount);
  const settled = (firstRay: number, endRay: number): Int32Array => {
    const all = everyRay.subarray(firstRay, endRay);
    const rows = moving?.includes(1) ? all.filter((ray) => moving[ray] !== 1) : all;
    return rows.length > 0 ? rows : all;
  };
  const spans = spansOf(group, rays);
  let sweeps = spans.map(({ sweep, firstRay, endRay }) => ({ sweep, rows: settled(firstRay, endRay) }));
  const all = settled(0, rayCount);
  const listedCount = sweeps.reduce((count, { rows }) => count + rows.length, 0);
  if (2 * listedCount < all.length || !sweeps.every(({ rows }) => isOneSweep(rays, rows))) {
    const found = splitByAngles(rays, all) ?? (spans.length === 0 ? [all] : undefined);
    if (found) {
      warnings.push('its sweeps are not as it lists them, and were told apart by their angles');
      sweeps = found.map((rows) => ({
        rows,
        sweep: spans.findLast(({ firstRay }) => firstRay <= rows[0])?.sweep ?? 0,
      }));
    }
  }
  checkLimit(group.file, sweeps.length, LIMITS.entries, 'sweeps');
  checkLimit(group.file, sweeps.length * (range.shape.at(-1) ?? 1), LIMITS.times, 'ranges over all sweeps');
  return sweeps.map(({ sweep, rows }) => {
    const rangeM = ownGates(readGates(range, sweep), firstGateM?.[rows[0]], spacingM?.[rows[0]]);
    return makeSweep(rays, rows, rangeM, readers);
  });
}

/** Time may be plain seconds, counted from an instant that the file keeps as text. */
function rayTimes(group: Group, root: Group): Float64Array {
  const time = group.variable('time');
  const units = time && timeUnitsOf(time);
  if (units) return decodeTimes(time, units);
  if (!time || group.variable('time_offset')) return readTimes(group);
  const start = findVariable(root, 'time_reference', 'time_coverage_start')?.readText().at(0);
  const epochS = parseInstant(start ?? textAttribute(root, 'time_coverage_start') ?? '');
  const inSeconds = /^s(ec|$)/i.test(textAttribute(time, 'units') ?? 's');
  return inSeconds && !Number.isNaN(epochS) ? decodeTimes(time, { unitS: 1, epochS }) : readTimes(group);
}

/** As the file lists them; none if they overlap. */
function spansOf(group: Group, { elevationDeg }: Rays): Span[] {
  const rayCount = elevationDeg.length;
  const [starts, ends] = ['sweep_start_ray_index', 'sweep_end_ray_index'].map((name) => {
    const variable = group.variable(name);
    if (variable) checkLimit(group.file, product(variable.shape), LIMITS.times, 'sweeps');
    return variable && readValues(variable);
  });
  if (!starts || !ends) return [{ sweep: 0, firstRay: 0, endRay: rayCount }];

  const spans: Span[] = [];
  let claimedRays = 0;
  let previousIsVertical = false;
  starts.forEach((firstRay, sweep) => {
    // A file that was closed in mid-volume still lists the rays and sweeps that were planned.
    const endRay = Math.min(ends[sweep] + 1, rayCount);
    if (!(Number.isInteger(firstRay) && Number.isInteger(endRay) && firstRay >= 0 && firstRay < endRay))
      return;
    if ((claimedRays += endRay - firstRay) > 2 * rayCount) return;
    // Some radars call each ray of a vertical scan a sweep.
    const vertical = elevationDeg.subarray(firstRay, endRay).every(isVertical);
    const previous = spans.at(-1);
    if (vertical && previousIsVertical && previous?.endRay === firstRay) previous.endRay = endRay;
    else spans.push({ sweep, firstRay, endRay });
    previousIsVertical = vertical;
  });
  checkLimit(group.file, spans.length, LIMITS.entries, 'sweeps');
  return claimedRays > 2 * rayCount ? [] : spans;
}

/** Where sweeps differ in their gates, `range` holds one sweep's, and each ray states its own. */
function ownGates(rangeM: Float64Array, firstGateM = NaN, spacingM = NaN): Float64Array {
  const lastGateM = firstGateM + (rangeM.length - 1) * spacingM;
  const differs =
    Math.max(Math.abs(firstGateM - rangeM[0]), Math.abs(lastGateM - rangeM[rangeM.length - 1])) >
    spacingM / 2;
  return spacingM > 0 && firstGateM > -9000 && differs
    ? rangeM.map((_, gate) => firstGateM + gate * spacingM)
    : rangeM;
}

/** With n_gates_vary, a field is one long list, and each ray states where its gates start and how many they are. */
function raggedReader(group: Group, field: Field, rayCount: number): GridReader {
  const [starts, lengths] = ['ray_start_index', 'ray_n_gates'].map((name) =>
    readPerRow(requireVariable(group, name), rayCount),
  );
  const hasGates = (row: number): boolean => lengths[row] > 0 && starts[row] >= 0;
  const fits = (start: number, row: number): boolean =>
    !hasGates(row) ||
    (Number.isInteger(start) &&
      Number.isInteger(lengths[row]) &&
      start + lengths[row] <= field.variable.shape[0]);
  if (!starts.every(fits))
    throw new FileError(group.file, `has rays that run past the end of ${field.variable.name}`);

  return ({ rows, gates }) => {
    const size = checkLimit(
      group.file,
      rows.length * gates.length,
      LIMITS.valuesInOneRead,
      'gates in a sweep',
    );
    const result = new Float32Array(size).fill(NaN);
    const filled = rows.filter(hasGates);
    if (filled.length === 0) return result;
    const first = filled.reduce((least, row) => Math.min(least, starts[row]), Infinity);
    const end = filled.reduce((most, row) => Math.max(most, starts[row] + lengths[row]), 0);
    const block = field.read({ start: [first], count: [end - first] });
    rows.forEach((row, i) => {
      for (let j = 0; hasGates(row) && j < gates.length && gates[j] < lengths[row]; j++)
        result[i * gates.length + j] = block[starts[row] - first + gates[j]];
    });
    return result;
  };
}
