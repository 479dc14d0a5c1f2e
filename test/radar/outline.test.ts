// Long classic files, whose profiles are found by an outline of their times.
import { describe, expect, test } from 'vitest';
import { openInstrument } from '../../bindings/instruments/open.js';
import { counted, counting } from '../formats/contents.js';
import { netcdfSource } from '../support/netcdf.js';
import { seededRandom } from '../support/random.js';
import { changed, field, kazr, MIDNIGHT_S, perGate, perTime, recordOf, SECONDS } from './files.js';

const ROW_COUNT = 5000;

/** Its reflectivity tells the row. */
const fileOf = (seconds, gateCount = 1) =>
  netcdfSource(
    changed(kazr, {
      dimensions: { time: ROW_COUNT, range: gateCount },
      variables: {
        time: perTime(seconds, SECONDS),
        range: perGate(counting(gateCount).map((gate) => 100 + 30 * gate)),
        reflectivity_copol: field(
          'dBZ',
          counting(ROW_COUNT * gateCount).map((i) => Math.floor(i / gateCount) / 8),
        ),
        mean_doppler_velocity_copol: undefined,
        signal_to_noise_ratio_copol: undefined,
      },
    }),
  );
const outlineOf = async (source, options = {}) =>
  (await openInstrument(source, options, undefined, 'outline')).records[0];
const stamps = (secondsAt) => counting(ROW_COUNT).map(secondsAt);

/** The times and rows in a span, with the nearest on either side. */
function profilesAround({ timeS, read }, { startS, endS }) {
  const first = Math.max(
    0,
    timeS.findLastIndex((time) => time <= startS),
  );
  const after = timeS.findIndex((time) => time >= endS);
  const end = after < 0 ? timeS.length : after + 1;
  return [[...timeS.subarray(first, end)], [...read(first, end - first, 1).reflectivityDbz]];
}

const jitter = seededRandom(2);
const CLOCKS = {
  'an even beat': (row) => 2 * row,
  'whole seconds': (row) => Math.floor(4.1 * row),
  jitter: (row) => 2 * row + 0.4 * jitter(),
  'a pause every 50 profiles': (row) => 2 * row + 5 * Math.floor(row / 50),
  'a gap of an hour': (row) => 2 * row + (row > 2500 ? 3600 : 0),
  'a step back': (row) => 2 * row - (row > 1020 ? 31 : 0),
  'repeated stamps': (row) => 2 * (row % 211 === 150 ? row - 1 : row),
  'missing stamps': (row) => (row % 128 > 60 && row % 128 < 70 && row > 200 ? NaN : 2 * row),
  'wild stamps': (row) => 2 * row + (row % 128 === 77 && row > 200 ? (row % 3 ? 41 : -1e5) : 0),
};

describe.each(Object.entries(CLOCKS))('with %s', (_, clock) => {
  const source = fileOf(stamps(clock));

  test.each([0, 1000.25])(
    'an outline finds just what all the times do, with the clock shifted by %d s',
    async (shiftS) => {
      const options = { clockShiftS: { 'zenith-radar': shiftS } };
      const [whole, outlined] = [await recordOf(source, options), await outlineOf(source, options)];
      expect([outlined.startS, outlined.endS]).toEqual([whole.startS, whole.endS]);
      expect(outlined.timeS.length).toBeLessThan(ROW_COUNT / 100);
      const random = seededRandom(3);
      for (let trial = 0; trial < 400; trial++) {
        const startS = Math.round(whole.startS - 100 + random() * (whole.endS - whole.startS + 200));
        const span = { startS, endS: startS + [0, 60, 700][trial % 3] };
        expect(profilesAround(outlined.around([span]), span)).toEqual(profilesAround(whole, span));
      }
    },
  );
});

test.each(['an even beat', 'whole seconds', 'jitter', 'a pause every 50 profiles', 'a gap of an hour'])(
  'no profile is lost with %s',
  async (name) => expect((await recordOf(fileOf(stamps(CLOCKS[name])))).timeS).toHaveLength(ROW_COUNT),
);

test('stamps that are out of step are left out, and counted', async () => {
  const record = await recordOf(fileOf(stamps((row) => 2 * row + ({ 300: 41, 900: -1e5 }[row] ?? 0))));
  expect(record.timeS).toHaveLength(ROW_COUNT - 2);
  expect(record.notes).toEqual([
    'Profiles left out for a stamp that is out of step with those around it: 2.',
  ]);
});

test('a file that is out of order has no outline, and is read whole and sorted', async () => {
  const record = await outlineOf(fileOf(stamps((row) => 2 * ((row + 1000) % ROW_COUNT))));
  expect([...record.timeS]).toEqual(stamps((row) => MIDNIGHT_S + 2 * row));
});

test('a minute of a file takes a small part of its bytes', async () => {
  const source = counted(fileOf(stamps(CLOCKS['an even beat']), 100));
  const outlined = await outlineOf(source);
  expect(outlined.around([{ startS: MIDNIGHT_S + 5000, endS: MIDNIGHT_S + 5060 }]).timeS.length).toBeLessThan(
    35,
  );
  expect(source.bytesRead).toBeLessThan(source.sizeBytes / 10);
});
