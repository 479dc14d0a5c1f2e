// What the shared unknowns make of one column: its cloud, and what the air does to the rain between each node and
// the ground. Each of those is a lever on the node's drops, and is kept with its derivatives by the unknowns.
import { collectedMm } from '../../fall/collection';
import { dot } from '../../math/dot';
import { allocate, F64s } from '../../memory';
import { addScaled, copyVector, Matrix, zeroMatrix, zeroVector } from '../matrix';
import { MODES, Problem } from '../problem';
import {
  CLOUD_KNOTS,
  DISDROMETER,
  DRYNESS,
  EFFICIENCY,
  EVOLUTION,
  FIRST_RADAR,
  MERGING,
  Pattern,
  PATTERNS,
} from '../shared';
import { Stretch } from '../stretch';

/** After the three modes: the diameter collected, the drying undergone, and the depth of rain merged through. */
export const GROWTH = MODES;
export const DRYING = MODES + 1;
export const MERGED = MODES + 2;
export const LEVERS = MODES + 3;

/** Drops of different sizes do not collect quite alike: the doubt about size and width for each mm of growth. */
const RESHAPING_PER_MM = 0.3;
/** Cloud sets in over this depth around the lowest possible base. */
const BASE_DEPTH_M = 200.0;
/** With this much cloud water the air is taken as half cloudy, and so half saturated. */
const HALF_CLOUDY_GM3 = 0.05;


@unmanaged
export class Shaft {
  /** Levers by nodes. */
  levers: Matrix;
  cloudGM3: F64s;
  /** What the air lacks of saturation. */
  lackPercent: F64s;
  /** (Levers times nodes) by the shared unknowns that are no radar's, and nodes by the cloud's knots. */
  leverSlopes: Matrix;
  cloudSlopes: Matrix;
}

export function efficiencyOf(stretch: Stretch, shared: F64s): f64 {
  return stretch.assumed.collectionEfficiency + stretch.shared.scale[EFFICIENCY] * shared[EFFICIENCY];
}

/** The lever of merging is left for `Drops` to fill, since it depends on how much rain there is. */
export function shaftOf(stretch: Stretch, problem: Problem): Shaft {
  const shaft = changetype<Shaft>(allocate(offsetof<Shaft>()));
  const nodes = problem.nodeCount;
  shaft.levers = zeroMatrix(LEVERS, nodes);
  shaft.cloudGM3 = zeroVector(nodes);
  shaft.lackPercent = zeroVector(nodes);
  shaft.leverSlopes = zeroMatrix(LEVERS * nodes, FIRST_RADAR);
  shaft.cloudSlopes = zeroMatrix(nodes, CLOUD_KNOTS);
  setCloud(stretch, problem, shaft);
  setGrowth(stretch, problem, shaft);
  setModes(stretch, problem, shaft);
  setDrying(stretch, problem, shaft);
  return shaft;
}

function setModes(stretch: Stretch, problem: Problem, shaft: Shaft): void {
  const nodes = problem.nodeCount;
  const scale = stretch.shared.scale;
  for (let node = 0; node < nodes; node++) {
    // About sin(πx / 2) and sin(3πx / 2) / 3: the two commonest shapes of a random walk from the ground.
    const x = (node * problem.stepM) / stretch.assumed.topM;
    const tilt = x * (1.5 - 0.5 * x * x);
    const bend = tilt * (1 - (4.0 / 3) * tilt * tilt);
    const reshaping = RESHAPING_PER_MM * abs(shaft.levers.row(GROWTH)[node]);
    shaft.leverSlopes.row(node)[DISDROMETER] = scale[DISDROMETER];
    for (let mode = 0; mode < MODES; mode++) {
      const at = mode * nodes + node;
      const slopes = shaft.leverSlopes.row(at);
      slopes[EVOLUTION + mode] = tilt * scale[EVOLUTION + mode] + (mode > 0 ? reshaping : 0);
      if (mode < 2) slopes[EVOLUTION + MODES + mode] = bend * scale[EVOLUTION + MODES + mode];
      for (let i = 0; i < Pattern.Count; i++)
        slopes[PATTERNS + i] = scale[PATTERNS + i] * problem.patterns.row(i)[at];
      const breakUp = stretch.assumed.mergingRate * problem.patterns.row(Pattern.BreakUp)[at];
      shaft.levers.row(mode)[node] = problem.state[at] + breakUp + dot(slopes, problem.shared, FIRST_RADAR);
    }
  }
}

