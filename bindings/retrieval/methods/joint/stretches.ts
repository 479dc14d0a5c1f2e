// An event's columns in stretches that are each estimated at once, and what is assumed of them.
import { solveStretch, type JointAssumptions, type StretchSolution } from '../../../core/joint/solve.js';
import type { RadarProfile } from '../../columns/column.js';
import { bandOf, KA_BAND } from '../../columns/zenith.js';
import type { EventInput, LayeredColumn } from '../method.js';
import type { RetrievalSettings } from '../../settings/settings.js';
import { firstWhere } from '../../time.js';
import type { GroundSpectra } from './ground.js';
import { poseColumn } from './problem.js';
import type { JointSettings } from '../../settings/joint.js';
import { streakSlopes } from './streaks.js';

const DB_PER_FRACTION = 10 / Math.LN10;
/** Each takes about 60 kB of the core's memory. */
const MOST_COLUMNS = 480;
/** A stretch takes in its neighbours' columns for this long, so that its ends are smoothed as its middle is. */
const OVERLAP_S = 1800;
/** A fixed Z-R relation is good to about this in rain rate, and so in attenuation. */
const ASSUMED_SIZES_ERROR_FRACTION = 0.3;

export interface Stretch extends StretchSolution {
  /** By slot. */
  readonly radars: readonly { readonly frequencyGhz: number; readonly isReference: boolean }[];
}

/** Their solutions, end to end, are those of `columns`. */
export function solveStretches(
  columns: readonly LayeredColumn[],
  event: EventInput,
  ground: GroundSpectra,
  settings: RetrievalSettings,
): Stretch[] {
  const count = Math.ceil(columns.length / MOST_COLUMNS);
  const timeS = (index: number): number => columns[index].column.timeS;
  return Array.from({ length: count }, (_, stretch) => {
    const [ownFirst, ownEnd] = [stretch, stretch + 1].map((at) => Math.round((at * columns.length) / count));
    const first = firstWhere(columns, ({ column }) => column.timeS >= timeS(ownFirst) - OVERLAP_S);
    const end = firstWhere(columns, ({ column }) => column.timeS > timeS(ownEnd - 1) + OVERLAP_S);
    const taken = columns.slice(first, end);

    const radars: Stretch['radars'][number][] = [];
    const slotOf = ({ frequencyGhz }: RadarProfile, isReference: boolean): number => {
      const slot = radars.findIndex(
        (radar) => radar.isReference === isReference && bandOf(radar.frequencyGhz) === bandOf(frequencyGhz),
      );
      return slot >= 0 ? slot : radars.push({ frequencyGhz, isReference }) - 1;
    };
    const slopes = streakSlopes(event, taken, settings.joint.followStreaks);
    const posed = taken.map((layered, i) => ({
      ...poseColumn(layered, { event, settings, slotOf }),
      slopeProbability: slopes[i],
      isOwn: first + i >= ownFirst && first + i < ownEnd,
    }));
    const isRestored = taken.some(({ column }) => column.cloudRadars.some((radar) => radar.isRestored));
    const assumed = {
      ...assumptions(
        settings.joint,
        radars.some(({ isReference }) => isReference),
        ground.sizesAssumed,
      ),
      columnCount: posed.length,
      radarCount: radars.length,
      hasRemnants: posed.some((column) => column.radars.some((radar) => radar.hasRemnants)),
      // Ka band alone could not have shown it anyway.
      mayHideDisagreement: isRestored && (radars.length > 1 || bandOf(radars[0].frequencyGhz) > KA_BAND),
      hasProfiler: taken.some(({ column }) => column.reference?.pointing === 'zenith'),
      topM: Math.max(...posed.map(({ nodeCount, stepM }) => (nodeCount - 1) * stepM)),
    };
    const drops = ground.during({ startS: timeS(first), endS: timeS(end - 1) }, posed[0].airDensityKgM3[0]);
    return { ...solveStretch(assumed, drops, posed), radars };
  });
}

function assumptions(
  joint: JointSettings,
  hasReference: boolean,
  sizesAssumed: boolean,
): Omit<
  JointAssumptions,
  'columnCount' | 'radarCount' | 'hasRemnants' | 'mayHideDisagreement' | 'hasProfiler' | 'topM'
> {
  return {
    ...joint,
    concentrationSpread: hasReference ? joint.concentrationSpread : joint.unseenSpreadDb / DB_PER_FRACTION,
    attenuationErrorFraction: Math.hypot(
      joint.attenuationErrorFraction,
      sizesAssumed ? ASSUMED_SIZES_ERROR_FRACTION : 0,
    ),
    evaporates: !joint.attenuationOnly,
    leastDriftDb: joint.referenceDriftDb,
    ...(joint.attenuationOnly && {
      collectionEfficiency: 0,
      collectionEfficiencyError: 0,
      mergingRate: 0,
      mergingRateError: 0,
    }),
  };
}
