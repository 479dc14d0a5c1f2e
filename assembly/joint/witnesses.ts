// Growth and attenuation are two witnesses of one cloud. Their ratio is the collection efficiency, which is held
// near its assumed value unless the radars show that it cannot be.
import { dot } from '../math/dot';
import { F64s } from '../memory';
import { addScaled, zeroVector } from './matrix';
import { Problem } from './problem';
import { efficiencyOf } from './aloft/shaft';
import { CLOUD_KNOTS, EFFICIENCY } from './shared';
import { Stretch } from './stretch';

/** Drops give no water back, and collect little from outside their path. */
const MOST_EFFICIENCY = 1.5;
const LONGEST_STEP = 0.4;
const SHORT_STEP = 0.02;
/** They disagree if the efficiency is this many standard deviations from the assumed one. */
const DISAGREEMENT = 3.0;

/** What is known of the collection efficiency beyond the open prior, as a weight in the units of its unknown. */
export function efficiencyPriorWeight(stretch: Stretch): f64 {
  const scale = stretch.shared.scale[EFFICIENCY];
  const error = stretch.assumed.collectionEfficiencyError;
  return stretch.isOpen || scale == 0 ? 0 : (scale * scale) / (error * error) - 1;
}

/**
 * Less cloud, collected more efficiently, looks much the same, and its changes in time would cost less. So that
 * this cannot draw the efficiency up, a step of that unknown also scales the cloud, by as much as best hides the
 * step from the column's radars. Only what is left, where growth and attenuation differ, then speaks for it.
 */
export function tradeCloudForEfficiency(problem: Problem, gradient: F64s): void {
  const block = problem.covariance;
  const byAmount = zeroVector(block.rows);
  for (let knot = 0; knot < CLOUD_KNOTS; knot++)
    addScaled(byAmount, problem.shared[knot], block.row(knot), block.rows);
  const trade = byAmount[EFFICIENCY] / (dot(byAmount, problem.shared, CLOUD_KNOTS) + 1e-12);
  problem.cloudPerEfficiency = -trade;
  gradient[EFFICIENCY] -= trade * dot(gradient, problem.shared, CLOUD_KNOTS);
  const row = block.row(EFFICIENCY);
  addScaled(row, -trade, byAmount, block.rows);
  for (let i = 0; i < block.rows; i++) block.row(i)[EFFICIENCY] = row[i];
}

/** Restates a gradient by the shared unknowns for the ones that the smoother solves for. */
export function allowForTrade(problem: Problem, gradient: F64s): void {
  gradient[EFFICIENCY] += problem.cloudPerEfficiency * dot(gradient, problem.shared, CLOUD_KNOTS);
}

/**
 * Finds what the radars alone say of the efficiency, and whether that is now at odds with the assumed one.
 */
export function hearWitnesses(stretch: Stretch, solution: F64s, mayDisagree: bool): bool {
  const assumed = stretch.assumed;
  const scale = stretch.shared.scale[EFFICIENCY];
  const weight = 1 / stretch.problem(stretch.count - 1).covariance.row(EFFICIENCY)[EFFICIENCY];
  const ownWeight = max(weight - 1 - efficiencyPriorWeight(stretch), 1e-9);
  const departure = (scale * solution[EFFICIENCY] * weight) / ownWeight;
  stretch.witnessedEfficiency = assumed.collectionEfficiency + departure;
  stretch.witnessedWeight = scale > 0 ? ownWeight / (scale * scale) : 0;
  const error = sqrt(
    1 / stretch.witnessedWeight + assumed.collectionEfficiencyError * assumed.collectionEfficiencyError,
  );
  // Only a possible efficiency can be a better explanation.
  const beyond = stretch.witnessedEfficiency - max(0, min(stretch.witnessedEfficiency, MOST_EFFICIENCY));
  const deviations = sqrt(departure * departure - beyond * beyond) / error;
  if (!mayDisagree || stretch.witnessesDisagree || !(deviations > DISAGREEMENT)) return false;
  stretch.witnessesDisagree = true;
  return true;
}

/** How far the efficiency's unknown must be moved from its solution to be possible, and near its present value. */
export function efficiencyCorrection(stretch: Stretch, solution: F64s, isLate: bool): f64 {
  const present = efficiencyOf(stretch, stretch.problem(stretch.count - 1).shared);
  const wanted = efficiencyOf(stretch, solution);
  // A late step that turns back has overshot, and may swing for ever if it is taken whole.
  const damped = isLate && (wanted - present) * stretch.efficiencyStep < 0 ? (present + wanted) / 2 : wanted;
  // What is left of saturation hides attenuation, and would pass for a high efficiency.
  const most = stretch.assumed.mayHideDisagreement ? stretch.assumed.collectionEfficiency : MOST_EFFICIENCY;
  const allowed = max(max(0, present - LONGEST_STEP), min(damped, min(most, present + LONGEST_STEP)));
  stretch.efficiencyStep = allowed - present;
  return allowed == wanted ? 0 : (allowed - wanted) / stretch.shared.scale[EFFICIENCY];
}

/** Scales the cloud of a column's solution as its step of the efficiency demands. */
export function applyTrade(stretch: Stretch, problem: Problem, solution: F64s): void {
  const step = solution[EFFICIENCY] - problem.shared[EFFICIENCY];
  const logRatio = max<f64>(-1, min(problem.cloudPerEfficiency * step, 1));
  addScaled(solution, Math.exp(logRatio) - 1, solution, CLOUD_KNOTS);
  if (abs(step) * stretch.shared.scale[EFFICIENCY] > SHORT_STEP) problem.isSettled = false;
}
