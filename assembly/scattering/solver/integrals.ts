// The matrices Q and P of the extended boundary condition method for one azimuthal index: T = -P·Q⁻¹.
//
// Mirror symmetry splits the problem in two. In system b (0 or 1), order n is a magnetic wave where n + b
// is even and an electric wave otherwise; the two systems share one matrix of cells. Electric waves carry
// a factor i, which makes every angular factor real.
//
// Off the diagonal, integration by parts takes out a factor (s² - 1)·x′ and halves the work. In the
// notation of surface.ts, with row n outside, column k inside, K = k(k + 1), p = τn·dk and q = dn·τk:
//
//   magnetic, magnetic   (s² - 1) / (N - K) ∫ x′ (K·p - N·q) ξψ
//   electric, electric   (s² - 1) / (N - K) ∫ x′ [(K·p - N·q) ξ′ψ′ + N·K (p - q) ξψ / (s·x²)]
//   magnetic, electric   -(s² - 1) ∫ x′ πn·dk ξψ′
//   electric, magnetic   -(s² - 1) ∫ x′ πn·dk ξ′ψ
//
// P is the part with ψ outside, Y the part with χ, and Q = P + iY. P is stored with each row over its norm N.
// Past the orders that radiate, P is nothing beside Y. The integrals off the diagonal are inlined, so that
// each choice of parts gets a loop of its own.
import { Lanes, vadd, vdiv, vmul, vmuladd, vsplat, vsub } from '../../lanes/simd';
import { ANGULAR, ANGULAR_D, ANGULAR_PI, ANGULAR_TAU, angularRowBytes } from '../../math/legendre';
import { CELL, IMAG, VECTOR } from '../../math/records';
import {
  DIAGONAL,
  ELECTRIC,
  INNER,
  INNER_RADIAL,
  INNER_SLOPE,
  MAGNETIC,
  OUTER,
  OUTER_SLOPE,
  RADIAL,
  Surface,
} from './surface';
import { Waves } from './waves';

/** Fills `q` and `p` with a cell for each pair of orders, from a Legendre table whose rows start with the surface's points. */
export function integrate(
  surface: Surface,
  angular: usize,
  rowBytes: usize,
  waves: Waves,
  q: usize,
  p: usize,
): void {
  const lowest = waves.lowest;
  const width = <usize>(waves.order - lowest + 1) * CELL;
  const toP = p - q;
  // At index 0, π is zero, and the two kinds of wave do not mix.
  const mixes = waves.m > 0;
  for (let n = lowest, row = q; n <= waves.order; n++, row += width) {
    const like = (n - lowest) & 1;
    const likeCell = row + <usize>like * CELL;
    const unlikeCell = row + <usize>(1 - like) * CELL;
    const diagonal = row + <usize>(n - lowest) * CELL;
    integrateDiagonal(surface, angular + <usize>n * rowBytes, n, diagonal, toP, n <= waves.radiating);
    if (!mixes) clearUnlike(unlikeCell, row + width, toP);
    if (n <= waves.radiating) {
      integrateLike(surface, angular, rowBytes, n, lowest + like, waves.order, likeCell, toP, true, true);
      if (mixes)
        integrateUnlike(surface, angular, rowBytes, n, lowest + 1 - like, waves.order, unlikeCell, toP, true);
      continue;
    }
    const paired = n <= waves.paired;
    if (paired)
      integrateLike(surface, angular, rowBytes, n, lowest + like, waves.order, likeCell, 0, false, true);
    else integrateLike(surface, angular, rowBytes, n, lowest + like, waves.order, likeCell, 0, false, false);
    const last = paired ? waves.order : waves.paired;
    if (mixes) integrateUnlike(surface, angular, rowBytes, n, lowest + 1 - like, last, unlikeCell, 0, false);
  }
}

function clearUnlike(cell: usize, end: usize, toP: usize): void {
  for (; cell < end; cell += 2 * CELL) {
    for (let at = cell; at < cell + CELL; at += VECTOR) {
      store<Lanes>(at, vsplat(0));
      store<Lanes>(at + toP, vsplat(0));
    }
  }
}

