// Tries every curve of compression, with every chain of ceilings, against an event's roughness.
import { toDecibels, toLinear } from '../../column/vectors';
import { allocateF64s, F64s, mark, release, zeroF64s } from '../../memory';
import { Cells, LEVELS } from './cells';
import { addRungChances, meanLikelihood, rungDbz, RUNGS, STEP_DB } from './chain';
import { Background, BandFit } from './likelihood';
import { lossExponent, responseAt, RESPONSES } from './responses';

/** The step between the logarithms of the backgrounds that are tried, and what rain of texture 1 adds to it. */
const LIFT = 0.05;
const LIFT_IN_TEXTURE = 0.05;
/** Responses are tabulated at this step of depth. */
const DEPTH_STEP_DB = 0.125;
const DEPTHS = 256;


@unmanaged
export class Curve {
  /** The likeliest, and the chance of each. */
  response: i32;
  chances!: F64s;
  /** For each band: the likely ceiling, and the standard deviation of its loss as a share of that loss. */
  ceilingDbz!: F64s;
  spread!: F64s;
}

/**
 * Writes `curve`, and returns the logarithm of the trials' mean likelihood. Each response is tried with `lifts`
 * backgrounds, most of them rougher than `background`, as a gentle curve has smoothed even the weakest echoes.
 */
export function fitCurve(cells: Cells, background: Background, lifts: i32, curve: Curve): f64 {
  const marked = mark();
  const likelihoods = allocateF64s(cells.bandCount * RUNGS);
  const logs = allocateF64s(RESPONSES * lifts);
  let mostLog = -Infinity;
  for (let trial = 0; trial < RESPONSES * lifts; trial++) {
    logs[trial] = setLikelihoods(cells, background, trial, lifts, likelihoods);
    logs[trial] += Math.log(meanLikelihood(cells, likelihoods));
    mostLog = max(mostLog, logs[trial]);
  }
  let total: f64 = 0;
  curve.chances.fill(0, RESPONSES);
  for (let trial = 0; trial < RESPONSES * lifts; trial++) {
    total += Math.exp(logs[trial] - mostLog);
    curve.chances[trial / lifts] += Math.exp(logs[trial] - mostLog);
  }
  curve.response = 0;
  for (let response = 0; response < RESPONSES; response++) {
    curve.chances[response] /= total;
    if (curve.chances[response] > curve.chances[curve.response]) curve.response = response;
  }

  const chances = zeroF64s(cells.bandCount * RUNGS);
  for (let trial = curve.response * lifts; trial < (curve.response + 1) * lifts; trial++) {
    const logScale = setLikelihoods(cells, background, trial, lifts, likelihoods);
    addRungChances(cells, likelihoods, Math.exp(logScale - mostLog), chances);
  }
  for (let band = 0; band < cells.bandCount; band++) setBand(cells, band, chances.from(band * RUNGS), curve);
  release(marked);
  return mostLog + Math.log(total / RESPONSES);
}

/** Writes those of bands by rungs, each band's scaled to 1 at most, and returns the logarithm of what that took out. */
function setLikelihoods(
  cells: Cells,
  background: Background,
  trial: i32,
  lifts: i32,
  likelihoods: F64s,
): f64 {
  const marked = mark();
  const lift = (LIFT + LIFT_IN_TEXTURE * background.texture) * ((trial % lifts) - lifts / 4);
  const table = allocateF64s(DEPTHS);
  for (let i = 0; i < DEPTHS; i++) table[i] = Math.log(responseAt(trial / lifts, (i + 0.5) * DEPTH_STEP_DB));
  const logResponses = allocateF64s(LEVELS);
  let logScale: f64 = 0;
  for (let band = 0; band < cells.bandCount; band++) {
    const fit = BandFit.of(cells, band, background.logRoughness + lift, background.texture);
    const row = likelihoods.from(band * RUNGS).fill(-Infinity, RUNGS);
    let mostLog = -Infinity;
    for (let rung = 0; rung < RUNGS; rung++) {
      const overDb = rungDbz(cells, rung) - cells.topDbz[band];
      if (overDb < -STEP_DB) continue;
      for (let k = 0; k < LEVELS; k++) {
        const depth = <i32>((overDb + cells.depthDb[band * LEVELS + k]) / DEPTH_STEP_DB);
        logResponses[k] = table[max(0, min(depth, DEPTHS - 1))];
      }
      row[rung] = fit.logLikelihood(logResponses);
      mostLog = max(mostLog, row[rung]);
    }
    for (let rung = 0; rung < RUNGS; rung++) row[rung] = Math.exp(row[rung] - mostLog);
    logScale += mostLog;
  }
  release(marked);
  return logScale;
}

/** Averages the share of a change that the band's strongest echo loses, as small losses go with that. */
function setBand(cells: Cells, band: i32, chances: F64s, curve: Curve): void {
  const topDbz = cells.topDbz[band];
  const exponent = lossExponent(curve.response);
  let total: f64 = 0;
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let rung = 0; rung < RUNGS; rung++) {
    const share = toLinear(exponent * min(0, topDbz - rungDbz(cells, rung)));
    total += chances[rung];
    sum += chances[rung] * share;
    squares += chances[rung] * share * share;
  }
  const mean = sum / total;
  curve.ceilingDbz[band] = topDbz - toDecibels(mean) / exponent;
  curve.spread[band] = sqrt(max(0, squares / total - mean * mean)) / mean;
}
