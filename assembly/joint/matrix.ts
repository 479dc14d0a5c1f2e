// Small dense matrices. Rows and columns are padded with zeros to whole tiles, so that no loop has a tail.
import { Lanes, LANES, vload, vloadSplat, vmul, vmuladd, vsplat, vstore } from '../lanes/simd';
import { dot } from '../math/dot';
import { allocate, F64s, mark, release, zeroF64s } from '../memory';

/** Products are summed in tiles of this many rows by two vectors, which just fit in the processor's registers. */
const TILE = 4;


@unmanaged
export class Matrix {
  // With `!` after its name, the compiler would check a field at every use.
  values: F64s;
  rows: i32;
  stride: i32;


  @inline row(index: i32): F64s {
    return this.values.from(index * this.stride);
  }

  clear(): void {
    memory.fill(this.values.address(0), 0, (<usize>(padded(this.rows) * this.stride)) << 3);
  }
}


@inline
function padded(count: i32): i32 {
  return (count + TILE - 1) & -TILE;
}

export function zeroMatrix(rows: i32, columns: i32): Matrix {
  const matrix = changetype<Matrix>(allocate(offsetof<Matrix>()));
  matrix.rows = rows;
  matrix.stride = padded(columns);
  matrix.values = changetype<F64s>(allocate((<usize>(padded(rows) * matrix.stride)) << 3));
  matrix.clear();
  return matrix;
}

export function zeroVector(count: i32): F64s {
  return zeroF64s(padded(count));
}

export function copyVector(from: F64s, count: i32, to: F64s): void {
  memory.copy(to.address(0), from.address(0), (<usize>count) << 3);
}

/** `sum` += `scale` · `addend`. Both must be padded. */
export function addScaled(sum: F64s, scale: f64, addend: F64s, count: i32): void {
  if (scale == 0) return;
  const factor = vsplat(scale);
  for (let i = 0; i < count; i += LANES) vstore(sum, i, vmuladd(factor, vload(addend, i), vload(sum, i)));
}

/**
 * `sum` += `weights`ᵀ · `matrix`, from column `first` or just before. Zero weights cost nothing, which is what makes
 * banded weights cheap.
 */
export function addRows(sum: F64s, weights: F64s, matrix: Matrix, first: i32 = 0): void {
  const stride = matrix.stride;
  const rows = matrix.rows;
  const start = first & -TILE;
  const end = sum.from(stride);
  // Four rows at a time, since loading and storing the sum is most of the work.
  for (let i = 0; i < rows; i++) {
    if (weights[i] == 0) continue;
    if (i + 4 > rows) {
      addScaled(sum.from(start), weights[i], matrix.row(i).from(start), stride - start);
      continue;
    }
    const w0 = vloadSplat(weights, i);
    const w1 = vloadSplat(weights, i + 1);
    const w2 = vloadSplat(weights, i + 2);
    const w3 = vloadSplat(weights, i + 3);
    for (
      let to = sum.from(start), r0 = matrix.row(i).from(start);
      to != end;
      to = to.from(2 * LANES), r0 = r0.from(2 * LANES)
    ) {
      const r1 = r0.from(stride);
      const r2 = r1.from(stride);
      const r3 = r2.from(stride);
      const left = vmuladd(w0, vload(r0, 0), vmuladd(w1, vload(r1, 0), vload(to, 0)));
      const right = vmuladd(w0, vload(r0, LANES), vmuladd(w1, vload(r1, LANES), vload(to, LANES)));
      vstore(to, 0, vmuladd(w2, vload(r2, 0), vmuladd(w3, vload(r3, 0), left)));
      vstore(to, LANES, vmuladd(w2, vload(r2, LANES), vmuladd(w3, vload(r3, LANES), right)));
    }
    i += 3;
  }
}

/** Writes each row of `matrix` as a column of `out`. */
export function transpose(matrix: Matrix, out: Matrix): void {
  const stride = out.stride;
  for (let i = 0; i < matrix.rows; i++) {
    const row = matrix.row(i);
    let column = out.values.from(i);
    for (let j = 0, count = out.rows; j < count; j++, column = column.from(stride)) column[0] = row[j];
  }
}

/** `matrix` += `scale` · v vᵀ. */
export function addOuter(matrix: Matrix, scale: f64, v: F64s): void {
  for (let i = 0; i < matrix.rows; i++) addScaled(matrix.row(i), scale * v[i], v, matrix.stride);
}

