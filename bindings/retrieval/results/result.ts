// What a retrieval returns. Times are seconds since 1970 UTC, heights are metres above ground, errors are one
// standard deviation, matrices are rows by heights, and NaN is missing.
import type { Site } from '../../instruments/records.js';

export type Method = 'joint' | 'matrosov2010';

/** `ok`, or why a scan was refused. Later releases may add reasons. */
export const STATUSES = [
  'ok',
  'dry',
  'convective',
  'no-melting-layer',
  'melting-in-layer',
  'thin-layer',
  'signal-lost',
  'non-uniform',
  'missed-site',
  'no-cloud-radar',
  'no-reference',
  'no-disdrometer',
  'no-temperature',
  'no-convergence',
  'clock-mismatch',
  'saturated',
  'implausible',
] as const;

export type Status = (typeof STATUSES)[number];

/** What a user should know of a row that was retrieved. Later releases may add flags. */
export type Flag =
  | 'negative-clwp'
  | 'fallback-fit'
  | 'lapse-rate'
  | 'no-reference'
  | 'uncorrected-reference'
  | 'bulk-spectra'
  | 'poor-fit'
  | 'uneven-rain'
  | 'ice-truncated'
  | 'witnesses-disagree'
  | 'clock-shifted'
  | 'saturated-gates';

/** The parts of `clwpErrorGM2` by source; they add in quadrature. */
export interface ClwpErrorBudget {
  /** Radar noise, and reflectivity that changes with height unseen. */
  readonly reflectivityGM2: number;
  /** Rain's share of the attenuation. */
  readonly rainGM2: number;
  /** The reference radar's calibration. */
  readonly calibrationGM2: number;
  readonly temperatureGM2: number;
  readonly gasGM2: number;
  /** How efficiently drops collect cloud and each other. */
  readonly growthGM2: number;
  /** The humidity that drops evaporate in. */
  readonly evaporationGM2: number;
  /** Doppler velocity that is not the drops' own, as from a tilted beam. */
  readonly airMotionGM2: number;
}

/** One scan. In a refused row every retrieved value is NaN; what was measured stays. */
export interface RetrievalRow {
  readonly timeS: number;
  readonly status: Status;
  readonly flags: readonly Flag[];
  readonly rainRateMmH: number;
  readonly rainRateErrorMmH: number;
  readonly clwpGM2: number;
  readonly clwpErrorGM2: number;
  readonly clwpErrorBudget: ClwpErrorBudget;
  readonly rwpGM2: number;
  readonly rwpErrorGM2: number;
  readonly iwpGM2: number;
  /** IWP is known within this factor either way. */
  readonly iwpErrorFactor: number;
  readonly layerBottomM: number;
  readonly layerTopM: number;
  readonly meltingBaseM: number;
  readonly meltingTopM: number;
  readonly layerTemperatureC: number;
  readonly groundRainRateMmH: number;
  /** Mean and standard deviation of the reference radar's profile in the layer (the paper's Fig. 3). */
  readonly referenceMeanDbz: number;
  readonly referenceSdDb: number;
  /** What was added to the reference radar to agree with the disdrometer. */
  readonly referenceOffsetDb: number;
  /** Of a scan refused as `missed-site`: how far from the site it passed. */
  readonly missDistanceM: number;
}

/** y = coefficient · x^exponent, x being rain rate in mm/h. */
export interface EventFit {
  readonly coefficient: number;
  readonly exponent: number;
  readonly coefficientError: number;
  readonly exponentError: number;
  /** Standard deviation of y about the fit, as a fraction. */
  readonly relativeScatter: number;
  readonly count: number;
  /** The event had too few minutes, so this is the stated fallback and not a fit. */
  readonly fallback: boolean;
}

/** The event's rainy disdrometer records, as the fits saw them (the paper's Figs. 5, 6 and 8). */
export interface EventSamples {
  readonly timeS: Float64Array;
  readonly rainRateMmH: Float64Array;
  readonly waterGM3: Float64Array;
  readonly referenceDbz: Float64Array;
  readonly cloudRadarDbz: Float64Array;
  readonly cloudRadarAttenuationDbKm: Float64Array;
}

/** A radar against what the disdrometer predicts for it over an event. Each offset is what to add to the radar. */
export interface RadarOffset {
  readonly role: 'cloud' | 'reference';
  readonly frequencyGhz: number;
  /** In rain of 1 mm/h. */
  readonly offsetDb: number;
  readonly offsetErrorDb: number;
  /** The part of that which goes as the cube root of the rain rate, as a wet radome's does. NaN for a reference. */
  readonly radomeLossDb: number;
  readonly radomeLossErrorDb: number;
  /** Positive upward; NaN without Doppler velocity. */
  readonly velocityOffsetMS: number;
  readonly velocityOffsetErrorMS: number;
}

