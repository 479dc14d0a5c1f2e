// simd.ts, one lane wide: the baseline of the SIMD benchmark.
import { F64s, I32s } from '../memory';

export type Lanes = f64;
export const LANES: i32 = 1;


@inline
export function vload(span: F64s, index: i32): Lanes {
  return span[index];
}


@inline
export function vloadSplat(span: F64s, index: i32): Lanes {
  return span[index];
}


@inline
export function vgather(span: F64s, indexes: I32s, index: i32): Lanes {
  return span[indexes[index]];
}


@inline
export function vstore(span: F64s, index: i32, value: Lanes): void {
  span[index] = value;
}


@inline
export function vsplat(value: f64): Lanes {
  return value;
}


@inline
export function vadd(a: Lanes, b: Lanes): Lanes {
  return a + b;
}


@inline
export function vsub(a: Lanes, b: Lanes): Lanes {
  return a - b;
}


@inline
export function vmul(a: Lanes, b: Lanes): Lanes {
  return a * b;
}


@inline
export function vdiv(a: Lanes, b: Lanes): Lanes {
  return a / b;
}


@inline
export function vmuladd(a: Lanes, b: Lanes, addend: Lanes): Lanes {
  return a * b + addend;
}


@inline
export function vneg(a: Lanes): Lanes {
  return -a;
}


@inline
export function vsqrt(a: Lanes): Lanes {
  return sqrt<f64>(a);
}


@inline
export function vabs(a: Lanes): Lanes {
  return abs(a);
}


@inline
export function vabove(a: Lanes, b: Lanes, yes: Lanes, no: Lanes): Lanes {
  return a > b ? yes : no;
}


@inline
export function vsum(a: Lanes): f64 {
  return a;
}
