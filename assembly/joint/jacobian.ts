// The Jacobian K of the radars' measurements. As a matrix it is half full, since every node dims all those above
// it. As a running sum up the column it takes a few terms a node, so it is kept as those terms and never formed.
import { NEPERS_PER_DB } from '../column/vectors';
import { LANES, vadd, vload, vmul, vmuladd, vsplat, vstore } from '../lanes/simd';
import { F64s, mark, release } from '../memory';
import { addRows, addScaled, copyVector, Matrix, zeroMatrix, zeroVector } from './matrix';
import { MODES, Problem } from './problem';

export const DB_PER_NEPER = 1 / NEPERS_PER_DB;

/** Where a node's terms lie, all in dB: the derivatives of its own echo and one-way loss by its modes, and so on. */
export const ECHO = 0;
export const RAIN_LOSS = MODES;
export const CLOUD_LOSS = 2 * MODES;
export const GAS_LOSS = CLOUD_LOSS + 1;

/** A row of terms for each radar and node. */
export function zeroJacobian(problem: Problem): Matrix {
  return zeroMatrix(problem.radarCount * problem.nodeCount, GAS_LOSS + 1);
}

/** `product` = K `matrix`, whose first `rainColumns` columns are zero but for the rain's modes. */
export function multiplyJacobian(
  problem: Problem,
  jacobian: Matrix,
  matrix: Matrix,
  rainColumns: i32,
  product: Matrix,
): void {
  const marked = mark();
  const profiles = zeroMatrix(problem.nodeCount, matrix.stride);
  const split = rainColumns - (rainColumns % LANES);
  product.clear();
  for (let index = 0; index < problem.radarCount; index++) {
    const radar = problem.radar(index);
    changesByRain(problem, index, jacobian, matrix, profiles);
    addOtherChanges(problem, index, jacobian, matrix, split, profiles);
    for (let row = radar.firstRow; row < radar.firstRow + radar.rowCount; row++)
      addRows(product.row(row), problem.sampling.row(row), profiles);
  }
  release(marked);
}

/** How one radar's profile changes with the modes in each column of `changes`. Loss is summed as in `pathLoss`. */
function changesByRain(
  problem: Problem,
  index: i32,
  jacobian: Matrix,
  changes: Matrix,
  profiles: Matrix,
): void {
  const pathPerHeight = problem.radar(index).pathPerHeight;
  const nodes = problem.nodeCount;
  const count = changes.stride;
  const below = zeroVector(count);
  for (let node = 0; node < nodes; node++) {
    const terms = jacobian.row(index * nodes + node);
    const amounts = changes.row(node);
    const sizes = changes.row(nodes + node);
    const widths = changes.row(2 * nodes + node);
    const profile = profiles.row(node);
    // A node's own loss counts once toward its echo, and is folded into the terms of that.
    const path = node > 0 ? -pathPerHeight[node] : 0;
    const sides: f64 = node > 0 ? 2 : 1;
    const byAmount = vsplat(terms[ECHO] + path * terms[RAIN_LOSS]);
    const bySize = vsplat(terms[ECHO + 1] + path * terms[RAIN_LOSS + 1]);
    const byWidth = vsplat(terms[ECHO + 2] + path * terms[RAIN_LOSS + 2]);
    if (problem.radar(index).isCorrected) {
      for (let i = 0; i < count; i += LANES) {
        const ofShape = vmuladd(bySize, vload(sizes, i), vmul(byWidth, vload(widths, i)));
        vstore(profile, i, vmuladd(byAmount, vload(amounts, i), ofShape));
      }
      continue;
    }
    const byBelow = vsplat(path);
    const lossByAmount = vsplat(sides * terms[RAIN_LOSS]);
    const lossBySize = vsplat(sides * terms[RAIN_LOSS + 1]);
    const lossByWidth = vsplat(sides * terms[RAIN_LOSS + 2]);
    for (let i = 0; i < count; i += LANES) {
      const amount = vload(amounts, i);
      const size = vload(sizes, i);
      const width = vload(widths, i);
      const lower = vload(below, i);
      vstore(
        profile,
        i,
        vmuladd(byAmount, amount, vmuladd(bySize, size, vmuladd(byWidth, width, vmul(byBelow, lower)))),
      );
      vstore(
        below,
        i,
        vmuladd(lossByAmount, amount, vmuladd(lossBySize, size, vmuladd(lossByWidth, width, lower))),
      );
    }
  }
}

