import { LANES, Lanes, vadd, vload, vmul, vmuladd, vsplat, vsub, vsum } from '../lanes/simd';
import { F64s } from '../memory';

// Taylor coefficients in the square of the angle, lowest first.
const COSINE = memory.data<f64>([1, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320, -1.0 / 3628800]);
const SINE = memory.data<f64>([1, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800]);
/** Adding the first rounds to a whole number. */
const CONSTANTS = memory.data<f64>([6755399441055744.0, Math.PI / 2]);

/** Writes the sums of the cosines and of the sines, each good to 1e-9. `turns` needs room for one more. */
export function sumUnitVectors(turns: F64s, count: i32, sums: F64s): void {
  // A spare lane holds an angle of zero, whose cosine is taken off again.
  turns[count] = 0;
  const rounder = vsplat(load<f64>(CONSTANTS));
  let cosines = vsplat(0);
  let halfSines = cosines;
  let i = 0;
  for (; i < count; i += LANES) {
    // The series are of a quarter of the angle, which is then doubled twice.
    const turn = vload(turns, i);
    const x = vmul(vsub(turn, vsub(vadd(turn, rounder), rounder)), vsplat(load<f64>(CONSTANTS, 8)));
    const c = series(COSINE, vmul(x, x));
    const s = vmul(x, series(SINE, vmul(x, x)));
    const cosine = vsub(vmul(c, c), vmul(s, s));
    const sine = vmul(vadd(s, s), c);
    cosines = vadd(cosines, vsub(vmul(cosine, cosine), vmul(sine, sine)));
    halfSines = vmuladd(sine, cosine, halfSines);
  }
  sums[0] = vsum(cosines) - (i - count);
  sums[1] = 2 * vsum(halfSines);
}


@inline
function series(table: usize, xx: Lanes): Lanes {
  const high = vmuladd(
    vmuladd(vsplat(load<f64>(table, 40)), xx, vsplat(load<f64>(table, 32))),
    xx,
    vsplat(load<f64>(table, 24)),
  );
  const low = vmuladd(vmuladd(high, xx, vsplat(load<f64>(table, 16))), xx, vsplat(load<f64>(table, 8)));
  return vmuladd(low, xx, vsplat(load<f64>(table)));
}
