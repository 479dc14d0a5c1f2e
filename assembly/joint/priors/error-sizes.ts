// How large a stretch's errors are, as its own residuals show. No truth is needed for this.
import { F64s } from '../../memory';
import { poolOffsets } from '../results/calibration';
import { zeroVector } from '../matrix';
import { FAST_SHARE } from './rain';
import { OfRadar, radarIndex } from '../shared';
import { Stretch } from '../stretch';

/** The errors of columns this close in time are much the same, since they share a streak's spectra or an updraught. */
const REPEAT_S = 120.0;
/** A column's errors are judged from the residuals within this of it. */
const NEIGHBOURHOOD_S = 900.0;
/** Smooth profiles do not show that the errors which no fit can reveal are small too. */
const LEAST_VARIANCE_FACTOR = 0.5;
/** The least change of a cloud radar's level from one column to the next. */
const LEAST_DRIFT_DB = 0.3;
/** Three standard deviations: no one column counts for more. */
const MOST_CHI_SQUARE = 9.0;

/** Each column counts for one over the sum of its errors' correlations with all the columns'. */
export function setWeights(stretch: Stretch): void {
  const repeats = zeroVector(stretch.count).fill(1, stretch.count);
  let earlier: f64 = 0;
  let later: f64 = 0;
  for (let t = 1, back = stretch.count - 2; t < stretch.count; t++, back--) {
    earlier = (1 + earlier) * Math.exp(-gapBeforeS(stretch, t) / REPEAT_S);
    later = (1 + later) * Math.exp(-gapBeforeS(stretch, back + 1) / REPEAT_S);
    repeats[t] += earlier;
    repeats[back] += later;
  }
  for (let t = 0; t < stretch.count; t++) stretch.problem(t).weight = 1 / repeats[t];
}

function gapBeforeS(stretch: Stretch, t: i32): f64 {
  return stretch.problem(t).column.timeS - stretch.problem(t - 1).column.timeS;
}

export function learnErrorSizes(stretch: Stretch): void {
  const factor = varianceFactor(stretch);
  learnDrifts(stretch);
  learnFromNeighbours(stretch, factor);
  if (stretch.isRainOpen || !stretch.assumed.evaporates) openEvolution(stretch, factor);
}

/** The mean chi-square, as in any least-squares adjustment: quiet rain and quiet radars give less than one. */
function varianceFactor(stretch: Stretch): f64 {
  let sum: f64 = 1;
  for (let t = 0; t < stretch.count; t++)
    sum += stretch.problem(t).chiSquare < 1 ? stretch.problem(t).chiSquare : 1;
  return max(LEAST_VARIANCE_FACTOR, sum / (stretch.count + 1));
}

/**
 * Rain that the physics does not describe may change with height by the whole of the assumed spreads. Only with a
 * reference radar does a good fit show that it changes less.
 */
function openEvolution(stretch: Stretch, factor: f64): void {
  const variance = stretch.referenceSlot < 0 ? 1 : factor;
  const share = sqrt(variance - FAST_SHARE * FAST_SHARE);
  if (abs(share - stretch.shared.evolutionShare) < 0.1 * share) return;
  stretch.shared.setEvolution(stretch.assumed, share);
  for (let t = 0; t < stretch.count; t++) stretch.problem(t).isSettled = false;
}

/** Each column's own view of each radar's offset scatters by its error, and by the radar's drift. */
function learnDrifts(stretch: Stretch): void {
  const size = stretch.shared.count;
  const offsetDb = zeroVector(stretch.count);
  const varianceDb2 = zeroVector(stretch.count);
  const pooled = zeroVector(3);
  for (let slot = 0; slot < stretch.assumed.radarCount; slot++) {
    const index = radarIndex(slot, OfRadar.Offset);
    const scale = stretch.shared.scale[index];
    let count = 0;
    for (let t = 0; t < stretch.count; t++) {
      const information = stretch.problem(t).information.row(index);
      if (information[index] == 0) continue;
      offsetDb[count] = (scale * information[size]) / information[index];
      varianceDb2[count++] = max(0, (scale * scale) / information[index] - stretch.problem(t).driftDb2[slot]);
    }
    if (count < 3) continue;
    poolOffsets(
      offsetDb,
      varianceDb2,
      count,
      slot == stretch.referenceSlot ? stretch.assumed.leastDriftDb : LEAST_DRIFT_DB,
      pooled,
    );
    stretch.driftDb2[slot] = pooled[2];
  }
}

/** The vertical wind's strength, and whether the columns scatter about the smoothed cloud as their errors allow. */
function learnFromNeighbours(stretch: Stretch, factor: f64): void {
  const least = stretch.assumed.airMotionMS * stretch.assumed.airMotionMS;
  const winds = zeroVector(stretch.count);
  const misses = zeroVector(stretch.count);
  for (let t = 0; t < stretch.count; t++) {
    winds[t] = stretch.problem(t).windExcess;
    misses[t] = min(stretch.problem(t).cloudChiSquare, MOST_CHI_SQUARE);
  }
  for (let t = 0; t < stretch.count; t++) {
    const problem = stretch.problem(t);
    // A column in a draught of its own is judged by that.
    if (isFinite(winds[t])) problem.windVariance = max(least, max(meanNear(stretch, winds, t), winds[t] / 3));
    if (isFinite(misses[t])) problem.unrest = max(factor, meanNear(stretch, misses, t));
  }
}

/** Of the values that are not missing. */
function meanNear(stretch: Stretch, values: F64s, t: i32): f64 {
  const timeS = stretch.problem(t).column.timeS;
  let near = t;
  while (near > 0 && stretch.problem(near - 1).column.timeS >= timeS - NEIGHBOURHOOD_S) near--;
  let sum: f64 = 0;
  let count = 0;
  for (; near < stretch.count && stretch.problem(near).column.timeS <= timeS + NEIGHBOURHOOD_S; near++) {
    if (!isFinite(values[near])) continue;
    sum += values[near];
    count++;
  }
  return sum / count;
}