/** A radar's clock against the disdrometer's, with the rain's fall allowed for. */
export interface ClockCheck {
  readonly role: 'cloud' | 'reference';
  readonly frequencyGhz: number;
  /** `unknown` where the rain was too short or too steady to tell. Later releases may add outcomes. */
  readonly outcome: 'agrees' | 'shifted' | 'mismatch' | 'unknown';
  /** What, added to the disdrometer's clock, matches the two best, and their correlation then. */
  readonly lagS: number;
  readonly correlation: number;
  /** The lag that was corrected, or 0. */
  readonly shiftS: number;
}

/** The gates of a zenith radar that were not used. */
export interface SaturationCheck {
  readonly role: 'cloud' | 'reference';
  readonly frequencyGhz: number;
  /** The lowest reflectivity at which any gate saturates; NaN if none does. */
  readonly ceilingDbz: number;
  /** Gates under this lose signal near the antenna; NaN if none does. */
  readonly nearFieldM: number;
  /** How fast strong rain seems to brighten upward, where the low gates read too low; NaN if they do not. */
  readonly riseDbKm: number;
  /** How much less strong rain reads in a band of gates than on both sides, and that band's middle; NaN if there is none. */
  readonly dipDb: number;
  readonly dipM: number;
}

export interface RainEvent {
  readonly startS: number;
  readonly endS: number;
  readonly accumulationMm: number;
  readonly gaugeAccumulationMm: number;
  /** The frequencies of the fits and samples. Where the event lacks a radar, they are the paper's. */
  readonly referenceFrequencyGhz: number;
  readonly cloudRadarFrequencyGhz: number;
  /** Reflectivity at the reference radar's frequency, in mm⁶/m³. */
  readonly reflectivityFit: EventFit;
  /** Rain water content, in g/m³. */
  readonly waterFit: EventFit;
  /** One-way attenuation at the cloud radar's frequency, in dB/km. */
  readonly attenuationFit: EventFit;
  /** The reference radar's calibration over the event: what to add to it. */
  readonly referenceOffsetDb: number;
  readonly referenceOffsetErrorDb: number;
  /** The mean over the retrieved rows, and its error given how theirs are correlated. */
  readonly clwpMeanGM2: number;
  readonly clwpMeanErrorGM2: number;
  /** As the radars alone show it; NaN where they cannot tell growth from attenuation. */
  readonly collectionEfficiency: number;
  readonly collectionEfficiencyError: number;
  /** Growth and attenuation do not show the same cloud at the assumed efficiency. */
  readonly witnessesDisagree: boolean;
  /** Lowest frequency first. Empty from `matrosov2010`. */
  readonly radars: readonly RadarOffset[];
  readonly clocks: readonly ClockCheck[];
  readonly saturation: readonly SaturationCheck[];
  /** The soundings and weather stations that gave the event's air. */
  readonly airPaths: readonly string[];
  readonly samples: EventSamples;
}

/** A radar's averaged profile at each row, on the result's heights. */
export interface RadarCurtain {
  readonly role: 'cloud' | 'reference';
  readonly format: string;
  readonly frequencyGhz: number;
  readonly calibrated: boolean;
  readonly reflectivityDbz: Float32Array;
}

export interface RetrievalProfiles {
  readonly heightM: Float64Array;
  readonly rainRateMmH: Float32Array;
  readonly rainWaterGM3: Float32Array;
  /** All NaN from `matrosov2010`. */
  readonly cloudWaterGM3: Float32Array;
  readonly iceWaterGM3: Float32Array;
  readonly radars: readonly RadarCurtain[];
}

/** Rain summed from the first time (the paper's Fig. 4). */
export interface Accumulation {
  readonly instrument: 'disdrometer' | 'gauge';
  readonly timeS: Float64Array;
  readonly accumulationMm: Float64Array;
}

export interface InputFile {
  readonly path: string;
  readonly kind: string;
  readonly format: string;
  readonly simulated: boolean;
}

export interface Retrieval {
  readonly method: Method;
  /** Some input is simulated, so every figure here is too. */
  readonly simulated: boolean;
  readonly site: Site;
  /** Every setting, defaults included, as plain JSON. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly inputs: readonly InputFile[];
  readonly warnings: readonly string[];
  readonly rows: readonly RetrievalRow[];
  readonly events: readonly RainEvent[];
  readonly profiles: RetrievalProfiles;
  readonly accumulations: readonly Accumulation[];
}
