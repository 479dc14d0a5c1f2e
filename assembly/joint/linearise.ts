// One column about its present estimate. Its own modes p are eliminated, which leaves the errors of its
// measurements a covariance S = Kp Sp Kpᵀ + Se, and the shared unknowns z the information Kzᵀ S⁻¹ Kz.
// The modes then take a Gauss-Newton step of their own: p ← Sp Kpᵀ S⁻¹ (y - F + Kp p).
import { dot } from '../math/dot';
import { allocate, F64s } from '../memory';
import { cloudAmount } from './priors/cloud';
import { simulateRadars } from './forward';
import { addSharedJacobian, multiplyJacobian, zeroJacobian } from './jacobian';
import {
  addRows,
  addScaled,
  copyVector,
  factorize,
  gram,
  Matrix,
  solveFactorized,
  transpose,
  whiten,
  zeroMatrix,
  zeroVector,
} from './matrix';
import { noiseCovariance } from './priors/noise';
import { Problem } from './problem';
import { LEVERS, Shaft, shaftOf } from './aloft/shaft';
import { CLOUD_KNOTS } from './shared';
import { Stretch } from './stretch';
import { addTexture, textureFor } from './priors/texture';

/** The modes enter through exponentials, which a longer step would overshoot. */
const LONGEST_STEP = 0.7;
/** Errors shrink about as the square of the step, so after one this short they are about a percent. */
const SHORT_STEP = 0.15;
const MOST_TEXTURE_STEPS = 4;

/** It lasts until the caller releases its memory. */
@unmanaged
export class Linearised {
  shaft: Shaft;
  jacobian: Matrix;
  /** It has no rows unless it was wanted. */
  bulk: Matrix;
  /** Se, Kp Sp, and the Cholesky factor of S. */
  noise: Matrix;
  response: Matrix;
  factor: Matrix;
  /** y - F + Kp p, and S⁻¹ times that. */
  innovation: F64s;
  weighted: F64s;
  /** Kz, with the innovation as one more column. */
  byShared: Matrix;
}

/** `mayRoughen` lets the column's prior give way to a profile that it cannot explain. */
export function linearise(stretch: Stretch, problem: Problem, mayRoughen: bool, wantsBulk: bool): Linearised {
  const rows = problem.rowCount;
  const result = changetype<Linearised>(allocate(offsetof<Linearised>()));
  result.shaft = shaftOf(stretch, problem);
  result.jacobian = zeroJacobian(problem);
  result.bulk = zeroMatrix(wantsBulk ? problem.nodeCount : 0, 2 * LEVERS);
  result.noise = noiseCovariance(stretch, problem);
  result.innovation = zeroVector(rows);
  result.weighted = zeroVector(rows);
  const residuals = zeroVector(rows);
  simulateRadars(stretch, problem, result.shaft, residuals, result.jacobian, result.bulk);

  const size = stretch.shared.count;
  result.byShared = zeroMatrix(rows, size + 1);
  addSharedJacobian(stretch, problem, result.shaft, result.jacobian, result.byShared);
  const amount = zeroVector(CLOUD_KNOTS);
  cloudAmount(stretch, problem.shared, amount);
  const byAmount = zeroVector(rows);
  for (let row = 0; row < rows; row++) byAmount[row] = dot(result.byShared.row(row), amount, CLOUD_KNOTS);

  for (let step = 0; ; step++) {
    weigh(problem, residuals, result);
    const unexplained = judgeFit(problem, result, byAmount);
    if (!mayRoughen || step == MOST_TEXTURE_STEPS) break;
    const texture = textureFor(
      problem,
      result.jacobian,
      unexplained,
      problem.chiSquare,
      problem.textureVariance,
    );
    if (!(abs(texture - problem.textureVariance) > 0.2 * texture)) break;
    addTexture(problem, texture - problem.textureVariance);
    problem.textureVariance = texture;
  }
  for (let row = 0; row < rows; row++) result.byShared.row(row)[size] = result.innovation[row];
  return result;
}

/**
 * Splits chi-square into what more or less cloud would explain and the rest, so that a cloud which has yet to be
 * found is not taken for rough rain. Returns S⁻¹ times that rest of the innovation.
 */
