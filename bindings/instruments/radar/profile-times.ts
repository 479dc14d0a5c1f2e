// A zenith radar's times. In classic NetCDF each lies beside its profile, so reading them all draws the whole file
// from the disk. A catalogue makes do with an outline of them.
import { readTimeBounds, readTimes } from '../../formats/cf/time.js';
import type { Dataset, Group, Variable } from '../../formats/dataset.js';
import { checkLimit, LIMITS } from '../../formats/limits.js';
import type { Depth } from '../reader.js';
import { DAY_S } from '../../core/units.js';
import { indexesWhere, valuesAt } from './grid.js';

/** An outline has every time this near either end of the file, and one in this many between. */
const OUTLINE_STEP = 128;
const FEWEST_OUTLINED = 4096;

/** The middle of each profile where the file states its bounds, and otherwise its stamp. */
export function readProfileTimes(group: Group): Float64Array {
  const bounds = readTimeBounds(group);
  const middles = bounds?.startS.map((startS, i) => (startS + bounds.endS[i]) / 2);
  return middles && !middles.includes(NaN) ? middles : readTimes(group);
}

/**
 * As `readProfileTimes`; at the depth `outline`, most may be NaN. Either depth gives the same span and the same days:
 * where the outline ascends, a stamp that jumps out of its span is a fault of the clock, and is NaN too.
 */
export function readOutlinedTimes(file: Dataset, depth: Depth): { timeS: Float64Array; warnings?: string[] } {
  const axis = file.variable('time') ?? file.variable('time_offset');
  const count = axis?.shape[0] ?? 0;
  if (!axis || file.container === 'HDF5' || axis.shape.length !== 1 || count < FEWEST_OUTLINED)
    return { timeS: readProfileTimes(file) };

  const rows = indexesWhere(
    checkLimit(file.file, count, LIMITS.times, 'times'),
    (row) => row % OUTLINE_STEP === 0 || Math.min(row, count - 1 - row) < OUTLINE_STEP,
  );
  const outlineS = depth === 'outline' && readProfileTimes(withRows(file, axis.dimensions[0], rows));
  if (outlineS && isSteady(outlineS)) {
    const timeS = new Float64Array(count).fill(NaN);
    rows.forEach((row, i) => (timeS[row] = outlineS[i]));
    return { timeS };
  }

  const timeS = readProfileTimes(file);
  const isStray = (row: number): boolean => timeS[row] < timeS[0] || timeS[row] > timeS[count - 1];
  const strays = isSteady(valuesAt(timeS, rows)) ? indexesWhere(count, isStray) : [];
  for (const row of strays) timeS[row] = NaN;
  const warning = `Profiles left out for a stamp outside the span of the file's others: ${strays.length}.`;
  return { timeS, warnings: strays.length > 0 ? [warning] : [] };
}

/** With a step of under a day, no day of the span is without a time. */
function isSteady(timeS: Float64Array): boolean {
  return timeS.every((time, i) => i === 0 || (time > timeS[i - 1] && time - timeS[i - 1] < DAY_S));
}

/** The group as if it had only `rows` of a dimension. Its variables can only be read whole. */
function withRows(group: Group, dimension: string, rows: Int32Array): Group {
  const thinned = (variable: Variable): Variable => {
    const { file, name, type, dimensions, bigEndian, attributeNames } = variable;
    return {
      ...{ file, name, type, dimensions, bigEndian, attributeNames },
      shape: variable.shape.with(0, rows.length),
      attribute: (attributeName) => variable.attribute(attributeName),
      readText: () => [],
      readBytes: () =>
        Uint8Array.from([...rows].flatMap((row) => [...variable.readBytes({ start: [row], count: [1] })])),
    };
  };
  return {
    ...group,
    variable(name) {
      const variable = group.variable(name);
      return variable?.dimensions[0] === dimension && name !== 'base_time' ? thinned(variable) : variable;
    },
  };
}
