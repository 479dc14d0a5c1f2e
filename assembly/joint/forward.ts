// What the radars would measure of a column, and the derivatives of that:
//   Z(h) = 10 log10 Σ z(D, T) N(D, h) + offset - losses at the antenna - 2 ∫ (Σ a(D, T) N(D, h) + B(T) LWC + gas) dh
//   V(h) = Σ v(D, h) z(D, T) N(D, h) / Σ z(D, T) N(D, h) + pointing
import { LANES, vadd, vgather, vload, vmul, vmuladd, vsplat, vstore, vsub } from '../lanes/simd';
import { dot } from '../math/dot';
import { F64s, mark, release } from '../memory';
import { climb, Drops, groundDrops, leverSums } from './aloft/drops';
import { CLOUD_LOSS, DB_PER_NEPER, ECHO, GAS_LOSS, RAIN_LOSS, SPEED } from './jacobian';
import { Matrix, zeroMatrix, zeroVector } from './matrix';
import { Measurements, Problem, Radar } from './problem';
import { LEVERS, Shaft } from './aloft/shaft';
import { GAS, OfRadar, radarIndex } from './shared';
import { Stretch } from './stretch';
import { knotPosition, SIZE_COUNT, SIZE_STEP_MM } from './tables';

/** An echo this faint, in mm⁶/m³, stands for none. */
const FAINTEST_ECHO = 1e-6;
const WATER_G_PER_MM3 = (1e-3 * Math.PI) / 6;
const MM_H_PER_G_M2_S = 3.6;

/**
 * Writes measured less modelled values, the terms of their Jacobian, and in `bulk`, nodes by twice the levers, rain
 * water and then rain rate with their derivatives.
 */
export function simulateRadars(
  stretch: Stretch,
  problem: Problem,
  shaft: Shaft,
  residuals: F64s,
  jacobian: Matrix,
  bulk: Matrix,
): void {
  const marked = mark();
  const nodes = problem.nodeCount;
  const drops = groundDrops(stretch, problem);
  const values = zeroVector(drops.stride);
  const slopes = zeroVector(drops.stride);
  const echoDbz = zeroMatrix(problem.radarCount, nodes);
  const speedMS = zeroMatrix(problem.radarCount, nodes);
  for (let node = 0; node < nodes; node++) {
    climb(stretch, problem, shaft, node, drops);
    const knot = knotPosition(problem.column.temperatureC[node]);
    for (let index = 0; index < problem.radarCount; index++) {
      const radar = problem.radar(index);
      const terms = jacobian.row(index * nodes + node);
      // Rain's attenuation of a slant beam is already corrected, from its differential phase.
      if (!radar.isSlant) rainLoss(drops, radar, knot, values, slopes, terms.from(RAIN_LOSS));
      const echo = rainEcho(drops, radar, node, knot, values, slopes, terms.from(ECHO));
      echoDbz.row(index)[node] = DB_PER_NEPER * Math.log(echo);
      if (radar.speedMS.count > 0)
        speedMS.row(index)[node] = meanSpeed(drops, echo, values, slopes, terms.from(SPEED));
    }
    if (bulk.rows > 0) bulkRain(drops, values, slopes, bulk.row(node));
  }
  for (let index = 0; index < problem.radarCount; index++) {
    const radar = problem.radar(index);
    addPathLoss(stretch, problem, shaft, index, echoDbz.row(index), jacobian);
    addInstrument(stretch, problem, radar, echoDbz.row(index), speedMS.row(index));
    subtract(radar.reflectivityDbz, echoDbz.row(index), nodes, residuals);
    const nearLossDb = stretch.shared.valueOf(problem.shared, radarIndex(radar.slot, OfRadar.NearLoss));
    const bins = radar.reflectivityDbz;
    for (let i = 0; i < bins.count; i++) residuals[bins.firstRow + i] += bins.nearness[i] * nearLossDb;
    subtract(radar.speedMS, speedMS.row(index), nodes, residuals);
  }
  release(marked);
}

