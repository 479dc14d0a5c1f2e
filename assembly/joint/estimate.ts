// Optimal estimation of a stretch of columns by Gauss-Newton sweeps. Each sweep linearises the columns whose
// estimate has moved, smooths the shared unknowns in time, and learns from the residuals how large the errors are.
import { collectedMm } from '../fall/collection';
import { F64s, mark, release } from '../memory';
import { learnErrorSizes, setWeights } from './priors/error-sizes';
import { keepInformation, linearise, stepModes } from './linearise';
import { addScaled, Matrix, zeroMatrix } from './matrix';
import { Problem } from './problem';
import { efficiencyOf } from './aloft/shaft';
import { CLOUD_KNOTS, EFFICIENCY } from './shared';
import { eliminate, substitute } from './smoother';
import { Stretch } from './stretch';
import { applyTrade, efficiencyCorrection, hearWitnesses } from './witnesses';

/** The first finds the offsets and a rough cloud, the second the sizes of the errors, and the third uses those. */
const FEWEST_SWEEPS = 3;
const USUAL_SWEEPS = 5;
const MOST_SWEEPS = 14;
/** A few rough columns may swing for ever, and count for little. */
const UNSETTLED_SHARE = 0.02;
/** Echo goes as a high power of diameter, so a longer step of growth would overshoot. */
const LONGEST_GROWTH_MM = 0.3;
/** Over a step this short, the forward model is as good as linear. */
const SHORT_GROWTH_MM = 0.03;
/**
 * Derivatives taken at a column's own best modes share their noise with its residuals, which biases what all columns
 * share toward more rain. So they are taken at the expected spectra, or as near to those as this from the best.
 */
const MODES_SLACK = 0.2;

export function jointEstimate(
  stretch: Stretch, // address
): void {
  setWeights(stretch);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const marked = mark();
    for (let t = 0; t < stretch.count; t++) refresh(stretch, stretch.problem(t), sweep);
    const solution = eliminate(stretch, sweep == 0);
    substitute(stretch, solution);
    const mayEnd = sweep + 1 >= FEWEST_SWEEPS;
    const isNews = hearWitnesses(stretch, solution.row(stretch.count - 1), mayEnd);
    limitEfficiency(stretch, solution, sweep >= USUAL_SWEEPS);
    for (let t = 0; t < stretch.count; t++) move(stretch, stretch.problem(t), solution.row(t));
    if (sweep > 0) learnErrorSizes(stretch);
    release(marked);

    let unsettled = 0;
    for (let t = 0; t < stretch.count; t++) if (!stretch.problem(t).isSettled) unsettled++;
    if (mayEnd && !isNews && unsettled <= UNSETTLED_SHARE * stretch.count) break;
  }
}

/** The first sweep has no offsets and no cloud yet, so its residuals say nothing of a column's own rain. */
function refresh(stretch: Stretch, problem: Problem, sweep: i32): void {
  if (problem.isSettled && sweep >= FEWEST_SWEEPS) return;
  const marked = mark();
  const linear = linearise(stretch, problem, sweep > 0, false);
  if (sweep > 0) stepModes(problem, linear, MODES_SLACK);
  keepInformation(stretch, problem, linear);
  release(marked);
}

/** Where the efficiency is held back, every other unknown follows it by their covariance. */
function limitEfficiency(stretch: Stretch, solution: Matrix, isLate: bool): void {
  const last = stretch.count - 1;
  const correction = efficiencyCorrection(stretch, solution.row(last), isLate);
  if (correction == 0) return;
  const following = zeroMatrix(stretch.count, stretch.shared.count);
  following.row(last)[EFFICIENCY] = 1;
  substitute(stretch, following);
  const scale = correction / following.row(last)[EFFICIENCY];
  addScaled(solution.values, scale, following.values, stretch.count * solution.stride);
}

/** Takes the shared unknowns toward their solution. */
function move(stretch: Stretch, problem: Problem, solution: F64s): void {
  applyTrade(stretch, problem, solution);
  const share = min(1, LONGEST_GROWTH_MM / growthApartMm(stretch, problem.shared, solution));
  problem.isRunaway = share != 1;
  for (let i = 0; i < stretch.shared.count; i++)
    problem.shared[i] += (i < CLOUD_KNOTS ? share : 1) * (solution[i] - problem.shared[i]);
  if (growthApartMm(stretch, problem.linearisedAt, problem.shared) > SHORT_GROWTH_MM)
    problem.isSettled = false;
}

/** The most that two estimates differ in how much the drops at any height have yet to grow. */
function growthApartMm(stretch: Stretch, first: F64s, second: F64s): f64 {
  let apartMm: f64 = 0;
  let mostMm: f64 = 0;
  for (let knot = 0; knot < CLOUD_KNOTS; knot++) {
    apartMm +=
      collectedMm(efficiencyOf(stretch, second), second[knot] * stretch.shared.knotStepM) -
      collectedMm(efficiencyOf(stretch, first), first[knot] * stretch.shared.knotStepM);
    mostMm = max(mostMm, abs(apartMm));
  }
  return mostMm;
}
