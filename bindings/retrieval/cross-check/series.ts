// Each radar's profiles through an event, beside what the disdrometer predicts for it.
import { interpolateProfile } from '../../core/column/profile.js';
import { evaporationDbKm, type Comparison } from '../../core/comparison.js';
import { gasAttenuationDbKm } from '../../core/rain/air.js';
import type { Column, GroundSeries, RadarProfile } from '../columns/column.js';
import { bandOf, KA_BAND } from '../columns/zenith.js';
import { marshallPalmer, seenBy, spectraOf, type Beam } from '../events/drops.js';
import { radarsOf } from '../layer/bottom.js';
import { median } from '../layer/median.js';
import type { Melting } from '../layer/melting.js';
import { freezingLevelM } from '../layer/sighting.js';
import type { RadarSamples } from '../methods/method.js';
import type { RetrievalSettings } from '../settings/settings.js';
import { firstWhere, MINUTE_S, type TimeSpan } from '../time.js';

/** A bright band piles no echoes up, and tells nothing of the rain at the ground. */
const MELTING_DEPTH_M = 600;
/** A weather station can put melting much too low. Where the radars show it, its base moves this much through an event. */
const MELTING_WANDER_M = 200;
const LEAST_TOP_M = 600;
const LOW_GATES_M = 600;
/** What rain may gain with height there besides evaporation's gain, as when the wind sorts its drops. */
const OTHER_RISE_DB_KM = 0.5;
/** Past the Rayleigh regime, echoes change this much less with the drops' size. */
const W_BAND_SHARE = 0.6;
/** Rain of this rate gives a cloud radar some 15 dB more than this echo. */
const LIGHTEST_RAIN_MM_H = 0.1;
const NO_RAIN_DBZ = -10;
const FEWEST_RAINY = 5;

export interface RadarSeries {
  readonly role: 'cloud' | 'reference';
  /** One of its profiles. */
  readonly beam: RadarProfile;
  readonly comparison: Comparison;
  /** Of the columns with rain at the ground, the share in which a cloud radar has no echo of rain at any height. */
  readonly unseenShare: number;
}

export type MinuteSampler = (firstS: number, minuteCount: number, topM: number) => RadarSamples;

/** Below every band's number. */
export const REFERENCE_KEY = -1;

/** Equal for the profiles of one radar in an event. */
export function radarKey(role: RadarSeries['role'], { frequencyGhz }: Pick<Beam, 'frequencyGhz'>): number {
  return role === 'reference' ? REFERENCE_KEY : bandOf(frequencyGhz);
}

function roleIn(column: Column, profile: RadarProfile): RadarSeries['role'] {
  return profile === column.reference ? 'reference' : 'cloud';
}

/**
 * The cloud radars by frequency, and then the reference. Where columns are minutes apart, `sampleMinutes` fills in
 * for the first of them.
 */
export function radarSeries(
  columns: readonly Column[],
  meltings: readonly Melting[],
  ground: GroundSeries,
  settings: RetrievalSettings,
  between?: { readonly event: TimeSpan; readonly sampleMinutes: MinuteSampler },
): RadarSeries[] {
  const samples = columns.flatMap((column) =>
    radarsOf(column).map((profile) => {
      const role = roleIn(column, profile);
      return {
        timeS: column.timeS,
        rainRateMmH: column.groundRainRateMmH,
        profile,
        role,
        key: radarKey(role, profile),
      };
    }),
  );
  const middle = columns[columns.length >> 1];
  const { air } = middle;
  const seenM = median(meltings.map(({ baseM, doubtM }) => baseM - doubtM)) - MELTING_WANDER_M;
  const topM = Math.max(LEAST_TOP_M, freezingLevelM(air) - MELTING_DEPTH_M || 0, seenM || 0);
  const keys = [...new Set(samples.map(({ key }) => key))].sort(
    (a, b) => Number(a < 0) - Number(b < 0) || a - b,
  );
  return keys.map((key, index) => {
    const own = samples.filter((sample) => sample.key === key);
    const { profile: beam, role } = own[own.length >> 1];
    const isSparse = own.length > 1 && own[1].timeS - own[0].timeS > 2 * MINUTE_S;
    const seen =
      between && index === 0 && role === 'cloud' && isSparse
        ? minuteSeries(between.event, between.sampleMinutes, topM)
        : columnSeries(
            own,
            beam.heightM.subarray(
              0,
              firstWhere(beam.heightM, (heightM) => heightM > topM),
            ),
          );
    return {
      role,
      beam,
      comparison: {
        ...seen,
        ...predictionFor(beam, ground, air.temperatureC[0], settings),
        ...lowAirOf(beam, middle, median(own.map(({ rainRateMmH }) => rainRateMmH))),
      },
      unseenShare: role === 'cloud' && beam.calibrated ? unseenShareOf(own, topM) : 0,
    };
  });
}

