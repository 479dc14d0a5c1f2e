// The seam between the pipeline, which assembles an event, and a method, which estimates from it.
import type { Column, GroundSeries, Layer } from '../columns/column.js';
import type { ClwpErrorBudget, Flag, RainEvent, Status } from '../results/result.js';
import type { TimeSpan } from '../time.js';

/** A column that passed screening, with its layer. */
export interface LayeredColumn {
  readonly column: Column;
  readonly layer: Layer;
}

/** All that a method may see. A result depends on nothing outside its event, so work can be split there. */
export interface EventInput extends TimeSpan {
  readonly ground: GroundSeries;
  readonly fits: Pick<RainEvent, 'reflectivityFit' | 'waterFit' | 'attenuationFit'>;
  readonly columns: readonly LayeredColumn[];
  /** Where profiles are wanted. */
  readonly heightM: Float64Array;
  /** Reads the lowest-frequency cloud radar between scans: the profile nearest each whole minute, up to `topM`. */
  sampleCloudRadar(firstS: number, minuteCount: number, topM: number): RadarSamples;
}

/** Times by gates, screened by signal-to-noise ratio. A time outside the event, or with no profile within 30 s, is a row of NaN. */
export interface RadarSamples {
  readonly heightM: Float64Array;
  readonly reflectivityDbz: Float32Array;
  readonly roughnessDb: Float32Array;
}

export interface Refusal {
  readonly status: Exclude<Status, 'ok'>;
  /** Where the melting layer was seen all the same. */
  readonly meltingBaseM?: number;
  readonly meltingTopM?: number;
}

export interface Estimate {
  readonly status: 'ok';
  readonly flags: readonly Flag[];
  readonly rainRateMmH: number;
  readonly rainRateErrorMmH: number;
  readonly clwpGM2: number;
  readonly clwpErrorGM2: number;
  readonly clwpErrorBudget: ClwpErrorBudget;
  /** The part of that error which stands for negative water, and so cannot excuse it. */
  readonly impossibleGM2?: number;
  readonly rwpGM2: number;
  readonly rwpErrorGM2: number;
  readonly referenceOffsetDb: number;
  /** On `EventInput.heightM`; NaN outside the layer. */
  readonly rainRateProfileMmH: Float64Array;
  readonly rainWaterProfileGM3: Float64Array;
  /** Absent from a method that finds only the path. */
  readonly cloudWaterProfileGM3?: Float64Array;
}

/** Ice is the same for every method: the pipeline adds it, from the reference radar and `referenceOffsetDb`. */
export interface EventEstimate {
  /** One for each of `EventInput.columns`. */
  readonly estimates: readonly (Estimate | Refusal)[];
  readonly referenceOffsetDb: number;
  readonly referenceOffsetErrorDb: number;
  /** Absent from a method that models no cloud radar's level. */
  readonly radars?: RainEvent['radars'];
  /** Absent from a method that has no growth. */
  readonly collection?: Pick<
    RainEvent,
    'collectionEfficiency' | 'collectionEfficiencyError' | 'witnessesDisagree'
  >;
  /** The error of the event's mean CLWP over the mean of its rows' errors. Default: 1, as if they all erred alike. */
  readonly meanErrorShare?: number;
}