function setCloud(stretch: Stretch, problem: Problem, shaft: Shaft): void {
  for (let node = 1; node < problem.nodeCount; node++) {
    const heightM = node * problem.stepM;
    const room = max(0, min(0.5 + (heightM - problem.column.lowestCloudM) / BASE_DEPTH_M, 1));
    const position = min(heightM / stretch.shared.knotStepM, CLOUD_KNOTS - 1e-6);
    const above = <i32>position;
    const slopes = shaft.cloudSlopes.row(node);
    slopes[above] = room * (position - above);
    if (above > 0) slopes[above - 1] = room - slopes[above];
    shaft.cloudGM3[node] = dot(slopes, problem.shared, CLOUD_KNOTS);
  }
}

function setGrowth(stretch: Stretch, problem: Problem, shaft: Shaft): void {
  const nodes = problem.nodeCount;
  const efficiency = efficiencyOf(stretch, problem.shared);
  const halfStepMm = collectedMm(efficiency, problem.stepM / 2);
  let pathGM2: f64 = 0;
  for (let node = 1; node < nodes; node++) {
    const slopes = shaft.leverSlopes.row(GROWTH * nodes + node);
    copyVector(shaft.leverSlopes.row(GROWTH * nodes + node - 1), CLOUD_KNOTS, slopes);
    addScaled(slopes, halfStepMm, shaft.cloudSlopes.row(node - 1), CLOUD_KNOTS);
    addScaled(slopes, halfStepMm, shaft.cloudSlopes.row(node), CLOUD_KNOTS);
    pathGM2 += (problem.stepM * (shaft.cloudGM3[node - 1] + shaft.cloudGM3[node])) / 2;
    slopes[EFFICIENCY] = collectedMm(stretch.shared.scale[EFFICIENCY], pathGM2);
    shaft.levers.row(GROWTH)[node] = collectedMm(efficiency, pathGM2);
  }
}

/** Cloud and evaporation exclude each other. Where the cloud is, is taken as known for each step of the solution. */
function setDrying(stretch: Stretch, problem: Problem, shaft: Shaft): void {
  const nodes = problem.nodeCount;
  const column = problem.column;
  const evaporates = stretch.assumed.evaporates;
  const errorPercent = zeroVector(nodes);
  for (let node = 0; node < nodes; node++) {
    const cloudy = evaporates ? max(0, shaft.cloudGM3[node]) / HALF_CLOUDY_GM3 : 0;
    const clear = 1 / (1 + cloudy * cloudy);
    shaft.lackPercent[node] = clear * (100 - column.humidityPercent[node]);
    errorPercent[node] = clear * column.humidityErrorPercent[node];
  }
  const drying = shaft.levers.row(DRYING);
  for (let node = 1; evaporates && node < nodes; node++) {
    // The means of two nodes, one of them in percent.
    const perPercent = (problem.stepM * (problem.dryingMm2S[node - 1] + problem.dryingMm2S[node])) / 400;
    const error = perPercent * (errorPercent[node - 1] + errorPercent[node]);
    const aloft = ((node - 0.5) * problem.stepM) / stretch.assumed.topM;
    const byLow = error * sqrt(1 - aloft);
    const byHigh = error * sqrt(aloft);
    const below = shaft.leverSlopes.row(DRYING * nodes + node - 1);
    const slopes = shaft.leverSlopes.row(DRYING * nodes + node);
    slopes[DRYNESS] = below[DRYNESS] + byLow;
    slopes[DRYNESS + 1] = below[DRYNESS + 1] + byHigh;
    drying[node] =
      drying[node - 1] +
      perPercent * (shaft.lackPercent[node - 1] + shaft.lackPercent[node]) +
      byLow * problem.shared[DRYNESS] +
      byHigh * problem.shared[DRYNESS + 1];
  }
}

/** Adds the step under a node, through rain that is `crowding` times as dense as at the ground. */
export function addMerging(stretch: Stretch, problem: Problem, shaft: Shaft, node: i32, crowding: f64): void {
  const error = stretch.shared.scale[MERGING];
  const rate = stretch.assumed.mergingRate + error * problem.shared[MERGING];
  const row = MERGED * problem.nodeCount + node;
  shaft.levers.row(MERGED)[node] = shaft.levers.row(MERGED)[node - 1] + rate * crowding * problem.stepM;
  shaft.leverSlopes.row(row)[MERGING] =
    shaft.leverSlopes.row(row - 1)[MERGING] + error * crowding * problem.stepM;
}
