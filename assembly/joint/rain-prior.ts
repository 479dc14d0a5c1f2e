// What the disdrometer says of the rain aloft before any radar is consulted: at each node, the spectra that
// lie along the fall streak, and how far the truth may be from them.
import { LANES, vadd, vdiv, vload, vmul, vmuladd, vsplat, vstore, vsub } from '../lanes/simd';
import { dot } from '../math/dot';
import { F64s } from '../memory';
import { correctFallSpeeds } from '../rain/drops';
import { exponentials, logarithms } from '../rain/elementary';
import {
  addOuter,
  addRows,
  addScaled,
  bell,
  copyVector,
  Matrix,
  normalize,
  transpose,
  zeroMatrix,
  zeroVector,
} from './matrix';
import { modesPerMoment, momentWeights, spectrumModes } from './modes';
import { MODES, Problem } from './problem';
import { SLOPE_COUNT, slopeSM } from './streaks';

/** Spectra are averaged over this (a standard deviation) at the ground, against counting noise ... */
const AVERAGING_S = 110.0;
/** ... and over more with height, since drops of different sizes fall apart. */
const SORTING_S_M = 0.015;
/** A trace of the mean spectrum everywhere, so that no node is left without drops in a pause of the rain. */
const BACKGROUND = 0.01;
const UNLIKELY_SLOPE = 0.005;

/** Evaporation, coalescence and break-up change the modes with height, over this share of the column's depth. */
const EVOLUTION_DEPTH = 0.7;
/** That change starts from the ground: there, only this share of its variance is left. */
const EVOLUTION_AT_GROUND = 0.07;
/** A streak is no rigid rod: this share of the rain's variance over a few minutes does not keep to it. */
const STRAY_SHARE = 0.05;
const STRAY_TIME_S = 240.0;
const STRAY_DEPTH_M = 1000.0;

/**
 * `spectra` holds `recordCount` complete records of N(D), `offsetS` from the column's time and `intervalS` long.
 * `speedsAreSeaLevel` says that counts were made N(D) with those speeds, and not the ones at the site.
 * `water` and `rainRate` are each class's share at sea level, and `spread` the modes' change with height.
 */
