// Puts a radar into the problem: its scattering at each node, and its gates as measurements with their errors.
import { valueAt } from '../column/interpolate';
import { RADIANS_PER_DEG } from '../column/vectors';
import { F64s } from '../memory';
import { addScaled, Matrix, zeroMatrix, zeroVector } from './matrix';
import { Problem } from './problem';

/** The tables of scattering have a row for each of these temperatures. */
const FIRST_KNOT_C = 0.0;
const KNOT_STEP_C = 5.0;
const KNOT_COUNT = 9;

/** The noise of one sample before the profile has been looked at, and how many gates that belief is worth. */
const USUAL_NOISE_DB = 0.8;
const USUAL_NOISE_WEIGHT = 4.0;
/** What nodes this far apart cannot follow, however many gates are averaged. */
const GRID_ERROR_DB = 0.05;
const MISMATCH_DEPTH_M = 1000.0;
/** Saturation and the receiver's recovery fade over this height. */
const BLIND_DEPTH_M = 350.0;
/** A Gaussian beam's half-power depth over the standard deviation of its two-way pattern: 4 √ln 2. */
const DEPTH_PER_SD = 3.33;

export function knotCount(): i32 {
  return KNOT_COUNT;
}

export function knotTemperatureC(knot: i32): f64 {
  return FIRST_KNOT_C + KNOT_STEP_C * knot;
}

/**
 * Starts the next radar. Each table is knots by classes; `side` is for a level beam and `below` for a vertical one.
 * `heightM` and `elevationDeg` give the beam's slant (NaN where unknown) over an earth of radius `earthM`, and
 * `gateCount` is 0 for a beam that goes straight up.
 */
export function jointScattering(
  problem: Problem,
  side: F64s,
  below: F64s,
  attenuation: F64s,
  gasDbKm: F64s,
  gasLevelCount: i32,
  cloudDbKmPerGM3: F64s,
  heightM: F64s,
  elevationDeg: F64s,
  gateCount: i32,
  earthM: f64,
  cloudShare: f64,
  attenuationErrorFraction: f64,
): void {
  const index = problem.radarCount++;
  const radar = problem.radar(index);
  radar.cloudShare = cloudShare;
  radar.isCorrected = gateCount > 0;
  radar.pathPerHeight = zeroVector(problem.nodeCount).fill(1, problem.nodeCount);
  radar.gasDbKm = gasAtNodes(gasDbKm, gasLevelCount, problem.nodeCount);
  radar.cloudDbKmPerGM3 = cloudDbKmPerGM3;
  radar.reflectivity = zeroMatrix(problem.nodeCount, problem.classCount);
  radar.attenuation = zeroMatrix(problem.nodeCount, problem.classCount);
  for (let node = 0; node < problem.nodeCount; node++) {
    if (gateCount == 0) {
      addAtTemperature(problem, node, 1, below, radar.reflectivity);
      addAtTemperature(problem, node, 1, attenuation, radar.attenuation);
      continue;
    }
    // Rain's attenuation of a slant beam is already corrected, from its differential phase. That of gas and cloud is not.
    const nodeM = max(node, 1) * problem.stepM;
    const rayM = max(nodeM, heightM[0]);
    const slantDeg = valueAt(heightM, elevationDeg, gateCount, rayM, Infinity);
    const sine = isNaN(slantDeg) ? 0 : Math.sin(slantDeg * RADIANS_PER_DEG);
    const rangeM = sqrt(earthM * earthM * sine * sine + rayM * (2 * earthM + rayM)) - earthM * sine;
    radar.pathPerHeight[node] = isNaN(slantDeg) ? 0 : rangeM / nodeM;
    // A spheroid's echo goes from its side view to its view from below as the square of the sine.
    addAtTemperature(problem, node, 1 - sine * sine, side, radar.reflectivity);
    addAtTemperature(problem, node, sine * sine, below, radar.reflectivity);
  }
  problem.setVariance(problem.attenuationIndex(index), attenuationErrorFraction);
}

/**
 * Adds the latest radar's gates from `bottomM` to `topM`, averaged around each node, and returns the height of
 * the highest one used. The radar reads `offsetDb` too high, within `offsetErrorDb`. `mismatchDb` is how far the
 * rain that it sees differs from the column's, and `blindDb` what it may lose close to the ground.
 */
