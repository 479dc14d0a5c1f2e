// Complex LU of two systems at once, one in each lane of a matrix of cells.
//
// There is no pivoting, on purpose. The leading blocks of the solver's matrices are the same problem at
// lower orders, so they are regular, and the factors then hold the solution at every lower order too.
import { Lanes, vdiv, vmul, vmuladd, vneg, vsplat, vsub } from '../lanes/simd';
import { productImag, productReal } from './complex';
import { CELL, IMAG, VECTOR } from './records';

/** Two cells: one element of each of two right-hand sides. */
export const CELL_PAIR: usize = 2 * CELL;

/**
 * Overwrites a row-major matrix with L (unit diagonal) and U, whose diagonal is stored inverted. A `chequered` one is
 * zero where row and column add up to an odd number, and is two matrices of half the size.
 */
export function factorise(matrix: usize, size: i32, chequered: bool): void {
  const stride: usize = chequered ? 2 : 1;
  const rowBytes = <usize>size * CELL;
  for (let first: usize = 0; first < stride; first++) {
    const cells = (<usize>size - first + stride - 1) / stride;
    factorisePart(matrix + first * (rowBytes + CELL), cells, stride * rowBytes, stride * CELL);
  }
}

function factorisePart(matrix: usize, size: usize, rowStep: usize, step: usize): void {
  for (let lane: usize = 0; lane < IMAG; lane += VECTOR) {
    const end = matrix + lane + size * rowStep;
    // Two pivots at a time, so that each cell after them is loaded and stored half as often.
    for (
      let pivot = matrix + lane, width = size * step;
      pivot < end;
      pivot += 2 * (rowStep + step), width -= 2 * step
    ) {
      invert(pivot);
      if (width == step) break;
      const second = pivot + rowStep;
      storeProduct(second, load<Lanes>(second), load<Lanes>(second, IMAG), pivot);
      for (let at = step; at < width; at += step) subtractProduct(second + at, second, pivot + at);
      invert(second + step);
      for (let row = second + rowStep; row < end; row += rowStep) eliminate(row, pivot, second, width, step);
    }
  }
}


@inline
function invert(cell: usize): void {
  const real = load<Lanes>(cell);
  const imag = load<Lanes>(cell, IMAG);
  const inverseSquare = vdiv(vsplat(1), vmuladd(real, real, vmul(imag, imag)));
  storeCell(cell, vmul(real, inverseSquare), vmul(vneg(imag), inverseSquare));
}


@inline
function subtractProduct(cell: usize, a: usize, b: usize): void {
  const aReal = load<Lanes>(a);
  const aImag = load<Lanes>(a, IMAG);
  const bReal = load<Lanes>(b);
  const bImag = load<Lanes>(b, IMAG);
  storeCell(
    cell,
    vsub(load<Lanes>(cell), productReal(aReal, aImag, bReal, bImag)),
    vsub(load<Lanes>(cell, IMAG), productImag(aReal, aImag, bReal, bImag)),
  );
}

/** Makes the first two cells of `row` those of L, and takes that much of the two pivots' rows from the rest. */
@inline
function eliminate(row: usize, first: usize, second: usize, width: usize, step: usize): void {
  const next = row + step;
  storeProduct(row, load<Lanes>(row), load<Lanes>(row, IMAG), first);
  subtractProduct(next, row, first + step);
  storeProduct(next, load<Lanes>(next), load<Lanes>(next, IMAG), second + step);
  const aReal = load<Lanes>(row);
  const aImag = load<Lanes>(row, IMAG);
  const bReal = load<Lanes>(next);
  const bImag = load<Lanes>(next, IMAG);
  for (let at = step + step; at < width; at += step) {
    const firstReal = load<Lanes>(first + at);
    const firstImag = load<Lanes>(first + at, IMAG);
    const secondReal = load<Lanes>(second + at);
    const secondImag = load<Lanes>(second + at, IMAG);
    const real = vsub(load<Lanes>(row + at), productReal(aReal, aImag, firstReal, firstImag));
    const imag = vsub(load<Lanes>(row + at, IMAG), productImag(aReal, aImag, firstReal, firstImag));
    storeCell(
      row + at,
      vsub(real, productReal(bReal, bImag, secondReal, secondImag)),
      vsub(imag, productImag(bReal, bImag, secondReal, secondImag)),
    );
  }
}

/** Overwrites two columns, held as cell pairs, with L⁻¹ times them. */
@inline
export function solveLower(factors: usize, size: i32, columns: usize): void {
  substitute(factors, size, columns, <usize>size * CELL, CELL, false);
}

/** Overwrites two rows, held as cell pairs, with them times U⁻¹. */
@inline
export function solveUpper(factors: usize, size: i32, rows: usize): void {
  substitute(factors, size, rows, CELL, <usize>size * CELL, true);
}

function substitute(
  factors: usize,
  size: i32,
  pairs: usize,
  lineStep: usize,
  step: usize,
  divide: bool,
): void {
  for (let lane: usize = 0; lane < IMAG; lane += VECTOR) {
    for (let j = 0; j < size; j++) {
      const target = pairs + lane + <usize>j * CELL_PAIR;
      let firstReal = load<Lanes>(target);
      let firstImag = load<Lanes>(target, IMAG);
      let secondReal = load<Lanes>(target, CELL);
      let secondImag = load<Lanes>(target, CELL + IMAG);
      let factor = factors + lane + <usize>j * lineStep;
      for (let known = pairs + lane; known < target; known += CELL_PAIR, factor += step) {
        const real = load<Lanes>(factor);
        const imag = load<Lanes>(factor, IMAG);
        let knownReal = load<Lanes>(known);
        let knownImag = load<Lanes>(known, IMAG);
        firstReal = vsub(firstReal, productReal(real, imag, knownReal, knownImag));
        firstImag = vsub(firstImag, productImag(real, imag, knownReal, knownImag));
        knownReal = load<Lanes>(known, CELL);
        knownImag = load<Lanes>(known, CELL + IMAG);
        secondReal = vsub(secondReal, productReal(real, imag, knownReal, knownImag));
        secondImag = vsub(secondImag, productImag(real, imag, knownReal, knownImag));
      }
      if (divide) {
        storeProduct(target, firstReal, firstImag, factor);
        storeProduct(target + CELL, secondReal, secondImag, factor);
      } else {
        storeCell(target, firstReal, firstImag);
        storeCell(target + CELL, secondReal, secondImag);
      }
    }
  }
}


@inline
export function storeCell(cell: usize, real: Lanes, imag: Lanes): void {
  store<Lanes>(cell, real);
  store<Lanes>(cell, imag, IMAG);
}


@inline
function storeProduct(cell: usize, real: Lanes, imag: Lanes, factor: usize): void {
  const factorReal = load<Lanes>(factor);
  const factorImag = load<Lanes>(factor, IMAG);
  storeCell(
    cell,
    productReal(real, imag, factorReal, factorImag),
    productImag(real, imag, factorReal, factorImag),
  );
}
