// The curves of compression that a receiver may have, and how likely each is. In Rapp's model of an amplifier, an
// echo that would be u dB over the ceiling reads -(10 / s) log10(1 + 10^(-s u / 10)) dB over it, and s is the
// sharpness of the knee.
import { toDecibels, toLinear } from '../column/vectors';
import { F64s, mark, release, zeroF64s } from '../memory';
import { Ranks, RANKS, strongerShare } from './ranks';
import { Rise } from './rise';

/** The curves that are tried: sharpness from 1 to 11, and the strongest echo from 9 dB under the ceiling to 27 over. */
const SHARPNESSES = 6;
const SHARPNESS_RATIO = 1.6;
const DRIVES = 25;
const LEAST_DRIVE_DB = -9.0;
const DRIVE_STEP_DB = 1.5;
export const CURVES = SHARPNESSES * DRIVES;
/** A sound radar's dB for each predicted one, and the error of its logarithm. A wet radome takes it down to 0.6. */
const USUAL_SLOPE = 0.87;
const SLOPE_ERROR = 0.22;
/** What the radome and the cloud add to the span of the ranks, which tells in steady rain. */
const OTHER_SPAN_DB = 3.0;
/** The error of the step between two ranks: a share of it, more for few samples between them, and noise. */
const STEP_ERROR = 0.2;
const SAMPLES_ALIKE = 2.0;
const STEP_NOISE_DB = 0.1;
/** The scatter of a sound radar's rise. Cloud in the low gates lowers it, by about this much. */
const RISE_SCATTER_DB_KM = 0.5;
const LOW_CLOUD_DB_KM = 2.0;
/** The chance of a rise that no curve explains, as under a ceiling of another shape. */
const UNEXPLAINED_RISE = 0.02;

function sharpnessOf(curve: i32): f64 {
  return Math.pow(SHARPNESS_RATIO, curve / DRIVES);
}

function driveOf(curve: i32): f64 {
  return LEAST_DRIVE_DB + DRIVE_STEP_DB * (curve % DRIVES);
}

function readingDb(driveDb: f64, sharpness: f64): f64 {
  return -toDecibels(1 + toLinear(-sharpness * driveDb)) / sharpness;
}

/** The share of any small change that is lost, where echoes read `depthDb` under the strongest. */
function lostShare(curve: i32, depthDb: f64): f64 {
  const sharpness = sharpnessOf(curve);
  return toLinear(sharpness * (readingDb(driveOf(curve), sharpness) - depthDb));
}

export function lossDbOf(curve: i32, depthDb: f64): f64 {
  return -toDecibels(1 - lostShare(curve, depthDb)) / sharpnessOf(curve);
}

/** Adds to `chances` how likely each curve is to have made one gate's ranks of the predicted ones. */
export function addChances(ranks: Ranks, chances: F64s): void {
  const marked = mark();
  const own = zeroF64s(CURVES);
  const otherSlope =
    OTHER_SPAN_DB / max(ranks.predictedDbz[0] - ranks.predictedDbz[RANKS - 1], STEP_NOISE_DB);
  let total: f64 = 0;
  for (let curve = 0; curve < CURVES; curve++) {
    // Gauss-Hermite quadrature over the slope.
    for (let point = -1; point <= 1; point++) {
      const slope = USUAL_SLOPE * Math.exp(point * sqrt(3.0) * SLOPE_ERROR);
      own[curve] += (point == 0 ? 4.0 : 1.0) * likelihood(ranks, curve, Math.hypot(slope, otherSlope));
    }
    total += own[curve];
  }
  for (let curve = 0; total > 0 && curve < CURVES; curve++) chances[curve] += own[curve] / total;
  release(marked);
}

function likelihood(ranks: Ranks, curve: i32, slope: f64): f64 {
  const sharpness = sharpnessOf(curve);
  let chiSquare: f64 = 0;
  let aboveDb = readingDb(driveOf(curve), sharpness);
  for (let k = 1; k < RANKS; k++) {
    const driveDb = driveOf(curve) - slope * (ranks.predictedDbz[0] - ranks.predictedDbz[k]);
    const belowDb = readingDb(driveDb, sharpness);
    const seenDb = ranks.seenDbz[k - 1] - ranks.seenDbz[k];
    const miss = Math.log((seenDb + STEP_NOISE_DB) / (aboveDb - belowDb + STEP_NOISE_DB));
    const between = ranks.sampleCount * (strongerShare(k) - strongerShare(k - 1));
    chiSquare += (miss * miss) / (STEP_ERROR * STEP_ERROR + SAMPLES_ALIKE / between);
    aboveDb = belowDb;
  }
  return Math.exp(-chiSquare / 2);
}

/**
 * Weighs the curves by the rise of echoes that lie `depthDb` under the strongest: under a flat ceiling they lose a
 * share of their fade. A rise of more than all of it is of a ceiling that rises, and says nothing of its knee.
 */
export function weighByRise(rise: Rise, depthDb: f64, chances: F64s): void {
  for (let curve = 0; rise.dbKm < rise.fadeDbKm + RISE_SCATTER_DB_KM && curve < CURVES; curve++) {
    const expectedDbKm = lostShare(curve, depthDb) * rise.fadeDbKm;
    const errorDbKm = Math.hypot(rise.errorDbKm, RISE_SCATTER_DB_KM);
    const missDbKm = rise.dbKm - expectedDbKm;
    const logChance = missDbKm > 0 ? -0.5 * (missDbKm / errorDbKm) ** 2 : missDbKm / LOW_CLOUD_DB_KM;
    chances[curve] *= UNEXPLAINED_RISE + Math.exp(logChance);
  }
}
