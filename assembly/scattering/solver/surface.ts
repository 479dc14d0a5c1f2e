// Everything in the surface integrals that does not depend on the azimuthal index m.
//
// x(θ) is the surface's size parameter, x′ its slope in θ, w the quadrature weight, s the refractive index
// and N = n(n + 1). Outside, ξ = ψ + iχ has argument x; inside, ψ has argument s·x. The body's mirror
// symmetry leaves only the upper half to integrate.
import { Lanes, LANES, vdiv, vload, vmul, vsplat, vsub } from '../../lanes/simd';
import { BESSEL, millerStart, riccatiComplex, riccatiReal } from '../../math/bessel';
import { productImag, productReal } from '../../math/complex';
import { VECTOR } from '../../math/records';
import { allocate } from '../../memory';
import { Body } from './body';
import { Outline } from './outline';

// The radial record. Each field is two vectors: the ψ and χ parts outside, the real and imaginary inside.
/** w·x′·ξ */
export const OUTER: usize = 0;
/** w·x′·ξ′ */
export const OUTER_SLOPE: usize = 2 * VECTOR;
/** (s² - 1)·ψ */
export const INNER: usize = 4 * VECTOR;
/** (s² - 1)·ψ′ */
export const INNER_SLOPE: usize = 6 * VECTOR;
/** (s² - 1)·N·ψ / (s·x²) */
export const INNER_RADIAL: usize = 8 * VECTOR;
export const RADIAL: usize = 10 * VECTOR;

// The diagonal record. Each field is four vectors: real and imaginary with ψ outside, then with χ.
/** w·(ξ′ψ - s·ξψ′) */
export const MAGNETIC: usize = 0;
/** w·(s·ξ′ψ - ξψ′) */
export const ELECTRIC: usize = 4 * VECTOR;
export const DIAGONAL: usize = 8 * VECTOR;

/** A row of records for each order from 1, with a record for each vector of quadrature points. */
@unmanaged
@final
export class Surface {
  points: i32 = 0;
  radial: usize = 0;
  /** From one order's radial records to the next's. */
  radialBytes: usize = 0;
  diagonal: usize = 0;


  @inline radialRow(n: i32): usize {
    return this.radial + <usize>(n - 1) * this.radialBytes;
  }


  @inline diagonalRow(n: i32): usize {
    return this.diagonal + <usize>(n - 1) * (<usize>this.points / LANES) * DIAGONAL;
  }
}

export function sampleSurface(body: Body, outline: Outline, order: i32, radiating: i32): Surface {
  const surface = changetype<Surface>(allocate(offsetof<Surface>()));
  const points = outline.angles.count;
  const records = <usize>(order * (points / LANES));
  surface.points = points;
  surface.radial = allocate(records * RADIAL);
  surface.radialBytes = <usize>(points / LANES) * RADIAL;
  surface.diagonal = allocate(records * DIAGONAL);

  const outside = allocate(<usize>(order + 1) * BESSEL);
  const inside = allocate(<usize>(order + 1) * BESSEL);
  const outsideStart = millerStart(order, body.largest);
  const insideStart = millerStart(order, body.largest * body.indexModulus);
  for (let i = 0; i < points; i += LANES) {
    const sizes = outline.sizes.from(i);
    riccatiReal(sizes, order, outsideStart, outside);
    riccatiComplex(sizes, body.indexReal, body.indexImag, order, insideStart, inside);
    const overX = vdiv(vsplat(1), vload(sizes, 0));
    fillRecords(
      surface,
      body,
      order,
      radiating,
      i / LANES,
      overX,
      vload(outline.slopes, i),
      vload(outline.weights, i),
      outside,
      inside,
    );
  }
  return surface;
}

function fillRecords(
  surface: Surface,
  body: Body,
  order: i32,
  radiating: i32,
  column: i32,
  overX: Lanes,
  slope: Lanes,
  weight: Lanes,
  outside: usize,
  inside: usize,
): void {
  const real = body.indexReal;
  const imag = body.indexImag;
  const sReal = vsplat(real);
  const sImag = vsplat(imag);
  const contrastReal = vsplat(real * real - imag * imag - 1);
  const contrastImag = vsplat(2 * real * imag);
  const overZReal = vmul(overX, vsplat(real / (real * real + imag * imag)));
  const overZImag = vmul(overX, vsplat(-imag / (real * real + imag * imag)));

  for (let n = 1; n <= order; n++, outside += BESSEL, inside += BESSEL) {
    const radial = surface.radialRow(n) + <usize>column * RADIAL;
    const diagonal = surface.diagonalRow(n) + <usize>column * DIAGONAL;
    const degree = vsplat(<f64>n);
    const psiReal = load<Lanes>(inside, BESSEL);
    const psiImag = load<Lanes>(inside, BESSEL + VECTOR);
    // Every Riccati-Bessel function has f′(n) = f(n - 1) - n·f(n) / z.
    const reducedReal = vmul(degree, productReal(psiReal, psiImag, overZReal, overZImag));
    const reducedImag = vmul(degree, productImag(psiReal, psiImag, overZReal, overZImag));
    const slopeReal = vsub(load<Lanes>(inside), reducedReal);
    const slopeImag = vsub(load<Lanes>(inside, VECTOR), reducedImag);
    const toRadial = vmul(vsplat(<f64>(n + 1)), overX);
    storeProduct(radial + INNER, contrastReal, contrastImag, psiReal, psiImag);
    storeProduct(radial + INNER_SLOPE, contrastReal, contrastImag, slopeReal, slopeImag);
    storeProduct(
      radial + INNER_RADIAL,
      contrastReal,
      contrastImag,
      vmul(toRadial, reducedReal),
      vmul(toRadial, reducedImag),
    );

    const sPsiReal = productReal(sReal, sImag, psiReal, psiImag);
    const sPsiImag = productImag(sReal, sImag, psiReal, psiImag);
    const sSlopeReal = productReal(sReal, sImag, slopeReal, slopeImag);
    const sSlopeImag = productImag(sReal, sImag, slopeReal, slopeImag);
    for (let part: usize = n > radiating ? VECTOR : 0; part < BESSEL; part += VECTOR) {
      const xi = vmul(weight, load<Lanes>(outside + part, BESSEL));
      const xiSlope = vsub(vmul(weight, load<Lanes>(outside + part)), vmul(vmul(degree, overX), xi));
      store<Lanes>(radial + part, vmul(slope, xi), OUTER);
      store<Lanes>(radial + part, vmul(slope, xiSlope), OUTER_SLOPE);
      const field = diagonal + 2 * part;
      store<Lanes>(field, vsub(vmul(xiSlope, psiReal), vmul(xi, sSlopeReal)), MAGNETIC);
      store<Lanes>(field, vsub(vmul(xiSlope, psiImag), vmul(xi, sSlopeImag)), MAGNETIC + VECTOR);
      store<Lanes>(field, vsub(vmul(xiSlope, sPsiReal), vmul(xi, slopeReal)), ELECTRIC);
      store<Lanes>(field, vsub(vmul(xiSlope, sPsiImag), vmul(xi, slopeImag)), ELECTRIC + VECTOR);
    }
  }
}


@inline
function storeProduct(field: usize, aReal: Lanes, aImag: Lanes, bReal: Lanes, bImag: Lanes): void {
  store<Lanes>(field, productReal(aReal, aImag, bReal, bImag));
  store<Lanes>(field, productImag(aReal, aImag, bReal, bImag), VECTOR);
}
