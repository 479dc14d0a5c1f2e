// Real rain has fine vertical structure that no disdrometer foresees. Each column gets as much of it, as a
// rough addition to the prior of concentration, as its radars' profiles need in order to fit.
import { F64s } from '../memory';
import { addTransposedJacobian } from './jacobian';
import { Matrix, zeroVector } from './matrix';
import { Problem } from './problem';

const DEPTH_M = 300.0;
/** Chi-square per measurement scatters about one by this much with nothing amiss. */
export const GOOD_FIT = 1.2;
/** About 4 dB. A misfit that this cannot absorb is not the rain's. */
const MOST_VARIANCE = 1.0;

/**
 * The variance of ln N that brings chi-square to a good fit: a Newton step on its reciprocal, which is nearly
 * linear. `weighted` is (K Sa Kᵀ + Se)⁻¹ times the innovation.
 */
export function textureFor(
  problem: Problem,
  jacobian: Matrix,
  weighted: F64s,
  chiSquare: f64,
  present: f64,
): f64 {
  if (present == 0 && chiSquare <= GOOD_FIT) return 0;
  const pull = zeroVector(problem.stateCount);
  addTransposedJacobian(problem, jacobian, weighted, pull);
  const decay = Math.exp(-problem.stepM / DEPTH_M);
  let slope: f64 = 0;
  let below: f64 = 0;
  for (let node = 0; node < problem.nodeCount; node++) {
    slope += pull[node] * (pull[node] + 2 * below);
    below = decay * (below + pull[node]);
  }
  const step = (problem.rowCount * chiSquare * (chiSquare / GOOD_FIT - 1)) / slope;
  return max(0, min(present + step, MOST_VARIANCE));
}

export function addTexture(problem: Problem, variance: f64): void {
  const decay = Math.exp(-problem.stepM / DEPTH_M);
  for (let i = 0; i < problem.nodeCount; i++) {
    problem.priorCovariance.row(i)[i] += variance;
    let covariance = variance;
    for (let j = i + 1; j < problem.nodeCount; j++) {
      covariance *= decay;
      problem.priorCovariance.row(i)[j] += covariance;
      problem.priorCovariance.row(j)[i] += covariance;
    }
  }
}
