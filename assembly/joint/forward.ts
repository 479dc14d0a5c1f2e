// What the radars would measure of a state, and the derivatives of that:
//   Z(h) = 10 log10 Σ z(D, T) N(D, h) + offset - 2 ∫ (Σ a(D, T) N(D, h) + B(T) LWC + gas) dh
import { LANES, vadd, vload, vmul, vmuladd, vsplat, vstore, vsum } from '../lanes/simd';
import { dot } from '../math/dot';
import { F64s, mark, release } from '../memory';
import { exponentials } from '../rain/elementary';
import { CLOUD_LOSS, DB_PER_NEPER, ECHO, GAS_LOSS, RAIN_LOSS } from './jacobian';
import { Matrix, zeroVector } from './matrix';
import { MODES, Problem } from './problem';

/** Writes N(D) at each node. */
export function spectraOf(problem: Problem, state: F64s, spectra: Matrix): void {
  const nodes = problem.nodeCount;
  const stride = spectra.stride;
  const size = problem.modes.row(1);
  const width = problem.modes.row(2);
  for (let node = 0; node < nodes; node++) {
    const row = spectra.row(node);
    const amount = vsplat(state[problem.disdrometerIndex] + state[node]);
    const bySize = vsplat(state[nodes + node]);
    const byWidth = vsplat(state[2 * nodes + node]);
    for (let i = 0; i < stride; i += LANES)
      vstore(row, i, vmuladd(byWidth, vload(width, i), vmuladd(bySize, vload(size, i), amount)));
  }
  const values = spectra.values;
  const expected = problem.spectra.values;
  exponentials(values, nodes * stride);
  for (let i = 0; i < nodes * stride; i += LANES)
    vstore(values, i, vmul(vload(values, i), vload(expected, i)));
}

/** Writes the derivatives of Σ weights · N(D) by the modes. The first is the sum itself. */
export function modeSums(problem: Problem, spectrum: F64s, weights: F64s, sums: F64s): void {
  const size = problem.modes.row(1);
  const width = problem.modes.row(2);
  let total = vsplat(0);
  let bySize = total;
  let byWidth = total;
  for (let i = 0, stride = problem.modes.stride; i < stride; i += LANES) {
    const share = vmul(vload(weights, i), vload(spectrum, i));
    total = vadd(share, total);
    bySize = vmuladd(share, vload(size, i), bySize);
    byWidth = vmuladd(share, vload(width, i), byWidth);
  }
  sums[0] = vsum(total);
  sums[1] = vsum(bySize);
  sums[2] = vsum(byWidth);
}

/** Writes the modelled measurements and the terms of their Jacobian. */
export function simulateRadars(
  problem: Problem,
  state: F64s,
  spectra: Matrix,
  modelDbz: F64s,
  jacobian: Matrix,
): void {
  const marked = mark();
  const profileDbz = zeroVector(problem.nodeCount);
  for (let index = 0; index < problem.radarCount; index++) {
    const radar = problem.radar(index);
    pathLoss(problem, index, state, spectra, profileDbz, jacobian);
    addEcho(problem, index, state, spectra, profileDbz, jacobian);
    for (let row = radar.firstRow; row < radar.firstRow + radar.rowCount; row++)
      modelDbz[row] = dot(problem.sampling.row(row), profileDbz, problem.nodeCount);
  }
  release(marked);
}

/** Trapezoids, out and back: each node adds its attenuation times one step to the path on either side of it. */
function pathLoss(
  problem: Problem,
  index: i32,
  state: F64s,
  spectra: Matrix,
  profileDbz: F64s,
  jacobian: Matrix,
): void {
  const radar = problem.radar(index);
  const stepKm = problem.stepM / 1000;
  const rainScale = stepKm * Math.exp(state[problem.attenuationIndex(index)]);
  let belowDb: f64 = 0;
  for (let node = 0; node < problem.nodeCount; node++) {
    const terms = jacobian.row(index * problem.nodeCount + node);
    modeSums(problem, spectra.row(node), radar.attenuation.row(node), terms.from(RAIN_LOSS));
    for (let mode = 0; mode < MODES; mode++) terms[RAIN_LOSS + mode] *= rainScale;
    terms[GAS_LOSS] = stepKm * radar.gasDbKm[node];
    terms[CLOUD_LOSS] = stepKm * radar.cloudShare * radar.cloudDbKmPerGM3[node];
    const ownDb =
      terms[RAIN_LOSS] +
      terms[GAS_LOSS] * (1 + state[problem.gasIndex]) +
      terms[CLOUD_LOSS] * state[problem.cloudIndex + node];
    profileDbz[node] = node > 0 ? -radar.pathPerHeight[node] * (belowDb + ownDb) : 0;
    belowDb += (node > 0 ? 2 : 1) * ownDb;
  }
  // A slant beam has as far to go to the ground as to the node above it.
  if (radar.pathPerHeight[0] != 1) profileDbz[0] = profileDbz[1];
}

function addEcho(
  problem: Problem,
  index: i32,
  state: F64s,
  spectra: Matrix,
  profileDbz: F64s,
  jacobian: Matrix,
): void {
  const radar = problem.radar(index);
  const sharedError = radar.isReference ? state[problem.disdrometerIndex] : 0;
  for (let node = 0; node < problem.nodeCount; node++) {
    const terms = jacobian.row(index * problem.nodeCount + node).from(ECHO);
    modeSums(problem, spectra.row(node), radar.reflectivity.row(node), terms);
    const echo = terms[0];
    const dbPerEcho = DB_PER_NEPER / echo;
    for (let mode = 0; mode < MODES; mode++) terms[mode] *= dbPerEcho;
    profileDbz[node] += DB_PER_NEPER * (Math.log(echo) - sharedError) + state[problem.offsetIndex(index)];
  }
}