/** The same for cloud, gas and the errors of the instruments, in the columns from `first` on. */
function addOtherChanges(
  problem: Problem,
  index: i32,
  jacobian: Matrix,
  changes: Matrix,
  first: i32,
  profiles: Matrix,
): void {
  const radar = problem.radar(index);
  const count = changes.stride;
  const gas = changes.row(problem.gasIndex);
  const rain = zeroVector(count);
  const level = zeroVector(count);
  const below = zeroVector(count);
  copyVector(changes.row(problem.attenuationIndex(index)), count, rain);
  copyVector(changes.row(problem.offsetIndex(index)), count, level);
  addScaled(rain, 1, changes.row(problem.disdrometerIndex), count);
  addScaled(level, radar.isReference ? 0 : DB_PER_NEPER, changes.row(problem.disdrometerIndex), count);
  for (let node = 0; node < problem.nodeCount; node++) {
    const terms = jacobian.row(index * problem.nodeCount + node);
    const cloud = changes.row(problem.cloudIndex + node);
    const profile = profiles.row(node);
    const path = vsplat(node > 0 ? -radar.pathPerHeight[node] : 0);
    const sides = vsplat(node > 0 ? 2 : 1);
    const byRain = vsplat(terms[RAIN_LOSS]);
    const byCloud = vsplat(terms[CLOUD_LOSS]);
    const byGas = vsplat(terms[GAS_LOSS]);
    for (let i = first; i < count; i += LANES) {
      const own = vmuladd(
        byRain,
        vload(rain, i),
        vmuladd(byCloud, vload(cloud, i), vmul(byGas, vload(gas, i))),
      );
      const lower = vload(below, i);
      vstore(profile, i, vmuladd(path, vadd(lower, own), vadd(vload(profile, i), vload(level, i))));
      vstore(below, i, vmuladd(sides, own, lower));
    }
  }
}

/** `sum` += Kᵀ `weights`: the same running sum, from the top down. */
export function addTransposedJacobian(problem: Problem, jacobian: Matrix, weights: F64s, sum: F64s): void {
  const marked = mark();
  const nodes = problem.nodeCount;
  for (let index = 0; index < problem.radarCount; index++) {
    const radar = problem.radar(index);
    const nodeWeights = zeroVector(nodes);
    for (let row = radar.firstRow; row < radar.firstRow + radar.rowCount; row++)
      addScaled(nodeWeights, weights[row], problem.sampling.row(row), nodes);
    let above: f64 = 0;
    for (let node = nodes - 1; node >= 0; node--) {
      const terms = jacobian.row(index * nodes + node);
      const echo = nodeWeights[node];
      const path = node > 0 ? -radar.pathPerHeight[node] * echo : 0;
      const loss = path + (node > 0 ? 2 : 1) * above;
      above += path;
      for (let mode = 0; mode < MODES; mode++)
        sum[mode * nodes + node] += echo * terms[ECHO + mode] + loss * terms[RAIN_LOSS + mode];
      sum[problem.cloudIndex + node] += loss * terms[CLOUD_LOSS];
      sum[problem.gasIndex] += loss * terms[GAS_LOSS];
      sum[problem.attenuationIndex(index)] += loss * terms[RAIN_LOSS];
      sum[problem.disdrometerIndex] +=
        loss * terms[RAIN_LOSS] + (radar.isReference ? 0 : echo * DB_PER_NEPER);
      sum[problem.offsetIndex(index)] += echo;
    }
  }
  release(marked);
}
