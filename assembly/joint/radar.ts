// Puts a radar into the latest column: its path through the nodes, and its gates as measurements with their errors.
import { valueAt } from '../column/interpolate';
import { RADIANS_PER_DEG } from '../column/vectors';
import { EFFECTIVE_EARTH_RADIUS_M } from '../constants';
import { countUnder, countUpTo } from '../math/search';
import { F64s, mark, release } from '../memory';
import { JointRadar } from '../records';
import { addScaled, zeroVector } from './matrix';
import { Measurements, Problem, Radar } from './problem';
import { nearness } from './shared';
import { Stretch } from './stretch';

/** The noise of one sample before the profile has been looked at, and how many gates that belief is worth. */
const USUAL_NOISE_DB = 0.8;
const USUAL_NOISE_M_S = 0.2;
const USUAL_NOISE_WEIGHT = 4.0;
/** What nodes this far apart cannot follow, however many gates are averaged. */
const GRID_ERROR_DB = 0.07;
const GRID_ERROR_M_S = 0.03;
/** The wind hides finer structure, so velocities are averaged over this many nodes. */
const NODES_PER_VELOCITY = 2;
/** Rain falls at 2 to 8 m/s, so the branch nearest this is right wherever the Nyquist velocity is over 3 m/s. */
const RAIN_SPEED_M_S = 5.0;
const SLOWEST_RAIN_M_S = 1.0;
/** A Gaussian beam's half-power depth over the standard deviation of its two-way pattern: 4 √ln 2. */
const DEPTH_PER_SD = 3.33;

/** Only the input's tables are kept. */
export function jointRadar(
  stretch: Stretch, // address
  input: JointRadar,
): void {
  const marked = mark();
  const problem = stretch.problem(stretch.count - 1);
  const radar = problem.radar(problem.radarCount++);
  radar.slot = input.slot;
  if (input.isReference) stretch.referenceSlot = input.slot;
  else stretch.shared.setCloudRadar(input.slot);
  stretch.shared.widenNearLoss(input.slot, input.nearLossDb);
  radar.isSlant = input.isSlant;
  radar.hasRemnants = input.hasRemnants;
  radar.sideEcho = input.sideEcho;
  radar.belowEcho = input.belowEcho;
  radar.attenuation = input.attenuation;
  radar.mismatchDb = input.mismatchDb;
  radar.blindDb = input.blindDb;
  setGas(input, problem.nodeCount, radar);
  for (let node = 0; node < problem.nodeCount; node++)
    radar.cloudDbKmPerGM3[node] = input.cloudShare * input.cloudDbKmPerGM3[node];
  if (input.isSlant) setSlant(problem, input, radar);

  bin(problem, input, input.reflectivityDbz, 1, USUAL_NOISE_DB, GRID_ERROR_DB, radar.reflectivityDbz);
  const speedMS = unfolded(input);
  bin(problem, input, speedMS, NODES_PER_VELOCITY, USUAL_NOISE_M_S, GRID_ERROR_M_S, radar.speedMS);
  release(marked);
}

function setGas(input: JointRadar, nodeCount: i32, radar: Radar): void {
  for (let node = 0; node < nodeCount; node++) {
    const position = <f64>(node * (input.gasLevelCount - 1)) / (nodeCount - 1);
    const below = min(<i32>position, input.gasLevelCount - 2);
    const levels = input.gasDbKm.from(below);
    radar.gasDbKm[node] = gasBetween(levels, position - below);
    const drierDbKm = gasBetween(levels.from(input.gasLevelCount), position - below);
    radar.gasDbKmPerPercent[node] = (radar.gasDbKm[node] - drierDbKm) / (100 - input.drierPercent);
  }
}

/** Absorption by gas falls off about exponentially with height. */
function gasBetween(levels: F64s, fraction: f64): f64 {
  return levels[0] * Math.exp(fraction * Math.log(levels[1] / levels[0]));
}

function setSlant(problem: Problem, input: JointRadar, radar: Radar): void {
  // It only sets the length of a path through gas, so the standard atmosphere's is near enough.
  const earthM = EFFECTIVE_EARTH_RADIUS_M;
  for (let node = 0; node < problem.nodeCount; node++) {
    const nodeM = max(node, 1) * problem.stepM;
    const rayM = max(nodeM, input.heightM[0]);
    const slantDeg = valueAt(input.heightM, input.elevationDeg, input.gateCount, rayM, Infinity);
    const sine = isNaN(slantDeg) ? 0 : Math.sin(slantDeg * RADIANS_PER_DEG);
    const rangeM = sqrt(earthM * earthM * sine * sine + rayM * (2 * earthM + rayM)) - earthM * sine;
    radar.pathPerHeight[node] = isNaN(slantDeg) ? 0 : rangeM / nodeM;
    // A spheroid's echo goes from its side view to its view from below as the square of the sine.
    radar.belowShare[node] = sine * sine;
  }
}

