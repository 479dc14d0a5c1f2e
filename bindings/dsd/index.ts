// Disdrometer records to a table of rain quantities and radar variables.
import { ArgumentError } from '../errors.js';
import type { Table, TableColumn } from '../formats/table.js';
import type { LongTable } from '../formats/write/long-table.js';
import type { InstrumentRecord } from '../instruments/records.js';
import { leftOutNotes } from '../instruments/series.js';
import { concentrationHeading, radarHeadings, RAIN_HEADINGS } from './columns.js';
import { mergedRuns, type Run } from './merge.js';
import { partMaker, type KeptPart, type PartSummary, type SizeClass } from './part.js';
import { findRepeats, type Repeats } from './repeats.js';
import { dsdSettings, type DsdOptions, type DsdSettings } from './settings.js';
import { checkRecordList } from '../retrieval/roles/record-list.js';
import { commonSite, distanceM, isLocated, kilometres } from '../retrieval/roles/site.js';
import { ALL_TIME, contains, type TimeSpan } from '../retrieval/time.js';

export type { DsdOptions };

export interface DsdTable extends Table {
  /** What was left out or assumed, a sentence each. */
  readonly warnings: readonly string[];
}

const PIECE_ROWS = 8192;
/** Farther apart than this, two disdrometers stand in different rain. */
const SAME_SITE_M = 1000;

/** A row for every record of every disdrometer among `records`, in order of time. */
export function dsdTable(records: readonly InstrumentRecord[], options: DsdOptions = {}): DsdTable {
  const settings = dsdSettings(options);
  checkRecordList(records);
  const parts = records
    .filter((record) => record.kind === 'disdrometer')
    .map(partMaker(settings))
    .map(({ summary, stamps, rows }) => ({ summary, stamps: () => stamps, rows: () => rows }));
  const { head, runs } = plan(parts, settings, ALL_TIME);
  return { ...head, columns: filled(head.columns, [...runs()].flat()) };
}

/** The same table, a piece at a time, of the records stamped within `span`. */
export function longDsdTable(
  parts: readonly KeptPart[],
  settings: DsdSettings,
  span: TimeSpan,
): DsdTable & LongTable {
  const { head, rowCount, runs } = plan(parts, settings, span);
  return {
    ...head,
    rowCount,
    *pieces() {
      for (const some of runs()) yield filled(head.columns, some);
    },
  };
}

function plan(
  unsorted: readonly KeptPart[],
  settings: DsdSettings,
  span: TimeSpan,
): { head: DsdTable; rowCount: number; runs: () => Iterable<Run[]> } {
  if (unsorted.length === 0) throw new ArgumentError('the input', 'holds no disdrometer file');
  const parts = unsorted.toSorted((a, b) => a.summary.startS - b.summary.startS);
  const summaries = parts.map(({ summary }) => summary);
  const repeats = findRepeats(parts);
  const apart = siteWarnings(summaries);
  const warnings = [...groupWarnings(summaries, repeats), ...apart];
  const classes = allClasses(summaries);
  const head = {
    format: 'raincolumn-dsd',
    formatVersion: 1,
    title: 'Rain quantities and radar variables from drop spectra',
    simulated: summaries.some(({ simulated }) => simulated),
    ...(apart.length === 0 && { site: commonSite(summaries) }),
    metadata: {
      settings: describeSettings(settings),
      inputs: byFile(summaries).map(({ path, format, notes, site }) => ({
        path,
        format,
        notes,
        latitude_deg: site.latitudeDeg,
        longitude_deg: site.longitudeDeg,
        altitude_m: site.altitudeM,
      })),
      warnings,
      ...(settings.spectra && { classes }),
    },
    columns: emptyColumns(settings, classes),
    warnings,
  };
  const leftOut = parts.map((part, index) => leftOutOf(part, repeats[index], span));
  const leftOutCount = leftOut.reduce((sum, marks) => sum + (marks?.reduce((a, b) => a + b, 0) ?? 0), 0);
  const rowCount = summaries.reduce((sum, summary) => sum + summary.rowCount, 0) - leftOutCount;
  return { head, rowCount, runs: () => mergedRuns(parts, leftOut, PIECE_ROWS) };
}

/** 1 for each record that is a repeat or outside `span`; absent if there are none. */
function leftOutOf(part: KeptPart, { isRepeat }: Repeats, span: TimeSpan): Uint8Array | undefined {
  if (contains(span, part.summary.firstS) && contains(span, part.summary.lastS)) return isRepeat;
  return Uint8Array.from(
    part.stamps().timeS,
    (timeS, row) => isRepeat?.[row] || Number(!contains(span, timeS)),
  );
}

