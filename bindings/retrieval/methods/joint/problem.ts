// One column as an estimation problem: its nodes, its air, and which gates of which radars are used.
import { interpolateProfile, type HeightRange } from '../../../core/column/profile.js';
import { dropTables, type DropTables } from '../../../core/joint/scattering.js';
import type { PosedColumn, PosedRadar } from '../../../core/joint/solve.js';
import { airDensityKgM3, gasAttenuationDbKm } from '../../../core/rain/air.js';
import { cloudAbsorptionDbKmPerGM3 } from '../../../core/rain/permittivity.js';
import type { Layer, RadarProfile } from '../../columns/column.js';
import { asLiquidC } from '../../events/drops.js';
import type { LayeredColumn } from '../method.js';
import type { RetrievalSettings } from '../../settings/settings.js';
import { firstWhere, type TimeSpan } from '../../time.js';
import { columnHumidity } from './humidity.js';

const LONGEST_STEP_M = 220;
const FEWEST_NODES = 12;
/** Gates just over the layer pin down its top, as long as they are clear of the melting layer. */
const MOST_OVERSHOOT_M = 400;
const MELTING_CLEARANCE_M = 100;
/** The bright band is ten times the rain's echo, so a beam must miss it by more than its half-power depth. */
const BEAM_SKIRT = 0.75;
/** Cloud above the last echo cannot be seen, so the echo must reach this near the layer's top. */
const MOST_UNSEEN_M = 250;
/** Summing the absorption lines is slow, and the result is smooth in height. */
const GAS_LEVELS = 4;
/** Between this and saturation, absorption is as good as linear in humidity. */
const DRIER_PERCENT = 80;
const GAS_HUMIDITIES_PERCENT = new Float64Array(2 * GAS_LEVELS).fill(100).fill(DRIER_PERCENT, GAS_LEVELS);

export interface ColumnContext {
  readonly event: TimeSpan;
  readonly settings: RetrievalSettings;
  /** Numbers the radars of a stretch from zero. */
  slotOf(profile: RadarProfile, isReference: boolean): number;
}

export function reachesTop({ column, layer }: LayeredColumn): boolean {
  return column.cloudRadars.some(({ heightM, reflectivityDbz, resolutionM }) => {
    const { bottomM, topM } = usedHeights(layer, resolutionM);
    const lowestM = Math.max(bottomM, layer.topM - MOST_UNSEEN_M);
    return heightM.some(
      (atM, gate) => atM >= lowestM && atM <= topM && Number.isFinite(reflectivityDbz[gate]),
    );
  });
}

export function nodeHeightsM(layer: Layer): Float64Array {
  const { topM } = usedHeights(layer, 0);
  return evenLevelsM(Math.max(FEWEST_NODES, Math.ceil(topM / LONGEST_STEP_M) + 1), topM);
}

function evenLevelsM(count: number, topM: number): Float64Array {
  return Float64Array.from({ length: count }, (_, level) => (level * topM) / (count - 1));
}