export function jointMeasurements(
  problem: Problem,
  heightM: F64s,
  reflectivityDbz: F64s,
  sampleCount: F64s,
  gateCount: i32,
  bottomM: f64,
  topM: f64,
  resolutionM: f64,
  isReference: bool,
  offsetDb: f64,
  offsetErrorDb: f64,
  mismatchDb: f64,
  blindDb: f64,
): f64 {
  const index = problem.radarCount - 1;
  const radar = problem.radar(index);
  radar.isReference = isReference;
  radar.firstRow = problem.rowCount;
  problem.priorMean[problem.offsetIndex(index)] = offsetDb;
  problem.setVariance(problem.offsetIndex(index), offsetErrorDb);

  let gate = 0;
  while (gate < gateCount && heightM[gate] < bottomM) gate++;
  let end = gate;
  while (end < gateCount && heightM[end] <= topM) end++;
  const gateVariance = noiseVariance(reflectivityDbz.from(gate), sampleCount.from(gate), end - gate);
  // Three points that integrate a Gaussian exactly up to the fifth degree.
  const flankM = (sqrt(3.0) * resolutionM) / DEPTH_PER_SD;

  const rowHeightM = zeroVector(problem.nodeCount);
  let highestM: f64 = NaN;
  for (let node = 0; node < problem.nodeCount; node++) {
    const row = problem.rowCount;
    const sampling = problem.sampling.row(row);
    let sumDbz: f64 = 0;
    let used = 0;
    for (; gate < end && heightM[gate] < (node + 0.5) * problem.stepM; gate++) {
      if (!isFinite(reflectivityDbz[gate])) continue;
      highestM = heightM[gate];
      problem.addSample(sampling, highestM - flankM, 1.0 / 6);
      problem.addSample(sampling, highestM, 2.0 / 3);
      problem.addSample(sampling, highestM + flankM, 1.0 / 6);
      sumDbz += reflectivityDbz[gate];
      used++;
    }
    if (used == 0) continue;
    addScaled(sampling, 1.0 / used - 1, sampling, problem.nodeCount);
    problem.measuredDbz[row] = sumDbz / used;
    rowHeightM[row - radar.firstRow] = node * problem.stepM;
    const covariance = problem.noiseCovariance.row(row);
    for (let other = radar.firstRow; other <= row && isReference; other++) {
      const hereM = node * problem.stepM;
      const thereM = rowHeightM[other - radar.firstRow];
      const blind = blindDb * blindDb * Math.exp(-(hereM + thereM) / BLIND_DEPTH_M);
      covariance[other] = (mismatchDb * mismatchDb + blind) * Math.exp((thereM - hereM) / MISMATCH_DEPTH_M);
      problem.noiseCovariance.row(other)[row] = covariance[other];
    }
    covariance[row] += gateVariance / used + GRID_ERROR_DB * GRID_ERROR_DB;
    problem.rowCount++;
  }
  radar.rowCount = problem.rowCount - radar.firstRow;
  return highestM;
}

/** From a few levels over the same heights: absorption by gas falls off about exponentially. */
function gasAtNodes(levels: F64s, levelCount: i32, nodeCount: i32): F64s {
  const nodes = zeroVector(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const position = <f64>(node * (levelCount - 1)) / (nodeCount - 1);
    const below = min(<i32>position, levelCount - 2);
    nodes[node] = levels[below] * Math.exp((position - below) * Math.log(levels[below + 1] / levels[below]));
  }
  return nodes;
}

/** A gate's noise, from the roughness of the profile itself: white noise gives second differences six times its variance. */
function noiseVariance(dbz: F64s, sampleCount: F64s, count: i32): f64 {
  let samples: f64 = 1;
  for (let i = 0; i < count; i++) if (sampleCount[i] > samples) samples = sampleCount[i];
  let sum = (USUAL_NOISE_WEIGHT * USUAL_NOISE_DB * USUAL_NOISE_DB) / samples;
  let weight = USUAL_NOISE_WEIGHT;
  for (let i = 2; i < count; i++) {
    const difference = dbz[i] - 2 * dbz[i - 1] + dbz[i - 2];
    if (!isFinite(difference)) continue;
    sum += (difference * difference) / 6;
    weight += 1;
  }
  return sum / weight;
}

function addAtTemperature(problem: Problem, node: i32, scale: f64, table: F64s, out: Matrix): void {
  const position = max(0, min((problem.temperatureC[node] - FIRST_KNOT_C) / KNOT_STEP_C, KNOT_COUNT - 1.0));
  const knot = min(<i32>position, KNOT_COUNT - 2);
  const colder = table.from(knot * problem.classCount);
  const warmer = colder.from(problem.classCount);
  const row = out.row(node);
  for (let i = 0; i < problem.classCount; i++)
    row[i] += scale * (colder[i] + (position - knot) * (warmer[i] - colder[i]));
}
