// From an estimate to what is reported, with errors. For a result g·x, the gain is k = (K Sa Kᵀ + Se)⁻¹ K Sa g,
// and its variance is kᵀ Se k + uᵀ Sa u with u = g - Kᵀ k. Sa is block-diagonal, so that sum splits by source.
import { NEPERS_PER_DB } from '../column/vectors';
import { dot } from '../math/dot';
import { F64s } from '../memory';
import { Estimate, estimate } from './estimate';
import { modeSums } from './forward';
import { addTransposedJacobian } from './jacobian';
import { addOuter, Matrix, quadraticForm, solveFactorized, zeroVector } from './matrix';
import { MODES, Problem } from './problem';

/** The order of `jointSolve`'s figures. */
enum Figure {
  Clwp,
  ReflectivityVariance,
  RainVariance,
  CalibrationVariance,
  GasVariance,
  RainRate,
  RainRateVariance,
  Rwp,
  RwpVariance,
  ChiSquare,
  Misfit,
  TextureDb,
}

/** Writes the layer's figures, and rain rate and rain water at each node. False if the steps did not settle. */
export function jointSolve(
  problem: Problem,
  bottomM: f64,
  topM: f64,
  figures: F64s,
  rainRateMmH: F64s,
  rainWaterGM3: F64s,
): bool {
  const result = estimate(problem, true);
  const cloud = zeroVector(problem.stateCount);
  const rate = zeroVector(problem.stateCount);
  const path = zeroVector(problem.stateCount);
  const depthM = cloud.from(problem.cloudIndex);
  addLayerWeights(problem, bottomM, topM, depthM);
  const water = zeroVector(problem.classCount);
  for (let i = 0; i < problem.classCount; i++) water[i] = problem.water[i];
  for (let node = 0; node < problem.nodeCount; node++) {
    const share = depthM[node] / (topM - bottomM);
    rainRateMmH[node] = bulkSum(problem, result.spectra, node, problem.rainRate.row(node), share, rate);
    rainWaterGM3[node] = bulkSum(problem, result.spectra, node, water, depthM[node], path);
  }
  figures[Figure.Clwp] = dot(cloud, result.state, problem.stateCount);
  figures[Figure.RainRate] = dot(depthM, rainRateMmH, problem.nodeCount) / (topM - bottomM);
  figures[Figure.Rwp] = dot(depthM, rainWaterGM3, problem.nodeCount);
  figures[Figure.RainRateVariance] = variance(result, rate);
  figures[Figure.RwpVariance] = variance(result, path);
  figures[Figure.ChiSquare] = result.chiSquare;
  figures[Figure.Misfit] = result.misfit;
  figures[Figure.TextureDb] = sqrt(result.textureVariance) / NEPERS_PER_DB;

  const total = variance(result, cloud);
  let rain = quadraticForm(problem.priorCovariance, cloud, 0, problem.cloudIndex);
  let calibration = part(problem, cloud, problem.disdrometerIndex);
  for (let radar = 0; radar < problem.radarCount; radar++) {
    rain += part(problem, cloud, problem.attenuationIndex(radar));
    calibration += part(problem, cloud, problem.offsetIndex(radar));
  }
  const gas = part(problem, cloud, problem.gasIndex);
  figures[Figure.RainVariance] = rain;
  figures[Figure.CalibrationVariance] = calibration;
  figures[Figure.GasVariance] = gas;
  figures[Figure.ReflectivityVariance] = max(0, total - rain - calibration - gas);
  return result.converged;
}

/** Writes the first radar's offset and its variance. False if the steps did not settle. */
export function jointOffset(problem: Problem, figures: F64s): bool {
  // Evaporation or accretion can tilt every profile of an event the same way, and would not average out of the
  // event's calibration. So the tilt is left free, and the radar meets the disdrometer at the ground.
  const tilt = zeroVector(problem.stateCount);
  for (let node = 0; node < problem.nodeCount; node++) tilt[node] = <f64>node / problem.nodeCount;
  addOuter(problem.priorCovariance, 1, tilt);
  const result = estimate(problem, false);
  const gradient = zeroVector(problem.stateCount);
  gradient[problem.offsetIndex(0)] = 1;
  figures[0] = result.state[problem.offsetIndex(0)];
  figures[1] = variance(result, gradient) * result.misfit;
  return result.converged;
}

/** Returns Σ weights · N(D) at a node, and adds `scale` times its derivatives to `gradient`. */
function bulkSum(
  problem: Problem,
  spectra: Matrix,
  node: i32,
  weights: F64s,
  scale: f64,
  gradient: F64s,
): f64 {
  const sums = zeroVector(MODES);
  modeSums(problem, spectra.row(node), weights, sums);
  for (let mode = 0; mode < MODES; mode++) gradient[mode * problem.nodeCount + node] += scale * sums[mode];
  gradient[problem.disdrometerIndex] += scale * sums[0];
  return sums[0];
}

/** The variance of g·x. It leaves u in place of g. */
function variance(result: Estimate, gradient: F64s): f64 {
  const problem = result.problem;
  const gain = zeroVector(problem.rowCount);
  for (let row = 0; row < problem.rowCount; row++) {
    gain[row] = -dot(result.response.row(row), gradient, problem.stateCount);
  }
  solveFactorized(result.factor, gain);
  addTransposedJacobian(problem, result.jacobian, gain, gradient);
  return (
    quadraticForm(problem.noiseCovariance, gain, 0, problem.rowCount) +
    quadraticForm(problem.priorCovariance, gradient, 0, problem.stateCount)
  );
}

function part(problem: Problem, unexplained: F64s, index: i32): f64 {
  return quadraticForm(problem.priorCovariance, unexplained, index, 1);
}

/** The metres of the layer that each node stands for: exact for a profile that is linear between nodes. */
function addLayerWeights(problem: Problem, bottomM: f64, topM: f64, depthM: F64s): void {
  for (let node = 0; node < problem.nodeCount - 1; node++) {
    const lowM = max(bottomM, node * problem.stepM);
    const highM = min(topM, (node + 1) * problem.stepM);
    if (highM > lowM) problem.addSample(depthM, (lowM + highM) / 2, highM - lowM);
  }
}
