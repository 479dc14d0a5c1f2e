// Optimal estimation by Gauss-Newton steps, in the form that factorises a matrix the size of the measurements:
//   x ← xa + Sa Kᵀ (K Sa Kᵀ + Se)⁻¹ (y - F(x) + K (x - xa))
import { dot } from '../math/dot';
import { allocate, F64s } from '../memory';
import { setCloudPrior } from './cloud-prior';
import { simulateRadars, spectraOf } from './forward';
import { multiplyJacobian, zeroJacobian } from './jacobian';
import {
  addRows,
  addScaled,
  copyVector,
  factorize,
  Matrix,
  solveFactorized,
  transpose,
  zeroMatrix,
  zeroVector,
} from './matrix';
import { MODES, Problem } from './problem';
import { addTexture, GOOD_FIT, textureFor } from './texture';

const MOST_STEPS = 30;
/** The modes enter through exponentials, which a longer step would overshoot. */
const LONGEST_STEP = 0.7;
/** Errors shrink about as the square of the step, so after one this short they are below a percent. */
const SHORT_STEP = 0.05;


@unmanaged
export class Estimate {
  problem!: Problem;
  state!: F64s;
  spectra!: Matrix;
  jacobian!: Matrix;
  /** K Sa. */
  response!: Matrix;
  /** The Cholesky factor of K Sa Kᵀ + Se. */
  factor!: Matrix;
  /** Per measurement: about one where the model and its errors fit the radars. */
  chiSquare: f64;
  /** The variance of ln N that was added so that they fit. */
  textureVariance: f64;
  converged: bool;

  /** Where the radars still fit worse than the errors allow, those variances were too small by this factor. */
  get misfit(): f64 {
    return max(1, this.chiSquare / GOOD_FIT);
  }
}

/** Once to find the cloud, and with `refine` once more, its prior then shaped by what was found. */
export function estimate(problem: Problem, refine: bool): Estimate {
  const result = changetype<Estimate>(allocate(offsetof<Estimate>()));
  result.problem = problem;
  result.state = zeroVector(problem.stateCount);
  result.spectra = zeroMatrix(problem.nodeCount, problem.classCount);
  result.jacobian = zeroJacobian(problem);
  result.response = zeroMatrix(problem.rowCount, problem.stateCount);
  result.factor = zeroMatrix(problem.rowCount, problem.rowCount);
  result.textureVariance = 0;
  copyVector(problem.priorMean, problem.stateCount, result.state);

  setCloudPrior(problem, result.state, false);
  result.converged = iterate(result, 4 * SHORT_STEP);
  if (result.converged && refine) {
    setCloudPrior(problem, result.state, true);
    result.converged = iterate(result, SHORT_STEP);
  }
  spectraOf(problem, result.state, result.spectra);
  return result;
}

function iterate(result: Estimate, shortStep: f64): bool {
  const problem = result.problem;
  const state = result.state;
  const rows = problem.rowCount;
  const count = problem.stateCount;
  const innovation = zeroVector(rows);
  const weighted = zeroVector(rows);
  const step = zeroVector(count);
  // Sa Kᵀ, with the step as one more column, and K times that.
  const columns = zeroMatrix(count, rows + 1);
  const products = zeroMatrix(rows, rows + 1);
  for (let i = 0; i < MOST_STEPS; i++) {
    spectraOf(problem, state, result.spectra);
    simulateRadars(problem, state, result.spectra, innovation, result.jacobian);
    copyVector(problem.priorMean, count, step);
    addScaled(step, -1, state, count);

    multiplyJacobian(problem, result.jacobian, problem.priorCovariance, problem.cloudIndex, result.response);
    transpose(result.response, columns);
    for (let k = 0; k < count; k++) columns.row(k)[rows] = step[k];
    multiplyJacobian(problem, result.jacobian, columns, 0, products);
    for (let row = 0; row < rows; row++) {
      innovation[row] = problem.measuredDbz[row] - innovation[row] - products.row(row)[rows];
      copyVector(products.row(row), row + 1, result.factor.row(row));
      addScaled(result.factor.row(row), 1, problem.noiseCovariance.row(row), row + 1);
    }
    factorize(result.factor);
    copyVector(innovation, rows, weighted);
    solveFactorized(result.factor, weighted);
    result.chiSquare = dot(innovation, weighted, rows) / rows;
    // The state must not be bent to a profile that the prior cannot explain, so the prior gives way first.
    const texture = textureFor(problem, result.jacobian, weighted, result.chiSquare, result.textureVariance);
    const change = texture - result.textureVariance;
    if (abs(change) > 0.2 * texture && i < MOST_STEPS / 2) {
      addTexture(problem, change);
      result.textureVariance = texture;
      continue;
    }
    addRows(step, weighted, result.response);

    let length: f64 = 0;
    for (let k = 0; k < MODES * problem.nodeCount; k++) length = max(length, abs(step[k]));
    if (!isFinite(length)) return false;
    // Steps that have not settled by now are swinging about the answer, and half steps land on it.
    addScaled(state, min(i < MOST_STEPS / 2 ? 1.0 : 0.5, LONGEST_STEP / length), step, count);
    if (length < shortStep) return true;
  }
  return false;
}