/** vᵀ M v over the block of M from `first` to `first + count`. */
export function quadraticForm(matrix: Matrix, v: F64s, first: i32, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = first; i < first + count; i++)
    sum += v[i] * dot(matrix.row(i).from(first), v.from(first), count);
  return sum;
}

/** The tile of `sum` at row `i` and column `j` += `scale` · Aᵀ B, over the rows of both from `first` to `end`. */
function addTile(sum: Matrix, i: i32, j: i32, scale: f64, a: Matrix, b: Matrix, first: i32, end: i32): void {
  // prettier-ignore
  let left0 = vsplat(0), left1 = left0, left2 = left0, left3 = left0,
    right0 = left0, right1 = left0, right2 = left0, right3 = left0;
  const aStride = a.stride;
  const bStride = b.stride;
  let weights = a.row(first).from(i);
  let row = b.row(first).from(j);
  for (const last = b.row(end).from(j); row != last; row = row.from(bStride)) {
    const left = vload(row, 0);
    const right = vload(row, LANES);
    let weight = vloadSplat(weights, 0);
    left0 = vmuladd(weight, left, left0);
    right0 = vmuladd(weight, right, right0);
    weight = vloadSplat(weights, 1);
    left1 = vmuladd(weight, left, left1);
    right1 = vmuladd(weight, right, right1);
    weight = vloadSplat(weights, 2);
    left2 = vmuladd(weight, left, left2);
    right2 = vmuladd(weight, right, right2);
    weight = vloadSplat(weights, 3);
    left3 = vmuladd(weight, left, left3);
    right3 = vmuladd(weight, right, right3);
    weights = weights.from(aStride);
  }
  const factor = vsplat(scale);
  const stride = sum.stride;
  const corner = sum.row(i).from(j);
  addPair(corner, factor, left0, right0);
  addPair(corner.from(stride), factor, left1, right1);
  addPair(corner.from(2 * stride), factor, left2, right2);
  addPair(corner.from(3 * stride), factor, left3, right3);
}


@inline
function addPair(sum: F64s, factor: Lanes, left: Lanes, right: Lanes): void {
  vstore(sum, 0, vmuladd(factor, left, vload(sum, 0)));
  vstore(sum, LANES, vmuladd(factor, right, vload(sum, LANES)));
}

/** Copies the upper triangle onto the lower. */
function mirror(matrix: Matrix): void {
  const stride = matrix.stride;
  for (let i = 1; i < matrix.rows; i++) {
    const row = matrix.row(i);
    for (let j = 0, column = matrix.values.from(i); j < i; j++, column = column.from(stride))
      row[j] = column[0];
  }
}

/** `product` = Mᵀ M. If M `isLower` triangular, its zeros are passed over. */
export function gram(matrix: Matrix, product: Matrix, isLower: bool = false): void {
  product.clear();
  for (let i = 0; i < product.rows; i += TILE)
    for (let j = i; j < product.rows; j += 2 * LANES)
      addTile(product, i, j, 1, matrix, matrix, isLower ? j : 0, matrix.rows);
  mirror(product);
}

/**
 * Reads the upper triangle, and leaves Cholesky's factor L in the lower and Lᵀ in the upper. A matrix that is not
 * positive definite gives NaN.
 */
export function factorize(matrix: Matrix): void {
  const marked = mark();
  const size = matrix.rows;
  // The diagonal can dwarf what is taken off it, so it is set aside, and rounded only once.
  const diagonal = zeroVector(size);
  for (let i = 0; i < size; i++) {
    diagonal[i] = matrix.row(i)[i];
    matrix.row(i)[i] = 0;
  }
  // A strip of rows at a time: less what those above explain, its first tile is factorised, and solves for the others.
  for (let first = 0; first < size; first += TILE) {
    for (let j = first; j < size; j += 2 * LANES) addTile(matrix, first, j, -1, matrix, matrix, 0, first);
    const end = min(first + TILE, size);
    for (let i = first; i < end; i++) {
      const row = matrix.row(i);
      const pivot = sqrt(diagonal[i] + row[i]);
      row[i] = pivot;
      for (let j = i + 1; j < end; j++) row[j] /= pivot;
      for (let k = i + 1; k < end; k++) for (let j = k; j < end; j++) matrix.row(k)[j] -= row[k] * row[j];
    }
    if (end < size) solveStrip(matrix, first, matrix, end, size);
  }
  mirror(matrix);
  release(marked);
}

