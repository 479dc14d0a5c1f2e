// The shared unknowns of all columns at once. Each column is tied only to the one before, so the normal equations
// are block-tridiagonal: A z(t) - B(t) z(t - 1) - B(t + 1) z(t + 1) = b. They are eliminated forward in time and
// solved backward, which is a Kalman smoother in information form.
import { dot } from '../math/dot';
import { F64s, mark, release } from '../memory';
import { cloudChangeCovariance, firstCloudCovariance } from './priors/cloud';
import {
  addOuter,
  addRows,
  addScaled,
  copyVector,
  invert,
  Matrix,
  transpose,
  zeroMatrix,
  zeroVector,
} from './matrix';
import { Problem } from './problem';
import { CLOUD_KNOTS, EFFICIENCY, Shared } from './shared';
import { Stretch } from './stretch';
import { GOOD_FIT } from './priors/texture';
import { efficiencyPriorWeight, tradeCloudForEfficiency } from './witnesses';

/** Holds an unknown within a tenth of its error, so that its covariances show how the others would follow it. */
const HELD_WEIGHT = 100.0;
/** The radars pull far harder on what is left of saturation. */
const REMNANT_WEIGHT = 1e4;

/** Before any cloud has been found, it may change three times as fast as clear air would. */
const FIRST_UNREST = 9.0;

/** Where the radars still fit worse than the errors allow, those variances were too small by this factor. */
export function misfitOf(problem: Problem): f64 {
  return problem.chiSquare > GOOD_FIT ? problem.chiSquare / GOOD_FIT : 1;
}

/** Leaves the inverse of each eliminated block in `covariance`, and returns the columns' right-hand sides. */
export function eliminate(stretch: Stretch, isFirst: bool): Matrix {
  const size = stretch.shared.count;
  const sides = zeroMatrix(stretch.count, size);
  for (let t = 0; t < stretch.count; t++) {
    const marked = mark();
    const problem = stretch.problem(t);
    setData(
      problem,
      isFirst ? problem.weight : problem.weight / (misfitOf(problem) * problem.unrest),
      sides.row(t),
    );
    if (t == 0) addFirstPrior(stretch, problem.covariance);
    else tie(stretch, stretch.problem(t - 1), problem, isFirst);
    release(marked);
  }
  invert(stretch.problem(stretch.count - 1).covariance);
  return sides;
}

function setData(problem: Problem, weight: f64, side: F64s): void {
  const block = problem.covariance;
  const size = block.rows;
  const moved = zeroVector(size);
  for (let i = 0; i < size; i++) moved[i] = problem.shared[i] - problem.linearisedAt[i];
  for (let i = 0; i < size; i++) {
    const information = problem.information.row(i);
    for (let j = 0; j < size; j++) block.row(i)[j] = weight * information[j];
    side[i] = weight * information[size] - dot(block.row(i), moved, size);
  }
  tradeCloudForEfficiency(problem, side);
  addRows(side, problem.shared, block);
}

function addFirstPrior(stretch: Stretch, block: Matrix): void {
  const shared = stretch.shared;
  const cloud = zeroMatrix(CLOUD_KNOTS, CLOUD_KNOTS);
  firstCloudCovariance(stretch, stretch.problem(0).shared, cloud);
  invert(cloud);
  addCloud(block, cloud);
  for (let i = CLOUD_KNOTS; i < block.rows; i++)
    block.row(i)[i] += i >= shared.firstRemnant ? REMNANT_WEIGHT : shared.isCarried(i) ? HELD_WEIGHT : 1;
  block.row(EFFICIENCY)[EFFICIENCY] += efficiencyPriorWeight(stretch);
}

/** Adds the prior of the step between two columns, and eliminates the earlier one. */
function tie(stretch: Stretch, before: Problem, problem: Problem, isFirst: bool): void {
  const size = stretch.shared.count;
  const stepS = problem.column.timeS - before.column.timeS;
  const unrest = isFirst ? FIRST_UNREST : (before.unrest + problem.unrest) / 2;
  cloudChangeCovariance(stretch, before.shared, problem.shared, unrest * stepS, problem.cloudTie);
  invert(problem.cloudTie);
  addCloud(before.covariance, problem.cloudTie);
  addCloud(problem.covariance, problem.cloudTie);
  for (let i = CLOUD_KNOTS; i < size; i++) {
    // z(t) = φ z(t - 1) + noise of variance 1 - φ².
    const kept = 1 / (1 + stepS / stretch.shared.memoryS[i]);
    const weight = 1 / (1 - kept * kept);
    problem.tie[i] = kept * weight;
    before.covariance.row(i)[i] += kept * kept * weight;
    problem.covariance.row(i)[i] += weight;
  }
  invert(before.covariance);
  const tied = tiedTwice(problem, before.covariance);
  addScaled(problem.covariance.values, -1, tied.values, size * tied.stride);
}

