// Records that the kernels of any folder may share with the host. Others stand beside their own kernel: a record
// is any exported class whose fields are each an f64, an i32, a bool or an F64s, with no default.
import { F64s } from './memory';


@unmanaged
export class HumiditySources {
  /** The heights wanted, from the ground up. */
  count: i32;
  stepM: f64;
  usualPercent: f64;
  /** NaN if not measured. */
  stationPercent: f64;
  soundingCount: i32;
  soundingHeightM!: F64s;
  soundingPercent!: F64s;
  /** The chance that the sounding describes the rainy air. */
  soundingTrust: f64;
}

/** What the joint method assumes of a stretch of columns. Spreads and errors are one standard deviation. */
@unmanaged
export class JointAssumptions {
  columnCount: i32;
  radarCount: i32;
  /** The highest node of any column. */
  topM: f64;
  /** How concentration, size and width change with height, and the share of that which the physics leaves. */
  concentrationSpread: f64;
  sizeSpread: f64;
  widthSpread: f64;
  unexplainedShare: f64;
  collectionEfficiency: f64;
  collectionEfficiencyError: f64;
  /** The rate of merging, in units of the published one. */
  mergingRate: f64;
  mergingRateError: f64;
  /** Whether drops evaporate, and cloud saturates the air. */
  evaporates: bool;
  cloudChangeFraction: f64;
  airMotionMS: f64;
  pointingErrorMSKm: f64;
  disdrometerErrorFraction: f64;
  attenuationErrorFraction: f64;
  gasErrorFraction: f64;
  leastDriftDb: f64;
  /** Whether any radar has the errors of restored gates. */
  hasRemnants: bool;
  /** Whether saturation has taken the gates which would show that growth and attenuation disagree. */
  mayHideDisagreement: bool;
  hasProfiler: bool;
}

/** The disdrometer's complete records, in order of time. */
@unmanaged
export class JointDrops {
  classCount: i32;
  diameterMm!: F64s;
  /** Zero for a class that is left out. */
  widthMm!: F64s;
  /** At sea level. */
  fallSpeedMS!: F64s;
  /** Whether counts were made N(D) with those speeds, and not the ones in the site's air. */
  speedsAreSeaLevel: bool;
  airDensityKgM3: f64;
  recordCount: i32;
  middleS!: F64s;
  intervalS: f64;
  concentrationPerM3Mm!: F64s;
}

/** The air at evenly spaced nodes from the ground up. */
@unmanaged
export class JointColumn {
  timeS: f64;
  bottomM: f64;
  topM: f64;
  nodeCount: i32;
  stepM: f64;
  temperatureC!: F64s;
  pressureHpa!: F64s;
  airDensityKgM3!: F64s;
  /** Where there is no cloud. */
  humidityPercent!: F64s;
  humidityErrorPercent!: F64s;
  lowestCloudM: f64;
  slopeProbability!: F64s;
  /** Whether the column is reported, and not there only for its neighbours' sake. */
  isOwn: bool;
}


@unmanaged
export class JointRadar {
  /** Which of the stretch's radars it is. */
  slot: i32;
  isReference: bool;
  /** Tables of scattering, for a level beam and for a vertical one. They must last as long as the stretch. */
  sideEcho!: F64s;
  belowEcho!: F64s;
  attenuation!: F64s;
  /** One way, at a few evenly spaced levels from the first node to the last: in saturated air, then in drier. */
  gasLevelCount: i32;
  gasDbKm!: F64s;
  drierPercent: f64;
  /** One way, at the nodes. */
  cloudDbKmPerGM3!: F64s;
  /** How much of the column's cloud lies along the rest of the beam's path. */
  cloudShare: f64;
  gateCount: i32;
  heightM!: F64s;
  reflectivityDbz!: F64s;
  sampleCount!: F64s;
  hasVelocity: bool;
  /** Positive upward, and folded at `nyquistMS` unless that is NaN. */
  velocityMS!: F64s;
  nyquistMS: f64;
  isSlant: bool;
  /** NaN where unknown. */
  elevationDeg!: F64s;
  resolutionM: f64;
  /** The gates that are used. */
  bottomM: f64;
  topM: f64;
  /** Of a reference radar: how far its rain differs from the column's, and what it may lose near the ground. */
  mismatchDb: f64;
  blindDb: f64;
  /** What a loss that was seen near the antenna may take at 300 m; zero if none was. */
  nearLossDb: f64;
  /** Whether it has these, which are those of `restoreGates`. */
  hasRemnants: bool;
  curveErrorDb!: F64s;
  shapeErrorDb!: F64s;
}

