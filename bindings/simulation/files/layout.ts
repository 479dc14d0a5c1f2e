import { DAY_S } from '../../core/time.js';
import type {
  NetcdfAttributes,
  NetcdfContents,
  NetcdfNumbers,
  NetcdfVariable,
} from '../../formats/write/netcdf.js';
import type { Site } from '../../instruments/records.js';

export interface Layout extends NetcdfContents {
  /** The instrument, in the file's name. */
  readonly name: string;
}

/** A scalar if `values` is a number. */
export function variable(
  name: string,
  dimensions: readonly string[],
  values: number | NetcdfNumbers,
  units: string,
  attributes: NetcdfAttributes = {},
): NetcdfVariable {
  return {
    name,
    dimensions,
    values: typeof values === 'number' ? Float64Array.of(values) : values,
    attributes: { units, ...attributes },
  };
}

/** A variable for each of the fields that a record has. */
export function presentVariables(
  dimensions: readonly string[],
  fields: readonly (readonly [name: string, values: NetcdfNumbers | undefined, units: string])[],
): NetcdfVariable[] {
  return fields.flatMap(([name, values, units]) => (values ? variable(name, dimensions, values, units) : []));
}

/** The start of the day, and its date. */
export function dayOf(timeS: number): { midnightS: number; date: string } {
  return {
    midnightS: DAY_S * Math.floor(timeS / DAY_S),
    date: new Date(1000 * timeS).toISOString().slice(0, 10),
  };
}

export function armTimes(timeS: Float64Array): NetcdfVariable[] {
  const { midnightS, date } = dayOf(timeS[0]);
  const offsetS = timeS.map((time) => time - midnightS);
  const units = `seconds since ${date} 00:00:00 0:00`;
  return [
    variable('base_time', [], midnightS, 'seconds since 1970-1-1 0:00:00 0:00'),
    variable('time_offset', ['time'], offsetS, units),
    variable('time', ['time'], offsetS, units),
  ];
}

export function position(
  { latitudeDeg, longitudeDeg, altitudeM }: Site,
  [latitude, longitude, altitude] = ['latitude', 'longitude', 'altitude'],
): NetcdfVariable[] {
  return [
    variable(latitude, [], latitudeDeg, 'degrees_north'),
    variable(longitude, [], longitudeDeg, 'degrees_east'),
    variable(altitude, [], altitudeM, 'm'),
  ];
}

export function armPosition(site: Site): NetcdfVariable[] {
  return position(site, ['lat', 'lon', 'alt']);
}
