// One column's estimation problem. The unknowns live on evenly spaced nodes from the ground up:
//   three modes of the rain's spectrum at each node (concentration, size, width), then cloud water at each node,
//   then the errors of the disdrometer and of the gas term, then each radar's offset and error of rain attenuation.
import { allocate, F64s } from '../memory';
import { Matrix, zeroMatrix, zeroVector } from './matrix';

export const MODES = 3;


@unmanaged
export class Radar {
  /** Nodes by classes: each class's share of reflectivity, and of one-way attenuation in dB/km. */
  reflectivity!: Matrix;
  attenuation!: Matrix;
  /** At each node, one way: dB/km, and dB/km per g/m³. */
  gasDbKm!: F64s;
  cloudDbKmPerGM3!: F64s;
  /** At each node, the length of the beam's path for each metre of height. */
  pathPerHeight!: F64s;
  /** How much of the column's cloud lies along the rest of that path. */
  cloudShare: f64;
  /** Whether rain's attenuation is already taken out of its measurements. */
  isCorrected: bool;
  /** Whether its offset was found against the disdrometer, and so shares the disdrometer's error. */
  isReference: bool;
  /** Its rows of the measurement vector. */
  firstRow: i32;
  rowCount: i32;
}


@unmanaged
export class Problem {
  nodeCount: i32;
  stepM: f64;
  classCount: i32;
  temperatureC!: F64s;

  /** Nodes by classes: the N(D) that the disdrometer leads one to expect. */
  spectra!: Matrix;
  /** Modes by classes: N(D) is `spectra` times the exponential of the modes' sum. */
  modes!: Matrix;
  /** Nodes by classes: each class's share of rain rate. */
  rainRate!: Matrix;
  water!: F64s;

  stateCount: i32;
  priorMean!: F64s;
  priorCovariance!: Matrix;

  radarCount: i32;
  radars: usize;
  rowCount: i32;
  measuredDbz!: F64s;
  /** Rows by nodes: how each measurement samples its radar's profile. */
  sampling!: Matrix;
  noiseCovariance!: Matrix;


  @inline get cloudIndex(): i32 {
    return MODES * this.nodeCount;
  }


  @inline get disdrometerIndex(): i32 {
    return (MODES + 1) * this.nodeCount;
  }


  @inline get gasIndex(): i32 {
    return this.disdrometerIndex + 1;
  }


  @inline offsetIndex(radar: i32): i32 {
    return this.gasIndex + 1 + 2 * radar;
  }


  @inline attenuationIndex(radar: i32): i32 {
    return this.offsetIndex(radar) + 1;
  }


  @inline radar(index: i32): Radar {
    return changetype<Radar>(this.radars + <usize>index * offsetof<Radar>());
  }

  setVariance(index: i32, standardDeviation: f64): void {
    this.priorCovariance.row(index)[index] = standardDeviation * standardDeviation;
  }

  /** Adds to `row` the weights, summing to `weight`, that interpolate the nodes at a height. */
  addSample(row: F64s, heightM: f64, weight: f64): void {
    const position = max(0, min(heightM / this.stepM, <f64>(this.nodeCount - 1)));
    const below = min(<i32>position, this.nodeCount - 2);
    row[below] += weight * (1 - (position - below));
    row[below + 1] += weight * (position - below);
  }
}

/** An empty problem with room for `radarCount` radars. It lasts until the caller releases its memory. */
export function jointProblem(
  nodeCount: i32,
  stepM: f64,
  temperatureC: F64s,
  classCount: i32,
  radarCount: i32,
  disdrometerErrorFraction: f64,
  gasErrorFraction: f64,
): Problem {
  const problem = changetype<Problem>(allocate(offsetof<Problem>()));
  problem.nodeCount = nodeCount;
  problem.stepM = stepM;
  problem.classCount = classCount;
  problem.temperatureC = temperatureC;
  problem.stateCount = problem.offsetIndex(radarCount);
  problem.priorMean = zeroVector(problem.stateCount);
  problem.priorCovariance = zeroMatrix(problem.stateCount, problem.stateCount);
  problem.setVariance(problem.disdrometerIndex, disdrometerErrorFraction);
  problem.setVariance(problem.gasIndex, gasErrorFraction);

  const mostRows = radarCount * nodeCount;
  problem.radarCount = 0;
  problem.radars = allocate(<usize>radarCount * offsetof<Radar>());
  problem.rowCount = 0;
  problem.measuredDbz = zeroVector(mostRows);
  problem.sampling = zeroMatrix(mostRows, nodeCount);
  problem.noiseCovariance = zeroMatrix(mostRows, mostRows);
  return problem;
}
