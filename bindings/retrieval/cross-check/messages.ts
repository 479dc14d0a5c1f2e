// What the checks found, as sentences that say what to do.
import type { ProfileRecord } from '../../instruments/records.js';
import { bandOf } from '../columns/zenith.js';
import type { ClockCheck, SaturationCheck } from '../results/result.js';
import type { Instruments } from '../roles/roles.js';
import { touches, type TimeSpan } from '../time.js';

type Radar = Pick<ClockCheck, 'role' | 'frequencyGhz'>;

export const eventName = ({ startS }: TimeSpan): string =>
  `the rain from ${new Date(1000 * Math.round(startS)).toISOString().slice(0, 16)}Z`;

const radarName = ({ frequencyGhz }: Radar): string => `the ${Number(frequencyGhz.toPrecision(3))} GHz radar`;

export function clockWarnings(
  event: TimeSpan,
  checks: readonly ClockCheck[],
  instruments: Instruments,
): string[] {
  const mismatched = checks.filter(({ outcome }) => outcome === 'mismatch');
  if (mismatched.length > 0)
    return [
      `${eventName(event)} is refused: the disdrometer and ${mismatched.map(radarName).join(' and ')} do not see the same rain, so check their clocks and places`,
    ];
  const shifted = checks.filter(({ shiftS }) => shiftS !== 0);
  const advice = (culprit: string, key: string, shiftS: number): string =>
    `in ${eventName(event)} the clock of ${culprit} is ${Math.abs(shiftS)} s ${shiftS > 0 ? 'slow' : 'fast'} against the other instruments, which is allowed for; --clock-shift-s ${key}=${shiftS} makes that permanent`;
  // With one radar there is no telling which is wrong, and a disdrometer's logger is the likelier.
  if (checks.every(({ shiftS }) => shiftS === checks[0].shiftS))
    return shifted.slice(0, 1).map(({ shiftS }) => advice('the disdrometer', 'disdrometer', shiftS));
  return shifted.map((check) => advice(radarName(check), keyOf(check, event, instruments), -check.shiftS));
}

/** A key of `--clock-shift-s` that names one radar: its kind if it is alone of that, or else part of its file's name. */
function keyOf(radar: Radar, event: TimeSpan, { cloudRadars, references }: Instruments): string {
  const present = [...cloudRadars, ...references].filter((record) => touches(record, event));
  const isIt = ({ frequencyGhz }: Pick<ProfileRecord, 'frequencyGhz'>): boolean =>
    bandOf(frequencyGhz) === bandOf(radar.frequencyGhz) &&
    Math.abs(frequencyGhz / radar.frequencyGhz - 1) < 0.2;
  const own = present.find(isIt);
  if (!own) return 'NAME';
  if (present.every((record) => isIt(record) || record.kind !== own.kind)) return own.kind;
  const nameOf = (path: string): string => path.replace(/^.*[/\\]/, '').toLowerCase();
  // Without its date, so that it serves the radar's other files too.
  const parts = nameOf(own.path)
    .split(/\d{6,}/)
    .filter((part) => /^[\w.-]*[a-z][\w.-]*$/.test(part));
  return (
    parts.find((part) => present.every((record) => isIt(record) || !nameOf(record.path).includes(part))) ??
    'NAME'
  );
}

export function saturationWarnings(event: TimeSpan, checks: readonly SaturationCheck[]): string[] {
  return checks.flatMap((check) => {
    const subject = `in ${eventName(event)} ${radarName(check)}`;
    if (Number.isFinite(check.ceilingDbz))
      return `${subject} saturates from ${check.ceilingDbz.toFixed(0)} dBZ, so its gates near that are left out`;
    if (Number.isFinite(check.dipDb))
      return `${subject} reads strong rain ${check.dipDb.toFixed(1)} dB too low around ${check.dipM.toFixed(0)} m, which is given back: it may saturate there`;
    return Number.isFinite(check.riseDbKm)
      ? `${subject} fades ${check.riseDbKm.toFixed(1)} dB/km less than rain and gas demand, so its low gates are in doubt: it may saturate or lose signal near the antenna, or the disdrometer may read too high`
      : [];
  });
}