function addCloud(block: Matrix, cloud: Matrix): void {
  for (let i = 0; i < CLOUD_KNOTS; i++) addScaled(block.row(i), 1, cloud.row(i), CLOUD_KNOTS);
}

/** B M. */
function tiedRows(problem: Problem, matrix: Matrix): Matrix {
  const size = matrix.rows;
  const product = zeroMatrix(size, size);
  matrix.rows = CLOUD_KNOTS;
  for (let i = 0; i < CLOUD_KNOTS; i++) addRows(product.row(i), problem.cloudTie.row(i), matrix);
  matrix.rows = size;
  for (let i = CLOUD_KNOTS; i < size; i++) addScaled(product.row(i), problem.tie[i], matrix.row(i), size);
  return product;
}

/** B M B, for a symmetric M. */
function tiedTwice(problem: Problem, matrix: Matrix): Matrix {
  const turned = zeroMatrix(matrix.rows, matrix.rows);
  transpose(tiedRows(problem, matrix), turned);
  return tiedRows(problem, turned);
}

/** `sum` += B `values`. */
function addTied(problem: Problem, values: F64s, sum: F64s): void {
  addRows(sum, values, problem.cloudTie);
  for (let i = CLOUD_KNOTS; i < problem.covariance.rows; i++) sum[i] += problem.tie[i] * values[i];
}

/** After `eliminate`: replaces right-hand sides, columns by unknowns, by the solution. */
export function substitute(stretch: Stretch, sides: Matrix): void {
  const size = stretch.shared.count;
  const solved = zeroVector(size);
  for (let t = 1; t < stretch.count; t++) {
    addRows(solved.fill(0, size), sides.row(t - 1), stretch.problem(t - 1).covariance);
    addTied(stretch.problem(t), solved, sides.row(t));
  }
  for (let t = stretch.count - 1; t >= 0; t--) {
    if (t < stretch.count - 1) addTied(stretch.problem(t + 1), sides.row(t + 1), sides.row(t));
    addRows(solved.fill(0, size), sides.row(t), stretch.problem(t).covariance);
    copyVector(solved, size, sides.row(t));
  }
}

/** Times the square of a covariance with a held unknown, what its full error adds to a variance. */
export function carriedScale(heldVariance: f64): f64 {
  return (1 - heldVariance) / (heldVariance * heldVariance);
}

/** After `eliminate`: makes each `covariance` the posterior one, P(t) = M + M B P(t + 1) B M. */
export function smoothCovariances(stretch: Stretch): void {
  const size = stretch.shared.count;
  for (let t = stretch.count - 2; t >= 0; t--) {
    const marked = mark();
    const block = stretch.problem(t).covariance;
    const later = tiedTwice(stretch.problem(t + 1), stretch.problem(t + 1).covariance);
    const half = zeroMatrix(size, size);
    const whole = zeroMatrix(size, size);
    for (let i = 0; i < size; i++) {
      addRows(half.row(i), block.row(i), later);
      addRows(whole.row(i), half.row(i), block);
    }
    addScaled(block.values, 1, whole.values, size * block.stride);
    release(marked);
  }
  for (let t = 0; t < stretch.count; t++) addCarried(stretch.shared, stretch.problem(t).covariance);
}

function addCarried(shared: Shared, covariance: Matrix): void {
  const marked = mark();
  // Each one's row is read as it was before any other had been added to it.
  const held = zeroMatrix(shared.count, shared.count);
  copyVector(covariance.values, held.rows * held.stride, held.values);
  for (let i = CLOUD_KNOTS; i < shared.count; i++)
    if (shared.isCarried(i)) addOuter(covariance, carriedScale(held.row(i)[i]), held.row(i));
  release(marked);
}
