import { conversion } from './units.js';

export interface TimeUnits {
  readonly unitS: number;
  /** Seconds since 1970 UTC. */
  readonly epochS: number;
}

const DATE = /^(?:(\d{1,4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d))/;
const NAMED_MONTH = /^(\d\d?)-([a-z]{3})-(\d{4})/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /^[T\s_,]+(?:(\d\d)(\d\d)(\d\d(?:\.\d*)?)?(?![\d:])|(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)/i;
// ARM writes its zone with no sign: "2011-04-27 08:17:01 0:00".
const ZONE = /^\s*\(?(?:Z|UTC?|GMT)?\s*(?:([+-]?)(\d\d?)(?::?(\d\d))?)?\s*(?:Z|UTC?|GMT)?\)?$/i;

const GREGORIAN_REFORM_S = -12_219_292_800;

/** A file's units are asked for more than once, and its neighbours' are often the same. */
let last: { units: string; calendar: string; parsed: TimeUnits | undefined } | undefined;

/** Reads units such as "seconds since 2011-04-27 08:17:01 0:00" (CF section 4.4). */
export function parseTimeUnits(units: string, calendar = 'standard'): TimeUnits | undefined {
  if (last?.units !== units || last.calendar !== calendar)
    last = { units, calendar, parsed: parse(units, calendar) };
  return last.parsed;
}

function parse(units: string, calendar: string): TimeUnits | undefined {
  const match = /^(?:decimal )?(\w+)\s+(?:since|after|from)\s+(.+)$/i.exec(units.trim().replace(/\s+/g, ' '));
  const unitS = match ? conversion(match[1], 's')?.scale : undefined;
  const epochS = match ? parseInstant(match[2], calendar) : NaN;
  return unitS === undefined || Number.isNaN(epochS) ? undefined : { unitS, epochS };
}

/** A date with an optional time and zone, as seconds since 1970 UTC; NaN if it is not one. */
export function parseInstant(text: string, calendar = 'standard'): number {
  const date = DATE.exec(text.trim().replace(NAMED_MONTH, numberedMonth));
  if (!date) return NaN;
  const afterDate = date.input.slice(date[0].length);
  const clock = CLOCK.exec(afterDate);
  const zone = ZONE.exec(afterDate.slice(clock?.[0].length ?? 0));
  const [year, month, day] = numbersOf(date);
  const [hour = 0, minute = 0, second = 0] = numbersOf(clock);
  if (!zone || hour > 24 || minute > 59 || second >= 61) return NaN;

  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  if (midnight.getUTCMonth() !== month - 1) return NaN;
  const dayS = midnight.getTime() / 1000;
  const isJulian = dayS < GREGORIAN_REFORM_S && calendar !== 'proleptic_gregorian';
  const zoneS = (zone[1] === '-' ? -1 : 1) * (Number(zone[2] ?? 0) * 3600 + Number(zone[3] ?? 0) * 60);
  return (
    dayS + (isJulian ? julianLagDays(year, month) * 86400 : 0) + hour * 3600 + minute * 60 + second - zoneS
  );
}

/** ARM's older files write "31-Mar-2004". */
function numberedMonth(_: string, day: string, month: string, year: string): string {
  return `${year}-${MONTHS.indexOf(month.toLowerCase()) + 1}-${day}`;
}

function numbersOf(match: RegExpExecArray | null): number[] {
  return (match?.slice(1) ?? []).filter(Boolean).map(Number);
}

/** The standard calendar is Julian before 1582, which matters for "days since 0001-01-01". */
function julianLagDays(year: number, month: number): number {
  const marchYear = month < 3 ? year - 1 : year;
  return Math.floor(marchYear / 100) - Math.floor(marchYear / 400) - 2;
}
