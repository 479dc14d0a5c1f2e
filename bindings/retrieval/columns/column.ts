// What the instruments say of the air over the site at one time: the input of the layer search and of
// every method. Heights are metres above the site's ground, ascending. NaN is missing.
import type { AirProfile, BulkRain, DropSpectra } from '../../instruments/records.js';

/** One radar's profile on its own gates, screened for noise and averaged in linear units. */
export interface RadarProfile {
  readonly frequencyGhz: number;
  /** The |K|² that the reflectivity is referred to: the file's, or else the convention for the band. */
  readonly dielectricFactor: number;
  readonly calibrated: boolean;
  /** Whether the beam goes up through the column, and so is attenuated by it, or crosses it from afar. */
  readonly pointing: 'zenith' | 'slant';
  readonly heightM: Float64Array;
  /** NaN where there is no signal above the noise. */
  readonly reflectivityDbz: Float64Array;
  /** Positive upward, averaged on the circle and so still folded. */
  readonly velocityMS?: Float64Array;
  readonly nyquistVelocityMS: number;
  readonly signalToNoiseDb?: Float64Array;
  /** How many independent samples (profiles, or gates along a ray) each value averages. */
  readonly sampleCount: Float64Array;
  /** Of a zenith radar: how much those profiles differ from gate to gate and from each other. */
  readonly roughnessDb?: Float64Array;
  /** The half-power depth of the sampled volume: the gate length, or the beam's width at the site. */
  readonly resolutionM: number;
  /** Of a slant beam, at each height. */
  readonly elevationDeg?: Float64Array;
  /** Of a slant beam: the two-way path attenuation already added to `reflectivityDbz`. */
  readonly pathAttenuationDb?: Float64Array;
  /** Of a slant beam: rain on the way attenuates it, and nothing has made up for that. */
  readonly uncorrected?: boolean;
  /** Of a zenith radar: whether a loss has been added back to `reflectivityDbz`. */
  readonly isRestored?: boolean;
  /** The errors of that, or of a loss too slight to be sure of. */
  readonly remnants?: { readonly curveErrorDb: Float64Array; readonly shapeErrorDb: Float64Array };
  /** Of a zenith radar that is seen to lose much near its antenna: what that may be at 300 m. */
  readonly nearLossDb?: number;
}

/** The disdrometer's records in a span of time, on one set of classes. */
export interface GroundSeries {
  readonly sensor: 'impact' | 'laser' | 'video' | 'unknown';
  readonly intervalStartS: Float64Array;
  readonly intervalS: Float64Array;
  readonly rainRateMmH: Float64Array;
  readonly spectra?: DropSpectra;
  readonly bulk: BulkRain;
}

/** What was measured of the humidity, before any gap was filled. */
export interface MeasuredHumidity {
  /** NaN without a weather station. */
  readonly stationPercent: number;
  /** The nearest sonde or model profile, on the heights of the column's air; NaN where it has no value. */
  readonly sounding?: {
    readonly percent: Float64Array;
    readonly timeS: number;
    readonly origin: 'sonde' | 'model';
  };
}

export interface Column {
  readonly timeS: number;
  /** The attenuated zenith radars (Ka band, W band), lowest frequency first. */
  readonly cloudRadars: readonly RadarProfile[];
  /** The centimetre-wave radar or profiler, if there is one. */
  readonly reference?: RadarProfile;
  /** Complete from the ground to above the freezing level. */
  readonly air: AirProfile;
  readonly temperatureSource: 'sonde' | 'model' | 'lapse-rate';
  readonly humidity: MeasuredHumidity;
  /** Saturated or near-field gates of its layer have been restored, or set to NaN. */
  readonly isDesaturated?: boolean;
  /** How much of its layer that leaves to no cloud radar. */
  readonly lostDepthM?: number;
  /** The disdrometer's mean over the averaging window. */
  readonly groundRainRateMmH: number;
  /** Its highest record within five minutes either way. */
  readonly groundPeakRainRateMmH: number;
}

/** The liquid layer that is retrieved, and the melting layer above it (NaN where not found). */
export interface Layer {
  readonly bottomM: number;
  readonly topM: number;
  readonly meltingBaseM: number;
  readonly meltingTopM: number;
}
