// From records to what a method is given: an event's columns, their layers, and its fits.
import type { InstrumentRecord, ProfileRecord } from '../instruments/records.js';
import type { Column, GroundSeries, Layer } from './columns/column.js';
import { AirSource } from './columns/air.js';
import { MinuteProfiles } from './columns/minutes.js';
import type { Scan, ScanContext } from './columns/scan.js';
import { listScans } from './columns/scans.js';
import { cloudRadarProfiles, recordsAround } from './columns/zenith.js';
import { checkClocks } from './cross-check/clocks.js';
import { clockWarnings, saturationWarnings } from './cross-check/messages.js';
import { receiverOf, receiversOf } from './cross-check/receivers.js';
import { retimed } from './cross-check/retime.js';
import { GateScreen } from './cross-check/saturation.js';
import { radarSeries, type MinuteSampler, type RadarSeries } from './cross-check/series.js';
import { eventIntervals, eventsOf } from './events/events.js';
import { fitEvent, type EventRelations } from './events/fits.js';
import { withGasAbsorption } from './roles/gas-corrected.js';
import {
  groundIntervals,
  groundSeries,
  intervalsDuring,
  windowMean,
  type GroundInterval,
} from './events/ground.js';
import { STREAK_REACH_S } from './methods/joint/ground.js';
import { findLayers, trackMelting, type Melting } from './layer/index.js';
import type { EventInput, Refusal } from './methods/method.js';
import { withNearestRadars } from './roles/nearest.js';
import type { RainEvent } from './results/result.js';
import { compareText, sortByRole } from './roles/roles.js';
import type { RetrievalSettings } from './settings/settings.js';
import { ALL_TIME, around, contains, type TimeSpan } from './time.js';

/** The span over which the layer search looks for a burst of rain. */
const PEAK_WINDOW_S = 600;

export interface Context extends ScanContext {
  readonly intervals: readonly GroundInterval[];
  readonly events: readonly TimeSpan[];
  /** Where profiles are given. */
  readonly heightM: Float64Array;
}

/** A scan and what was made of it before any method: there is a column wherever the radars were read. */
export interface ScreenedScan {
  readonly scan: Scan;
  readonly column?: Column;
  /** The column without the gates that cannot be trusted, where it has a layer. */
  readonly usable?: Column;
  readonly layer: Layer | Refusal;
}

export interface AssembledEvent extends TimeSpan {
  /** With any clock corrected. */
  readonly context: Context;
  readonly isShifted?: boolean;
  readonly scans: readonly ScreenedScan[];
  /** Absent if no scan gave a column. `input.columns` are the scans that have a layer, in their order. */
  readonly method?: {
    readonly input: EventInput;
    readonly relations: EventRelations;
    readonly checks: Pick<RainEvent, 'clocks' | 'saturation' | 'airPaths'>;
  };
}

/** Every event of the records, ready for a method. */
export function assembleEvents(
  records: readonly InstrumentRecord[],
  settings: RetrievalSettings,
): AssembledEvent[] {
  const context = contextOf(records, settings, () => undefined);
  const scans = listScans(ALL_TIME, context);
  return context.events.map((event) =>
    assembleEvent(
      event,
      scans.filter(({ timeS }) => contains(event, timeS)),
      context,
    ),
  );
}

export function contextOf(
  records: readonly InstrumentRecord[],
  settings: RetrievalSettings,
  warn: Context['warn'],
): Context {
  const instruments = withGasAbsorption(withNearestRadars(sortByRole(records), warn), settings);
  const intervals = groundIntervals(instruments.disdrometers, settings, instruments.cloudRadars);
  const { stepM, topM } = settings.profiles;
  const heightM = Float64Array.from({ length: Math.floor(topM / stepM) }, (_, level) => (level + 1) * stepM);
  return { instruments, settings, warn, intervals, events: eventsOf(intervals, settings), heightM };
}

export function assembleEvent(
  event: TimeSpan,
  scans: readonly Scan[],
  given: Context,
  onScan?: (index: number) => void,
): AssembledEvent {
  const first = readEvent(event, scans, given, 0, onScan);
  if (first.columns.length === 0)
    return {
      ...event,
      context: given,
      scans: scans.map((scan, i) => ({ scan, layer: first.built[i] as Refusal })),
    };
  const clocks = checkClocks(first.series);
  clockWarnings(event, clocks, given.instruments).forEach(given.warn);
  const isMismatch = clocks.some(({ outcome }) => outcome === 'mismatch');
  const isShifted = !isMismatch && clocks.some(({ shiftS }) => shiftS !== 0);
  const timed = isShifted ? retimed(given, event, clocks) : undefined;
  const again = timed && readEvent(event, scans, { ...given, ...timed }, timed.groundShiftS);
  const { context, built, columns, meltings, ground, series, sampleCloudRadar, airPaths } = again?.columns
    .length
    ? again
    : first;
  const { settings, heightM } = context;

  const receivers = receiversOf(series);
  const layers = findLayers(columns, meltings, settings.layerSearch, settings.layer ?? undefined, (radar) =>
    Boolean(receiverOf(receivers, radar)?.isDimBelow),
  );
  const found = columns.flatMap((column, i) => {
    const layer = layers[i];
    return isRefusal(layer) ? [] : { column, layer };
  });
  const gates = new GateScreen(
    receivers,
    found.map(({ column }) => column),
  );
  if (!isMismatch) saturationWarnings(event, gates.checks).forEach(given.warn);
  const usables = gates.screen(found, settings.method === 'matrosov2010');
  let [next, nextUsable] = [0, 0];
  const screened = built.map((entry, i): ScreenedScan => {
    const scan = scans[i];
    if (isRefusal(entry)) return { scan, layer: entry };
    const layer = layers[next++];
    if (isMismatch) return { scan, column: entry, layer: { ...layer, status: 'clock-mismatch' } };
    if (isRefusal(layer)) return { scan, column: entry, layer };
    const usable = usables[nextUsable++];
    return isRefusal(usable)
      ? { scan, column: entry, layer: { ...layer, ...usable } }
      : { scan, column: entry, usable: usable.column, layer: usable.layer };
  });

  const relations = fitEvent(ground, columns, settings);
  const layered = screened.flatMap(({ usable, layer }) =>
    usable && !isRefusal(layer) ? { column: usable, layer } : [],
  );
  const input: EventInput = {
    ...event,
    ground,
    fits: relations,
    columns: layered,
    heightM,
    sampleCloudRadar,
  };
  const checks = { clocks, saturation: gates.checks, airPaths };
  return { ...event, context, isShifted, scans: screened, method: { input, relations, checks } };
}

