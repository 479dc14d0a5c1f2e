// The columns that are estimated together, and what they have in common. It all lasts until the host releases
// its memory.
import { dryingMm2S } from '../fall/evaporation';
import { allocate, F64s, Span } from '../memory';
import { airThinness, FallSpeedLaw, seaLevelFallSpeeds } from '../rain/drops';
import { JointAssumptions, JointColumn, JointDrops } from '../records';
import { Ground, groundOf } from './aloft/ground';
import { zeroMatrix, zeroVector } from './matrix';
import { Measurements, MODES, Problem, Radar } from './problem';
import { setRainPrior } from './priors/rain';
import { CLOUD_KNOTS, Pattern, Shared } from './shared';
import { SIZE_COUNT, tableDiameterMm } from './tables';


@unmanaged
export class Stretch {
  assumed: JointAssumptions;
  ground: Ground;
  shared: Shared;
  /** At sea level, for the tables' diameters. */
  speedTableMS: F64s;
  count: i32;
  problems: Span<usize>;

  /** By radar: the variance of its level from one column to the next. */
  driftDb2: F64s;
  referenceSlot: i32;
  /** What the radars alone say of the collection efficiency, and one over the variance of that. */
  witnessedEfficiency: f64;
  witnessedWeight: f64;
  /** Growth and attenuation do not show the same cloud at the assumed collection efficiency. */
  witnessesDisagree: bool;
  /** How far the last sweep moved the efficiency. */
  efficiencyStep: f64;

  /** Whether the efficiency is left to the radars. */
  @inline get isOpen(): bool {
    return this.witnessesDisagree || this.assumed.mayHideDisagreement;
  }

  /** Whether the rain may change in ways that the physics does not explain. A profiler would show it if it did. */
  @inline get isRainOpen(): bool {
    return this.witnessesDisagree || (this.assumed.mayHideDisagreement && !this.assumed.hasProfiler);
  }


  @inline problem(index: i32): Problem {
    return changetype<Problem>(this.problems[index]);
  }
}

/** @keeps */
export function jointStretch(assumed: JointAssumptions, drops: JointDrops): Stretch {
  const stretch = changetype<Stretch>(allocate(offsetof<Stretch>()));
  stretch.assumed = assumed;
  stretch.ground = groundOf(drops);
  stretch.shared = changetype<Shared>(allocate(offsetof<Shared>()));
  stretch.shared.define(assumed);
  stretch.speedTableMS = zeroVector(SIZE_COUNT);
  for (let size = 0; size < SIZE_COUNT; size++) stretch.speedTableMS[size] = tableDiameterMm(size);
  seaLevelFallSpeeds(FallSpeedLaw.Beard, stretch.speedTableMS, SIZE_COUNT, stretch.speedTableMS);
  stretch.count = 0;
  stretch.problems = Span.allocate<usize>(assumed.columnCount);
  stretch.driftDb2 = zeroVector(assumed.radarCount).fill(1, assumed.radarCount);
  stretch.referenceSlot = -1;
  stretch.witnessesDisagree = false;
  stretch.efficiencyStep = 0;
  return stretch;
}

/** Adds the next column in time, with room for `radarCount` radars. @keeps */
export function jointColumn(
  stretch: Stretch, // address
  column: JointColumn,
  radarCount: i32,
): void {
  const problem = changetype<Problem>(allocate(offsetof<Problem>()));
  memory.fill(changetype<usize>(problem), 0, offsetof<Problem>());
  stretch.problems[stretch.count++] = changetype<usize>(problem);
  const nodes = column.nodeCount;
  const classes = stretch.ground.drops.classCount;
  const sharedCount = stretch.shared.count;
  problem.column = column;
  problem.unrest = 1;
  problem.nodeCount = nodes;
  problem.stepM = column.stepM;
  problem.flux = zeroMatrix(nodes, classes);
  problem.modes = zeroMatrix(MODES, classes);
  problem.priorCovariance = zeroMatrix(MODES * nodes, MODES * nodes);
  problem.patterns = zeroMatrix(Pattern.Count, MODES * nodes);
  problem.mergingLossPerM = zeroVector(classes);
  problem.mergingGainMmPerM = zeroVector(classes);
  problem.dryingMm2S = zeroVector(nodes);
  problem.thinness = zeroVector(nodes);
  for (let node = 0; node < nodes; node++) {
    problem.dryingMm2S[node] = dryingMm2S(column.temperatureC[node], column.pressureHpa[node]);
    problem.thinness[node] = airThinness(column.airDensityKgM3[node]);
  }
  problem.radars = allocate(<usize>radarCount * offsetof<Radar>());
  for (let index = 0; index < radarCount; index++) makeRoom(problem.radar(index), nodes);
  problem.state = zeroVector(MODES * nodes);
  problem.shared = zeroVector(sharedCount);
  problem.linearisedAt = zeroVector(sharedCount);
  problem.information = zeroMatrix(sharedCount + 1, sharedCount + 1);
  problem.covariance = zeroMatrix(sharedCount, sharedCount);
  problem.cloudTie = zeroMatrix(CLOUD_KNOTS, CLOUD_KNOTS);
  problem.tie = zeroVector(sharedCount);
  problem.driftDb2 = zeroVector(stretch.assumed.radarCount);
  problem.windVariance = stretch.assumed.airMotionMS * stretch.assumed.airMotionMS;
  setRainPrior(problem, stretch.ground, stretch.assumed);
}

function makeRoom(radar: Radar, nodes: i32): void {
  radar.gasDbKm = zeroVector(nodes);
  radar.gasDbKmPerPercent = zeroVector(nodes);
  radar.cloudDbKmPerGM3 = zeroVector(nodes);
  radar.pathPerHeight = zeroVector(nodes).fill(1, nodes);
  radar.belowShare = zeroVector(nodes).fill(1, nodes);
  radar.reflectivityDbz = measurementRoom(nodes);
  radar.speedMS = measurementRoom(nodes);
}

function measurementRoom(nodes: i32): Measurements {
  const room = changetype<Measurements>(allocate(offsetof<Measurements>()));
  room.count = 0;
  room.values = zeroVector(nodes);
  room.nearness = zeroVector(nodes);
  room.curveErrorDb = zeroVector(nodes);
  room.shapeErrorDb = zeroVector(nodes);
  room.variances = zeroVector(nodes);
  room.nodes = Span.allocate<i32>(nodes);
  room.sampling = zeroMatrix(nodes, nodes);
  return room;
}
