// The joint method: one optimal estimate a column, from every gate of every radar. docs/joint.md has the equations.
import { interpolateProfile } from '../../core/column/profile.js';
import { scatteringKnots } from '../../core/joint/scattering.js';
import {
  poolOffsets,
  solveJoint,
  solveOffset,
  withPriorMemos,
  type JointSolution,
  type MemoMaker,
} from '../../core/joint/solve.js';
import type { Estimate, EventEstimate, EventInput, Refusal } from '../method.js';
import type { RetrievalSettings } from '../settings.js';
import { firstWhere } from '../time.js';
import { figuresOf, varianceFactor } from './figures.js';
import { GroundSpectra } from './ground.js';
import { ColumnProblem } from './problem.js';
import { streakSlopes } from './streaks.js';

const DB_PER_FRACTION = 10 / Math.LN10;
/** Cloud above the last echo cannot be seen, so the echo must reach this near the layer's top. */
const MOST_UNSEEN_M = 250;
/** With no reference radar to show it, rain this rough cannot be told from cloud. */
const NON_UNIFORM_DB = 3;
/** A fixed Z-R relation is good to about this in rain rate, and so in attenuation. */
const ASSUMED_SIZES_ERROR_FRACTION = 0.3;

export function estimateJoint(event: EventInput, settings: RetrievalSettings): EventEstimate {
  return withPriorMemos((makeMemo) => estimateColumns(event, settings, makeMemo));
}

function estimateColumns(event: EventInput, given: RetrievalSettings, makeMemo: MemoMaker): EventEstimate {
  const ground = new GroundSpectra(event.ground);
  const settings = ground.sizesAssumed ? withAssumedSizes(given) : given;
  const { joint } = settings;
  const knots = scatteringKnots(ground.classes);
  const slopes = streakSlopes(event, joint.followStreaks);
  const problems = event.columns.map((layered, i) => {
    const rain = ground.near(layered.column.timeS);
    const concentration = layered.column.reference
      ? joint.concentrationSpread
      : joint.unseenSpreadDb / DB_PER_FRACTION;
    const spread = [concentration, joint.sizeSpread, joint.widthSpread] as const;
    return (
      rain &&
      new ColumnProblem(layered, { ...rain, slopeProbability: slopes[i], spread }, knots, settings, makeMemo)
    );
  });

  const offsets = problems.flatMap((problem) => {
    const calibration = problem?.calibration();
    return (calibration && solveOffset(calibration)) ?? [];
  });
  const pooled = offsets.length > 0 ? poolOffsets(offsets, joint.referenceDriftDb) : undefined;
  // One scan alone has nothing to lend itself.
  const referenceOffset =
    pooled && offsets.length > 1
      ? { offsetDb: pooled.offsetDb, offsetErrorDb: Math.sqrt(pooled.varianceDb2 + pooled.driftDb2) }
      : undefined;
  const referenceOffsetDb = -(pooled?.offsetDb ?? NaN);

  const outcomes = problems.map((problem) => solveColumn(problem, referenceOffset));
  const factor = varianceFactor(
    outcomes.flatMap((outcome) => ('solution' in outcome ? outcome.solution : [])),
  );
  const estimates = outcomes.map((outcome): Estimate | Refusal => {
    if (!('solution' in outcome)) return outcome;
    const { problem, solution } = outcome;
    const { column, layer } = problem.layered;
    const inLayer = (values: Float64Array): Float64Array =>
      interpolateProfile(problem.nodeHeightM, values, event.heightM, 1)
        .fill(
          NaN,
          0,
          firstWhere(event.heightM, (heightM) => heightM >= layer.bottomM),
        )
        .fill(
          NaN,
          firstWhere(event.heightM, (heightM) => heightM > layer.topM),
        );
    return {
      // Without a reference, the main error is a slope that fits as well as cloud does: a good fit does not lessen it.
      ...figuresOf(solution, column.reference ? factor : Math.max(1, factor), joint),
      referenceOffsetDb: column.reference ? referenceOffsetDb : NaN,
      rainRateProfileMmH: inLayer(solution.rainRateProfileMmH),
      rainWaterProfileGM3: inLayer(solution.rainWaterProfileGM3),
    };
  });
  return {
    estimates,
    referenceOffsetDb,
    referenceOffsetErrorDb: Math.hypot(
      Math.sqrt(pooled?.varianceDb2 ?? NaN),
      DB_PER_FRACTION * joint.disdrometerErrorFraction,
    ),
  };
}

function solveColumn(
  problem: ColumnProblem | undefined,
  referenceOffset: Parameters<ColumnProblem['whole']>[0],
): Refusal | { problem: ColumnProblem; solution: JointSolution } {
  if (!problem) return { status: 'no-disdrometer' };
  const { column, layer } = problem.layered;
  const solution = solveJoint(problem.whole(referenceOffset), layer);
  const reachM = solution.reachM.slice(0, column.cloudRadars.length);
  if (!reachM.some((heightM) => heightM >= layer.topM - MOST_UNSEEN_M)) return { status: 'signal-lost' };
  if (!column.reference && solution.textureDb > NON_UNIFORM_DB) return { status: 'non-uniform' };
  return solution.converged ? { problem, solution } : { status: 'no-convergence' };
}

function withAssumedSizes(settings: RetrievalSettings): RetrievalSettings {
  const { joint } = settings;
  const attenuationErrorFraction = Math.hypot(joint.attenuationErrorFraction, ASSUMED_SIZES_ERROR_FRACTION);
  return { ...settings, joint: { ...joint, attenuationErrorFraction } };
}
