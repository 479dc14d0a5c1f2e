// What a receiver takes from the echoes under its ceiling, as the mean over the curves that it may have.
import { F64s, mark, release, zeroF64s } from '../memory';
import { Ceilings } from '../records';
import { CURVES, lossDbOf } from './curves';

/** Losses are kept for each whole dB under a gate's strongest echo. Further down there are none. */
export const LOSS_DEPTHS = 25;
/** No receiver follows the model, so this share of any loss is in doubt. */
const MODEL_ERROR = 0.5;
/** The ranks seldom rule out the gentlest curves or the sharpest, and one standard deviation would not reach them. */
const SPREADS = 1.6;
/** Echoes this near a ceiling are left out, more where none are restored, and those whose loss is this uncertain. */
const KNEE_DB = 2.0;
const UNRESTORED_KNEE_DB = 3.0;
const MOST_ERROR_DB = 1.6;
const KNEE_STEP_DB = 0.25;
/** An echo may be this far either side of that limit by its noise alone. */
const NOISE_DB = 1.0;

/** Writes the mean of the curves' losses at each depth, and its error. */
export function setLosses(chances: F64s, ceilings: Ceilings): void {
  const marked = mark();
  const squares = zeroF64s(LOSS_DEPTHS);
  ceilings.lossDb.fill(0, LOSS_DEPTHS);
  let total: f64 = 0;
  for (let curve = 0; curve < CURVES; curve++) total += chances[curve];
  for (let curve = 0; total > 0 && curve < CURVES; curve++) {
    // The strongest echo's own loss may be any, and is never asked for.
    for (let depth = 1; depth < LOSS_DEPTHS - 1; depth++) {
      const lossDb = lossDbOf(curve, depth);
      ceilings.lossDb[depth] += (chances[curve] / total) * lossDb;
      squares[depth] += (chances[curve] / total) * lossDb * lossDb;
    }
  }
  for (let depth = 0; depth < LOSS_DEPTHS; depth++) {
    const meanDb = ceilings.lossDb[depth];
    const spreadDb = sqrt(max(0, squares[depth] - meanDb * meanDb));
    ceilings.lossErrorDb[depth] = Math.hypot(SPREADS * spreadDb, MODEL_ERROR * meanDb);
  }
  release(marked);
}

/** A slight loss grows exponentially with the echo. Past the echoes that showed it, only in a line, lest a stray one blow up. */
export function lossGrowth(exponent: f64): f64 {
  return exponent < 0 ? Math.exp(exponent) : 1 + exponent;
}

function atDepth(table: F64s, depthDb: f64): f64 {
  if (!(depthDb < LOSS_DEPTHS - 1)) return 0;
  const above = <i32>depthDb;
  return table[above] + (depthDb - above) * (table[above + 1] - table[above]);
}

/** Gives a profile's echoes back what they have lost, and sets those that cannot be restored to NaN. */
export function undoCompression(
  ceilings: Ceilings,
  reflectivityDbz: F64s,
  count: i32,
  curveErrorDb: F64s,
  shapeErrorDb: F64s,
): void {
  let leastDepthDb = ceilings.lossDb[1] > 0 ? KNEE_DB : UNRESTORED_KNEE_DB;
  while (atDepth(ceilings.lossErrorDb, leastDepthDb) > MOST_ERROR_DB) leastDepthDb += KNEE_STEP_DB;
  for (let gate = 0; gate < count; gate++) {
    curveErrorDb[gate] = shapeErrorDb[gate] = 0;
    if (gate >= ceilings.gateCount) continue;
    const depthDb = ceilings.ceilingDbz[gate] - reflectivityDbz[gate];
    // To leave out a gate for its own echo would keep just those whose noise is low, so the gates over it decide.
    const aboveDbz = gate + 2 < count ? (reflectivityDbz[gate + 1] + reflectivityDbz[gate + 2]) / 2 : NaN;
    const likelyDepthDb = isNaN(aboveDbz) ? depthDb : ceilings.ceilingDbz[gate] - aboveDbz;
    const isUsable =
      abs(depthDb - leastDepthDb) < NOISE_DB ? likelyDepthDb >= leastDepthDb : depthDb >= leastDepthDb;
    if (!isUsable) {
      reflectivityDbz[gate] = NaN;
      continue;
    }
    const deeperDb = depthDb + ceilings.higherDb[gate];
    const chance = ceilings.higherChance[gate];
    const lossDb = atDepth(ceilings.lossDb, depthDb);
    const sparedDb = lossDb - atDepth(ceilings.lossDb, deeperDb);
    reflectivityDbz[gate] += lossDb - chance * sparedDb;
    shapeErrorDb[gate] = sqrt(chance * (1 - chance)) * sparedDb + ceilings.lossShare[gate] * lossDb;
    curveErrorDb[gate] =
      (1 - chance) * atDepth(ceilings.lossErrorDb, depthDb) +
      chance * atDepth(ceilings.lossErrorDb, deeperDb);
  }
}
