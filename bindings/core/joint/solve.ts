// Hands one column's estimation problem to the kernels.
import type { HeightRange } from '../column/profile.js';
import type { Kernels } from '../module.js';
import { withScratch, type Scratch } from '../scratch.js';
import type { ScatteringKnots } from './scattering.js';

/** Evenly spaced from the ground up. */
export interface Nodes {
  readonly stepM: number;
  readonly temperatureC: Float64Array;
  readonly airDensityKgM3: Float64Array;
}

/** Complete disdrometer records around the column's time, and how they reach the rain aloft. */
export interface RainPrior {
  readonly diameterMm: ArrayLike<number>;
  /** Each class's share, at sea level. */
  readonly waterGM3: Float64Array;
  readonly rainRateMmH: Float64Array;
  readonly concentrationPerM3Mm: Float64Array;
  /** Whether counts were made N(D) with sea-level fall speeds, and not those at the site. */
  readonly speedsAreSeaLevel: boolean;
  readonly offsetS: ArrayLike<number>;
  readonly intervalS: number;
  readonly slopeProbability: Float64Array;
  /** How much concentration, size and width change with height. */
  readonly spread: readonly [number, number, number];
}

export interface JointRadar {
  readonly side: ScatteringKnots;
  readonly below: ScatteringKnots;
  /** One way, at a few evenly spaced levels from the first node to the last. */
  readonly gasDbKm: Float64Array;
  /** One way, at the nodes. */
  readonly cloudDbKmPerGM3: Float64Array;
  readonly heightM: Float64Array;
  readonly reflectivityDbz: Float64Array;
  readonly sampleCount: Float64Array;
  /** Absent where the beam goes up through the column. */
  readonly elevationDeg?: Float64Array;
  /** How much of the column's cloud lies along the rest of the beam's path. */
  readonly cloudShare: number;
  readonly resolutionM: number;
  readonly used: HeightRange;
  readonly isReference: boolean;
  /** How much too high the radar reads. */
  readonly offsetDb: number;
  readonly offsetErrorDb: number;
  /** Of a reference radar: how far its rain differs from the column's, and what it may lose near the ground. */
  readonly mismatchDb: number;
  readonly blindDb: number;
}

/** Keeps the prior that a problem's rain leads to, for the next problem with the same nodes and rain. */
export interface PriorMemo {
  readonly address: number;
  isFilled: boolean;
}

export type MemoMaker = (nodeCount: number, classCount: number) => PriorMemo | undefined;

export interface JointProblem {
  readonly nodes: Nodes;
  readonly rain: RainPrior;
  readonly memo?: PriorMemo;
  readonly radars: readonly JointRadar[];
  readonly disdrometerErrorFraction: number;
  readonly attenuationErrorFraction: number;
  readonly gasErrorFraction: number;
}

/** It only sets the length of a path through gas, so the standard atmosphere's is near enough. */
const EFFECTIVE_EARTH_M = (4 / 3) * 6_371_000;

/** In the kernel's order. Variances are in the square of their quantity's unit. */
const FIGURES = [
  'clwpGM2',
  'reflectivityVariance',
  'rainVariance',
  'calibrationVariance',
  'gasVariance',
  'rainRateMmH',
  'rainRateVariance',
  'rwpGM2',
  'rwpVariance',
  'chiSquare',
  'misfit',
  'textureDb',
] as const;

export type JointSolution = Readonly<Record<(typeof FIGURES)[number], number>> & {
  readonly converged: boolean;
  /** The highest gate that each radar gave; NaN if it gave none. */
  readonly reachM: readonly number[];
  /** At the nodes. */
  readonly rainRateProfileMmH: Float64Array;
  readonly rainWaterProfileGM3: Float64Array;
};

export interface Offset {
  readonly offsetDb: number;
  readonly varianceDb2: number;
}

/** Each takes 40 kB of the core's memory. The priors of a longer event are made twice. */
const MOST_MEMOS = 300;

/** The memos stand until `work` returns. */
export function withPriorMemos<T>(work: (makeMemo: MemoMaker) => T): T {
  let count = 0;
  return withScratch((scratch, kernels) =>
    work((nodeCount, classCount) => {
      if (++count > MOST_MEMOS) return undefined;
      return {
        address: scratch.allocateF64(kernels.savedPriorLength(nodeCount, classCount)),
        isFilled: false,
      };
    }),
  );
}

