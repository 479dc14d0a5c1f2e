// The Jacobian K of the radars' measurements. As a matrix it is half full, since every node dims all those above
// it. As a running sum up the column it takes a few terms a node, so it is kept as those terms and never formed.
import { NEPERS_PER_DB } from '../column/vectors';
import { LANES, vload, vloadSplat, vmuladd, vsplat, vstore } from '../lanes/simd';
import { F64s, mark, release } from '../memory';
import { addRows, addScaled, Matrix, zeroMatrix, zeroVector } from './matrix';
import { Measurements, MODES, Problem, Radar } from './problem';
import { LEVERS, Shaft } from './aloft/shaft';
import { CLOUD_KNOTS, GAS, OfRadar, radarIndex, Remnant } from './shared';
import { Stretch } from './stretch';

export const DB_PER_NEPER = 1 / NEPERS_PER_DB;

/** Where a node's terms lie: the derivatives of its own echo, one-way loss and mean speed by its levers, and so on. */
export const ECHO = 0;
export const RAIN_LOSS = LEVERS;
export const SPEED = 2 * LEVERS;
export const CLOUD_LOSS = 3 * LEVERS;
export const GAS_LOSS = CLOUD_LOSS + 1;

/** A row of terms for each radar and node. */
export function zeroJacobian(problem: Problem): Matrix {
  return zeroMatrix(problem.radarCount * problem.nodeCount, GAS_LOSS + 1);
}

/**
 * `product` += K `changes`, whose rows are the modes at each node. If the product `isSymmetric`, what lies under its
 * diagonal is of no use afterward.
 */
export function multiplyJacobian(
  problem: Problem,
  jacobian: Matrix,
  changes: Matrix,
  product: Matrix,
  isSymmetric: bool,
): void {
  for (let index = 0; index < problem.radarCount; index++) {
    const marked = mark();
    const radar = problem.radar(index);
    const echoes = zeroMatrix(problem.nodeCount, changes.stride);
    const speeds = zeroSpeeds(problem, radar, changes.stride);
    const first = isSymmetric ? radar.reflectivityDbz.firstRow & -LANES : 0;
    addLeverChanges(problem, index, jacobian, changes, 0, first, echoes, speeds);
    sample(radar.reflectivityDbz, echoes, product, isSymmetric);
    sample(radar.speedMS, speeds, product, isSymmetric);
    release(marked);
  }
}

/** `product` += the Jacobian by the shared unknowns. */
export function addSharedJacobian(
  stretch: Stretch,
  problem: Problem,
  shaft: Shaft,
  jacobian: Matrix,
  product: Matrix,
): void {
  for (let index = 0; index < problem.radarCount; index++) {
    const marked = mark();
    const radar = problem.radar(index);
    const echoes = zeroMatrix(problem.nodeCount, product.stride);
    const speeds = zeroSpeeds(problem, radar, product.stride);
    addLeverChanges(problem, index, jacobian, shaft.leverSlopes, 0, 0, echoes, speeds);
    addLeverChanges(problem, index, jacobian, shaft.leverSlopes, MODES, 0, echoes, speeds);
    addOtherChanges(stretch, problem, shaft, index, jacobian, echoes, speeds);
    sample(radar.reflectivityDbz, echoes, product, false);
    sample(radar.speedMS, speeds, product, false);
    const bins = radar.reflectivityDbz;
    const near = radarIndex(radar.slot, OfRadar.NearLoss);
    for (let i = 0; i < bins.count; i++)
      product.row(bins.firstRow + i)[near] = -bins.nearness[i] * stretch.shared.scale[near];
    if (radar.hasRemnants) setRemnants(stretch, radar, product);
    release(marked);
  }
}

/** They are held at zero, so the forward model has no term for them. */
function setRemnants(stretch: Stretch, radar: Radar, product: Matrix): void {
  const bins = radar.reflectivityDbz;
  for (let i = 0; i < bins.count; i++) {
    const row = product.row(bins.firstRow + i);
    row[stretch.shared.remnantIndex(radar.slot, Remnant.Curve)] = bins.curveErrorDb[i];
    row[stretch.shared.remnantIndex(radar.slot, Remnant.Shape)] = bins.shapeErrorDb[i];
  }
}

/** Nodes by columns; no rows for a radar that has no velocities. */
function zeroSpeeds(problem: Problem, radar: Radar, columns: i32): Matrix {
  return zeroMatrix(radar.speedMS.count > 0 ? problem.nodeCount : 0, columns);
}

function sample(bins: Measurements, profiles: Matrix, product: Matrix, isSymmetric: bool): void {
  for (let i = 0, row = bins.firstRow; i < bins.count; i++, row++)
    addRows(product.row(row), bins.sampling.row(i), profiles, isSymmetric ? row : 0);
}

