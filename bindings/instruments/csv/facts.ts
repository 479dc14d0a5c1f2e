import { FileError } from '../../errors.js';
import { conversion } from '../../formats/cf/units.js';
import { columnKey } from '../../formats/text/header.js';
import { parseNumber } from '../../formats/text/numbers.js';
import { quoted, type TextTable } from '../../formats/text/table.js';
import { likelyUnit } from '../../formats/cf/likely-units.js';
import type { Origin } from '../origin.js';

/** By the ends of the names of columns and facts. */
// prettier-ignore
const UNITS_OF_ENDINGS = [
  ['_per_m3_mm', 'm-3 mm-1'], ['_mm_h', 'mm/h'], ['_m_s', 'm/s'], ['_g_m3', 'g/m3'], ['_mm', 'mm'], ['_m', 'm'], ['_s', 's'],
  ['_c', 'degC'], ['_hpa', 'hPa'], ['_percent', '%'], ['_deg', 'degree'], ['_cm2', 'cm2'], ['_ghz', 'GHz'],
];

function unitsOf(...names: (string | undefined)[]): string {
  return UNITS_OF_ENDINGS.find(([ending]) => names.some((name) => name?.endsWith(ending)))?.[1] ?? '';
}

/** What holds for a whole table: given above it as "# name: value", or in a column with one value throughout. */
function factText(table: TextTable, name: string): string | undefined {
  const column = table.find(name);
  if (column >= 0) {
    const values = new Set(table.rows.map((cells) => cells[column]).filter(Boolean));
    if (values.size > 1)
      throw new FileError(table.file, `has more than one value of ${name}; give each its own file`);
    return [...values][0];
  }
  for (const line of table.header.linesAbove) {
    // A spreadsheet pads the line with delimiters, and may quote it.
    const [key, ...rest] = line.slice(0, 200).split(/[:=]/);
    if (rest.length > 0 && columnKey(key) === columnKey(name))
      return rest.join(':').replace(/^[\s",;]+|[\s",;]+$/g, '');
  }
  return undefined;
}

/** NaN if the table does not give it. */
export function factNumber(table: TextTable, name: string, lowest: number, highest: number): number {
  const text = factText(table, name) ?? '';
  // A quantity that never reaches a thousand has no thousands mark.
  const value = highest < 1000 ? parseNumber(text.replace(',', '.')) : table.number(text);
  if (typeof value !== 'number') throw new FileError(table.file, `${name}: ${quoted(text)} ${value.problem}`);
  if (value < lowest || value > highest) {
    const unit = likelyUnit(value, unitsOf(name), lowest, highest);
    const guess = unit ? `, which may be ${unit}` : '';
    throw new FileError(table.file, `${name} must be from ${lowest} to ${highest}, not ${value}${guess}`);
  }
  return value;
}

export function factChoice<T extends string>(
  table: TextTable,
  name: string,
  choices: readonly T[],
): T | undefined {
  const text = factText(table, name);
  const choice = choices.find((candidate) => columnKey(candidate) === columnKey(text ?? ''));
  if (choice !== undefined || !text) return choice;
  throw new FileError(table.file, `${name} must be one of ${choices.join(', ')}, not ${quoted(text)}`);
}

export function factIsTrue(table: TextTable, name: string): boolean | undefined {
  const choice = factChoice(table, name, ['true', 'false']);
  return choice && choice === 'true';
}

/** Reads a plain table's columns and remembers their names. */
export class CsvFields {
  private readonly used: string[] = [];

  constructor(readonly table: TextTable) {}

  /** From `time`, or from `date` and `time`. */
  times(): Float64Array {
    const { table } = this;
    const time = table.require(...TIME_NAMES);
    const date = table.find('date');
    const isClock = table.rows.some((cells) => /^\d\d?:\d\d/.test(cells[time]));
    return date >= 0 && isClock ? table.times(date, time) : table.times(time);
  }

  optional(...names: (string | undefined)[]): Float64Array | undefined {
    const column = this.table.find(...names.filter((name) => name !== undefined));
    if (column < 0) return undefined;
    this.used.push(this.table.header.names[column]);
    const values = this.table.numbers(column);
    // A row of units overrules the name.
    const [stated, wanted] = [
      this.table.units?.[column]?.replace(/^[[(](.*)[\])]$/, '$1') ?? '',
      unitsOf(...names),
    ];
    const found = wanted && /[\p{L}%\d]/u.test(stated) ? conversion(stated, wanted) : undefined;
    return found ? values.map((value) => found.scale * value + found.offset) : values;
  }

  required(...names: (string | undefined)[]): Float64Array {
    const values = this.optional(...names);
    if (!values) throw new FileError(this.table.file, `has no column named ${names.find(Boolean)}`);
    return values;
  }

  origin(format: string): Origin {
    const { table } = this;
    const site = {
      latitudeDeg: factNumber(table, 'latitude_deg', -90, 90),
      longitudeDeg: factNumber(table, 'longitude_deg', -180, 360),
      altitudeM: factNumber(table, 'altitude_m', -500, 9000),
    };
    if (site.longitudeDeg > 180) site.longitudeDeg -= 360;
    const simulated = factIsTrue(table, 'simulated') ?? false;
    return { path: table.file, format, site, simulated, fields: this.used, warnings: table.warnings };
  }
}

const TIME_NAMES = ['time', 'time_utc', 'timestamp', 'datetime'];
/** Columns of this program's own results, which may lie beside the inputs. */
const RESULT_KEYS = /^(clwp|rwp|iwp|zrayleighdbz$)/;

/** Whether a header is that of a plain input with any of these columns. */
export function isInputWith(keys: readonly string[], ...names: (string | undefined)[]): boolean {
  const has = (name: string | undefined): boolean => name !== undefined && keys.includes(columnKey(name));
  return TIME_NAMES.some(has) && (names.length === 0 || names.some(has)) && !isResult(keys);
}

export function isResult(keys: readonly string[]): boolean {
  return keys.some((key) => RESULT_KEYS.test(key));
}

/** The rows of each distinct value, in order of first appearance. Rows without one are left out. */
export function groupRows(values: Float64Array): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  values.forEach((value, row) => {
    if (Number.isNaN(value)) return;
    const rows = groups.get(value);
    if (rows) rows.push(row);
    else groups.set(value, [row]);
  });
  return groups;
}
