// A receiver that gives half a dB for each true one halves the noise of its echoes too. So the way that roughness falls
// with strength measures the curve of compression at each height, whatever the radome, the cloud and the disdrometer do.
import { allocate, allocateF64s, F64s, mark, release, zeroF64s } from '../../memory';
import { Ceilings, Comparison } from '../../records';
import { LOSS_DEPTHS } from '../compression';
import { Cells, cellsOf, LEVELS } from './cells';
import { backgroundOf } from './likelihood';
import { responseAt, RESPONSES, setResponseLosses } from './responses';
import { Curve, fitCurve } from './trials';

const FEWEST_BANDS = 3;
/** Noise of under this is rounding, or a simulation that has none. */
const LEAST_ROUGHNESS_DB = 0.05;
/** The background is fitted to a sound radar, and then under the last round's ceilings. Two rounds are quick ones. */
const ROUNDS = 4;
const QUICK_ROUNDS = 2;
const LIFTS = 10;
/** The logarithm of the odds that show a ceiling. More is asked where the rain has a texture of its own. */
const LEAST_EVIDENCE = 2.5;
const EVIDENCE_IN_TEXTURE = 15.0;
const MOST_EVIDENCE = 7.0;
/** With under this share of that, no more rounds are made. */
const HOPEFUL_SHARE = 0.35;
/** No receiver follows one of the curves, so this share of any loss is in doubt, and more in such rain. */
const MODEL_ERROR = 0.35;
const MODEL_ERROR_IN_TEXTURE = 0.3;
/** For the same reason the odds between the curves are overstated, and are taken to this power. */
const TEMPERING = 0.25;
/** The bands blur a ceiling's shape, which puts this share of each gate's loss in doubt. */
const SHAPE_ERROR = 0.2;
/** Cloud water comes from the echoes under about this height less those over it, so their errors take opposite signs. */
const CLOUD_BASE_M = 1100.0;
const CLOUD_BASE_DEPTH_M = 300.0;
/** A slight ceiling under this height is usual, and `joint` allows for it. Higher echoes must lose this share of a change. */
const NEAR_M = 400.0;
const LEAST_LOST_SHARE = 0.02;
/** Echoes that pile up this far under the measured ceiling have one of their own, which left too little to measure. */
const PILE_UNDER_DB = 3.0;

/** Writes `ceilings` if the noise shows any, and says whether it does. `piledDbz` has each gate's pile, if it has one. */
export function measureCeilings(input: Comparison, piledDbz: F64s, ceilings: Ceilings): bool {
  const marked = mark();
  const cells = cellsOf(input);
  const curve = changetype<Curve>(allocate(offsetof<Curve>()));
  curve.response = 0;
  curve.chances = allocateF64s(RESPONSES);
  curve.ceilingDbz = allocateF64s(cells.bandCount).fill(Infinity, cells.bandCount);
  curve.spread = allocateF64s(cells.bandCount);
  const sound = backgroundOf(cells, curve.response, curve.ceilingDbz);
  let isClear = false;
  let texture = sound.texture;
  const isNoisy = cells.bandCount >= FEWEST_BANDS && sound.logRoughness > Math.log(LEAST_ROUGHNESS_DB);
  for (let round = 0; isNoisy && round < ROUNDS; round++) {
    const background = round == 0 ? sound : backgroundOf(cells, curve.response, curve.ceilingDbz);
    texture = background.texture;
    const evidence =
      fitCurve(cells, background, round < QUICK_ROUNDS ? 1 : LIFTS, curve) - sound.logLikelihood;
    const needed = min(LEAST_EVIDENCE + EVIDENCE_IN_TEXTURE * texture, MOST_EVIDENCE);
    const matters = mostLostShare(cells, curve) > LEAST_LOST_SHARE;
    isClear = matters && evidence > needed;
    // At first, compression may have passed for texture.
    const isHopeful = round == 0 ? evidence > 0 || texture > 0 : matters && evidence > HOPEFUL_SHARE * needed;
    if (!isHopeful) break;
  }
  if (isClear) {
    setGates(cells, curve, input.gateCount, piledDbz, ceilings);
    setLossTables(curve, MODEL_ERROR + MODEL_ERROR_IN_TEXTURE * min(texture, 1), ceilings);
  }
  release(marked);
  return isClear;
}

/** The error is a share of the loss, and the spread of the curves that fit. */
function setLossTables(curve: Curve, errorShare: f64, ceilings: Ceilings): void {
  const lossDb = ceilings.lossDb;
  const otherDb = allocateF64s(LOSS_DEPTHS);
  const squares = zeroF64s(LOSS_DEPTHS);
  setResponseLosses(curve.response, lossDb, LOSS_DEPTHS);
  let total: f64 = 0;
  for (let response = 0; response < RESPONSES; response++) {
    const weight = Math.pow(curve.chances[response], TEMPERING);
    total += weight;
    setResponseLosses(response, otherDb, LOSS_DEPTHS);
    for (let depth = 0; depth < LOSS_DEPTHS; depth++)
      squares[depth] += weight * (otherDb[depth] - lossDb[depth]) ** 2;
  }
  for (let depth = 0; depth < LOSS_DEPTHS; depth++)
    ceilings.lossErrorDb[depth] = Math.hypot(errorShare * lossDb[depth], sqrt(squares[depth] / total));
}

/** Of the bands over `NEAR_M`, each by the mean of its echoes. */
function mostLostShare(cells: Cells, curve: Curve): f64 {
  let most: f64 = 0;
  for (let band = 0; band < cells.bandCount; band++) {
    const overDb = curve.ceilingDbz[band] - cells.topDbz[band];
    let count: f64 = 0;
    let kept: f64 = 0;
    for (let cell = band * LEVELS; cell < (band + 1) * LEVELS; cell++) {
      count += cells.counts[cell];
      kept += cells.counts[cell] * responseAt(curve.response, overDb + cells.depthDb[cell]);
    }
    if (count > 0 && cells.middleM[band] > NEAR_M) most = max(most, 1 - kept / count);
  }
  return most;
}

/** Between the bands, a ceiling keeps its distance from each gate's strongest echo, which shows its finer shape. */
function setGates(cells: Cells, curve: Curve, ownCount: i32, piledDbz: F64s, ceilings: Ceilings): void {
  const middleM = cells.middleM;
  for (let gate = 0, upper = 1; gate < ceilings.gateCount; gate++) {
    const heightM = ceilings.heightM[gate];
    while (upper < cells.bandCount - 1 && middleM[upper] < heightM) upper++;
    const share = min(max((heightM - middleM[upper - 1]) / (middleM[upper] - middleM[upper - 1]), 0), 1);
    const finerDb = gate < ownCount ? cells.gateTopDbz[gate] - between(cells.topDbz, upper, share) : NaN;
    const ceilingDbz = between(curve.ceilingDbz, upper, share) + (isNaN(finerDb) ? 0 : finerDb);
    const isPiled = gate < ownCount && piledDbz[gate] < ceilingDbz - (isNaN(finerDb) ? 0 : PILE_UNDER_DB);
    ceilings.ceilingDbz[gate] = isPiled ? piledDbz[gate] : ceilingDbz;
    const side = Math.tanh((heightM - CLOUD_BASE_M) / CLOUD_BASE_DEPTH_M);
    ceilings.lossShare[gate] = side * Math.hypot(between(curve.spread, upper, share), SHAPE_ERROR);
  }
}

function between(values: F64s, upper: i32, share: f64): f64 {
  return values[upper - 1] + share * (values[upper] - values[upper - 1]);
}