/**
 * Every second column of row n from `first` on, which hold the same kind of wave as the row. `cell` is the first's in
 * Q, and P's lies `toP` further if the row `radiates`. "m" sums are of the magnetic row.
 */
@inline
function integrateLike(
  surface: Surface,
  angular: usize,
  rowBytes: usize,
  n: i32,
  first: i32,
  order: i32,
  cell: usize,
  toP: usize,
  radiates: bool,
  paired: bool,
): void {
  const rowAngles = angular + <usize>n * rowBytes;
  const end = rowAngles + angularRowBytes(surface.points);
  const rowRadial = surface.radialRow(n);
  const radialStep = surface.radialBytes * 2;
  const norm = vsplat(1 / <f64>(n * (n + 1)));
  let columnAngles = angular + <usize>first * rowBytes;
  let columnRadial = surface.radialRow(first);
  for (
    let k = first;
    k <= order;
    k += 2, cell += 2 * CELL, columnAngles += 2 * rowBytes, columnRadial += radialStep
  ) {
    if (k == n) continue;
    const ratio = vmul(vsplat(<f64>(k * (k + 1))), norm);
    let mPReal = vsplat(0),
      mPImag = mPReal,
      mYReal = mPReal,
      mYImag = mPReal;
    let ePReal = mPReal,
      ePImag = mPReal,
      eYReal = mPReal,
      eYImag = mPReal;
    let a = rowAngles;
    let b = columnAngles;
    let outer = rowRadial;
    let inner = columnRadial;
    do {
      const tauD = vmul(load<Lanes>(a, ANGULAR_TAU), load<Lanes>(b, ANGULAR_D));
      const dTau = vmul(load<Lanes>(a, ANGULAR_D), load<Lanes>(b, ANGULAR_TAU));
      const tangential = vsub(vmul(ratio, tauD), dTau);
      const normal = vsub(tauD, dTau);
      const radialReal = load<Lanes>(inner, INNER_RADIAL);
      const radialImag = load<Lanes>(inner, INNER_RADIAL + VECTOR);
      const slopeReal = load<Lanes>(inner, INNER_SLOPE);
      const slopeImag = load<Lanes>(inner, INNER_SLOPE + VECTOR);
      const chi = load<Lanes>(outer, OUTER + VECTOR);
      let across = vmul(normal, chi);
      let along = vmul(tangential, load<Lanes>(outer, OUTER_SLOPE + VECTOR));
      eYReal = vadd(eYReal, vmuladd(across, radialReal, vmul(along, slopeReal)));
      eYImag = vadd(eYImag, vmuladd(across, radialImag, vmul(along, slopeImag)));
      if (paired) {
        const real = load<Lanes>(inner, INNER);
        const imag = load<Lanes>(inner, INNER + VECTOR);
        along = vmul(tangential, chi);
        mYReal = vmuladd(along, real, mYReal);
        mYImag = vmuladd(along, imag, mYImag);
        if (radiates) {
          const psi = load<Lanes>(outer, OUTER);
          along = vmul(tangential, psi);
          mPReal = vmuladd(along, real, mPReal);
          mPImag = vmuladd(along, imag, mPImag);
          across = vmul(normal, psi);
          along = vmul(tangential, load<Lanes>(outer, OUTER_SLOPE));
          ePReal = vadd(ePReal, vmuladd(across, radialReal, vmul(along, slopeReal)));
          ePImag = vadd(ePImag, vmuladd(across, radialImag, vmul(along, slopeImag)));
        }
      }
      a += ANGULAR;
      b += ANGULAR;
      outer += RADIAL;
      inner += RADIAL;
    } while (a < end);
    const scale = vdiv(vsplat(1), vsub(vsplat(1), ratio));
    storeSums(
      cell,
      toP,
      radiates,
      n,
      scale,
      norm,
      mPReal,
      mPImag,
      mYReal,
      mYImag,
      ePReal,
      ePImag,
      eYReal,
      eYImag,
    );
  }
}