type LowAir = Pick<Comparison, 'gasDbKm' | 'soundRiseDbKm'>;

/** Where the station and the sounding differ, the drier is taken, so that no radar is blamed for dry air. */
function lowAirOf({ frequencyGhz }: Beam, { air, humidity }: Column, rainRateMmH: number): LowAir {
  const [temperatureC, pressureHpa, relativeHumidityPercent] = [
    air.temperatureC,
    air.pressureHpa,
    air.relativeHumidityPercent,
  ].map((values) => interpolateProfile(air.heightM, values, [LOW_GATES_M], Infinity));
  const dryingDbKm = evaporationDbKm({
    rainRateMmH: Math.max(rainRateMmH, LIGHTEST_RAIN_MM_H),
    temperatureC: temperatureC[0],
    pressureHpa: pressureHpa[0],
    humidityPercent: Math.min(relativeHumidityPercent[0], humidity.stationPercent || 100),
  });
  return {
    gasDbKm: gasAttenuationDbKm(frequencyGhz, { temperatureC, pressureHpa, relativeHumidityPercent })[0],
    soundRiseDbKm: (dryingDbKm + OTHER_RISE_DB_KM) * (bandOf(frequencyGhz) > KA_BAND ? W_BAND_SHARE : 1),
  };
}

function unseenShareOf(
  samples: readonly { rainRateMmH: number; profile: RadarProfile }[],
  topM: number,
): number {
  const rainy = samples.filter(
    ({ rainRateMmH, profile }) => rainRateMmH >= LIGHTEST_RAIN_MM_H && profile.heightM[0] <= topM,
  );
  const unseen = rainy.filter(({ profile: { heightM, reflectivityDbz } }) => {
    const gate = reflectivityDbz.findIndex((dbz) => dbz > NO_RAIN_DBZ);
    return gate < 0 || heightM[gate] > topM;
  });
  return rainy.length < FEWEST_RAINY ? 0 : unseen.length / rainy.length;
}

type Seen = Pick<
  Comparison,
  'sampleCount' | 'timeS' | 'gateCount' | 'heightM' | 'reflectivityDbz' | 'roughnessDb'
>;

export function minuteSeries({ startS, endS }: TimeSpan, sampleMinutes: MinuteSampler, topM: number): Seen {
  const firstS = Math.ceil(startS / MINUTE_S) * MINUTE_S;
  const sampleCount = Math.ceil((endS - firstS) / MINUTE_S);
  const samples = sampleMinutes(firstS, sampleCount, topM);
  const timeS = Array.from({ length: sampleCount }, (_, minute) => firstS + minute * MINUTE_S);
  return { sampleCount, timeS, gateCount: samples.heightM.length, ...samples };
}

function columnSeries(
  samples: readonly { timeS: number; profile: RadarProfile }[],
  heightM: Float64Array,
): Seen {
  const [reflectivityDbz, roughnessDb] = (['reflectivityDbz', 'roughnessDb'] as const).map((field) => {
    const values = new Float64Array(samples.length * heightM.length).fill(NaN);
    samples.forEach(({ profile }, row) => {
      const own = profile[field];
      if (own)
        values.set(
          interpolateProfile(profile.heightM, own, heightM, profile.resolutionM / 2),
          row * heightM.length,
        );
    });
    return values;
  });
  const timeS = samples.map((sample) => sample.timeS);
  return {
    sampleCount: samples.length,
    timeS,
    gateCount: heightM.length,
    heightM,
    reflectivityDbz,
    roughnessDb,
  };
}

export function predictionFor(
  beam: Beam,
  ground: GroundSeries,
  temperatureC: number,
  settings: RetrievalSettings,
): Omit<Comparison, keyof Seen | keyof LowAir> {
  const measured = seenBy(beam, spectraOf(ground), temperatureC, settings);
  const { zhDbz, attenuationHDbKm } = measured.zhDbz.some(Number.isFinite)
    ? measured
    : seenBy(beam, marshallPalmer(ground.rainRateMmH), temperatureC, settings);
  return {
    recordCount: zhDbz.length,
    middleS: ground.intervalStartS.map((startS, i) => startS + ground.intervalS[i] / 2),
    intervalS: ground.intervalS[ground.intervalS.length >> 1],
    predictedDbz: zhDbz,
    // A slant beam does not pass through the rain under it.
    attenuationDbKm: beam.pointing === 'zenith' ? attenuationHDbKm : attenuationHDbKm.map((dbKm) => 0 * dbKm),
  };
}
