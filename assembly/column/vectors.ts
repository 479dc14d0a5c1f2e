// Radar fields come in single precision, so they are worked on four to a vector. `V` is v128, or f32 in the
// scalar build.
import { F32s } from '../memory';

export const NEPERS_PER_DB: f64 = Math.LN10 / 10;
export const RADIANS_PER_DEG: f64 = Math.PI / 180;

// V8 rebuilds a literal vector at every use, in four instructions; from memory it is one load.
/** Adding the first rounds to a whole number, and leaves that number in the sum's lowest bits. */
const CONSTANTS = memory.data<f32>([12582912, 0.33219280948873625, <f32>Math.LN2, <f32>Math.PI]);
const ROUNDER = 0;
const OCTAVES_PER_DB = 1;
const LN2 = 2;
const PI = 3;
// Taylor coefficients, for even powers.
const COSH = memory.data<f32>([1, 1.0 / 2, 1.0 / 24, 1.0 / 720]);
const SINH = memory.data<f32>([1, 1.0 / 6, 1.0 / 120, 1.0 / 5040]);
const COS = memory.data<f32>([1, -1.0 / 2, 1.0 / 24, -1.0 / 720]);
const SIN = memory.data<f32>([1, -1.0 / 6, 1.0 / 120, -1.0 / 5040]);


@inline
export function read<V>(span: F32s, index: i32): V {
  return load<V>(span.address(index));
}


@inline
export function splat<V>(value: f32): V {
  if (isVector<V>()) return <V>f32x4.splat(value);
  else return <V>value;
}


@inline
export function plus<V>(a: V, b: V): V {
  if (isVector<V>()) return <V>f32x4.add(<v128>a, <v128>b);
  else return <V>(<f32>a + <f32>b);
}


@inline
export function minus<V>(a: V, b: V): V {
  if (isVector<V>()) return <V>f32x4.sub(<v128>a, <v128>b);
  else return <V>(<f32>a - <f32>b);
}


@inline
export function times<V>(a: V, b: V): V {
  if (isVector<V>()) return <V>f32x4.mul(<v128>a, <v128>b);
  else return <V>(<f32>a * <f32>b);
}


@inline
export function magnitude<V>(a: V): V {
  if (isVector<V>()) return <V>f32x4.abs(<v128>a);
  else return <V>abs<f32>(<f32>a);
}

/** `value` where `test` is at least `lowest`, and zero elsewhere. A NaN `test` gives zero. */
@inline
export function keep<V>(value: V, test: V, lowest: V): V {
  if (isVector<V>()) return <V>v128.and(<v128>value, f32x4.ge(<v128>test, <v128>lowest));
  else return <V>(<f32>test >= <f32>lowest ? <f32>value : 0);
}

/** 10^(dB/10), as well as single precision holds dB, for |dB| up to 300. */
@inline
export function linear<V>(decibels: V): V {
  const octaves = times(decibels, entry<V>(CONSTANTS, OCTAVES_PER_DB));
  const rounded = plus(octaves, entry<V>(CONSTANTS, ROUNDER));
  const x = times(minus(octaves, minus(rounded, entry<V>(CONSTANTS, ROUNDER))), entry<V>(CONSTANTS, LN2));
  // exp = cosh + sinh, so that two chains of products run side by side.
  const mantissa = plus(times(series(SINH, x), x), series(COSH, x));
  if (isVector<V>()) return <V>i32x4.add(<v128>mantissa, i32x4.shl(<v128>rounded, 23));
  else return <V>reinterpret<f32>(reinterpret<i32>(<f32>mantissa) + (reinterpret<i32>(<f32>rounded) << 23));
}

/** Half of an angle given in turns, in radians from -π/2 to π/2, where short series are good to 1e-3. */
@inline
export function halfAngle<V>(turns: V): V {
  const whole = minus(plus(turns, entry<V>(CONSTANTS, ROUNDER)), entry<V>(CONSTANTS, ROUNDER));
  return times(minus(turns, whole), entry<V>(CONSTANTS, PI));
}


@inline
export function sinOfHalf<V>(x: V): V {
  return times(x, series(SIN, x));
}


@inline
export function cosOfHalf<V>(x: V): V {
  return series(COS, x);
}


@inline
function series<V>(table: usize, x: V): V {
  const xx = times(x, x);
  const high = plus(times(entry<V>(table, 3), xx), entry<V>(table, 2));
  return plus(times(plus(times(high, xx), entry<V>(table, 1)), xx), entry<V>(table, 0));
}


@inline
function entry<V>(table: usize, index: i32): V {
  if (isVector<V>()) return <V>v128.load32_splat(table + index * sizeof<f32>());
  else return load<V>(table + index * sizeof<f32>());
}

export function toDecibels(linear: f64): f64 {
  return Math.log(linear) / NEPERS_PER_DB;
}

export function toLinear(decibels: f64): f64 {
  return Math.exp(decibels * NEPERS_PER_DB);
}