/** Adds `share` of a table's value for each class, and of its slope. */
function lookUp(drops: Drops, table: F64s, knot: f64, share: f64, values: F64s, slopes: F64s): void {
  const colder = table.from(<i32>knot * SIZE_COUNT);
  const warmer = colder.from(SIZE_COUNT);
  const warmth = share * (knot - floor(knot));
  const ofWarmer = vsplat(warmth);
  const ofColder = vsplat(share - warmth);
  const perStep = vsplat(1 / SIZE_STEP_MM);
  const sizes = drops.size;
  const fractions = drops.sizeFraction;
  let i = 0;
  do {
    const smaller = vmuladd(ofColder, vgather(colder, sizes, i), vmul(ofWarmer, vgather(warmer, sizes, i)));
    const warmerLarger = vmul(ofWarmer, vgather(warmer.from(1), sizes, i));
    const gain = vsub(vmuladd(ofColder, vgather(colder.from(1), sizes, i), warmerLarger), smaller);
    vstore(values, i, vadd(vload(values, i), vmuladd(vload(fractions, i), gain, smaller)));
    vstore(slopes, i, vmuladd(gain, perStep, vload(slopes, i)));
  } while ((i += LANES) < drops.stride);
}

/** From values for each mm³ of the drops to each class's share. */
function timesVolume(drops: Drops, values: F64s, slopes: F64s): void {
  let i = 0;
  do {
    const value = vload(values, i);
    const volume = vload(drops.volume, i);
    vstore(slopes, i, vmul(volume, vmuladd(value, vload(drops.volumeSlope, i), vload(slopes, i))));
    vstore(values, i, vmul(volume, value));
  } while ((i += LANES) < drops.stride);
}

function rainLoss(drops: Drops, radar: Radar, knot: f64, values: F64s, slopes: F64s, terms: F64s): void {
  lookUp(drops, radar.attenuation, knot, 1, values.fill(0, drops.stride), slopes.fill(0, drops.stride));
  timesVolume(drops, values, slopes);
  leverSums(drops, values, slopes, terms);
}

/** Returns the reflectivity, and leaves each class's share of it in `values`. */
function rainEcho(
  drops: Drops,
  radar: Radar,
  node: i32,
  knot: f64,
  values: F64s,
  slopes: F64s,
  terms: F64s,
): f64 {
  const below = radar.belowShare[node];
  lookUp(drops, radar.belowEcho, knot, below, values.fill(0, drops.stride), slopes.fill(0, drops.stride));
  if (below < 1) lookUp(drops, radar.sideEcho, knot, 1 - below, values, slopes);
  const three = vsplat(3);
  let i = 0;
  do {
    const diameter = vload(drops.diameterMm, i);
    const square = vmul(diameter, diameter);
    const value = vload(values, i);
    vstore(slopes, i, vmul(square, vmuladd(three, value, vmul(diameter, vload(slopes, i)))));
    vstore(values, i, vmul(square, vmul(diameter, value)));
  } while ((i += LANES) < drops.stride);
  timesVolume(drops, values, slopes);
  leverSums(drops, values, slopes, terms);
  const echo = terms[0] + FAINTEST_ECHO;
  for (let lever = 0; lever < LEVERS; lever++) terms[lever] *= DB_PER_NEPER / echo;
  return echo;
}

/** From each class's share of the echo. */
function meanSpeed(drops: Drops, echo: f64, values: F64s, slopes: F64s, terms: F64s): f64 {
  const meanMS = dot(values, drops.speedMS, drops.stride) / echo;
  timesSpeed(drops, meanMS, 1 / echo, values, slopes);
  leverSums(drops, values, slopes, terms);
  return meanMS;
}