/** How one radar's profiles change with three levers from `lever`, from column `first`. Loss is summed as in `addPathLoss`. */
function addLeverChanges(
  problem: Problem,
  index: i32,
  jacobian: Matrix,
  changes: Matrix,
  lever: i32,
  first: i32,
  echoes: Matrix,
  speeds: Matrix,
): void {
  const radar = problem.radar(index);
  const nodes = problem.nodeCount;
  const count = changes.stride;
  const below = zeroVector(count);
  for (let node = 0; node < nodes; node++) {
    const terms = jacobian.row(index * nodes + node).from(lever);
    const firsts = changes.row(lever * nodes + node);
    const seconds = changes.row((lever + 1) * nodes + node);
    const thirds = changes.row((lever + 2) * nodes + node);
    if (speeds.rows > 0) addThree(speeds.row(node), terms.from(SPEED), firsts, seconds, thirds, first, count);
    const echo = echoes.row(node);
    // A slant beam's loss in rain is already corrected.
    if (radar.isSlant) {
      addThree(echo, terms.from(ECHO), firsts, seconds, thirds, first, count);
      continue;
    }
    // A node's own loss counts once toward its echo, and is folded into the terms of that.
    const path = node > 0 ? -radar.pathPerHeight[node] : 0;
    const sides: f64 = node > 0 ? 2 : 1;
    const byBelow = vsplat(path);
    const byA = vsplat(terms[ECHO] + path * terms[RAIN_LOSS]);
    const byB = vsplat(terms[ECHO + 1] + path * terms[RAIN_LOSS + 1]);
    const byC = vsplat(terms[ECHO + 2] + path * terms[RAIN_LOSS + 2]);
    const lossByA = vsplat(sides * terms[RAIN_LOSS]);
    const lossByB = vsplat(sides * terms[RAIN_LOSS + 1]);
    const lossByC = vsplat(sides * terms[RAIN_LOSS + 2]);
    let i = first;
    do {
      const a = vload(firsts, i);
      const b = vload(seconds, i);
      const c = vload(thirds, i);
      const lower = vload(below, i);
      vstore(
        echo,
        i,
        vmuladd(byA, a, vmuladd(byB, b, vmuladd(byC, c, vmuladd(byBelow, lower, vload(echo, i))))),
      );
      vstore(below, i, vmuladd(lossByA, a, vmuladd(lossByB, b, vmuladd(lossByC, c, lower))));
    } while ((i += LANES) < count);
  }
}


@inline
function addThree(sum: F64s, weights: F64s, a: F64s, b: F64s, c: F64s, first: i32, end: i32): void {
  const byA = vloadSplat(weights, 0);
  const byB = vloadSplat(weights, 1);
  const byC = vloadSplat(weights, 2);
  let i = first;
  do {
    vstore(
      sum,
      i,
      vmuladd(byA, vload(a, i), vmuladd(byB, vload(b, i), vmuladd(byC, vload(c, i), vload(sum, i)))),
    );
  } while ((i += LANES) < end);
}

/** The same for absorption by cloud and gas, and for the radar's own errors. */
function addOtherChanges(
  stretch: Stretch,
  problem: Problem,
  shaft: Shaft,
  index: i32,
  jacobian: Matrix,
  echoes: Matrix,
  speeds: Matrix,
): void {
  const radar = problem.radar(index);
  const scale = stretch.shared.scale;
  const own = radarIndex(radar.slot, OfRadar.Offset);
  const cloudBelow = zeroVector(CLOUD_KNOTS);
  let gasBelow: f64 = 0;
  let rainBelow: f64 = 0;
  for (let node = 0; node < problem.nodeCount; node++) {
    const terms = jacobian.row(index * problem.nodeCount + node);
    const echo = echoes.row(node);
    const path = node > 0 ? -radar.pathPerHeight[node] : 0;
    const sides: f64 = node > 0 ? 2 : 1;
    addScaled(echo, path, cloudBelow, CLOUD_KNOTS);
    addScaled(echo, path * terms[CLOUD_LOSS], shaft.cloudSlopes.row(node), CLOUD_KNOTS);
    addScaled(cloudBelow, sides * terms[CLOUD_LOSS], shaft.cloudSlopes.row(node), CLOUD_KNOTS);
    echo[GAS] = path * (gasBelow + terms[GAS_LOSS]) * scale[GAS];
    gasBelow += sides * terms[GAS_LOSS];
    echo[own + OfRadar.Attenuation] =
      path * (rainBelow + terms[RAIN_LOSS]) * scale[own + OfRadar.Attenuation];
    rainBelow += sides * terms[RAIN_LOSS];
    echo[own + OfRadar.Offset] = scale[own + OfRadar.Offset];
    echo[own + OfRadar.Radome] = -problem.wetness * scale[own + OfRadar.Radome];
  }
  for (let node = 0; node < speeds.rows; node++) {
    speeds.row(node)[own + OfRadar.Velocity] = scale[own + OfRadar.Velocity];
    speeds.row(node)[own + OfRadar.Shear] = (scale[own + OfRadar.Shear] * node * problem.stepM) / 1000;
  }
}

/** `sum` += Kᵀ `weights`, for the modes at each node: the same running sum, from the top down. */
export function addTransposedJacobian(problem: Problem, jacobian: Matrix, weights: F64s, sum: F64s): void {
  const marked = mark();
  const nodes = problem.nodeCount;
  for (let index = 0; index < problem.radarCount; index++) {
    const radar = problem.radar(index);
    const ofEcho = nodeWeights(radar.reflectivityDbz, weights, nodes);
    const ofSpeed = nodeWeights(radar.speedMS, weights, nodes);
    let above: f64 = 0;
    for (let node = nodes - 1; node >= 0; node--) {
      const terms = jacobian.row(index * nodes + node);
      const path = node > 0 ? -radar.pathPerHeight[node] * ofEcho[node] : 0;
      const ofLoss = path + (node > 0 ? 2 : 1) * above;
      above += path;
      for (let mode = 0; mode < MODES; mode++)
        sum[mode * nodes + node] +=
          ofEcho[node] * terms[ECHO + mode] +
          ofLoss * terms[RAIN_LOSS + mode] +
          ofSpeed[node] * terms[SPEED + mode];
    }
  }
  release(marked);
}

function nodeWeights(bins: Measurements, weights: F64s, nodeCount: i32): F64s {
  const sum = zeroVector(nodeCount);
  for (let i = 0; i < bins.count; i++)
    addScaled(sum, weights[bins.firstRow + i], bins.sampling.row(i), nodeCount);
  return sum;
}