/** The columns between those, which hold the other kind of wave. */
@inline
function integrateUnlike(
  surface: Surface,
  angular: usize,
  rowBytes: usize,
  n: i32,
  first: i32,
  order: i32,
  cell: usize,
  toP: usize,
  radiates: bool,
): void {
  const rowAngles = angular + <usize>n * rowBytes;
  const end = rowAngles + angularRowBytes(surface.points);
  const rowRadial = surface.radialRow(n);
  const radialStep = surface.radialBytes * 2;
  const norm = vsplat(1 / <f64>(n * (n + 1)));
  let columnAngles = angular + <usize>first * rowBytes;
  let columnRadial = surface.radialRow(first);
  for (
    let k = first;
    k <= order;
    k += 2, cell += 2 * CELL, columnAngles += 2 * rowBytes, columnRadial += radialStep
  ) {
    let mPReal = vsplat(0),
      mPImag = mPReal,
      mYReal = mPReal,
      mYImag = mPReal;
    let ePReal = mPReal,
      ePImag = mPReal,
      eYReal = mPReal,
      eYImag = mPReal;
    let a = rowAngles;
    let b = columnAngles;
    let outer = rowRadial;
    let inner = columnRadial;
    do {
      const piD = vmul(load<Lanes>(a, ANGULAR_PI), load<Lanes>(b, ANGULAR_D));
      const slopeReal = load<Lanes>(inner, INNER_SLOPE);
      const slopeImag = load<Lanes>(inner, INNER_SLOPE + VECTOR);
      const real = load<Lanes>(inner, INNER);
      const imag = load<Lanes>(inner, INNER + VECTOR);
      let term = vmul(piD, load<Lanes>(outer, OUTER + VECTOR));
      mYReal = vmuladd(term, slopeReal, mYReal);
      mYImag = vmuladd(term, slopeImag, mYImag);
      term = vmul(piD, load<Lanes>(outer, OUTER_SLOPE + VECTOR));
      eYReal = vmuladd(term, real, eYReal);
      eYImag = vmuladd(term, imag, eYImag);
      if (radiates) {
        term = vmul(piD, load<Lanes>(outer, OUTER));
        mPReal = vmuladd(term, slopeReal, mPReal);
        mPImag = vmuladd(term, slopeImag, mPImag);
        term = vmul(piD, load<Lanes>(outer, OUTER_SLOPE));
        ePReal = vmuladd(term, real, ePReal);
        ePImag = vmuladd(term, imag, ePImag);
      }
      a += ANGULAR;
      b += ANGULAR;
      outer += RADIAL;
      inner += RADIAL;
    } while (a < end);
    storeSums(
      cell,
      toP,
      radiates,
      n,
      vsplat(-1),
      norm,
      mPReal,
      mPImag,
      mYReal,
      mYImag,
      ePReal,
      ePImag,
      eYReal,
      eYImag,
    );
  }
}