export function jointRainPrior(
  problem: Problem,
  spectra: F64s,
  offsetS: F64s,
  recordCount: i32,
  intervalS: f64,
  diameterMm: F64s,
  water: F64s,
  rainRate: F64s,
  airDensityKgM3: F64s,
  speedsAreSeaLevel: bool,
  slopeProbability: F64s,
  spread: F64s,
): void {
  const nodes = problem.nodeCount;
  const classes = problem.classCount;
  const records = zeroMatrix(recordCount, classes);
  const mean = zeroVector(classes);
  for (let r = 0; r < recordCount; r++) {
    copyVector(spectra.from(r * classes), classes, records.row(r));
    addScaled(mean, 1.0 / recordCount, records.row(r), classes);
  }
  const moments = momentWeights(diameterMm, water, classes);
  const recordMoments = zeroMatrix(MODES, recordCount);
  for (let r = 0; r < recordCount; r++) {
    addScaled(records.row(r), BACKGROUND, mean, classes);
    for (let k = 0; k < MODES; k++) recordMoments.row(k)[r] = dot(moments.row(k), records.row(r), classes);
  }

  // For each slope, the logarithms of the moments along it; over all slopes, each node's weights of the records.
  const alongSlope = zeroMatrix(SLOPE_COUNT, MODES * nodes);
  const nodeWeights = zeroMatrix(nodes, recordCount);
  const weights = zeroVector(recordCount);
  const skirt = zeroVector(recordCount);
  const probability = zeroVector(SLOPE_COUNT);
  for (let s = 0; s < SLOPE_COUNT; s++)
    if (slopeProbability[s] > UNLIKELY_SLOPE) probability[s] = slopeProbability[s];
  normalize(probability, SLOPE_COUNT);
  for (let s = 0; s < SLOPE_COUNT; s++) {
    if (probability[s] == 0) continue;
    for (let node = 0; node < nodes; node++) {
      timeWeights(offsetS, recordCount, intervalS, slopeSM(s), node * problem.stepM, skirt, weights);
      addScaled(nodeWeights.row(node), probability[s], weights, recordCount);
      for (let k = 0; k < MODES; k++)
        alongSlope.row(s)[k * nodes + node] = dot(weights, recordMoments.row(k), recordCount);
    }
    logarithms(alongSlope.row(s), MODES * nodes, 1, alongSlope.row(s));
  }

  problem.water = water;
  problem.spectra = zeroMatrix(nodes, classes);
  problem.rainRate = zeroMatrix(nodes, classes);
  const columnMean = zeroVector(classes);
  const speedUp = zeroVector(classes);
  const groundSpeedUp = zeroVector(classes).fill(1, classes);
  if (!speedsAreSeaLevel) correctFallSpeeds(airDensityKgM3[0], diameterMm, classes, groundSpeedUp);
  for (let node = 0; node < nodes; node++) {
    addRows(problem.spectra.row(node), nodeWeights.row(node), records);
    addScaled(columnMean, 1.0 / nodes, problem.spectra.row(node), classes);
    // It is the flux of drops that a streak keeps: in thinner air they fall faster, and are fewer by as much.
    correctFallSpeeds(airDensityKgM3[node], diameterMm, classes, speedUp.fill(1, classes));
    for (let i = 0; i < classes; i++) {
      problem.spectra.row(node)[i] *= ((1 - BACKGROUND) * groundSpeedUp[i]) / speedUp[i];
      problem.rainRate.row(node)[i] = rainRate[i] * speedUp[i];
    }
  }
  problem.modes = spectrumModes(columnMean, diameterMm, water, classes);

  const toModes = modesPerMoment(columnMean, problem.modes, moments, classes);
  const recordModes = zeroMatrix(recordCount, MODES);
  for (let k = 0; k < MODES; k++) {
    const floor = 2 * BACKGROUND * dot(columnMean, moments.row(k), classes);
    const logs = recordMoments.row(k);
    for (let r = 0; r < recordCount; r++) logs[r] += floor;
    logarithms(logs, recordCount, 1, logs);
    for (let r = 0; r < recordCount; r++) addScaled(recordModes.row(r), logs[r], toModes.row(k), MODES);
  }
  addSlopeDoubt(problem, alongSlope, probability, toModes);
  addVariability(problem, nodeWeights, recordModes, offsetS, intervalS, spread);
}

/** The wide, faint skirt takes over where the streak ends in a gap of the record. */
function timeWeights(
  offsetS: F64s,
  count: i32,
  intervalS: f64,
  slope: f64,
  heightM: f64,
  skirt: F64s,
  out: F64s,
): void {
  const baseS = max(AVERAGING_S, 0.6 * intervalS);
  const perWidth = vsplat(1 / sqrt(baseS * baseS + SORTING_S_M * SORTING_S_M * heightM * heightM));
  const centreS = vsplat(slope * heightM);
  const minusHalf = vsplat(-0.5);
  const faint = vsplat(1e-4);
  const one = vsplat(1);
  for (let r = 0; r < count; r += LANES) {
    const x = vmul(vsub(vload(offsetS, r), centreS), perWidth);
    const square = vmul(x, x);
    vstore(out, r, vmul(minusHalf, square));
    vstore(skirt, r, vdiv(faint, vmuladd(square, square, one)));
  }
  exponentials(out, count);
  for (let r = 0; r < count; r += LANES) vstore(out, r, vadd(vload(out, r), vload(skirt, r)));
  if (count & 1) out[count] = 0;
  normalize(out, count);
}

