// One column's part of the estimation. Its own unknowns are the three modes of the rain's spectrum at each node.
import { F64s, I32s } from '../memory';
import { JointColumn } from '../records';
import { Matrix, zeroVector } from './matrix';

export const MODES = 3;

/** A radar's gates, averaged in bins of height. */
@unmanaged
export class Measurements {
  /** Where they lie among the column's rows. */
  firstRow: i32;
  count: i32;
  values: F64s;
  variances: F64s;
  nodes: I32s;
  /** The mean share of the radar's loss near its antenna. */
  nearness: F64s;
  /** Of restored reflectivity: the mean of each `Remnant`'s error. */
  curveErrorDb: F64s;
  shapeErrorDb: F64s;
  /** Bins by nodes: how each samples the radar's profile. */
  sampling: Matrix;
}


@unmanaged
export class Radar {
  slot: i32;
  isSlant: bool;
  hasRemnants: bool;
  sideEcho: F64s;
  belowEcho: F64s;
  attenuation: F64s;
  /** At each node, one way: saturated air, each percent of humidity, and each g/m³ of the column's cloud. */
  gasDbKm: F64s;
  gasDbKmPerPercent: F64s;
  cloudDbKmPerGM3: F64s;
  /** At each node: the length of the beam's path for each metre of height, and how far its view is from below. */
  pathPerHeight: F64s;
  belowShare: F64s;
  mismatchDb: f64;
  blindDb: f64;
  reflectivityDbz: Measurements;
  /** Positive downward. */
  speedMS: Measurements;
}


@unmanaged
export class Problem {
  column: JointColumn;
  nodeCount: i32;
  stepM: f64;

  /** Nodes by classes: the drops per m² and s that reach the ground at the foot of each node's streak. */
  flux: Matrix;
  /** Modes by classes: the change of ln D. */
  modes: Matrix;
  priorCovariance: Matrix;
  /** How the modes change with each `Pattern`. */
  patterns: Matrix;
  /** By class, for each metre of fall near the ground. */
  mergingLossPerM: F64s;
  mergingGainMmPerM: F64s;
  /** At each node. */
  dryingMm2S: F64s;
  thinness: F64s;

  /** The cube root of the rain rate in mm/h, as which the film of water on a radome thickens. */
  wetness: f64;

  radarCount: i32;
  radars: usize;
  rowCount: i32;

  /** The present estimates of the modes, and of the shared unknowns at this time. */
  state: F64s;
  shared: F64s;
  /** The variance of ln N that was added so that the radars fit, and that of the vertical wind. */
  textureVariance: f64;
  windVariance: f64;
  /** How much of a column this one counts for, since its neighbours repeat some of its errors. */
  weight: f64;

  /** From the latest linearisation: the shared unknowns then, and Kᵀ S⁻¹ [K, residual] for them. */
  linearisedAt: F64s;
  information: Matrix;
  /** Per measurement: about one where the model and its errors fit the radars. */
  chiSquare: f64;
  /** How far the column's own radars put the cloud from its estimate, squared, and the mean of that near by. */
  cloudChiSquare: f64;
  unrest: f64;
  /** The mean square of the velocities' residuals that nothing else explains. */
  windExcess: f64;
  /** By radar: the drift that was allowed. */
  driftDb2: F64s;
  /** Whether that linearisation still holds, and whether it or the steps since have gone astray. */
  isSettled: bool;
  hasFailed: bool;
  isRunaway: bool;

  /** The smoother's: the covariance of the shared unknowns, and what ties them to the column before. */
  covariance: Matrix;
  cloudTie: Matrix;
  tie: F64s;
  /** The share by which the cloud changes along with a unit step of the efficiency's unknown. */
  cloudPerEfficiency: f64;


  @inline get stateCount(): i32 {
    return MODES * this.nodeCount;
  }


  @inline radar(index: i32): Radar {
    return changetype<Radar>(this.radars + <usize>index * offsetof<Radar>());
  }

  /** The metres of the layer that each node stands for: exact for a profile that is linear between nodes. */
  layerDepthsM(): F64s {
    const depthM = zeroVector(this.nodeCount);
    for (let node = 0; node < this.nodeCount - 1; node++) {
      const lowM = max(this.column.bottomM, node * this.stepM);
      const highM = min(this.column.topM, (node + 1) * this.stepM);
      if (highM > lowM) this.addSample(depthM, (lowM + highM) / 2, highM - lowM);
    }
    return depthM;
  }

  /** Adds to `row` the weights, summing to `weight`, that interpolate the nodes at a height. */
  addSample(row: F64s, heightM: f64, weight: f64): void {
    const position = max(0, min(heightM / this.stepM, <f64>(this.nodeCount - 1)));
    const below = min(<i32>position, this.nodeCount - 2);
    row[below] += weight * (1 - (position - below));
    row[below + 1] += weight * (position - below);
  }
}