function emptyColumns({ bands }: DsdSettings, classes: readonly SizeClass[]): TableColumn[] {
  const numbers = [RAIN_HEADINGS, ...bands.map(radarHeadings)].flatMap((headings) => Object.values(headings));
  const interval = { name: 'interval_s', units: 's', description: 'The time that the record covers' };
  return [
    { name: 'time', type: 'time', description: "The record's own stamp", values: [] },
    ...[...numbers, interval].map((heading): TableColumn => ({ ...heading, type: 'number', values: [] })),
    {
      name: 'spectrum',
      type: 'text',
      description: 'What the radar variables rest on: measured, gamma or none',
      values: [],
    },
    { name: 'file', type: 'text', description: 'The input file', values: [] },
    {
      name: 'interval_start',
      type: 'time',
      description: 'Start of the time that the record covers',
      values: [],
    },
    ...classes.map((each): TableColumn => ({ ...concentrationHeading(each), type: 'number', values: [] })),
  ];
}

/** A file has no value in the size classes of another instrument. */
function filled(columns: readonly TableColumn[], runs: readonly Run[]): TableColumn[] {
  const rowCount = runs.reduce((sum, { first, end }) => sum + end - first, 0);
  return columns.map((column) => {
    let at = 0;
    if (column.type === 'text') {
      const values = new Array<string>(rowCount);
      for (const { source, first, end } of runs)
        for (let row = first; row < end; row++)
          values[at++] = column.name === 'file' ? source.name : source.basis[row];
      return { ...column, values };
    }
    const values = new Float64Array(rowCount);
    for (const { source, first, end } of runs) {
      const own = source.numbers[column.name] as Float64Array | undefined;
      for (let row = first; row < end; row++) values[at++] = own ? own[row] : NaN;
    }
    return { ...column, values };
  });
}

/** One for each column, smallest first. */
function allClasses(summaries: readonly PartSummary[]): SizeClass[] {
  const byName = new Map<string, SizeClass>();
  for (const { classes } of summaries)
    for (const each of classes) byName.set(concentrationHeading(each).name, each);
  return [...byName.values()].sort((a, b) => a.diameterMm - b.diameterMm);
}

/** The slices of a long file are one input, with each note once and the counts of records left out added up. */
function byFile(summaries: readonly PartSummary[]): PartSummary[] {
  const files = new Map<unknown, PartSummary>();
  for (const summary of summaries) {
    const key = summary.isSlice ? summary.path : summary;
    const earlier = files.get(key);
    files.set(key, earlier ? joined(earlier, summary) : summary);
  }
  return [...files.values()];
}

function joined(a: PartSummary, b: PartSummary): PartSummary {
  const leftOut = {
    untimed: a.leftOut.untimed + b.leftOut.untimed,
    repeated: a.leftOut.repeated + b.leftOut.repeated,
  };
  const counted = [...leftOutNotes(a.leftOut), ...leftOutNotes(b.leftOut)];
  const others = [...new Set([...a.notes, ...b.notes])].filter((note) => !counted.includes(note));
  return { ...a, leftOut, notes: [...others, ...leftOutNotes(leftOut)] };
}

/** Each warning once, however many files draw it. */
function groupWarnings(summaries: readonly PartSummary[], repeats: readonly Repeats[]): string[] {
  const pathsOf = new Map<string, Set<string>>();
  summaries.forEach(({ path, warnings }, index) => {
    for (const text of [...warnings, ...repeats[index].warnings])
      if (!pathsOf.get(text)?.add(path)) pathsOf.set(text, new Set([path]));
  });
  return Array.from(
    pathsOf,
    ([text, [first, ...more]]) => `${first}${more.length > 0 ? ` and ${more.length} more` : ''}: ${text}`,
  );
}

function siteWarnings(summaries: readonly PartSummary[]): string[] {
  const [first, ...rest] = summaries.filter(({ site }) => isLocated(site));
  const other = rest.find(({ site }) => distanceM(first.site, site) > SAME_SITE_M);
  if (!other) return [];
  const apart = kilometres(distanceM(first.site, other.site));
  return [
    `${first.path} and ${other.path} are from sites ${apart} apart, and their records are joined in one table`,
  ];
}

function describeSettings({ drops, ...rest }: DsdSettings): Record<string, unknown> {
  const named = (choice: unknown): unknown => (typeof choice === 'function' ? 'custom' : choice);
  return { ...rest, ...drops, shape: named(drops.shape), fallSpeed: named(drops.fallSpeed) ?? 'instrument' };
}
