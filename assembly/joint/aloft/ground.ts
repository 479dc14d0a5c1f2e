// The disdrometer's records as fluxes of drops, and those smoothed onto even steps of time.
import { collisionKernel } from '../../fall/merging';
import { dot } from '../../math/dot';
import { countUnder } from '../../math/search';
import { allocate, F64s } from '../../memory';
import { correctFallSpeeds } from '../../rain/drops';
import { JointDrops } from '../../records';
import { addScaled, bell, copyVector, Matrix, zeroMatrix, zeroVector } from '../matrix';
import { momentWeights } from './modes';
import { MODES } from '../problem';

/** The furthest that a fall streak reaches in time. */
export const STREAK_REACH_S = 1200.0;
const STEP_S = 30.0;
/** Spectra are averaged over this (a standard deviation), against counting noise. */
const AVERAGING_S = 75.0;
/** A wide, faint skirt takes over where a streak ends in a gap of the record. */
const SKIRT = 1e-4;


@unmanaged
export class Ground {
  drops: JointDrops;
  /** Padded to whole vectors. */
  diameterMm: F64s;
  speedMS: F64s;
  collisionKernel: F64s;
  /** Moments by classes: the weights that sum a flux to the moments of its spectrum. */
  moments: Matrix;
  /** Records by classes, in drops per m² and s, and records by moments. */
  records: Matrix;
  recordMoments: Matrix;

  firstS: f64;
  averagingS: f64;
  /** The same by steps of time, and the share of one record's noise that is left at each. */
  smoothed: Matrix;
  smoothedMoments: Matrix;
  noiseShare: F64s;

  /** The step that a time lies in, with the fraction of the way to the next. */
  @inline position(timeS: f64): f64 {
    return max(0, min((timeS - this.firstS) / STEP_S, this.smoothed.rows - 1.000001));
  }

  /** The first record whose middle is not before a time. */
  firstRecordFrom(timeS: f64): i32 {
    return countUnder(this.drops.middleS, this.drops.recordCount, timeS);
  }
}

/** A column of `matrix` between two of its rows. */
@inline
export function between(matrix: Matrix, position: f64, column: i32): f64 {
  const before = matrix.row(<i32>position);
  return before[column] + (position - floor(position)) * (before[matrix.stride + column] - before[column]);
}

export function groundRateMmH(ground: Ground, timeS: f64): f64 {
  const position = ground.position(timeS);
  let volume: f64 = 0;
  for (let i = 0; i < ground.drops.classCount; i++)
    volume += between(ground.smoothed, position, i) * ground.moments.row(0)[i] * ground.speedMS[i];
  return 6e-4 * Math.PI * volume;
}

export function groundOf(drops: JointDrops): Ground {
  const ground = changetype<Ground>(allocate(offsetof<Ground>()));
  const classes = drops.classCount;
  ground.drops = drops;
  ground.diameterMm = zeroVector(classes);
  ground.speedMS = zeroVector(classes);
  copyVector(drops.diameterMm, classes, ground.diameterMm);
  for (let i = 0; i < classes; i++) ground.speedMS[i] = max(drops.fallSpeedMS[i], 0.01);
  if (!drops.speedsAreSeaLevel)
    correctFallSpeeds(drops.airDensityKgM3, drops.diameterMm, classes, ground.speedMS);
  ground.collisionKernel = zeroVector(classes * classes);
  collisionKernel(ground.diameterMm, ground.speedMS, classes, ground.collisionKernel);
  ground.moments = momentWeights(ground.diameterMm, ground.speedMS, classes);

  ground.records = zeroMatrix(drops.recordCount, classes);
  for (let r = 0; r < drops.recordCount; r++)
    for (let i = 0; i < classes; i++)
      ground.records.row(r)[i] =
        drops.concentrationPerM3Mm[r * classes + i] * drops.widthMm[i] * ground.speedMS[i];
  smooth(ground);
  ground.recordMoments = momentsOf(ground, ground.records);
  ground.smoothedMoments = momentsOf(ground, ground.smoothed);
  return ground;
}

function smooth(ground: Ground): void {
  const drops = ground.drops;
  const reachS = STREAK_REACH_S + drops.intervalS;
  ground.averagingS = max(AVERAGING_S, 0.6 * drops.intervalS);
  ground.firstS = STEP_S * floor((drops.middleS[0] - reachS) / STEP_S);
  const count = <i32>((drops.middleS[drops.recordCount - 1] + reachS - ground.firstS) / STEP_S) + 2;
  ground.smoothed = zeroMatrix(count, drops.classCount);
  ground.noiseShare = zeroVector(count);
  for (let step = 0; step < count; step++) {
    const timeS = ground.firstS + step * STEP_S;
    const flux = ground.smoothed.row(step);
    let total: f64 = 0;
    let squares: f64 = 0;
    for (
      let r = ground.firstRecordFrom(timeS - reachS), end = ground.firstRecordFrom(timeS + reachS);
      r < end;
      r++
    ) {
      const x = (drops.middleS[r] - timeS) / ground.averagingS;
      const weight = bell(x) + SKIRT / (1 + x * x * x * x);
      addScaled(flux, weight, ground.records.row(r), drops.classCount);
      total += weight;
      squares += weight * weight;
    }
    if (total > 0) addScaled(flux, 1 / total - 1, flux, drops.classCount);
    ground.noiseShare[step] = total > 0 ? squares / (total * total) : 1;
  }
}

function momentsOf(ground: Ground, fluxes: Matrix): Matrix {
  const moments = zeroMatrix(fluxes.rows, MODES);
  for (let r = 0; r < fluxes.rows; r++)
    for (let k = 0; k < MODES; k++)
      moments.row(r)[k] = dot(ground.moments.row(k), fluxes.row(r), fluxes.stride);
  return moments;
}