/**
 * Downward speeds. Each gate takes the branch nearest the mean of those under it, and the profile as a whole the
 * branch nearest rain. A gate that falls too slowly for rain is clutter, or of a file with the wrong sign.
 */
function unfolded(input: JointRadar): F64s {
  const speedMS = zeroVector(input.gateCount).fill(NaN, input.gateCount);
  const intervalMS = input.nyquistMS > 0 ? 2 * input.nyquistMS : 1e3;
  let sumMS: f64 = 0;
  let count = 0;
  for (let gate = 0; input.hasVelocity && gate < input.gateCount; gate++) {
    const foldedMS = -input.velocityMS[gate];
    if (input.heightM[gate] < input.bottomM || input.heightM[gate] > input.topM) continue;
    if (!isFinite(foldedMS + input.reflectivityDbz[gate])) continue;
    const nearMS = count > 0 ? sumMS / count : foldedMS;
    speedMS[gate] = foldedMS + intervalMS * nearest((nearMS - foldedMS) / intervalMS);
    sumMS += speedMS[gate];
    count++;
  }
  const shiftMS = intervalMS * nearest((RAIN_SPEED_M_S - sumMS / count) / intervalMS);
  for (let gate = 0; gate < input.gateCount; gate++)
    speedMS[gate] = speedMS[gate] + shiftMS > SLOWEST_RAIN_M_S ? speedMS[gate] + shiftMS : NaN;
  return speedMS;
}

/** Averages the used gates around every `span` nodes. */
function bin(
  problem: Problem,
  input: JointRadar,
  values: F64s,
  span: i32,
  usualNoise: f64,
  gridError: f64,
  bins: Measurements,
): void {
  const heightM = input.heightM;
  let gate = countUnder(heightM, input.gateCount, input.bottomM);
  const end = max(gate, countUpTo(heightM, input.gateCount, input.topM));
  const gateVariance = noiseVariance(values.from(gate), input.sampleCount.from(gate), end - gate, usualNoise);
  // Three points that integrate a Gaussian exactly up to the fifth degree.
  const flankM = (sqrt(3.0) * input.resolutionM) / DEPTH_PER_SD;

  bins.firstRow = problem.rowCount;
  for (let node = 0; node < problem.nodeCount; node += span) {
    const sampling = bins.sampling.row(bins.count);
    let sum: f64 = 0;
    let near: f64 = 0;
    let curveDb: f64 = 0;
    let shapeDb: f64 = 0;
    let used = 0;
    for (; gate < end && heightM[gate] < (node + span - 0.5) * problem.stepM; gate++) {
      if (!isFinite(values[gate])) continue;
      problem.addSample(sampling, heightM[gate] - flankM, 1.0 / 6);
      problem.addSample(sampling, heightM[gate], 2.0 / 3);
      problem.addSample(sampling, heightM[gate] + flankM, 1.0 / 6);
      sum += values[gate];
      near += input.isSlant ? 0 : nearness(heightM[gate]);
      used++;
      if (!input.hasRemnants) continue;
      curveDb += input.curveErrorDb[gate];
      shapeDb += input.shapeErrorDb[gate];
    }
    if (used == 0) continue;
    addScaled(sampling, 1.0 / used - 1, sampling, problem.nodeCount);
    bins.values[bins.count] = sum / used;
    bins.variances[bins.count] = gateVariance / used + gridError * gridError;
    bins.nearness[bins.count] = near / used;
    bins.curveErrorDb[bins.count] = curveDb / used;
    bins.shapeErrorDb[bins.count] = shapeDb / used;
    bins.nodes[bins.count++] = node;
  }
  problem.rowCount += bins.count;
}

/** A gate's noise, from the roughness of the profile itself: white noise gives second differences six times its variance. */
function noiseVariance(values: F64s, sampleCount: F64s, count: i32, usualNoise: f64): f64 {
  let samples: f64 = 1;
  for (let i = 0; i < count; i++) if (sampleCount[i] > samples) samples = sampleCount[i];
  let sum = (USUAL_NOISE_WEIGHT * usualNoise * usualNoise) / samples;
  let weight = USUAL_NOISE_WEIGHT;
  for (let i = 2; i < count; i++) {
    const difference = values[i] - 2 * values[i - 1] + values[i - 2];
    if (!isFinite(difference)) continue;
    sum += (difference * difference) / 6;
    weight += 1;
  }
  return sum / weight;
}
