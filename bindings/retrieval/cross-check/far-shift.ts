// For an event that gave nothing: whether the cloud radar saw its rain hours away, as with a clock in another time zone.
import { MinuteProfiles } from '../columns/minutes.js';
import { byPreference, radarHeader } from '../columns/zenith.js';
import { eventIntervals } from '../events/events.js';
import { groundSeries } from '../events/ground.js';
import type { RetrievalSettings } from '../settings/settings.js';
import { MINUTE_S, touches, widen, type TimeSpan } from '../time.js';
import { bestOf, CLOCK_REACH_S, evidenceOf, GOOD_CORRELATION, matchesOf } from './clocks.js';
import { eventName } from './messages.js';
import type { Timed } from './retime.js';
import { minuteSeries, predictionFor } from './series.js';

/** The furthest time zone. */
const REACH_S = 14 * 3600;
const SHORTEST_EVENT_S = 1800;
const TOP_M = 600;
/** Only the timing of the echo matters, so any mild temperature will do. */
const TEMPERATURE_C = 15;
/** More than for a near lag, as a hundred times as many are tried. */
const CLEAR_EVIDENCE = 25;
const QUARTER_HOUR_S = 900;

/** `events` are in order of time. Those that start within a search's reach of one another share what is read. */
export function farShiftWarnings(
  events: readonly TimeSpan[],
  timed: Timed,
  settings: RetrievalSettings,
): string[] {
  const warnings: string[] = [];
  for (let rest = events.filter(({ startS, endS }) => endS - startS >= SHORTEST_EVENT_S); rest.length > 0;) {
    const [{ startS }] = rest;
    const group = rest.filter((event) => event.startS <= startS + 2 * REACH_S);
    rest = rest.slice(group.length);
    const reach = widen({ startS, endS: group[group.length - 1].endS }, REACH_S);
    const minutes = new MinuteProfiles(timed.instruments.cloudRadars, reach, settings, TOP_M);
    warnings.push(...group.flatMap((event) => warningsOf(event, minutes, timed, settings)));
  }
  return warnings;
}

function warningsOf(
  event: TimeSpan,
  minutes: MinuteProfiles,
  { instruments, intervals }: Timed,
  settings: RetrievalSettings,
): string[] {
  const reach = widen(event, REACH_S);
  const radar = instruments.cloudRadars
    .filter((record) => touches(record, reach))
    .sort(byPreference)
    .at(0);
  if (!radar) return [];
  const beam = { ...radarHeader(radar), pointing: 'zenith' } as const;
  const comparison = {
    ...minuteSeries(reach, (...span) => minutes.sample(...span), TOP_M),
    ...predictionFor(beam, groundSeries(eventIntervals(intervals, event)), TEMPERATURE_C, settings),
    gasDbKm: 0,
    soundRiseDbKm: 0,
  };
  const best = bestOf(matchesOf(comparison, REACH_S, MINUTE_S));
  if (
    evidenceOf(best) < CLEAR_EVIDENCE ||
    best.correlation < GOOD_CORRELATION ||
    Math.abs(best.lagS) < CLOCK_REACH_S
  )
    return [];
  const zoneS = QUARTER_HOUR_S * Math.round(best.lagS / QUARTER_HOUR_S);
  const shiftS = Math.abs(best.lagS - zoneS) <= MINUTE_S ? zoneS : best.lagS;
  return [
    `the cloud radar sees ${eventName(event)} ${Number((Math.abs(shiftS) / 3600).toFixed(2))} h ${shiftS > 0 ? 'later' : 'earlier'} than the disdrometer does; try --clock-shift-s disdrometer=${shiftS}`,
  ];
}
