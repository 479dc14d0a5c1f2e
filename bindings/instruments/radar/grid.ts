// Reads chosen rows and gates of a field, whatever the order of its axes.
import { ArgumentError, FileError } from '../../errors.js';
import type { Variable } from '../../formats/dataset.js';
import { stridesOf } from '../../formats/slab.js';
import type { Field } from './fields.js';

/** The file's indexes of the profiles or rays, and of the gates, that a record gives, in the record's order. */
export interface Selection {
  readonly rows: Int32Array;
  readonly gates: Int32Array;
}

/** The coordinate variables of a field's rows and gates. */
export interface Axes {
  readonly rowCount: number;
  readonly gateCount: number;
  /** The index along a third axis, such as the station. */
  readonly layer?: number;
}

export type GridReader = (selection: Selection) => Float32Array;

/** Interleaved modes leave gaps of a few rows, which are cheaper to read than to step over. */
const LARGEST_GAP_ROWS = 16;
const ROW_NAME = /time|azimuth|elevation/i;
const GATE_NAME = /range|height|gate/i;

export function gridReader(field: Field, axes: Axes): GridReader {
  const { shape } = field.variable;
  const [rowAxis, gateAxis] = findAxes(field.variable, axes);

  return ({ rows, gates }) => {
    if (rows.length === 0 || gates.length === 0) return new Float32Array(0);
    const start = shape.map(() => axes.layer ?? 0);
    const count = shape.map(() => 1);
    const gatesInOrder = isUnbroken(gates);
    const firstGate = gatesInOrder ? gates[0] : gates.reduce((a, b) => Math.min(a, b));
    start[gateAxis] = firstGate;
    count[gateAxis] = gatesInOrder ? gates.length : gates.reduce((a, b) => Math.max(a, b)) - firstGate + 1;

    let result: Float32Array | undefined;
    for (let first = 0, end = 1; first < rows.length; first = end++) {
      while (end < rows.length && rows[end] > rows[end - 1] && rows[end] - rows[end - 1] <= LARGEST_GAP_ROWS)
        end++;
      start[rowAxis] = rows[first];
      count[rowAxis] = rows[end - 1] - rows[first] + 1;
      const block = field.read({ start, count });
      const strides = stridesOf(count);
      const [rowStep, gateStep] = [strides[rowAxis], strides[gateAxis]];
      const rowsLieWhole = gatesInOrder && gateStep === 1;
      if (rowsLieWhole && end - first === rows.length && count[rowAxis] === rows.length) return block;

      result ??= new Float32Array(rows.length * gates.length);
      for (let i = first; i < end; i++) {
        const [from, to] = [(rows[i] - rows[first]) * rowStep, i * gates.length];
        if (rowsLieWhole) result.set(block.subarray(from, from + gates.length), to);
        else
          for (let j = 0; j < gates.length; j++)
            result[to + j] = block[from + (gates[j] - firstGate) * gateStep];
      }
    }
    return result ?? new Float32Array(0);
  };
}

function isUnbroken(indexes: Int32Array): boolean {
  for (let i = 1, first = indexes[0], count = indexes.length; i < count; i++)
    if (indexes[i] !== first + i) return false;
  return true;
}

/** `count` of `indexes` from `first`; `what` names them if a caller asks for more than there are. */
export function spanOf(indexes: Int32Array, first: number, count: number, what: string): Int32Array {
  if (
    Number.isInteger(first) &&
    Number.isInteger(count) &&
    first >= 0 &&
    count >= 0 &&
    first + count <= indexes.length
  )
    return indexes.subarray(first, first + count);
  throw new ArgumentError(what, `must lie within 0 to ${indexes.length}, not ${first} to ${first + count}`);
}

function findAxes(variable: Variable, { rowCount, gateCount, layer }: Axes): [row: number, gate: number] {
  const { shape } = variable;
  const rowAxis = axisOf(variable, rowCount, ROW_NAME, -1);
  const gateAxis = axisOf(variable, gateCount, GATE_NAME, rowAxis);
  const othersFit = shape.every(
    (length, axis) =>
      axis === rowAxis || axis === gateAxis || (layer === undefined ? length === 1 : layer < length),
  );
  if (rowAxis >= 0 && gateAxis >= 0 && othersFit) return [rowAxis, gateAxis];
  const reason = `has ${variable.name} of shape (${shape.join(', ')}), which does not fit its ${rowCount} times and ${gateCount} gates`;
  throw new FileError(variable.file, reason);
}

/** Lengths tell the axes apart, and names are asked for only where two lengths are equal. -1 if none fits. */
function axisOf(variable: Variable, length: number, name: RegExp, taken: number): number {
  const axes: number[] = [];
  for (let axis = 0; axis < variable.shape.length; axis++)
    if (variable.shape[axis] === length && axis !== taken) axes.push(axis);
  if (axes.length < 2) return axes.at(0) ?? -1;
  return axes.find((axis) => name.test(variable.dimensions[axis])) ?? axes[0];
}
