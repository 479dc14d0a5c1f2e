// Damage is put into sound events; what is right is what the same event gives without it.
import { beforeAll, describe, expect, it } from 'vitest';
import {
  antennaLoss,
  ceiling,
  harmOf,
  lateCloudRadar,
  lateDisdrometer,
  narrowDip,
} from '../../bench/damages.js';
import { readDays, readScenes, withBands } from '../../bench/scenes.js';
import { retrieve } from '../../bindings/index.js';
import { openPaths } from '../../bindings/node/index.js';
import { retrieveSpan } from '../../bindings/retrieval/retrieve.js';
import { parseSettings } from '../../bindings/retrieval/settings/settings.js';
import { simulate } from '../../bindings/simulation/index.js';
import { hasShared, sharedPath } from '../support/shared.js';

const open = async (...paths) => (await openPaths(paths.map((path) => sharedPath(path)))).records;
const okRows = ({ rows }) => rows.filter(({ status }) => status === 'ok');
const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function expectMended(sound, damaged, keptShare) {
  const { count, keptCount, changeErrors } = harmOf(sound.rows, damaged.rows);
  expect(keptCount / count).toBeGreaterThan(keptShare);
  expect(changeErrors).toBeLessThan(1);
}

describe('a simulated event whose disdrometer is five minutes late', () => {
  const { records } = simulate({ seed: 5, hours: 4 });
  const late = lateDisdrometer(300)(records);

  it('is corrected, with the flag that makes it permanent', () => {
    const found = retrieve(late);
    const [{ outcome, shiftS }] = found.events[0].clocks;
    expect(outcome).toBe('shifted');
    expect(Math.abs(shiftS + 300)).toBeLessThanOrEqual(60);
    expect(found.warnings.join()).toContain(`--clock-shift-s disdrometer=${shiftS}`);
    expect(okRows(found).every(({ flags }) => flags.includes('clock-shifted'))).toBe(true);
    expectMended(retrieve(records), found, 0.9);
  });

  it('gives the same rows however time is split', () => {
    const { rows } = retrieve(late);
    const { timeS } = rows[rows.length >> 1];
    const spans = [
      { startS: -Infinity, endS: timeS },
      { startS: timeS, endS: Infinity },
    ];
    expect(spans.flatMap((span) => retrieveSpan(late, parseSettings(), span).rows)).toEqual(rows);
  });
});

it('refuses a clock an hour off at W band, whose simulated echoes change little', () => {
  const { records } = simulate({
    seed: 2,
    hours: 3,
    cloudRadars: ['W'],
    reference: 'none',
    freezingLevelM: 2800,
  });
  expect(retrieve(records).events[0].clocks[0].outcome).toBe('agrees');
  expect(okRows(retrieve(lateDisdrometer(3600)(records)))).toEqual([]);
});

