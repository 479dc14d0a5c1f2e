// The unknowns that neighbouring columns share. Cloud water is in g/m³, at evenly spaced knots from one step over
// the ground. Each of the others is in units of its own standard deviation, and wanders with its own time scale.
import { F64s } from '../memory';
import { JointAssumptions } from '../records';
import { zeroVector } from './matrix';

/** Changes of the modes whose shape in height is known, and whose amount is not. */
export enum Pattern {
  BreakUp,
  Slope,
  Sorting,
  Count,
}

/** Of each radar. A beam off the zenith sees a share of the wind, which changes with height. */
export enum OfRadar {
  Offset,
  Radome,
  NearLoss,
  Attenuation,
  Velocity,
  Shear,
  Count,
}

/** What is left of each radar's saturation. They follow all the radars' other unknowns, and only if any saturates. */
export enum Remnant {
  Curve,
  Shape,
  Count,
}

export const CLOUD_KNOTS = 12;
export const EFFICIENCY = CLOUD_KNOTS;
export const MERGING = EFFICIENCY + 1;
export const PATTERNS = MERGING + 1;
/** The error of the humidity, near the ground and aloft. */
export const DRYNESS = PATTERNS + Pattern.Count;
/** What the physics leaves unexplained: a tilt of each of the spectrum's modes, and a bend of the first two. */
export const EVOLUTION = DRYNESS + 2;
export const DISDROMETER = EVOLUTION + 5;
export const GAS = DISDROMETER + 1;
export const FIRST_RADAR = GAS + 1;

/** Wide enough for no collection at all, for as long as the radars may yet show that. */
const OPEN_EFFICIENCY_ERROR = 0.6;
/** About one of the steps in which slopes are tried. */
const SLOPE_ERROR_S_M = 0.03;
const SORTING_ERROR = 0.5;
/** As good as unknown: an uncalibrated profiler can be off by any amount. */
const FREE_OFFSET_DB = 100.0;
/** What a cloud radar's wet radome takes at 1 mm/h, and how far its level wanders in an hour besides. */
const RADOME_DB = 2.0;
const WANDER_DB = 1.0;
/** An antenna is out of focus near by, and a receiver may be recovering: what it loses at `NEAR_M`. */
const NEAR_LOSS_DB = 0.5;
const NEAR_M = 300.0;
/** Fall-speed laws and a disdrometer's sizes are good to about this. */
const VELOCITY_ERROR_M_S = 0.3;

const HOUR_S = 3600.0;
/** So long that even an offset stays put. */
const EVENT_S = 1e8 * HOUR_S;


@inline
export function radarIndex(slot: i32, unknown: OfRadar): i32 {
  return FIRST_RADAR + OfRadar.Count * slot + unknown;
}

/** The loss near the antenna fades with the square of range. */
@inline
export function nearness(heightM: f64): f64 {
  const ratio = NEAR_M / max(heightM, NEAR_M / 2);
  return ratio * ratio;
}


@unmanaged
export class Shared {
  count: i32;
  firstRemnant: i32;
  knotStepM: f64;
  /** Each unknown's standard deviation, and the time in which it forgets its value. */
  scale: F64s;
  memoryS: F64s;
  evolutionShare: f64;

  define(assumed: JointAssumptions): void {
    this.firstRemnant = radarIndex(assumed.radarCount, OfRadar.Offset);
    this.count = this.remnantIndex(assumed.hasRemnants ? assumed.radarCount : 0, Remnant.Curve);
    this.knotStepM = assumed.topM / CLOUD_KNOTS;
    this.scale = zeroVector(this.count);
    this.memoryS = zeroVector(this.count).fill(EVENT_S, this.count);
    const error = assumed.collectionEfficiencyError;
    this.set(EFFICIENCY, error > 0 ? max(error, OPEN_EFFICIENCY_ERROR) : 0);
    this.set(MERGING, assumed.mergingRateError);
    this.set(PATTERNS + Pattern.BreakUp, assumed.mergingRateError, 3 * HOUR_S);
    this.set(PATTERNS + Pattern.Slope, SLOPE_ERROR_S_M, HOUR_S);
    this.set(PATTERNS + Pattern.Sorting, SORTING_ERROR, HOUR_S);
    for (let i = DRYNESS; i < EVOLUTION; i++) this.set(i, 1, 3 * HOUR_S);
    for (let i = EVOLUTION; i < DISDROMETER; i++) this.set(i, 0, HOUR_S / 2);
    this.setEvolution(assumed, assumed.unexplainedShare);
    this.set(DISDROMETER, assumed.disdrometerErrorFraction);
    this.set(GAS, assumed.gasErrorFraction);
    for (let slot = 0; slot < assumed.radarCount; slot++) {
      this.set(radarIndex(slot, OfRadar.Offset), FREE_OFFSET_DB);
      this.set(radarIndex(slot, OfRadar.NearLoss), NEAR_LOSS_DB);
      this.set(radarIndex(slot, OfRadar.Attenuation), assumed.attenuationErrorFraction);
      this.set(radarIndex(slot, OfRadar.Velocity), VELOCITY_ERROR_M_S, 12 * HOUR_S);
      this.set(radarIndex(slot, OfRadar.Shear), assumed.pointingErrorMSKm, 6 * HOUR_S);
    }
    for (let i = this.firstRemnant; i < this.count; i++) this.set(i, 1);
  }


  @inline remnantIndex(slot: i32, remnant: Remnant): i32 {
    return this.firstRemnant + Remnant.Count * slot + remnant;
  }

  /**
   * Whether an unknown is only carried into the errors, and not estimated. The scale of rain's and gas's attenuation
   * would otherwise be bent to explain any cloud that comes and goes with the rain. Saturation's remnants are sized
   * by the echoes themselves, so they would be bent to explain the echoes' noise.
   */
  isCarried(index: i32): bool {
    if (index < FIRST_RADAR) return index == DISDROMETER || index == GAS;
    return index >= this.firstRemnant || (index - FIRST_RADAR) % OfRadar.Count == OfRadar.Attenuation;
  }

  /** A radar that is seen to lose more near its antenna than is usual. */
  widenNearLoss(slot: i32, lossDb: f64): void {
    const index = radarIndex(slot, OfRadar.NearLoss);
    this.set(index, max(this.scale[index], lossDb));
  }

  /** Unlike a reference radar's, its level changes as its radome wets and dries. */
  setCloudRadar(slot: i32): void {
    const ratio = FREE_OFFSET_DB / WANDER_DB;
    this.set(radarIndex(slot, OfRadar.Offset), FREE_OFFSET_DB, 2 * ratio * ratio * HOUR_S);
    this.set(radarIndex(slot, OfRadar.Radome), RADOME_DB);
  }

  /** Gives the modes this share of their assumed change with height. */
  setEvolution(assumed: JointAssumptions, share: f64): void {
    this.evolutionShare = share;
    const scale = this.scale.from(EVOLUTION);
    scale[0] = scale[3] = share * assumed.concentrationSpread;
    scale[1] = scale[4] = share * assumed.sizeSpread;
    scale[2] = share * assumed.widthSpread;
  }

  /** An unknown's departure from its mean, in its own units. */
  @inline valueOf(estimate: F64s, index: i32): f64 {
    return this.scale[index] * estimate[index];
  }

  private set(index: i32, scale: f64, memoryS: f64 = EVENT_S): void {
    this.scale[index] = scale;
    this.memoryS[index] = memoryS;
  }
}
