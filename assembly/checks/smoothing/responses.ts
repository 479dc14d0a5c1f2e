// The curves of compression that are tried. An amplifier that reads a share y of its ceiling's power gives
// (1 - y^s)(1 - t y) dB for each true one. With no tail t that is Rapp's, of sharpness s. With one, it is near to those
// that follow an arctangent, a tanh or an exponential, which bend early and yet stop sharply.
import { toLinear } from '../../column/vectors';
import { F64s } from '../../memory';

export const RESPONSES = 11;
const SHARPNESSES = memory.data<f64>([1, 1.3, 1.7, 2.3, 3.2, 5, 10, 1, 1.5, 2.5, 5]);
const TAILS = memory.data<f64>([0, 0, 0, 0, 0, 0, 0, 0.55, 0.5, 0.5, 0.45]);
/** Next to the ceiling, an echo's noise keeps its mean response over this. */
const LEAST_RESPONSE = 0.05;
const LOSS_STEP_DB = 0.125;

/** In dB for each true one, where echoes read `depthDb` under the ceiling. */
export function responseAt(response: i32, depthDb: f64): f64 {
  const knee = 1 - toLinear(-changetype<F64s>(SHARPNESSES)[response] * depthDb);
  return max(knee * (1 - changetype<F64s>(TAILS)[response] * toLinear(-depthDb)), LEAST_RESPONSE);
}

/** Small losses go as this power of the echo. */
export function lossExponent(response: i32): f64 {
  return changetype<F64s>(TAILS)[response] > 0 ? 1 : changetype<F64s>(SHARPNESSES)[response];
}

/** Writes what echoes have lost at each whole dB under the ceiling, from 1 on, by the midpoint rule. */
export function setResponseLosses(response: i32, lossDb: F64s, count: i32): void {
  lossDb.fill(0, count);
  for (let depth = count - 2; depth > 0; depth--) {
    lossDb[depth] = lossDb[depth + 1];
    for (let depthDb = depth + LOSS_STEP_DB / 2; depthDb < depth + 1; depthDb += LOSS_STEP_DB)
      lossDb[depth] += LOSS_STEP_DB * (1 / responseAt(response, depthDb) - 1);
  }
}
