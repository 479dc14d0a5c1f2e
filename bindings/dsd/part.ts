// One disdrometer file's share of the table, as plain data.
import { radarConverter, type RadarVariables, type RainQuantities } from '../core/rain/spectra.js';
import type { DisdrometerRecord, LeftOut, RecordHeader } from '../instruments/records.js';
import { concentrationHeading, radarHeadings, RAIN_HEADINGS, type ColumnHeading } from './columns.js';
import { dsdFile } from './file.js';
import type { DsdSettings } from './settings.js';

export interface SizeClass {
  readonly diameterMm: number;
  readonly widthMm: number;
}

/** All that is held of a file while the others are read. */
export interface PartSummary extends Pick<
  RecordHeader,
  'path' | 'format' | 'site' | 'startS' | 'simulated' | 'notes'
> {
  readonly warnings: readonly string[];
  /** Its notes say the same in words. */
  readonly leftOut: LeftOut;
  /** One of several parts of a long file. */
  readonly isSlice?: boolean;
  readonly rowCount: number;
  readonly firstS: number;
  readonly lastS: number;
  /** Those whose N(D) is among its numbers. */
  readonly classes: readonly SizeClass[];
}

export interface DsdPart {
  readonly summary: PartSummary;
  /** Enough to tell whether another file repeats this one. */
  readonly stamps: { readonly timeS: Float64Array; readonly rainRateMmH: Float64Array };
  /** `numbers` are by the names of their columns, and `basis` is the column "spectrum". */
  readonly rows: {
    readonly numbers: Readonly<Record<string, Float64Array>>;
    readonly basis: readonly string[];
  };
}

/** A part whose arrays need not be in memory until they are asked for. */
export interface KeptPart {
  readonly summary: PartSummary;
  stamps(): DsdPart['stamps'];
  rows(): DsdPart['rows'];
}

/** The function solves each set of size classes only once. */
export function partMaker(settings: DsdSettings): (record: DisdrometerRecord) => DsdPart {
  const radars = settings.bands.map(({ frequencyGhz }) =>
    radarConverter({ ...settings.drops, frequencyGhz }),
  );
  return (record) => {
    const { path, format, site, startS, simulated, timeS, leftOut = { untimed: 0, repeated: 0 } } = record;
    const { spectra, rain, basis, warnings } = dsdFile(record, settings);
    const numbers: Record<string, Float64Array> = {
      time: timeS,
      interval_s: record.intervalS,
      interval_start: record.intervalStartS,
    };
    const add = <Results extends RainQuantities | RadarVariables>(
      headings: Record<keyof Results, ColumnHeading>,
      results: Results,
    ): void => {
      for (const key in headings) numbers[headings[key].name] = results[key] as Float64Array;
    };
    add(RAIN_HEADINGS, rain);
    settings.bands.forEach((band, index) => add(radarHeadings(band), radars[index](spectra)));

    const classes: SizeClass[] = [];
    if (settings.spectra && record.spectra && 'concentrationPerM3Mm' in spectra) {
      const { diameterMm, widthMm } = record.spectra;
      diameterMm.forEach((diameter, k) => {
        classes.push({ diameterMm: diameter, widthMm: widthMm[k] });
        numbers[concentrationHeading(classes[k]).name] = timeS.map(
          (_, row) => spectra.concentrationPerM3Mm[row * diameterMm.length + k],
        );
      });
    }
    const notes = [...record.notes, ...(record.warnings ?? []), ...warnings];
    const span = { rowCount: timeS.length, firstS: timeS[0], lastS: timeS[timeS.length - 1] };
    return {
      summary: { path, format, site, startS, simulated, notes, warnings, leftOut, classes, ...span },
      stamps: { timeS, rainRateMmH: rain.rainRateMmH },
      rows: { numbers, basis },
    };
  };
}
