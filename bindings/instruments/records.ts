// What every reader gives. In all records: times are seconds since 1970 UTC, ascending and unique; heights
// are metres above the instrument's ground, ascending; matrices are row-major with time first; NaN is missing.

import type { TimeSpan } from '../core/time.js';
import type { Site } from '../formats/cf/site.js';

export type { Site };

export interface RecordHeader {
  /** The byte source's name. */
  readonly path: string;
  /** Such as "ARM MMCR". */
  readonly format: string;
  readonly site: Site;
  readonly startS: number;
  readonly endS: number;
  /** The file's own names for the variables that are used. */
  readonly fields: readonly string[];
  /** The file says that its data is simulated. */
  readonly simulated: boolean;
  /** What the reader assumed, dropped or undid, a sentence each. */
  readonly notes: readonly string[];
  /** What a user must be told without asking, such as that the file is cut off. */
  readonly warnings?: readonly string[];
  /** Other files that were needed to read this one, such as a table of size classes. */
  readonly companionPaths?: readonly string[];
}

interface RadarHeader extends RecordHeader {
  readonly frequencyGhz: number;
  /** The |K|² that the radar's reflectivity is referred to, where the file states it. */
  readonly dielectricFactor: number;
  /** False where reflectivity is known only up to a constant, as from a profiler's signal-to-noise ratio. */
  readonly calibrated: boolean;
}

/** An offer of memory for a slice. It is accepted for the sake of callers that make it, and not used. */
type Allocate = (length: number) => Float32Array;

/** Profiles by gates. Gates that the file flags as bad are NaN; the noise floor is left to the retrieval. */
export interface ProfileSlice {
  /** As measured: attenuated by gas, cloud and rain. */
  readonly reflectivityDbz: Float32Array;
  /** Positive upward, and possibly folded. */
  readonly velocityMS?: Float32Array;
  readonly signalToNoiseDb?: Float32Array;
}

/** A cloud radar or profiler (`zenith-radar`), or columns already cut from scans (`radar-column`). */
export interface ProfileRecord extends RadarHeader {
  readonly kind: 'zenith-radar' | 'radar-column';
  /** The middle of each profile. Of a radar with several modes, only the general mode is given. */
  readonly timeS: Float64Array;
  readonly heightM: Float64Array;
  readonly nyquistVelocityMS: number;
  /** The user says that `read` gives a reflectivity corrected for absorption by gases, which the retrieval undoes. */
  readonly gasCorrected?: boolean;
  /**
   * Reads profiles from the file, and of each only the lowest `gateCount` gates (default: all).
   */
  read(firstProfile: number, profileCount: number, gateCount?: number, allocate?: Allocate): ProfileSlice;
}

/** Has only a few of its profiles, which show its span and its days. Only `reprocess` opens a file so. */
export interface OutlinedRecord extends ProfileRecord {
  /** The record with at least the profiles in the spans, and the nearest on either side of each. */
  around(spans: readonly TimeSpan[]): ProfileRecord;
}

export function isOutlined(record: InstrumentRecord): record is OutlinedRecord {
  return 'around' in record;
}

/** Rays by gates. */
export interface RaySlice {
  readonly reflectivityDbz: Float32Array;
  readonly differentialPhaseDeg?: Float32Array;
  readonly correlation?: Float32Array;
}

export interface Sweep {
  readonly mode: 'rhi' | 'ppi' | 'vertical';
  /** One value a ray, in the file's order. In an RHI that passes the zenith, elevation exceeds 90. */
  readonly timeS: Float64Array;
  readonly azimuthDeg: Float64Array;
  readonly elevationDeg: Float64Array;
  /** The middle of each gate. Ragged rays are padded with NaN. */
  readonly rangeM: Float64Array;
  /** Each ray has at least its first `gateCount` gates (default: all); the length of the result tells how many. */
  read(firstRay: number, rayCount: number, gateCount?: number, allocate?: Allocate): RaySlice;
}

