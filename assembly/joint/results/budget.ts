// The variance of the cloud's path, split by source.
import { dot } from '../../math/dot';
import { F64s } from '../../memory';
import { JointFigures } from '../../records';
import { Linearised } from '../linearise';
import { addRows, factorize, solveFactorized, zeroMatrix, zeroVector } from '../matrix';
import { Problem } from '../problem';
import {
  CLOUD_KNOTS,
  DISDROMETER,
  DRYNESS,
  EFFICIENCY,
  EVOLUTION,
  FIRST_RADAR,
  GAS,
  OfRadar,
  Pattern,
  PATTERNS,
} from '../shared';
import { Stretch } from '../stretch';

/** The sources of error, in the order in which each is asked what it explains of the rest. */
enum Source {
  Growth,
  Evaporation,
  Gas,
  Calibration,
  AirMotion,
  Rain,
  Count,
}

/**
 * The Cholesky factor of the shared errors and the path gives what
 * each of those explains. What is left is the columns' own, and is split as this column's radars would split it.
 */
export function setBudget(
  stretch: Stretch,
  problem: Problem,
  linear: Linearised,
  gradient: F64s,
  figures: JointFigures,
): void {
  const size = stretch.shared.count;
  const count = size - CLOUD_KNOTS;
  const withPath = zeroVector(size + 1);
  addRows(withPath, gradient, problem.covariance);
  const order = zeroVector(count);
  for (let source = 0, next = 0; source < Source.Count; source++)
    for (let index = EFFICIENCY; index < size; index++)
      if (sourceOf(stretch, index) == source) order[next++] = index;
  const factor = zeroMatrix(count + 1, count + 1);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) factor.row(j)[i] = problem.covariance.row(<i32>order[i])[<i32>order[j]];
    factor.row(i)[count] = withPath[<i32>order[i]];
  }
  factor.row(count)[count] = dot(gradient, withPath, size);
  factorize(factor);
  const parts = zeroVector(Source.Count);
  const explained = factor.row(count);
  for (let i = 0; i < count; i++) parts[sourceOf(stretch, <i32>order[i])] += explained[i] * explained[i];

  const rest = explained[count] * explained[count];
  const rainShare = ownRainShare(problem, linear, withPath);
  figures.reflectivityVariance = (1 - rainShare) * rest;
  figures.rainVariance = parts[Source.Rain] + rainShare * rest;
  figures.calibrationVariance = parts[Source.Calibration];
  figures.gasVariance = parts[Source.Gas];
  figures.growthVariance = parts[Source.Growth];
  figures.evaporationVariance = parts[Source.Evaporation];
  figures.airMotionVariance = parts[Source.AirMotion];
}

/** With the gain k = S⁻¹ Kz P g, the share of kᵀ S k that is not kᵀ Se k. */
function ownRainShare(problem: Problem, linear: Linearised, withPath: F64s): f64 {
  const seen = zeroVector(problem.rowCount);
  const gain = zeroVector(problem.rowCount);
  for (let row = 0; row < problem.rowCount; row++)
    seen[row] = gain[row] = dot(linear.byShared.row(row), withPath, problem.covariance.rows);
  solveFactorized(linear.factor, gain);
  let noise: f64 = 0;
  for (let row = 0; row < problem.rowCount; row++)
    noise += gain[row] * (2 * dot(linear.noise.row(row), gain, row) + linear.noise.row(row)[row] * gain[row]);
  return max(0, min(1 - noise / dot(gain, seen, problem.rowCount), 1));
}

function sourceOf(stretch: Stretch, index: i32): Source {
  if (index <= PATTERNS + Pattern.BreakUp) return Source.Growth;
  if (index < DRYNESS) return Source.Rain;
  if (index < EVOLUTION) return Source.Evaporation;
  if (index < DISDROMETER) return Source.Rain;
  if (index == DISDROMETER || index >= stretch.shared.firstRemnant) return Source.Calibration;
  if (index == GAS) return Source.Gas;
  const unknown = (index - FIRST_RADAR) % OfRadar.Count;
  if (unknown == OfRadar.Velocity || unknown == OfRadar.Shear) return Source.AirMotion;
  return unknown == OfRadar.Attenuation ? Source.Rain : Source.Calibration;
}