/** Multiplies each class's share by `scale` times its speed less `lessMS`. */
function timesSpeed(drops: Drops, lessMS: f64, scale: f64, values: F64s, slopes: F64s): void {
  const less = vsplat(lessMS);
  const factor = vsplat(scale);
  let i = 0;
  do {
    const speed = vsub(vload(drops.speedMS, i), less);
    const value = vload(values, i);
    vstore(
      slopes,
      i,
      vmul(factor, vmuladd(vload(slopes, i), speed, vmul(value, vload(drops.speedSlope, i)))),
    );
    vstore(values, i, vmul(factor, vmul(value, speed)));
  } while ((i += LANES) < drops.stride);
}

function bulkRain(drops: Drops, values: F64s, slopes: F64s, terms: F64s): void {
  timesVolume(drops, values.fill(WATER_G_PER_MM3, drops.stride), slopes.fill(0, drops.stride));
  leverSums(drops, values, slopes, terms);
  timesSpeed(drops, 0, MM_H_PER_G_M2_S, values, slopes);
  leverSums(drops, values, slopes, terms.from(LEVERS));
}

/** Trapezoids, out and back: each node adds its attenuation times one step to the path on either side of it. */
function addPathLoss(
  stretch: Stretch,
  problem: Problem,
  shaft: Shaft,
  index: i32,
  profileDbz: F64s,
  jacobian: Matrix,
): void {
  const radar = problem.radar(index);
  const error = stretch.shared.valueOf(problem.shared, radarIndex(radar.slot, OfRadar.Attenuation));
  const stepKm = problem.stepM / 1000;
  const rainScale = stepKm * Math.exp(error);
  const gasScale = 1 + stretch.shared.valueOf(problem.shared, GAS);
  let belowDb: f64 = 0;
  for (let node = 0; node < problem.nodeCount; node++) {
    const terms = jacobian.row(index * problem.nodeCount + node);
    for (let lever = 0; lever < LEVERS; lever++) terms[RAIN_LOSS + lever] *= rainScale;
    terms[GAS_LOSS] =
      stepKm * (radar.gasDbKm[node] - shaft.lackPercent[node] * radar.gasDbKmPerPercent[node]);
    terms[CLOUD_LOSS] = stepKm * radar.cloudDbKmPerGM3[node];
    const ownDb = terms[RAIN_LOSS] + terms[GAS_LOSS] * gasScale + terms[CLOUD_LOSS] * shaft.cloudGM3[node];
    if (node > 0) profileDbz[node] -= radar.pathPerHeight[node] * (belowDb + ownDb);
    // A slant beam has as far to go to the ground as to the node above it.
    if (node == 1 && radar.isSlant) profileDbz[0] -= radar.pathPerHeight[node] * (belowDb + ownDb);
    belowDb += (node > 0 ? 2 : 1) * ownDb;
  }
}

function addInstrument(
  stretch: Stretch,
  problem: Problem,
  radar: Radar,
  profileDbz: F64s,
  speedMS: F64s,
): void {
  const own = radarIndex(radar.slot, OfRadar.Offset);
  const offsetDb = stretch.shared.valueOf(problem.shared, own);
  const radomeDb = stretch.shared.valueOf(problem.shared, own + OfRadar.Radome);
  const velocityMS = stretch.shared.valueOf(problem.shared, own + OfRadar.Velocity);
  const shearMSKm = stretch.shared.valueOf(problem.shared, own + OfRadar.Shear);
  for (let node = 0; node < problem.nodeCount; node++) {
    profileDbz[node] += offsetDb - problem.wetness * radomeDb;
    speedMS[node] += velocityMS + (shearMSKm * node * problem.stepM) / 1000;
  }
}

function subtract(bins: Measurements, profile: F64s, nodeCount: i32, residuals: F64s): void {
  for (let i = 0; i < bins.count; i++)
    residuals[bins.firstRow + i] = bins.values[i] - dot(bins.sampling.row(i), profile, nodeCount);
}