/** One column's layer. Variances are in the square of their quantity's unit. */
@unmanaged
export class JointFigures {
  converged: bool;
  clwpGM2: f64;
  reflectivityVariance: f64;
  rainVariance: f64;
  calibrationVariance: f64;
  gasVariance: f64;
  growthVariance: f64;
  evaporationVariance: f64;
  airMotionVariance: f64;
  rainRateMmH: f64;
  rainRateVariance: f64;
  rwpGM2: f64;
  rwpVariance: f64;
  /** The negative cloud water that its errors do not explain. */
  impossibleGM2: f64;
  /** How many times its expected value chi-square is, or 1. */
  misfit: f64;
  /** The fine structure that the rain was given so that the radars fit. */
  textureDb: f64;
}


@unmanaged
export class JointSummary {
  /** What the radars alone say of the collection efficiency, and one over the variance of that. */
  efficiency: f64;
  efficiencyWeight: f64;
  witnessesDisagree: bool;
  /** Of the mean over the stretch's own columns. */
  meanClwpVariance: f64;
}

/** How much too high a radar reads against the disdrometer. Each figure is a sum over its count of columns. */
@unmanaged
export class JointOffsets {
  columnCount: i32;
  /** In rain of 1 mm/h. */
  offsetDb: f64;
  offsetVariance: f64;
  /** What a wet radome takes of that. It goes as the cube root of the rain rate. */
  radomeDb: f64;
  radomeVariance: f64;
  velocityCount: i32;
  /** Positive downward. */
  speedOffsetMS: f64;
  speedOffsetVariance: f64;
}

/** How simulated rain falls through the levels, of which 0 is the ground. */
@unmanaged
export class SimulatedFall {
  seed: i32;
  variability: f64;
  /** The classes have this width and start from zero. Their number is even. */
  classCount: i32;
  widthMm: f64;
  levelCount: i32;
  levelM: f64;
  /** Levels by classes: how many steps later the source has the flux that is found there, and the fall speed. */
  leadSteps!: F64s;
  speedMS!: F64s;
  temperatureC!: F64s;
  pressureHpa!: F64s;
  airDensityKgM3!: F64s;
  /** Of the air between each level and the next: its humidity, and its share of the cloud's water. */
  humidityPercent!: F64s;
  cloudShare!: F64s;
  collectionEfficiency: f64;
}

/** A radar's profiles through an event, and what the disdrometer predicts for it. */
@unmanaged
export class Comparison {
  sampleCount: i32;
  timeS!: F64s;
  gateCount: i32;
  heightM!: F64s;
  /** Samples by gates. */
  reflectivityDbz!: F64s;
  /** Likewise, from `roughnessOf` the profiles that make each sample. */
  roughnessDb!: F64s;
  recordCount: i32;
  middleS!: F64s;
  intervalS: f64;
  /** At the ground, and one way along the beam for each kilometre of height. */
  predictedDbz!: F64s;
  attenuationDbKm!: F64s;
  /** Likewise, in the lowest kilometre. */
  gasDbKm: f64;
  /** How fast the rain itself may brighten upward there, as its drops change. */
  soundRiseDbKm: f64;
}

/** How well a radar follows the disdrometer at one lag. */
@unmanaged
export class LagMatch {
  /** To add to the disdrometer's clock. */
  lagS: f64;
  correlation: f64;
  /** How many independent changes that rests on. */
  independentCount: f64;
  /** Of the changes of the instrument that changes less. */
  spreadDb: f64;
}

/** Where a zenith radar saturates through an event, and what that takes from weaker echoes. */
@unmanaged
export class Ceilings {
  gateCount: i32;
  heightM!: F64s;
  /** The strongest echo that each gate can give; infinite where no limit shows. */
  ceilingDbz!: F64s;
  /** How much higher that may be, at a gate that takes it from another, and the chance that it is. */
  higherDb!: F64s;
  higherChance!: F64s;
  /** Of a ceiling that was measured: the share of each gate's loss that is in doubt, signed so that the errors add up. */
  lossShare!: F64s;
  /** For each whole dB under the ceiling. Zero if only gates near the antenna saturate. */
  lossDb!: F64s;
  lossErrorDb!: F64s;
}

/** A band of gates that read lower than those on both sides, in the shape of a bell. */
@unmanaged
export class Dip {
  /** At its middle, for echoes of `levelDbz`. Zero if there is none. */
  depthDb: f64;
  middleM: f64;
  spreadM: f64;
  levelDbz: f64;
  /** Of the logarithm of its depth. */
  growthPerDb: f64;
}

/** How far a radar's low gates read too low in an event's stronger rain. */
@unmanaged
export class Dimming {
  /** How fast its echoes brighten upward around `middleM`, less rain's and gas's attenuation. Zero if it is sound. */
  riseDbKm: f64;
  /** The part of that which no sound radar shows. */
  excessDbKm: f64;
  /** The part that is carried as an error, which a rise too slight to report may have too. */
  doubtDbKm: f64;
  middleM: f64;
  /** The mean of those echoes, and the receiver's dB for each true one there, if compression is the cause. */
  strongDbz: f64;
  response: f64;
}
