// A retrieval as tables: the columns and names of every output format.
import type { Table, TableColumn } from '../formats/table.js';
import { tableRows } from '../formats/write/json.js';
import type {
  ClockCheck,
  EventFit,
  RadarOffset,
  RainEvent,
  Retrieval,
  RetrievalRow,
  SaturationCheck,
} from '../retrieval/results/result.js';
import { bandPrefix } from './bands.js';

const FORMAT_VERSION = 1;
const DIGITS = 6;

type EventSummary = Omit<RainEvent, 'samples'>;
type Field<Row> = readonly [name: string, units: string, description: string, value: (row: Row) => number];

// prettier-ignore
const ROW_FIELDS: readonly Field<RetrievalRow>[] = [
  ['rain_rate_mm_h', 'mm h-1', 'Mean rain rate in the layer', (row) => row.rainRateMmH],
  ['rain_rate_error_mm_h', 'mm h-1', 'Standard deviation of the rain rate', (row) => row.rainRateErrorMmH],
  ['clwp_g_m2', 'g m-2', 'Cloud liquid water path in the layer', (row) => row.clwpGM2],
  ['clwp_error_g_m2', 'g m-2', 'Standard deviation of the cloud liquid water path', (row) => row.clwpErrorGM2],
  ['rwp_g_m2', 'g m-2', 'Rain water path in the layer', (row) => row.rwpGM2],
  ['iwp_g_m2', 'g m-2', 'Ice water path above the melting layer', (row) => row.iwpGM2],
  ['layer_bottom_m', 'm', 'Bottom of the layer above ground', (row) => row.layerBottomM],
  ['layer_top_m', 'm', 'Top of the layer above ground', (row) => row.layerTopM],
  ['melting_base_m', 'm', 'Base of the melting layer above ground', (row) => row.meltingBaseM],
  ['melting_top_m', 'm', 'Top of the melting layer above ground', (row) => row.meltingTopM],
  ['rwp_error_g_m2', 'g m-2', 'Standard deviation of the rain water path', (row) => row.rwpErrorGM2],
  ['iwp_error_factor', '1', 'Factor within which the ice water path is known', (row) => row.iwpErrorFactor],
  ['clwp_error_reflectivity_g_m2', 'g m-2', 'Part of the CLWP error from radar noise and unseen change of reflectivity', (row) => row.clwpErrorBudget.reflectivityGM2],
  ['clwp_error_rain_g_m2', 'g m-2', 'Part of the CLWP error from attenuation by rain', (row) => row.clwpErrorBudget.rainGM2],
  ['clwp_error_calibration_g_m2', 'g m-2', 'Part of the CLWP error from calibration', (row) => row.clwpErrorBudget.calibrationGM2],
  ['clwp_error_temperature_g_m2', 'g m-2', 'Part of the CLWP error from the temperature of the cloud', (row) => row.clwpErrorBudget.temperatureGM2],
  ['clwp_error_gas_g_m2', 'g m-2', 'Part of the CLWP error from absorption by gas', (row) => row.clwpErrorBudget.gasGM2],
  ['layer_temperature_c', 'degC', 'Mean temperature of the layer', (row) => row.layerTemperatureC],
  ['ground_rain_rate_mm_h', 'mm h-1', 'Rain rate at the disdrometer', (row) => row.groundRainRateMmH],
  ['reference_mean_dbz', 'dBZ', 'Mean reflectivity of the reference radar in the layer', (row) => row.referenceMeanDbz],
  ['reference_sd_db', 'dB', 'Standard deviation of that reflectivity with height', (row) => row.referenceSdDb],
  ['reference_offset_db', 'dB', 'Calibration added to the reference radar', (row) => row.referenceOffsetDb],
  ['miss_distance_m', 'm', 'How far from the site a scan that missed it passed', (row) => row.missDistanceM],
];

/** They stand after all the columns of the first release, which so keep their places. */
// prettier-ignore
const LATER_ROW_FIELDS: readonly Field<RetrievalRow>[] = [
  ['clwp_error_growth_g_m2', 'g m-2', 'Part of the CLWP error from how drops collect cloud and each other', (row) => row.clwpErrorBudget.growthGM2],
  ['clwp_error_evaporation_g_m2', 'g m-2', 'Part of the CLWP error from evaporation', (row) => row.clwpErrorBudget.evaporationGM2],
  ['clwp_error_air_motion_g_m2', 'g m-2', 'Part of the CLWP error from steady air motion and a tilted beam', (row) => row.clwpErrorBudget.airMotionGM2],
];

// prettier-ignore
const LATER_EVENT_FIELDS: readonly Field<EventSummary>[] = [
  ['clwp_mean_g_m2', 'g m-2', 'Mean cloud liquid water path of the retrieved rows', (event) => event.clwpMeanGM2],
  ['clwp_mean_error_g_m2', 'g m-2', 'Standard deviation of that mean, allowing for correlated rows', (event) => event.clwpMeanErrorGM2],
  ['collection_efficiency', '1', 'Share of the cloud water in their path that drops collect, as the radars show it', (event) => event.collectionEfficiency],
  ['collection_efficiency_error', '1', 'Standard deviation of that share', (event) => event.collectionEfficiencyError],
];

