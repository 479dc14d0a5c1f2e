// A retrieval as CF NetCDF: its table, with the profiles, the events and the site as variables.
import { columnVariable, siteVariables, tableContents } from '../formats/write/cf.js';
import type { NetcdfContents, NetcdfVariable } from '../formats/write/netcdf.js';
import type { RadarCurtain, Retrieval, RetrievalProfiles } from '../retrieval/results/result.js';
import { bandPrefix } from './bands.js';
import { booleanFlagVariables, rowFlagVariables } from './flag-variables.js';
import { eventColumns, retrievalTable } from './retrieval-table.js';

/** From CF's table of standard names. It has none for the rain of a layer, nor for cloud ice and snow together. */
const STANDARD_NAMES: Readonly<Record<string, string>> = {
  rain_rate_mm_h: 'rainfall_rate',
  rain_rate_error_mm_h: 'rainfall_rate standard_error',
  ground_rain_rate_mm_h: 'rainfall_rate',
  rain_rate_profile_mm_h: 'rainfall_rate',
  clwp_g_m2: 'mass_content_of_cloud_liquid_water_in_atmosphere_layer',
  clwp_error_g_m2: 'mass_content_of_cloud_liquid_water_in_atmosphere_layer standard_error',
  rain_water_g_m3: 'mass_concentration_of_rain_in_air',
  cloud_water_g_m3: 'mass_concentration_of_cloud_liquid_water_in_air',
  layer_temperature_c: 'air_temperature',
  event_accumulation_mm: 'thickness_of_rainfall_amount',
  event_gauge_accumulation_mm: 'thickness_of_rainfall_amount',
};

/** The variables that a row's status and flags speak of. */
// prettier-ignore
const RETRIEVED = [
  'rain_rate_mm_h', 'clwp_g_m2', 'rwp_g_m2', 'iwp_g_m2',
  'rain_rate_profile_mm_h', 'rain_water_g_m3', 'cloud_water_g_m3', 'ice_water_g_m3',
];

export function retrievalContents(retrieval: Retrieval): NetcdfContents {
  const table = retrievalTable(retrieval);
  const rows = tableContents({
    ...table,
    metadata: { ...table.metadata, events: undefined, site: undefined },
  });
  const [rowDimension] = Object.keys(rows.dimensions);
  const events = eventColumns(retrieval.events).map((column) => ({
    ...column,
    name: `event_${column.name}`,
  }));
  return {
    attributes: {
      ...rows.attributes,
      references: 'Matrosov (2010), Atmos. Chem. Phys. 10, 3321-3331, doi:10.5194/acp-10-3321-2010',
    },
    dimensions: {
      ...rows.dimensions,
      height: retrieval.profiles.heightM.length,
      event: retrieval.events.length,
    },
    variables: [
      ...rows.variables,
      ...profileVariables(retrieval.profiles, rowDimension),
      ...events.map((column) => columnVariable(column, 'event')),
      ...siteVariables(retrieval.site),
      ...rowFlagVariables(retrieval.rows, rowDimension),
      ...booleanFlagVariables(table.columns, rowDimension),
      ...booleanFlagVariables(events, 'event'),
    ].map(annotated),
  };
}

/** With its standard name, and the names of its error and its flags. */
function annotated(variable: NetcdfVariable, _: number, all: readonly NetcdfVariable[]): NetcdfVariable {
  const { name, attributes } = variable;
  const isItsError = (other: string): boolean =>
    other.includes('_error') && other.replace('_error_factor', '_g_m2').replace('_error', '') === name;
  const ancillary = [
    ...all.map((other) => other.name).filter(isItsError),
    ...(RETRIEVED.includes(name) ? ['status_flag', 'quality_flag'] : []),
  ];
  return {
    ...variable,
    attributes: {
      ...attributes,
      ...(name in STANDARD_NAMES && { standard_name: STANDARD_NAMES[name] }),
      ...(ancillary.length > 0 && { ancillary_variables: ancillary.join(' ') }),
    },
  };
}

function profileVariables(profiles: RetrievalProfiles, rowDimension: string): NetcdfVariable[] {
  const profile = (name: string, values: Float32Array, units: string, long_name: string): NetcdfVariable => ({
    name,
    dimensions: [rowDimension, 'height'],
    values,
    attributes: { long_name, units, _FillValue: Float32Array.of(NaN) },
  });
  const radarsNamed = (prefixOf: (radar: RadarCurtain) => string): NetcdfVariable[] =>
    profiles.radars.map((radar, index) => {
      const prefix = prefixOf(radar);
      const ordinal =
        profiles.radars.slice(0, index).filter((other) => prefixOf(other) === prefix).length + 1;
      const name = `${prefix}${ordinal > 1 ? `_${ordinal}` : ''}_reflectivity_dbz`;
      const description = `${radar.calibrated ? 'Reflectivity' : 'Uncalibrated reflectivity'} from ${radar.format}`;
      const variable = profile(name, radar.reflectivityDbz, 'dBZ', description);
      const attributes = {
        ...variable.attributes,
        frequency_ghz: radar.frequencyGhz,
        ...(radar.calibrated && { standard_name: 'equivalent_reflectivity_factor' }),
      };
      return { ...variable, attributes };
    });
  return [
    {
      name: 'height',
      dimensions: ['height'],
      values: profiles.heightM,
      attributes: {
        standard_name: 'height',
        long_name: 'Height above ground',
        units: 'm',
        positive: 'up',
        axis: 'Z',
      },
    },
    profile('rain_rate_profile_mm_h', profiles.rainRateMmH, 'mm h-1', 'Rain rate'),
    profile('rain_water_g_m3', profiles.rainWaterGM3, 'g m-3', 'Rain water content'),
    profile(
      'cloud_water_g_m3',
      profiles.cloudWaterGM3 ?? profiles.rainWaterGM3.map(() => NaN),
      'g m-3',
      'Cloud liquid water content',
    ),
    profile('ice_water_g_m3', profiles.iceWaterGM3, 'g m-3', 'Ice water content'),
    ...radarsNamed(({ role }) => `${role}_radar`),
    ...radarsNamed(({ frequencyGhz }) => bandPrefix(frequencyGhz)),
  ];
}
