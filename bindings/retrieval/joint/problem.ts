// One column as an estimation problem: its nodes, its air, and which gates of which radars are used.
import { interpolateProfile, type HeightRange } from '../../core/column/profile.js';
import type { KnotSource, ScatteringKnots } from '../../core/joint/scattering.js';
import type { JointProblem, JointRadar, MemoMaker, PriorMemo, RainPrior } from '../../core/joint/solve.js';
import { airDensityKgM3, gasAttenuationDbKm, type AirLevels } from '../../core/rain/air.js';
import { cloudAbsorptionDbKmPerGM3 } from '../../core/rain/permittivity.js';
import type { Layer, RadarProfile } from '../column.js';
import { asLiquidC } from '../drops.js';
import type { LayeredColumn } from '../method.js';
import type { RetrievalSettings } from '../settings.js';

const LONGEST_STEP_M = 220;
const FEWEST_NODES = 12;
/** Gates just over the layer pin down its top, as long as they are clear of the melting layer. */
const MOST_OVERSHOOT_M = 400;
const MELTING_CLEARANCE_M = 100;
/** The bright band is ten times the rain's echo, so a beam must miss it by more than its half-power depth. */
const BEAM_SKIRT = 0.75;
/** As good as unknown: a wet radome or an uncalibrated profiler can be off by any amount. */
const FREE_OFFSET_DB = 100;
/** Summing the absorption lines is slow, and the result is smooth in height. */
const GAS_LEVELS = 4;

export class ColumnProblem {
  readonly nodeHeightM: Float64Array;
  private readonly nodes: JointProblem['nodes'];
  private readonly gasAir: AirLevels;
  private readonly reference?: JointRadar;
  private readonly memo?: PriorMemo;

  constructor(
    readonly layered: LayeredColumn,
    private readonly rain: RainPrior,
    private readonly knots: KnotSource,
    private readonly settings: RetrievalSettings,
    makeMemo?: MemoMaker,
  ) {
    const { column, layer } = layered;
    const { topM } = usedHeights(layer, 0);
    const levels = (count: number): Float64Array =>
      Float64Array.from({ length: count }, (_, level) => (level * topM) / (count - 1));
    const airAt = (heightM: Float64Array): AirLevels & { temperatureC: Float64Array } => ({
      temperatureC: interpolateProfile(column.air.heightM, column.air.temperatureC, heightM, Infinity).map(
        asLiquidC,
      ),
      pressureHpa: interpolateProfile(column.air.heightM, column.air.pressureHpa, heightM, Infinity),
      relativeHumidityPercent: settings.joint.humidityPercent,
    });
    this.nodeHeightM = levels(Math.max(FEWEST_NODES, Math.ceil(topM / LONGEST_STEP_M) + 1));
    const air = airAt(this.nodeHeightM);
    this.nodes = {
      stepM: this.nodeHeightM[1],
      temperatureC: air.temperatureC,
      airDensityKgM3: airDensityKgM3(air),
    };
    this.gasAir = airAt(levels(GAS_LEVELS));
    this.reference = column.reference && this.radar(column.reference);
    this.memo = column.reference && makeMemo?.(this.nodeHeightM.length, rain.diameterMm.length);
  }

  /** The reference radar against the disdrometer, with nothing else: what this scan says of its calibration. */
  calibration(): JointProblem | undefined {
    return this.reference && this.with([{ ...this.reference, cloudShare: 0 }], 0);
  }

  /** The cloud radars come first. Without `referenceOffset`, the reference radar's level is left free. */
  whole(referenceOffset?: Pick<JointRadar, 'offsetDb' | 'offsetErrorDb'>): JointProblem {
    const radars = this.layered.column.cloudRadars.map((profile) => this.radar(profile));
    return this.with(this.reference ? [...radars, { ...this.reference, ...referenceOffset }] : radars);
  }

  private with(
    radars: JointRadar[],
    disdrometerErrorFraction = this.settings.joint.disdrometerErrorFraction,
  ): JointProblem {
    const { attenuationErrorFraction, gasErrorFraction } = this.settings.joint;
    return {
      nodes: this.nodes,
      rain: this.rain,
      memo: this.memo,
      radars,
      disdrometerErrorFraction,
      attenuationErrorFraction,
      gasErrorFraction,
    };
  }

  private radar(profile: RadarProfile): JointRadar {
    const { frequencyGhz, dielectricFactor, heightM, resolutionM } = profile;
    const knots = (elevationDeg: number): ScatteringKnots =>
      this.knots({
        frequencyGhz,
        dielectricFactor,
        elevationDeg,
        shape: this.settings.drops.shape,
      });
    const isReference = profile === this.layered.column.reference;
    const isSlant = profile.pointing === 'slant';
    const below = knots(90);
    return {
      side: isSlant ? knots(0) : below,
      below,
      gasDbKm: gasAttenuationDbKm(frequencyGhz, this.gasAir),
      cloudDbKmPerGM3: cloudAbsorptionDbKmPerGM3(frequencyGhz, this.nodes.temperatureC),
      heightM,
      reflectivityDbz: profile.reflectivityDbz,
      sampleCount: profile.sampleCount,
      elevationDeg: isSlant ? (profile.elevationDeg ?? heightM.map(() => NaN)) : undefined,
      cloudShare: isSlant ? this.settings.joint.slantCloudShare : 1,
      resolutionM,
      used: usedHeights(this.layered.layer, resolutionM, isSlant),
      isReference,
      offsetDb: 0,
      offsetErrorDb: FREE_OFFSET_DB,
      mismatchDb: this.settings.joint.referenceMismatchDb,
      blindDb: isSlant ? 0 : this.settings.joint.profilerBlindDb,
    };
  }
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