/** From the first ray to the last. A volume's rays may be stored by azimuth, and not in order of time. */
export function spanOfSweeps(sweeps: readonly Sweep[]): TimeSpan {
  let [startS, endS] = [Infinity, -Infinity];
  for (const { timeS } of sweeps) {
    for (let ray = 0; ray < timeS.length; ray++) {
      startS = Math.min(startS, timeS[ray]);
      endS = Math.max(endS, timeS[ray]);
    }
  }
  return { startS, endS };
}

export interface ScanningRadarRecord extends RadarHeader {
  readonly kind: 'scanning-radar';
  readonly beamWidthDeg: number;
  /** The reflectivity is already corrected for attenuation along the path. */
  readonly attenuationCorrected: boolean;
  readonly sweeps: readonly Sweep[];
}

/** Records by size classes. */
export interface DropSpectra {
  readonly diameterMm: Float64Array;
  readonly widthMm: Float64Array;
  /** N(D). */
  readonly concentrationPerM3Mm: Float64Array;
  /** Each class's fall speed, where N(D) was made from counts with one: with it, rain rate is the counted flux. */
  readonly fallSpeedMS?: Float64Array;
  /** Drops counted, after any filter: for sampling error and dead time. */
  readonly counts?: Float64Array;
}

/** The file's own bulk figures, one value a record. */
export interface BulkRain {
  readonly rainRateMmH?: Float64Array;
  readonly waterGM3?: Float64Array;
  readonly rayleighReflectivityDbz?: Float64Array;
  readonly massWeightedDiameterMm?: Float64Array;
  readonly normalizedInterceptPerM3Mm?: Float64Array;
  readonly gammaShape?: Float64Array;
}

export interface DisdrometerRecord extends RecordHeader {
  readonly kind: 'disdrometer';
  readonly sensor: 'impact' | 'laser' | 'video' | 'unknown';
  /** The stamps as the file gives them. */
  readonly timeS: Float64Array;
  /** Each record covers `intervalStartS` to `intervalStartS + intervalS`, wherever its stamp lies in that. */
  readonly intervalStartS: Float64Array;
  readonly intervalS: Float64Array;
  /** Absent where the file has bulk quantities only. */
  readonly spectra?: DropSpectra;
  readonly bulk: BulkRain;
  readonly leftOut?: LeftOut;
}

/** Counts of a file's records that have no time, and that repeat the time of another. */
export interface LeftOut {
  readonly untimed: number;
  readonly repeated: number;
}

/** Levels that have both a height and a temperature. */
export interface AirProfile {
  readonly timeS: number;
  readonly heightM: Float64Array;
  readonly temperatureC: Float64Array;
  readonly pressureHpa: Float64Array;
  readonly relativeHumidityPercent: Float64Array;
}

export interface SoundingRecord extends RecordHeader {
  readonly kind: 'sounding';
  readonly origin: 'sonde' | 'model';
  readonly profiles: readonly AirProfile[];
}

/** A weather station or a rain gauge. */
export interface SurfaceRecord extends RecordHeader {
  readonly kind: 'surface';
  /** The end of each interval. */
  readonly timeS: Float64Array;
  readonly temperatureC?: Float64Array;
  readonly pressureHpa?: Float64Array;
  readonly relativeHumidityPercent?: Float64Array;
  /** Rain that fell in each interval. */
  readonly rainMm?: Float64Array;
}

export type InstrumentRecord =
  ProfileRecord | ScanningRadarRecord | DisdrometerRecord | SoundingRecord | SurfaceRecord;

export type InstrumentKind = InstrumentRecord['kind'];

export const INSTRUMENT_KINDS: readonly InstrumentKind[] = [
  'zenith-radar',
  'scanning-radar',
  'radar-column',
  'disdrometer',
  'sounding',
  'surface',
];