function judgeFit(problem: Problem, result: Linearised, byAmount: F64s): F64s {
  const rows = problem.rowCount;
  const rest = zeroVector(rows);
  copyVector(byAmount, rows, rest);
  solveFactorized(result.factor, rest);
  const pull = dot(byAmount, result.weighted, rows);
  const more = pull / (dot(byAmount, rest, rows) + 1e-12);
  problem.cloudChiSquare = more * pull;
  problem.chiSquare =
    (dot(result.innovation, result.weighted, rows) - problem.cloudChiSquare) / max(rows - 1, 1);
  addScaled(rest, -more - 1, rest, rows);
  addScaled(rest, 1, result.weighted, rows);
  return rest;
}

function weigh(problem: Problem, residuals: F64s, result: Linearised): void {
  const rows = problem.rowCount;
  // Sp Kpᵀ, with the modes as one more column, and Kp times that.
  const columns = zeroMatrix(problem.stateCount, rows + 1);
  const factor = (result.factor = zeroMatrix(rows, rows + 1));
  result.response = zeroMatrix(rows, problem.stateCount);
  multiplyJacobian(problem, result.jacobian, problem.priorCovariance, result.response, false);
  transpose(result.response, columns);
  for (let k = 0; k < problem.stateCount; k++) columns.row(k)[rows] = problem.state[k];
  multiplyJacobian(problem, result.jacobian, columns, factor, true);
  const stride = result.noise.stride;
  for (let i = 0; i < rows; i++) {
    const row = factor.row(i);
    result.innovation[i] = residuals[i] + row[rows];
    row[rows] = 0;
    for (let j = i, noise = result.noise.row(i).from(i); j < rows; j++, noise = noise.from(stride))
      row[j] += noise[0];
  }
  problem.windExcess = windExcess(problem, result);
  factorize(result.factor);
  copyVector(result.innovation, rows, result.weighted);
  solveFactorized(result.factor, result.weighted);
}

/** While `factor` is still S. NaN without velocities. */
function windExcess(problem: Problem, result: Linearised): f64 {
  let sum: f64 = 0;
  let count = 0;
  for (let index = 0; index < problem.radarCount; index++) {
    const bins = problem.radar(index).speedMS;
    for (let row = bins.firstRow; row < bins.firstRow + bins.count; row++, count++)
      sum += result.innovation[row] * result.innovation[row] - result.factor.row(row)[row];
  }
  return problem.windVariance + sum / count;
}

/** Keeps what the smoother needs. It uses up `byShared`. */
export function keepInformation(stretch: Stretch, problem: Problem, linear: Linearised): void {
  whiten(linear.factor, linear.byShared);
  gram(linear.byShared, problem.information);
  copyVector(problem.shared, stretch.shared.count, problem.linearisedAt);
  copyVector(stretch.driftDb2, stretch.assumed.radarCount, problem.driftDb2);
  let trace: f64 = 0;
  for (let i = 0; i <= stretch.shared.count; i++) trace += problem.information.row(i)[i];
  problem.hasFailed = !isFinite(trace);
  if (problem.hasFailed) problem.information.clear();
}

/** Moves the modes to within `slack` of their estimate, on the side of zero, and returns the step. */
export function stepModes(problem: Problem, linear: Linearised, slack: f64): F64s {
  const step = zeroVector(problem.stateCount);
  addRows(step, linear.weighted, linear.response);
  let most: f64 = 1e-9;
  for (let k = 0; k < problem.stateCount; k++) most = max(most, abs(step[k]));
  addScaled(step, -min(1, slack / most), step, problem.stateCount);
  addScaled(step, -1, problem.state, problem.stateCount);
  let length: f64 = 0;
  for (let k = 0; k < problem.stateCount; k++) length = max(length, abs(step[k]));
  if (length > LONGEST_STEP) addScaled(step, LONGEST_STEP / length - 1, step, problem.stateCount);
  if (isFinite(length)) addScaled(problem.state, 1, step, problem.stateCount);
  problem.isSettled = !(length > SHORT_STEP);
  return step;
}