/** Forward substitution within the strip of rows that starts at `i`, in the columns from `first` to `end`. */
function solveStrip(factor: Matrix, i: i32, matrix: Matrix, first: i32, end: i32): void {
  const u0 = factor.row(i).from(i);
  const u1 = u0.from(factor.stride);
  const u2 = u1.from(factor.stride);
  const u3 = u2.from(factor.stride);
  const rows = factor.rows - i;
  const scale0 = vsplat(1 / u0[0]);
  const scale1 = vsplat(rows > 1 ? 1 / u1[1] : 0);
  const scale2 = vsplat(rows > 2 ? 1 / u2[2] : 0);
  const scale3 = vsplat(rows > 3 ? 1 / u3[3] : 0);
  const u01 = vsplat(-u0[1]);
  const u02 = vsplat(-u0[2]);
  const u03 = vsplat(-u0[3]);
  const u12 = vsplat(-u1[2]);
  const u13 = vsplat(-u1[3]);
  const u23 = vsplat(-u2[3]);
  const r0 = matrix.row(i);
  const r1 = r0.from(matrix.stride);
  const r2 = r1.from(matrix.stride);
  const r3 = r2.from(matrix.stride);
  let j = first;
  do {
    const x0 = vmul(scale0, vload(r0, j));
    const x1 = vmul(scale1, vmuladd(u01, x0, vload(r1, j)));
    const x2 = vmul(scale2, vmuladd(u12, x1, vmuladd(u02, x0, vload(r2, j))));
    const x3 = vmul(scale3, vmuladd(u23, x2, vmuladd(u13, x1, vmuladd(u03, x0, vload(r3, j)))));
    vstore(r0, j, x0);
    vstore(r1, j, x1);
    vstore(r2, j, x2);
    vstore(r3, j, x3);
  } while ((j += LANES) < end);
}

/** Replaces b by the solution of L Lᵀ x = b. */
export function solveFactorized(factor: Matrix, b: F64s): void {
  const size = factor.rows;
  for (let i = 0; i < size; i++) b[i] = (b[i] - dot(factor.row(i), b, i)) / factor.row(i)[i];
  for (let i = size - 1; i >= 0; i--)
    b[i] = (b[i] - dot(factor.row(i).from(i + 1), b.from(i + 1), size - i - 1)) / factor.row(i)[i];
}

/** Replaces B by L⁻¹ B. If B `isLower` triangular, its zeros are passed over. */
export function whiten(factor: Matrix, matrix: Matrix, isLower: bool = false): void {
  for (let i = 0; i < matrix.rows; i += TILE) {
    const end = isLower ? i + TILE : matrix.stride;
    for (let j = 0; j < end; j += 2 * LANES)
      addTile(matrix, i, j, -1, factor, matrix, isLower ? min(i, j) : 0, i);
    solveStrip(factor, i, matrix, 0, end);
  }
}

/** Replaces a positive definite matrix, of which only the upper triangle is read, by its inverse. */
export function invert(matrix: Matrix): void {
  const marked = mark();
  const size = matrix.rows;
  factorize(matrix);
  const root = zeroMatrix(size, size);
  for (let i = 0; i < size; i++) root.row(i)[i] = 1;
  whiten(matrix, root, true);
  gram(root, matrix, true);
  // The smoother needs the diagonal's last digits, and `dot` loses fewer of them than one running sum does.
  const column = zeroVector(size);
  for (let i = 0; i < size; i++) {
    for (let k = i; k < size; k++) column[k - i] = root.row(k)[i];
    matrix.row(i)[i] = dot(column, column, size - i);
  }
  release(marked);
}

/** exp(-x²/2). */
export function bell(x: f64): f64 {
  return abs(x) < 6 ? Math.exp(-0.5 * x * x) : 0;
}

/** Matérn's correlation of order 3/2: smooth, yet free to bend. */
export function matern(x: f64): f64 {
  return (1 + sqrt(3.0) * x) * Math.exp(-sqrt(3.0) * x);
}

/** Scales the values so that they sum to one. */
export function normalize(values: F64s, count: i32): void {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  const scale = 1 / sum;
  for (let i = 0; i < count; i++) values[i] *= scale;
}