describe.skipIf(!hasShared)('the checks between instruments', () => {
  const layer = { bottomM: 250, topM: 4000 };
  let records, sound;
  beforeAll(async () => {
    records = await open(
      'shaft/tropical-clear/ka',
      'shaft/tropical-clear/profiler',
      'shaft/tropical-clear/ground',
    );
    sound = retrieve(records, { layer });
  }, 60_000);

  it.each([120, 300, -600])('mend a disdrometer that is %s s late', (shiftS) => {
    expectMended(sound, retrieve(lateDisdrometer(shiftS)(records), { layer }), 0.9);
  });

  it.each([120, -300])('mend a cloud radar that is %s s late, and blame it alone', (shiftS) => {
    const found = retrieve(lateCloudRadar(shiftS)(records), { layer });
    expect(found.events[0].clocks.map((clock) => clock.shiftS)).toEqual([shiftS, 0]);
    expect(found.warnings.join()).toMatch(new RegExp(`35 GHz radar.*--clock-shift-s \\S+=${-shiftS} `));
    expectMended(sound, found, 0.9);
  });

  it('refuse a clock in another time zone, and suggest the shift', async () => {
    const found = retrieve(lateDisdrometer(3600)(await open('scenes/darwin-20060122/input')));
    expect(okRows(found)).toEqual([]);
    expect(found.rows.map(({ status }) => status)).toContain('clock-mismatch');
    expect(found.warnings.join()).toContain('--clock-shift-s disdrometer=-3600');
  });

  it.each([
    ['a hard ceiling', ceiling(20, () => 26), 0.6],
    ['a ceiling that rises with range', ceiling(2, (heightM) => 26 + 20 * Math.log10(heightM / 500)), 0.6],
    ['a gentle ceiling', ceiling(1, () => 26), 0.6],
    ['a loss near the antenna', antennaLoss(1.5), 0.95],
  ])('mend %s', (_, damage, keptShare) => {
    expectMended(sound, retrieve(damage(records), { layer }), keptShare);
  });

  it.each([
    ['ceiling-that-dips', 19],
    ['ceiling-flat', 25],
  ])('find the ceiling of %s, with or without a layer', async (name, ceilingDbz) => {
    const damaged = [
      ...records.filter(({ frequencyGhz }) => frequencyGhz !== 35),
      ...(await open(`faults/${name}`)),
    ];
    const found = retrieve(damaged, { layer });
    expect(found.events[0].saturation[0].ceilingDbz).toBeCloseTo(ceilingDbz, 0);
    expect(okRows(found).flatMap(({ flags }) => flags)).toContain('saturated-gates');
    expectMended(sound, found, 0.55);
    expectMended(retrieve(records), retrieve(damaged), 0.55);
  });

  it('refuse rows where a ceiling leaves too little', () => {
    const { rows } = retrieve(ceiling(20, () => 14)(records), { layer });
    expect(rows.filter(({ status }) => status === 'saturated').length).toBeGreaterThan(rows.length / 2);
  });

  it('refuse cloud water far below zero, and keep it out of the mean', () => {
    const brighterAloft = (records) =>
      records.map((record) =>
        record.frequencyGhz !== 35
          ? record
          : {
              ...record,
              read: (first, count, gates = record.heightM.length) => {
                const slice = record.read(first, count, gates);
                return {
                  ...slice,
                  reflectivityDbz: slice.reflectivityDbz.map(
                    (dbz, i) => dbz + record.heightM[i % gates] / 250,
                  ),
                };
              },
            },
      );
    const found = retrieve(brighterAloft(records), { layer, method: 'matrosov2010' });
    expect(found.rows.filter(({ status }) => status === 'implausible').length).toBeGreaterThan(100);
    for (const row of okRows(found)) expect(row.clwpGM2).toBeGreaterThan(-4 * row.clwpErrorGM2);
  });

  it('leave sound events alone, and so do not bias their means', async () => {
    const scenes = [...(await readScenes(sharedPath('shaft'))), ...(await readScenes(sharedPath('scenes')))];
    const sets = [
      ...['Ka', 'W', 'Ka + W + profiler + C'].map((bands) =>
        scenes.slice(0, bands.length > 2 ? undefined : 6).map((scene) => withBands(scene, bands).records),
      ),
      [...(await readDays(sharedPath('data', 'palaiseau'))).values()],
    ];
    for (const set of sets) {
      const found = set.map((own) => retrieve(own));
      expect(
        found.flatMap(({ events }) => events.flatMap(({ clocks }) => clocks.filter(({ shiftS }) => shiftS))),
      ).toEqual([]);
      const lost = found.flatMap(({ rows }) =>
        rows.map(({ status }) => Number(['clock-mismatch', 'saturated', 'implausible'].includes(status))),
      );
      expect((meanOf(lost) * lost.length) / found.flatMap(okRows).length).toBeLessThan(0.02);
    }
  }, 180_000);

  it('find a dip in real rain that the weather station would put in the melting layer, and none without it', async () => {
    const records = (await readDays(sharedPath('data', 'palaiseau'))).get('20210316');
    const [sound, damaged] = [records, ceiling(1, narrowDip(14))(records)].map((own) => retrieve(own));
    const dipsM = ({ events }) =>
      events.flatMap(({ saturation }) => saturation.map(({ dipM }) => dipM)).filter(Number.isFinite);
    expect(dipsM(sound)).toEqual([]);
    expect(Math.abs(dipsM(damaged)[0] - 650)).toBeLessThan(50);
    expect(harmOf(sound.rows, damaged.rows).changeErrors).toBeLessThan(1);
  });

  it.each([
    ['a-far-sonde.nc', () => true],
    ['a-far-met.nc', ({ kind }) => kind !== 'sounding'],
  ])("prefer the site's own air to %s, and say which they used", async (name, isKept) => {
    const own = (await open('faults/event')).filter(isKept);
    const found = retrieve([...(await open(`faults/far-air/${name}`)), ...own]);
    expect(found.rows).toEqual(retrieve(own).rows);
    expect(found.events[0].airPaths.join()).toMatch(/simulated-(sonde|weather)/);
    expect(found.events[0].airPaths.join()).not.toContain('a-far');
  });
});

describe('two instruments for one job', () => {
  const [near, other] = [1, 2].map((seed) => simulate({ seed, hours: 0.5 }).records);

  it.each([
    ['disdrometer', ({ kind }) => kind === 'disdrometer'],
    ['cloud radar', ({ frequencyGhz }) => frequencyGhz > 20],
  ])('are chosen by distance, and not by name: %s', (_, isIt) => {
    const far = other.filter(isIt).map((record) => ({
      ...record,
      path: `0-${record.path}`,
      site: { ...record.site, latitudeDeg: record.site.latitudeDeg + 0.01 },
    }));
    expect(retrieve([...far, ...near]).rows).toEqual(retrieve(near).rows);
  });
});