export function solveJoint(problem: JointProblem, layer: HeightRange): JointSolution {
  const nodeCount = problem.nodes.temperatureC.length;
  return withScratch((scratch, kernels) => {
    const { address, reachM } = pose(problem, scratch, kernels);
    const [figures, rate, water] = [FIGURES.length, nodeCount, nodeCount].map((count) =>
      scratch.allocateF64(count),
    );
    const converged = kernels.jointSolve(address, layer.bottomM, layer.topM, figures, rate, water) !== 0;
    const values = scratch.viewF64(figures, FIGURES.length);
    return {
      ...(Object.fromEntries(FIGURES.map((name, i) => [name, values[i]])) as Record<
        (typeof FIGURES)[number],
        number
      >),
      converged,
      reachM,
      rainRateProfileMmH: scratch.takeF64(rate, nodeCount),
      rainWaterProfileGM3: scratch.takeF64(water, nodeCount),
    };
  });
}

/** How much too high the problem's first radar reads; undefined if it has no gates or the steps do not settle. */
export function solveOffset(problem: JointProblem): Offset | undefined {
  return withScratch((scratch, kernels) => {
    const { address, reachM } = pose(problem, scratch, kernels);
    const figures = scratch.allocateF64(2);
    if (Number.isNaN(reachM[0]) || !kernels.jointOffset(address, figures)) return undefined;
    const [offsetDb, varianceDb2] = scratch.viewF64(figures, 2);
    return { offsetDb, varianceDb2 };
  });
}

/** The offsets' robust mean, and the variance between them that their own errors do not explain. */
export function poolOffsets(offsets: readonly Offset[], leastDriftDb: number): Offset & { driftDb2: number } {
  return withScratch((scratch, kernels) => {
    const out = scratch.allocateF64(3);
    const values = scratch.putF64(offsets.map((offset) => offset.offsetDb));
    const variances = scratch.putF64(offsets.map((offset) => offset.varianceDb2));
    kernels.poolOffsets(values, variances, offsets.length, leastDriftDb, out);
    const [offsetDb, varianceDb2, driftDb2] = scratch.viewF64(out, 3);
    return { offsetDb, varianceDb2, driftDb2 };
  });
}

function pose(
  problem: JointProblem,
  scratch: Scratch,
  kernels: Kernels,
): { address: number; reachM: number[] } {
  const { nodes, rain, radars } = problem;
  const address = kernels.jointProblem(
    nodes.temperatureC.length,
    nodes.stepM,
    scratch.putF64(nodes.temperatureC),
    rain.diameterMm.length,
    radars.length,
    problem.disdrometerErrorFraction,
    problem.gasErrorFraction,
  );
  poseRain(problem, address, scratch, kernels);
  return { address, reachM: radars.map((radar) => poseRadar(radar, problem, address, scratch)) };
}

/** Returns the radar's reach. */
function poseRadar(radar: JointRadar, problem: JointProblem, address: number, scratch: Scratch): number {
  const { kernels } = scratch;
  const heightM = scratch.putF64(radar.heightM);
  kernels.jointScattering(
    address,
    scratch.putF64(radar.side.reflectivityMm6M3),
    scratch.putF64(radar.below.reflectivityMm6M3),
    scratch.putF64(radar.below.attenuationDbKm),
    scratch.putF64(radar.gasDbKm),
    radar.gasDbKm.length,
    scratch.putF64(radar.cloudDbKmPerGM3),
    heightM,
    scratch.putF64(radar.elevationDeg ?? []),
    radar.elevationDeg?.length ?? 0,
    EFFECTIVE_EARTH_M,
    radar.cloudShare,
    problem.attenuationErrorFraction,
  );
  return kernels.jointMeasurements(
    address,
    heightM,
    scratch.putF64(radar.reflectivityDbz),
    scratch.putF64(radar.sampleCount),
    radar.heightM.length,
    radar.used.bottomM,
    radar.used.topM,
    radar.resolutionM,
    Number(radar.isReference),
    radar.offsetDb,
    radar.offsetErrorDb,
    radar.mismatchDb,
    radar.blindDb,
  );
}

function poseRain(
  { nodes, rain, memo }: JointProblem,
  address: number,
  scratch: Scratch,
  kernels: Kernels,
): void {
  const water = scratch.putF64(rain.waterGM3);
  if (memo?.isFilled) return kernels.restoreRainPrior(address, water, memo.address);
  kernels.jointRainPrior(
    address,
    scratch.putF64(rain.concentrationPerM3Mm),
    scratch.putF64(rain.offsetS),
    rain.offsetS.length,
    rain.intervalS,
    scratch.putF64(rain.diameterMm),
    water,
    scratch.putF64(rain.rainRateMmH),
    scratch.putF64(nodes.airDensityKgM3),
    Number(rain.speedsAreSeaLevel),
    scratch.putF64(rain.slopeProbability),
    scratch.putF64(rain.spread),
  );
  if (!memo) return;
  kernels.saveRainPrior(address, memo.address);
  memo.isFilled = true;
}