/** What is read of an event, before any of it is judged. */
interface EventReading {
  readonly context: Context;
  /** One for each scan. */
  readonly built: readonly (Column | Refusal)[];
  readonly columns: readonly Column[];
  readonly meltings: readonly Melting[];
  readonly ground: GroundSeries;
  readonly series: readonly RadarSeries[];
  readonly sampleCloudRadar: MinuteSampler;
  readonly airPaths: readonly string[];
}

/** `groundShiftS` has been added to the context's intervals, but not to the event's span. */
function readEvent(
  event: TimeSpan,
  scans: readonly Scan[],
  context: Context,
  groundShiftS: number,
  onScan?: (index: number) => void,
): EventReading {
  const { instruments, settings, warn } = context;
  const air = new AirSource(instruments, event, settings.air, warn);
  // An event has one calibration and one Z-R relation, so it has one reference radar.
  const [radar] = scans
    .flatMap(({ reference }) => (reference && reference.missM === undefined ? reference.radar : []))
    .sort(compareText);
  const refusals = scans.map((scan) => headerRefusal(scan, context));
  const cloudRadars = recordsAround(
    instruments.cloudRadars,
    scans.filter((_, i) => !refusals[i]).map(({ timeS }) => around(timeS, settings.averaging.windowS)),
  );
  let made: MinuteProfiles | undefined;
  const minutes = (): MinuteProfiles =>
    (made ??= new MinuteProfiles(instruments.cloudRadars, event, settings));
  const followsStreaks = settings.method === 'joint' && settings.joint.followStreaks;
  const built = scans.map((scan, i) => {
    onScan?.(i);
    if (refusals[i]) return refusals[i];
    if (followsStreaks) minutes().read({ startS: scan.timeS - STREAK_REACH_S, endS: scan.timeS });
    return readColumn(scan, radar, cloudRadars, air, context);
  });
  const columns = built.filter((entry): entry is Column => !isRefusal(entry));
  const rain = { startS: event.startS + groundShiftS, endS: event.endS + groundShiftS };
  const ground = groundSeries(eventIntervals(context.intervals, rain));
  const sampleMinutes: MinuteSampler = (firstS, minuteCount, topM) =>
    minutes().sample(firstS, minuteCount, topM);
  const between = followsStreaks ? { event, sampleMinutes } : undefined;
  const meltings = trackMelting(columns, settings.layerSearch);
  const series = columns.length > 0 ? radarSeries(columns, meltings, ground, settings, between) : [];
  return {
    context,
    built,
    columns,
    meltings,
    ground,
    series,
    sampleCloudRadar: sampleMinutes,
    airPaths: air.usedPaths,
  };
}

export function isRefusal(outcome: object): outcome is Refusal {
  return 'status' in outcome && outcome.status !== 'ok';
}

/** Why a scan is refused on the disdrometer and its own header, with no radar field read. */
export function headerRefusal(scan: Scan, context: Context): Refusal | undefined {
  if (scan.reference?.missM !== undefined) return { status: 'missed-site' };
  const rainRateMmH = groundRainRateMmH(scan.timeS, context);
  if (Number.isNaN(rainRateMmH)) return { status: 'no-disdrometer' };
  return rainRateMmH < context.settings.events.minRainRateMmH ? { status: 'dry' } : undefined;
}

export function groundRainRateMmH(timeS: number, { intervals, settings }: Context): number {
  return windowMean(intervals, around(timeS, settings.averaging.windowS), (interval) => interval.rainRateMmH);
}

function readColumn(
  { timeS, reference }: Scan,
  radar: string | undefined,
  cloudRadars: readonly ProfileRecord[],
  source: AirSource,
  context: Context,
): Column | Refusal {
  const { settings, intervals } = context;
  const air = source.inRain(timeS);
  if (!air) return { status: 'no-temperature' };
  const profile = reference?.radar === radar ? reference?.read() : undefined;
  if (reference && (!profile || profile.reflectivityDbz.every(Number.isNaN)))
    return { status: 'no-reference' };

  const peakWindow = around(timeS, Math.max(settings.averaging.windowS, PEAK_WINDOW_S));
  return {
    timeS,
    cloudRadars: cloudRadarProfiles(cloudRadars, around(timeS, settings.averaging.windowS), settings),
    ...(profile && { reference: profile }),
    ...air,
    groundRainRateMmH: groundRainRateMmH(timeS, context),
    groundPeakRainRateMmH: Math.max(
      ...intervalsDuring(intervals, peakWindow).map((near) => near.rainRateMmH),
    ),
  };
}