/** The covariance of the profiles that the possible slopes give. */
function addSlopeDoubt(problem: Problem, alongSlope: Matrix, probability: F64s, toModes: Matrix): void {
  const nodes = problem.nodeCount;
  const mean = zeroVector(MODES * nodes);
  addRows(mean, probability, alongSlope);
  const deviations = zeroMatrix(SLOPE_COUNT, MODES * nodes);
  for (let s = 0; s < SLOPE_COUNT; s++) {
    if (probability[s] == 0) continue;
    const logs = alongSlope.row(s);
    for (let k = 0; k < MODES; k++) {
      for (let mode = 0; mode < MODES; mode++) {
        const deviation = deviations.row(s).from(mode * nodes);
        const share = toModes.row(k)[mode];
        for (let i = 0, at = k * nodes; i < nodes; i++, at++) deviation[i] += share * (logs[at] - mean[at]);
      }
    }
  }
  const weights = zeroVector(SLOPE_COUNT);
  for (let i = 0; i < MODES * nodes; i++) {
    for (let s = 0; s < SLOPE_COUNT; s++) weights[s] = probability[s] * deviations.row(s)[i];
    addRows(problem.priorCovariance.row(i), weights, deviations);
  }
}

/** Counting noise, rain that strays from the streak, and evolution: each a covariance of modes times one of height. */
function addVariability(
  problem: Problem,
  nodeWeights: Matrix,
  recordModes: Matrix,
  offsetS: F64s,
  intervalS: f64,
  spread: F64s,
): void {
  const nodes = problem.nodeCount;
  const noise = differenceCovariance(recordModes, offsetS, 1, true);
  const stray = differenceCovariance(
    recordModes,
    offsetS,
    max(1, <i32>nearest(STRAY_TIME_S / intervalS)),
    false,
  );
  const evolving = zeroVector(nodes);
  const straying = zeroVector(nodes);
  for (let lag = 0; lag < nodes; lag++) {
    // Matérn's correlation of order 3/2: smooth, yet free to bend.
    const x = (sqrt(3.0) * lag) / (EVOLUTION_DEPTH * (nodes - 1));
    evolving[lag] = (1 + x) * Math.exp(-x);
    straying[lag] = STRAY_SHARE * bell((lag * problem.stepM) / STRAY_DEPTH_M);
  }
  const recordWeights = zeroMatrix(recordModes.rows, nodes);
  transpose(nodeWeights, recordWeights);
  const shared = zeroVector(nodes);
  const evolved = zeroVector(nodes);
  const strayed = zeroVector(nodes);
  for (let i = 0; i < nodes; i++) {
    addRows(shared.fill(0, nodes), nodeWeights.row(i), recordWeights);
    for (let j = 0; j < nodes; j++) {
      evolved[j] = evolving[abs(i - j)] - (1 - EVOLUTION_AT_GROUND) * evolving[i] * evolving[j];
      strayed[j] = straying[abs(i - j)];
    }
    for (let a = 0; a < MODES; a++) {
      for (let b = 0; b < MODES; b++) {
        const block = problem.priorCovariance.row(a * nodes + i).from(b * nodes);
        const byNoise = vsplat(noise.row(a)[b]);
        const byStraying = vsplat(stray.row(a)[b]);
        const byEvolution = vsplat(a == b ? spread[a] * spread[a] : 0);
        for (let j = 0; j < nodes; j += LANES) {
          const sum = vmuladd(byEvolution, vload(evolved, j), vload(block, j));
          vstore(block, j, vmuladd(byNoise, vload(shared, j), vmuladd(byStraying, vload(strayed, j), sum)));
        }
      }
    }
  }
}

/**
 * The covariance of a series near the column's time, from its differences at a lag. Second differences
 * remove any trend, and leave the noise of one record.
 */
function differenceCovariance(series: Matrix, offsetS: F64s, lag: i32, second: bool): Matrix {
  const covariance = zeroMatrix(MODES, MODES);
  const difference = zeroVector(MODES);
  const span = second ? 2 * lag : lag;
  let total: f64 = 0;
  for (let r = 0; r + span < series.rows; r++) {
    const weight = bell((offsetS[r] + offsetS[r + span]) / 2 / 450);
    copyVector(series.row(r), MODES, difference);
    addScaled(difference, second ? -2 : -1, series.row(r + lag), MODES);
    if (second) addScaled(difference, 1, series.row(r + span), MODES);
    addOuter(covariance, weight, difference);
    total += weight;
  }
  if (total > 0)
    addScaled(
      covariance.values,
      1 / (total * (second ? 6 : 2)) - 1,
      covariance.values,
      MODES * covariance.stride,
    );
  return covariance;
}
