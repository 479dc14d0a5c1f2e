// The vector that hot loops are written in: `for (let i = 0; i < n; i += LANES)`.
// Node 20 works a `for` loop's constants out anew in each turn, and a `do` loop's once, so the hottest are `do` loops.
// The scalar benchmark build swaps this file for scalar.ts, so each kernel is written once.
import { F64s, I32s } from '../memory';

export type Lanes = v128;
export const LANES: i32 = 2;


@inline
export function vload(span: F64s, index: i32): Lanes {
  return v128.load(span.address(index));
}


@inline
export function vloadSplat(span: F64s, index: i32): Lanes {
  return v128.load64_splat(span.address(index));
}

/** The values at the next `LANES` of `indexes`. */
@inline
export function vgather(span: F64s, indexes: I32s, index: i32): Lanes {
  return v128.load64_lane(
    span.address(indexes[index + 1]),
    v128.load64_zero(span.address(indexes[index])),
    1,
  );
}


@inline
export function vstore(span: F64s, index: i32, value: Lanes): void {
  v128.store(span.address(index), value);
}


@inline
export function vsplat(value: f64): Lanes {
  return f64x2.splat(value);
}


@inline
export function vadd(a: Lanes, b: Lanes): Lanes {
  return f64x2.add(a, b);
}


@inline
export function vsub(a: Lanes, b: Lanes): Lanes {
  return f64x2.sub(a, b);
}


@inline
export function vmul(a: Lanes, b: Lanes): Lanes {
  return f64x2.mul(a, b);
}


@inline
export function vdiv(a: Lanes, b: Lanes): Lanes {
  return f64x2.div(a, b);
}


@inline
export function vmuladd(a: Lanes, b: Lanes, addend: Lanes): Lanes {
  return f64x2.add(f64x2.mul(a, b), addend);
}


@inline
export function vneg(a: Lanes): Lanes {
  return f64x2.neg(a);
}


@inline
export function vsqrt(a: Lanes): Lanes {
  return f64x2.sqrt(a);
}


@inline
export function vabs(a: Lanes): Lanes {
  return f64x2.abs(a);
}

/** a > b ? yes : no. */
@inline
export function vabove(a: Lanes, b: Lanes, yes: Lanes, no: Lanes): Lanes {
  return v128.bitselect(yes, no, f64x2.gt(a, b));
}


@inline
export function vsum(a: Lanes): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}