/** ∫ (π² + τ²) times the diagonal record, and for the electric wave (s² - 1)·N ∫ x′ τ·d ξψ / (s·x²) more. */
function integrateDiagonal(
  surface: Surface,
  a: usize,
  n: i32,
  cell: usize,
  toP: usize,
  radiates: bool,
): void {
  let mPReal = vsplat(0),
    mPImag = mPReal,
    mYReal = mPReal,
    mYImag = mPReal;
  let ePReal = mPReal,
    ePImag = mPReal,
    eYReal = mPReal,
    eYImag = mPReal;
  let radial = surface.radialRow(n);
  let diagonal = surface.diagonalRow(n);
  for (
    const end = a + angularRowBytes(surface.points);
    a < end;
    a += ANGULAR, radial += RADIAL, diagonal += DIAGONAL
  ) {
    const tau = load<Lanes>(a, ANGULAR_TAU);
    const pi = load<Lanes>(a, ANGULAR_PI);
    const square = vmuladd(tau, tau, vmul(pi, pi));
    if (radiates) mPReal = vmuladd(square, load<Lanes>(diagonal, MAGNETIC), mPReal);
    if (radiates) mPImag = vmuladd(square, load<Lanes>(diagonal, MAGNETIC + VECTOR), mPImag);
    mYReal = vmuladd(square, load<Lanes>(diagonal, MAGNETIC + 2 * VECTOR), mYReal);
    mYImag = vmuladd(square, load<Lanes>(diagonal, MAGNETIC + 3 * VECTOR), mYImag);
    const tauD = vmul(tau, load<Lanes>(a, ANGULAR_D));
    const real = vmul(tauD, load<Lanes>(radial, INNER_RADIAL));
    const imag = vmul(tauD, load<Lanes>(radial, INNER_RADIAL + VECTOR));
    const psi = load<Lanes>(radial, OUTER);
    const chi = load<Lanes>(radial, OUTER + VECTOR);
    if (radiates) ePReal = vadd(ePReal, vmuladd(square, load<Lanes>(diagonal, ELECTRIC), vmul(psi, real)));
    if (radiates)
      ePImag = vadd(ePImag, vmuladd(square, load<Lanes>(diagonal, ELECTRIC + VECTOR), vmul(psi, imag)));
    eYReal = vadd(eYReal, vmuladd(square, load<Lanes>(diagonal, ELECTRIC + 2 * VECTOR), vmul(chi, real)));
    eYImag = vadd(eYImag, vmuladd(square, load<Lanes>(diagonal, ELECTRIC + 3 * VECTOR), vmul(chi, imag)));
  }
  storeSums(
    cell,
    toP,
    radiates,
    n,
    vsplat(1),
    vsplat(1 / <f64>(n * (n + 1))),
    mPReal,
    mPImag,
    mYReal,
    mYImag,
    ePReal,
    ePImag,
    eYReal,
    eYImag,
  );
}

/** Adds up the lanes of each sum, and stores it in the system where row n is of its kind. */
@inline
function storeSums(
  cell: usize,
  toP: usize,
  radiates: bool,
  n: i32,
  scale: Lanes,
  norm: Lanes,
  mPReal: Lanes,
  mPImag: Lanes,
  mYReal: Lanes,
  mYImag: Lanes,
  ePReal: Lanes,
  ePImag: Lanes,
  eYReal: Lanes,
  eYImag: Lanes,
): void {
  if (n & 1)
    storeSystems(
      cell,
      toP,
      radiates,
      scale,
      norm,
      ePReal,
      ePImag,
      eYReal,
      eYImag,
      mPReal,
      mPImag,
      mYReal,
      mYImag,
    );
  else
    storeSystems(
      cell,
      toP,
      radiates,
      scale,
      norm,
      mPReal,
      mPImag,
      mYReal,
      mYImag,
      ePReal,
      ePImag,
      eYReal,
      eYImag,
    );
}


@inline
function storeSystems(
  cell: usize,
  toP: usize,
  radiates: bool,
  scale: Lanes,
  norm: Lanes,
  aPReal: Lanes,
  aPImag: Lanes,
  aYReal: Lanes,
  aYImag: Lanes,
  bPReal: Lanes,
  bPImag: Lanes,
  bYReal: Lanes,
  bYImag: Lanes,
): void {
  if (radiates) {
    storeTwoSums(cell + toP, vmul(scale, norm), aPReal, bPReal);
    storeTwoSums(cell + toP + IMAG, vmul(scale, norm), aPImag, bPImag);
  }
  storeTwoSums(cell, scale, vsub(aPReal, aYImag), vsub(bPReal, bYImag));
  storeTwoSums(
    cell + IMAG,
    scale,
    radiates ? vadd(aPImag, aYReal) : aYReal,
    radiates ? vadd(bPImag, bYReal) : bYReal,
  );
}


@inline
function storeTwoSums(address: usize, scale: Lanes, first: Lanes, second: Lanes): void {
  if (ASC_FEATURE_SIMD) {
    const sums = vadd(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
    store<Lanes>(address, vmul(scale, sums));
  } else {
    store<f64>(address, scale * first);
    store<f64>(address, scale * second, sizeof<f64>());
  }
}
