// A column is posed twice, to calibrate and to solve, with the same rain prior.
import { F64s } from '../memory';
import { evenCount } from '../math/records';
import { copyVector, Matrix, zeroMatrix } from './matrix';
import { MODES, Problem } from './problem';

export function savedPriorLength(nodeCount: i32, classCount: i32): i32 {
  const rainCount = MODES * nodeCount;
  return (2 * nodeCount + MODES) * evenCount(classCount) + rainCount * rainCount;
}

/** Writes what `jointRainPrior` has put into the problem. */
export function saveRainPrior(problem: Problem, saved: F64s): void {
  exchange(problem, saved, true);
}

/** In place of `jointRainPrior`, for a problem with the same nodes and classes. */
export function restoreRainPrior(problem: Problem, water: F64s, saved: F64s): void {
  problem.water = water;
  problem.spectra = zeroMatrix(problem.nodeCount, problem.classCount);
  problem.rainRate = zeroMatrix(problem.nodeCount, problem.classCount);
  problem.modes = zeroMatrix(MODES, problem.classCount);
  exchange(problem, saved, false);
}

function exchange(problem: Problem, saved: F64s, isSaving: bool): void {
  const stride = problem.spectra.stride;
  saved = exchangeCorner(problem.spectra, problem.nodeCount, stride, saved, isSaving);
  saved = exchangeCorner(problem.rainRate, problem.nodeCount, stride, saved, isSaving);
  saved = exchangeCorner(problem.modes, MODES, stride, saved, isSaving);
  exchangeCorner(problem.priorCovariance, problem.cloudIndex, problem.cloudIndex, saved, isSaving);
}

function exchangeCorner(matrix: Matrix, rows: i32, columns: i32, saved: F64s, isSaving: bool): F64s {
  for (let row = 0; row < rows; row++, saved = saved.from(columns)) {
    if (isSaving) copyVector(matrix.row(row), columns, saved);
    else copyVector(saved, columns, matrix.row(row));
  }
  return saved;
}
