// Each radar against the disdrometer, event by event: for one result, and for a site's seasons.
import * as Plot from '@observablehq/plot';
import type { ClockCheck, RadarOffset, RainEvent } from '../../retrieval/results/result.js';
import { dateOfPoint, linearAxis } from '../drawing/axes.js';
import { MUTED, seriesColour } from '../drawing/palette.js';
import type { Figure, Listing, Section } from '../report.js';
import { bandName, joined, MISSING, numberText, spanText, withError } from '../words.js';

/** A result of the first release has no checks. */
type CheckedEvent = Pick<RainEvent, 'startS' | 'endS'> &
  Partial<Pick<RainEvent, 'radars' | 'clocks' | 'saturation'>>;

interface Reading {
  readonly frequencyGhz: number;
  readonly value: number;
  readonly error: number;
}

const offsets =
  (value: keyof RadarOffset & `${string}${'Db' | 'MS'}`, error: typeof value) =>
  ({ radars = [] }: CheckedEvent): Reading[] =>
    radars.map((radar) => ({ frequencyGhz: radar.frequencyGhz, value: radar[value], error: radar[error] }));

const PANELS: readonly { label: string; leastSpan: number; of: (event: CheckedEvent) => Reading[] }[] = [
  { label: 'Offset (dB)', leastSpan: 1, of: offsets('offsetDb', 'offsetErrorDb') },
  { label: 'Radome (dB)', leastSpan: 1, of: offsets('radomeLossDb', 'radomeLossErrorDb') },
  { label: 'Velocity (m/s)', leastSpan: 0.2, of: offsets('velocityOffsetMS', 'velocityOffsetErrorMS') },
  {
    label: 'Clock lag (s)',
    leastSpan: 60,
    of: ({ clocks = [] }) =>
      clocks.map(({ frequencyGhz, lagS }) => ({ frequencyGhz, value: lagS, error: 0 })),
  },
];

/** None if no event could be checked. */
export function instrumentSections(events: readonly CheckedEvent[], prefix = ''): Section[] {
  const listings = instrumentListings(events);
  return listings.length > 0
    ? [{ heading: `${prefix}Instruments`, figures: instrumentFigures(events), listings }]
    : [];
}

function instrumentFigures(events: readonly CheckedEvent[]): Figure[] {
  const panels = PANELS.map((panel) => ({
    ...panel,
    points: events.flatMap((event) =>
      panel
        .of(event)
        .filter(({ value }) => Number.isFinite(value))
        .map(({ frequencyGhz, value, error }) => ({
          band: bandName(frequencyGhz),
          timeS: (event.startS + event.endS) / 2,
          value,
          low: value - error,
          high: value + error,
        })),
    ),
  })).filter(({ points }) => points.length > 0);
  // One event shows no drift, and the table has its values.
  if (panels.length === 0 || events.length < 2) return [];
  const bands = [...new Set(panels.flatMap(({ points }) => points.map(({ band }) => band)))];
  const [fromS, toS] = [events[0].startS, events[events.length - 1].endS];
  const marginS = 0.04 * (toS - fromS);
  const figure: Figure = {
    id: 'instruments',
    title: 'Each radar against the disdrometer',
    caption:
      'For each event: what to add to the reflectivity at 1 mm/h, the wet radome’s part of that, what to add to the upward velocity, and how much later the radar sees the rain. A step or drift points to the instrument.',
    columns: 6,
    draw(sheet) {
      sheet.legend(bands.map((label, index) => ({ label, colour: seriesColour(index), symbol: 'dot' })));
      for (const panel of panels) {
        const { label, leastSpan, points } = panel;
        const marks = bands.flatMap((band, index) => {
          const [own, colour] = [points.filter((point) => point.band === band), seriesColour(index)];
          // Side by side, as an event's radars share its time.
          const place = { x: dateOfPoint, dx: 5 * (index - (bands.length - 1) / 2) };
          return [
            Plot.ruleX(own, { ...place, y1: 'low', y2: 'high', stroke: colour, strokeOpacity: 0.5 }),
            Plot.dot(own, { ...place, y: 'value', fill: colour, r: 2.5 }),
          ];
        });
        sheet.timePanel(
          { fromS: fromS - marginS, toS: toS + marginS },
          {
            heightPx: 90,
            stacked: panel !== panels.at(-1),
            y: linearAxis(label, [-leastSpan, leastSpan, ...points.flatMap(({ low, high }) => [low, high])]),
            marks: [Plot.ruleY([0], { stroke: MUTED }), ...marks],
          },
        );
      }
    },
  };
  return [figure];
}

function instrumentListings(events: readonly CheckedEvent[]): Listing[] {
  const rows = events.flatMap((event) => (event.clocks ?? []).map((clock) => instrumentRow(event, clock)));
  const header = [
    'Time (UTC)',
    'Radar',
    'Clock',
    'Lag (s)',
    'Correlation',
    'Ceiling (dBZ)',
    'Lowest sound gate (m)',
    'False rise (dB/km)',
    'Dip (dB)',
    'Offset (dB)',
    'Radome (dB)',
    'Velocity (m/s)',
  ];
  return rows.length > 0
    ? [{ title: 'Radars against the disdrometer', header, rows, open: rows.length <= 10 }]
    : [];
}

function instrumentRow(event: CheckedEvent, clock: ClockCheck): string[] {
  const isSame = ({ role, frequencyGhz }: Pick<ClockCheck, 'role' | 'frequencyGhz'>): boolean =>
    role === clock.role && bandName(frequencyGhz) === bandName(clock.frequencyGhz);
  const [radar, gates] = [event.radars?.find(isSame), event.saturation?.find(isSame)];
  return [
    spanText({ fromS: event.startS, toS: event.endS }),
    bandName(clock.frequencyGhz),
    joined(clock.outcome, clock.shiftS === 0 ? '' : `by ${numberText(clock.shiftS, 4)} s`),
    numberText(clock.lagS, 4),
    numberText(clock.correlation, 2),
    numberText(gates?.ceilingDbz ?? NaN),
    numberText(gates?.nearFieldM ?? NaN),
    numberText(gates?.riseDbKm ?? NaN, 2),
    numberText(gates?.dipDb ?? NaN, 2),
    radar ? withError(radar.offsetDb, radar.offsetErrorDb) : MISSING,
    radar ? withError(radar.radomeLossDb, radar.radomeLossErrorDb) : MISSING,
    radar ? withError(radar.velocityOffsetMS, radar.velocityOffsetErrorMS) : MISSING,
  ];
}