// prettier-ignore
const EVENT_FIELDS: readonly Field<EventSummary>[] = [
  ['accumulation_mm', 'mm', 'Rain at the disdrometer', (event) => event.accumulationMm],
  ['gauge_accumulation_mm', 'mm', 'Rain at the gauge', (event) => event.gaugeAccumulationMm],
  ['reference_offset_db', 'dB', 'Calibration added to the reference radar', (event) => event.referenceOffsetDb],
  ['reference_offset_error_db', 'dB', 'Standard deviation of that calibration', (event) => event.referenceOffsetErrorDb],
  ['reference_frequency_ghz', 'GHz', 'Frequency of the Z-R fit', (event) => event.referenceFrequencyGhz],
  ['cloud_radar_frequency_ghz', 'GHz', 'Frequency of the attenuation fit', (event) => event.cloudRadarFrequencyGhz],
];

// prettier-ignore
const LEVEL_FIELDS: readonly Field<RadarOffset>[] = [
  ['offset_db', 'dB', 'What to add to the reflectivity in rain of 1 mm/h to agree with the disdrometer', (radar) => radar.offsetDb],
  ['offset_error_db', 'dB', 'Standard deviation of the reflectivity offset', (radar) => radar.offsetErrorDb],
  ['radome_loss_db', 'dB', 'Part of the offset that goes as the cube root of the rain rate', (radar) => radar.radomeLossDb],
  ['radome_loss_error_db', 'dB', 'Standard deviation of the radome loss', (radar) => radar.radomeLossErrorDb],
];

// prettier-ignore
const VELOCITY_FIELDS: readonly Field<RadarOffset>[] = [
  ['velocity_offset_m_s', 'm s-1', 'What to add to the Doppler velocity, positive upward', (radar) => radar.velocityOffsetMS],
  ['velocity_offset_error_m_s', 'm s-1', 'Standard deviation of the velocity offset', (radar) => radar.velocityOffsetErrorMS],
];

// prettier-ignore
const CLOCK_FIELDS: readonly Field<ClockCheck>[] = [
  ['clock_lag_s', 's', "What, added to the disdrometer's clock, matches the radar best, with the fall allowed for", (clock) => clock.lagS],
  ['clock_correlation', '1', 'Correlation of their changes at the best lag', (clock) => clock.correlation],
  ['clock_shift_s', 's', 'The lag that was corrected', (clock) => clock.shiftS],
];

// prettier-ignore
const GATE_FIELDS: readonly Field<SaturationCheck>[] = [
  ['ceiling_dbz', 'dBZ', 'The lowest reflectivity at which a gate saturates', (gates) => gates.ceilingDbz],
  ['near_field_m', 'm', 'Gates under this lose signal near the antenna', (gates) => gates.nearFieldM],
  ['rise_db_km', 'dB km-1', 'How fast strong rain seems to brighten upward, where the low gates read too low', (gates) => gates.riseDbKm],
  ['dip_db', 'dB', 'How much less strong rain reads in a band of gates than on both sides', (gates) => gates.dipDb],
  ['dip_m', 'm', 'The middle of that band of gates', (gates) => gates.dipM],
];

const RADAR_LABELS = { ka_band: 'Ka band', w_band: 'W band', reference: 'reference radar' };

const RADAR_FIELDS = (Object.keys(RADAR_LABELS) as (keyof typeof RADAR_LABELS)[]).flatMap((prefix) => [
  ...radarFields(
    prefix,
    [...(prefix === 'reference' ? [] : LEVEL_FIELDS), ...VELOCITY_FIELDS],
    (event) => event.radars,
  ),
  ...radarFields(prefix, CLOCK_FIELDS, (event) => event.clocks),
  ...radarFields(prefix, GATE_FIELDS, (event) => event.saturation),
]);

/** A row a scan, with the settings, inputs and each event's fits as metadata. */
export function retrievalTable(retrieval: Retrieval): Table {
  const { method, simulated, site, settings, inputs, warnings } = retrieval;
  return {
    format: 'raincolumn-retrieval',
    formatVersion: FORMAT_VERSION,
    title: `Rain, cloud water and ice retrieved from ${simulated ? 'simulated ' : ''}radar profiles`,
    simulated,
    metadata: {
      method,
      site: { latitude_deg: site.latitudeDeg, longitude_deg: site.longitudeDeg, altitude_m: site.altitudeM },
      settings,
      inputs,
      warnings,
      events: tableRows({ columns: eventColumns(retrieval.events) }),
    },
    columns: rowColumns(retrieval.rows, simulated),
  };
}