export function poseColumn(
  layered: LayeredColumn,
  context: ColumnContext,
): Omit<PosedColumn, 'slopeProbability' | 'isOwn'> & { airDensityKgM3: Float64Array } {
  const { column, layer } = layered;
  const { joint } = context.settings;
  const nodeHeightM = nodeHeightsM(layer);
  const nodeCount = nodeHeightM.length;
  const humidity = columnHumidity(column, nodeHeightM, context.event, joint);
  const airAt = (heightM: ArrayLike<number>): Record<'temperatureC' | 'pressureHpa', Float64Array> => ({
    temperatureC: interpolateProfile(column.air.heightM, column.air.temperatureC, heightM, Infinity).map(
      asLiquidC,
    ),
    pressureHpa: interpolateProfile(column.air.heightM, column.air.pressureHpa, heightM, Infinity),
  });
  const air = { ...airAt(nodeHeightM), relativeHumidityPercent: humidity.humidityPercent };
  const gasHeightM = evenLevelsM(GAS_LEVELS, nodeHeightM[nodeCount - 1]);
  const gasAir = {
    ...airAt([...gasHeightM, ...gasHeightM]),
    relativeHumidityPercent: GAS_HUMIDITIES_PERCENT,
  };
  const profiles = column.reference ? [...column.cloudRadars, column.reference] : column.cloudRadars;
  return {
    timeS: column.timeS,
    bottomM: layer.bottomM,
    topM: layer.topM,
    nodeCount,
    stepM: nodeHeightM[1],
    temperatureC: air.temperatureC,
    pressureHpa: air.pressureHpa,
    airDensityKgM3: airDensityKgM3(air),
    ...humidity,
    radars: profiles.map((profile) => ({
      ...poseRadar(profile, layered, context),
      gasLevelCount: GAS_LEVELS,
      drierPercent: DRIER_PERCENT,
      gasDbKm: gasAttenuationDbKm(profile.frequencyGhz, gasAir),
      cloudDbKmPerGM3: cloudAbsorptionDbKmPerGM3(profile.frequencyGhz, air.temperatureC),
    })),
  };
}

function poseRadar(
  profile: RadarProfile,
  { column, layer }: LayeredColumn,
  { settings: { joint, drops }, slotOf }: ColumnContext,
): Omit<PosedRadar, 'gasLevelCount' | 'drierPercent' | 'gasDbKm' | 'cloudDbKmPerGM3'> {
  const { frequencyGhz, dielectricFactor, heightM, resolutionM } = profile;
  const tables = (elevationDeg: number): DropTables =>
    dropTables({ frequencyGhz, dielectricFactor, elevationDeg, shape: drops.shape });
  const isReference = profile === column.reference;
  const isSlant = profile.pointing === 'slant';
  const below = tables(90);
  const used = usedHeights(layer, resolutionM, isSlant);
  const gateCount = Math.min(heightM.length, 1 + firstWhere(heightM, (atM) => atM > used.topM));
  const velocityMS = isSlant || joint.attenuationOnly ? undefined : profile.velocityMS;
  return {
    slot: slotOf(profile, isReference),
    isReference,
    sideEcho: (isSlant ? tables(0) : below).echo,
    belowEcho: below.echo,
    attenuation: below.attenuation,
    cloudShare: isSlant ? joint.slantCloudShare : 1,
    gateCount,
    heightM: heightM.subarray(0, gateCount),
    reflectivityDbz: profile.reflectivityDbz.subarray(0, gateCount),
    sampleCount: profile.sampleCount.subarray(0, gateCount),
    hasVelocity: velocityMS !== undefined,
    velocityMS: velocityMS?.subarray(0, gateCount) ?? [],
    nyquistMS: profile.nyquistVelocityMS,
    isSlant,
    elevationDeg: isSlant ? (profile.elevationDeg ?? heightM.map(() => NaN)) : [],
    resolutionM,
    ...used,
    mismatchDb: isReference ? joint.referenceMismatchDb : 0,
    blindDb: isReference && !isSlant ? joint.profilerBlindDb : 0,
    nearLossDb: profile.nearLossDb ?? 0,
    hasRemnants: profile.remnants !== undefined,
    curveErrorDb: profile.remnants?.curveErrorDb.subarray(0, gateCount) ?? [],
    shapeErrorDb: profile.remnants?.shapeErrorDb.subarray(0, gateCount) ?? [],
  };
}

/** The layer's bottom guards against saturation, which a slant beam does not suffer: its lowest ray need only be near. */
function usedHeights(
  { bottomM, topM, meltingBaseM }: Layer,
  resolutionM: number,
  isSlant = false,
): HeightRange {
  const clearM = meltingBaseM - MELTING_CLEARANCE_M - BEAM_SKIRT * resolutionM;
  return {
    bottomM: isSlant ? bottomM - resolutionM / 4 : bottomM,
    topM: clearM > topM ? Math.min(clearM, topM + MOST_OVERSHOOT_M) : topM,
  };
}
