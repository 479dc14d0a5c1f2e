// A ceiling's level from band to band, as a Markov chain over a ladder of levels. It may be flat, rise as one of
// received power does, or wander. Arrays are of bands by rungs.
import { dot } from '../../math/dot';
import { allocateF64s, F64s, mark, release, zeroF64s } from '../../memory';
import { Cells, FAINT_DB } from './cells';

export const STEP_DB = 0.5;
/** From the faintest echo that is used, to where a ceiling takes nothing from the strongest. */
export const RUNGS = 88;

const SHAPES = 4;
/** For each shape: its rise for a tenfold range, the spread of each step, and the chance of a jump to any rung. */
const RISES_DB = memory.data<f64>([0, 10, 20, 10]);
const SPREADS_DB = memory.data<f64>([0.2, 0.6, 0.6, 3.5]);
const JUMPS = memory.data<f64>([0, 0, 0, 0.02]);
const REACH_IN_SPREADS = 3.0;


@inline
export function rungDbz(cells: Cells, rung: i32): f64 {
  return cells.strongestDbz - FAINT_DB + STEP_DB * rung;
}

/** Over all the chains. */
export function meanLikelihood(cells: Cells, likelihoods: F64s): f64 {
  const marked = mark();
  const size = cells.bandCount * RUNGS;
  const below = allocateF64s(size);
  let total: f64 = 0;
  for (let shape = 0; shape < SHAPES; shape++) {
    climb(cells, shape, likelihoods, below);
    for (let i = size - RUNGS; i < size; i++) total += below[i];
  }
  release(marked);
  return total;
}

/** Adds each rung's part of that mean, times `weight`, by the forward-backward algorithm. */
export function addRungChances(cells: Cells, likelihoods: F64s, weight: f64, chances: F64s): void {
  const marked = mark();
  const below = allocateF64s(cells.bandCount * RUNGS);
  const above = allocateF64s(RUNGS);
  const reached = allocateF64s(RUNGS);
  for (let shape = 0; shape < SHAPES; shape++) {
    climb(cells, shape, likelihoods, below);
    above.fill(weight, RUNGS);
    for (let band = cells.bandCount - 1; band >= 0; band--) {
      for (let rung = 0, i = band * RUNGS; rung < RUNGS; rung++, i++) {
        chances[i] += below[i] * above[rung];
        reached[rung] = likelihoods[i] * above[rung];
      }
      if (band > 0) step(cells, shape, band, reached, above, false);
    }
  }
  release(marked);
}

/** Writes the chance of each rung, times the likelihood of its band and those under it. */
function climb(cells: Cells, shape: i32, likelihoods: F64s, below: F64s): void {
  // The lowest band's ceiling is as likely at any rung over the echoes.
  below.fill(1 / (RUNGS - FAINT_DB / STEP_DB) / SHAPES, RUNGS);
  for (let band = 0; band < cells.bandCount; band++) {
    if (band > 0) step(cells, shape, band, below.from((band - 1) * RUNGS), below.from(band * RUNGS), true);
    for (let i = band * RUNGS; i < (band + 1) * RUNGS; i++) below[i] *= likelihoods[i];
  }
}

/** Carries chances up into `band`, or down out of it. A chain that passes the top rung stays on it. */
function step(cells: Cells, shape: i32, band: i32, from: F64s, to: F64s, isUpward: bool): void {
  const marked = mark();
  const decades = Math.log10(cells.middleM[band] / cells.middleM[band - 1]);
  const drift = (changetype<F64s>(RISES_DB)[shape] * decades) / STEP_DB;
  const spread = changetype<F64s>(SPREADS_DB)[shape] / STEP_DB;
  const jump = changetype<F64s>(JUMPS)[shape];
  // Steps reach as far down as up, so that reversing them only changes the drift's sign.
  const reach = <i32>ceil(drift + REACH_IN_SPREADS * spread);
  const count = 2 * reach + 1;
  const weights = allocateF64s(count);
  let totalWeight: f64 = 0;
  for (let i = 0; i < count; i++) {
    const spreads = (i - reach + (isUpward ? drift : -drift)) / spread;
    weights[i] = Math.exp(-0.5 * spreads * spreads);
    totalWeight += weights[i];
  }
  const padded = zeroF64s(RUNGS + 3 * reach);
  let total: f64 = 0;
  for (let rung = 0; rung < RUNGS; rung++) {
    padded[reach + rung] = from[rung];
    total += from[rung];
  }
  if (!isUpward) padded.from(reach + RUNGS).fill(from[RUNGS - 1], reach);
  to.fill((jump * total) / RUNGS, RUNGS);
  const scale = (1 - jump) / totalWeight;
  const end = isUpward ? RUNGS + reach : RUNGS;
  for (let rung = 0; rung < end; rung++)
    to[min(rung, RUNGS - 1)] += scale * dot(weights, padded.from(rung), count);
  release(marked);
}