export function rowColumns(rows: readonly RetrievalRow[], simulated: boolean): TableColumn[] {
  return [
    { name: 'time', type: 'time', description: 'Middle of the scan', values: rows.map((row) => row.timeS) },
    text('status', 'ok, or why the scan was refused', rows, (row) => row.status),
    ...numbers(ROW_FIELDS, rows),
    text('flags', 'What to know of the row, separated by spaces', rows, (row) => row.flags.join(' ')),
    boolean('simulated', 'Whether an input is simulated', rows, () => simulated),
    ...numbers(LATER_ROW_FIELDS, rows),
  ];
}

/** `inserted` keep their place after the columns of the first release. */
export function eventColumns(
  events: readonly EventSummary[],
  inserted: readonly TableColumn[] = [],
): TableColumn[] {
  return [
    { name: 'start', type: 'time', description: 'Start of the event', values: events.map((e) => e.startS) },
    { name: 'end', type: 'time', description: 'End of the event', values: events.map((e) => e.endS) },
    ...numbers(EVENT_FIELDS, events),
    ...fitColumns(
      'z_r',
      'Z',
      'mm6 m-3',
      events.map((event) => event.reflectivityFit),
    ),
    ...fitColumns(
      'rwc_r',
      'RWC',
      'g m-3',
      events.map((event) => event.waterFit),
    ),
    ...fitColumns(
      'attenuation_r',
      'A',
      'dB km-1',
      events.map((event) => event.attenuationFit),
    ),
    ...inserted,
    ...numbers(LATER_EVENT_FIELDS, events),
    boolean(
      'witnesses_disagree',
      'Whether growth and attenuation show different clouds',
      events,
      (event) => event.witnessesDisagree === true,
    ),
    ...numbers(RADAR_FIELDS, events),
    text(
      'clocks',
      'Whether the clocks agree, were shifted, are a mismatch, or are unknown',
      events,
      clockOutcome,
    ),
    text(
      'air_files',
      'The soundings and weather stations that gave the air, separated by semicolons',
      events,
      ({ airPaths }: Partial<EventSummary>) => airPaths?.join('; ') ?? '',
    ),
  ];
}

/** A result of an earlier release has no `checksOf`. */
function radarFields<Check extends Pick<RadarOffset, 'role' | 'frequencyGhz'>>(
  prefix: keyof typeof RADAR_LABELS,
  fields: readonly Field<Check>[],
  checksOf: (event: EventSummary) => readonly Check[] | undefined,
): Field<EventSummary>[] {
  const isWanted = ({ role, frequencyGhz }: Check): boolean =>
    prefix === (role === 'reference' ? role : bandPrefix(frequencyGhz));
  return fields.map(([name, units, description, value]) => [
    `${prefix}_${name}`,
    units,
    `${description} (${RADAR_LABELS[prefix]})`,
    (event) => {
      const check = checksOf(event)?.find(isWanted);
      return check ? value(check) : NaN;
    },
  ]);
}

/** The gravest of its radars' outcomes. */
function clockOutcome({ clocks }: Partial<EventSummary>): string {
  const gravestFirst = ['mismatch', 'shifted', 'agrees', 'unknown'];
  return gravestFirst.find((outcome) => clocks?.some((clock) => clock.outcome === outcome)) ?? '';
}

function fitColumns(prefix: string, symbol: string, units: string, fits: readonly EventFit[]): TableColumn[] {
  const law = `${symbol} = a R^b, with R in mm/h`;
  const fields: Field<EventFit>[] = [
    [`${prefix}_coefficient`, units, `a in ${law}`, (fit) => fit.coefficient],
    [`${prefix}_exponent`, '1', `b in ${law}`, (fit) => fit.exponent],
    [`${prefix}_coefficient_error`, units, `Standard error of a in ${law}`, (fit) => fit.coefficientError],
    [`${prefix}_exponent_error`, '1', `Standard error of b in ${law}`, (fit) => fit.exponentError],
    [`${prefix}_scatter`, '1', `Relative scatter about ${law}`, (fit) => fit.relativeScatter],
    [`${prefix}_count`, '1', `Disdrometer records behind ${law}`, (fit) => fit.count],
  ];
  return [
    ...numbers(fields, fits),
    boolean(
      `${prefix}_fallback`,
      'Whether the stated fallback stands in for a fit',
      fits,
      (fit) => fit.fallback,
    ),
  ];
}

function numbers<Row>(fields: readonly Field<Row>[], rows: readonly Row[]): TableColumn[] {
  return fields.map(([name, units, description, value]) => ({
    name,
    type: 'number',
    units,
    description,
    digits: DIGITS,
    // A result of an earlier release lacks the later fields.
    values: rows.map((row) => value(row) ?? NaN),
  }));
}

function text<Row>(
  name: string,
  description: string,
  rows: readonly Row[],
  value: (row: Row) => string,
): TableColumn {
  return { name, type: 'text', description, values: rows.map(value) };
}

function boolean<Row>(
  name: string,
  description: string,
  rows: readonly Row[],
  value: (row: Row) => boolean,
): TableColumn {
  return { name, type: 'text', isBoolean: true, description, values: rows.map((row) => String(value(row))) };
}
