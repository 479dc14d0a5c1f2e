// What is right is a closed form, or what the same simulated event gives without the damage.
import { describe, expect, it } from 'vitest';
import { ceiling, harmOf, limiter, toProfiler } from '../../bench/damages.js';
import { roughnessOf } from '../../bindings/core/column/average.js';
import { findCeilings, restoreGates } from '../../bindings/core/comparison.js';
import { retrieve, simulate } from '../../bindings/index.js';
import { openPaths } from '../../bindings/node/index.js';
import { meanProfile } from '../../bindings/retrieval/columns/zenith.js';
import { UNDIMMED } from '../../bindings/retrieval/cross-check/receivers.js';
import { parseSettings } from '../../bindings/retrieval/settings/settings.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { steps } from './records.js';

/** With no record from a disdrometer. */
const ceilingsFrom = (timeS, heightM, reflectivityDbz, roughnessDb) =>
  findCeilings(
    {
      sampleCount: timeS.length,
      timeS,
      gateCount: heightM.length,
      heightM,
      reflectivityDbz,
      roughnessDb,
      recordCount: timeS.length,
      middleS: timeS,
      intervalS: 60,
      predictedDbz: timeS.map(() => NaN),
      attenuationDbKm: timeS.map(() => NaN),
      gasDbKm: 0,
      soundRiseDbKm: 0.3,
    },
    heightM,
  );

describe('the roughness of profiles', () => {
  const of = (profiles) => [...roughnessOf(Float32Array.from(profiles.flat()), profiles[0].length)];
  const shape = [3, 9, 4, 4, 8, 1, 7];

  it('leaves out what stands still, and any offset or slope', () => {
    const profiles = [0, 1, 2].map((i) => shape.map((dbz, gate) => dbz + 5 * i - i * gate));
    expect(of(profiles)).toEqual([NaN, 0, 0, 0, 0, 0, NaN]);
  });

  it('is the mean change of the second difference', () => {
    expect(of([shape, shape, shape.with(3, 5)])).toEqual([NaN, 0, 0.5, 1, 0.5, 0, NaN]);
  });

  it('is missing beside a missing sample, and for one profile', () => {
    expect(of([shape, shape.with(1, NaN)])).toEqual([NaN, NaN, NaN, 0, 0, 0, NaN]);
    expect(of([shape])).toEqual(shape.map(() => NaN));
  });
});

describe('a receiver under rain that swells and fades', () => {
  const heightM = steps(200, 50, 40);
  const timeS = steps(30, 60, 240);
  const trueDbz = [...timeS].map((atS) =>
    heightM.map((atM) => 32 - (20 * Math.abs(atS - 7200)) / 7200 - atM / 400),
  );
  /** `noiseDb` is what a linear receiver would show. Its scatter is a fixed sequence. */
  const ceilingsOf = (read, noiseDb = () => 1) => {
    const flat = (of) => trueDbz.flatMap((profile) => [...profile.map((dbz, i) => of(dbz, heightM[i]))]);
    const response = (dbz, atM) => (read(dbz + 0.01, atM) - read(dbz - 0.01, atM)) / 0.02;
    const roughnessDb = flat((dbz, atM) => response(dbz, atM) * noiseDb(dbz, atM));
    return ceilingsFrom(
      timeS,
      heightM,
      flat(read),
      roughnessDb.map((db, i) => db * (0.5 + ((i * i * Math.SQRT2) % 1))),
    );
  };
  const rapp = (sharpness, ceilingAt) => (dbz, atM) =>
    dbz - (10 / sharpness) * Math.log10(1 + 10 ** ((sharpness * (dbz - ceilingAt(atM))) / 10));

  it.each([
    ['a gentle ceiling over all its echoes', rapp(1, () => 34)],
    ['a sharp one', rapp(5, () => 27)],
    ['one that rises with range', rapp(2, (atM) => 26 + 20 * Math.log10(atM / 500))],
    ['one that dips', rapp(1, (atM) => 40 - 10 * Math.exp(-(((atM - 600) / 300) ** 2)))],
    ['one that ends at a height', rapp(2, (atM) => (atM < 800 ? 24 : 99))],
    ['a limiter', (dbz) => 29 + 20 * Math.log10(Math.tanh(10 ** ((dbz - 29) / 20)))],
  ])('is restored from its noise alone, under %s', (_, read) => {
    const ceilings = ceilingsOf(read);
    const profileDbz = trueDbz[80];
    const reflectivityDbz = profileDbz.map((dbz, gate) => read(dbz, heightM[gate]));
    const found = restoreGates({ heightM, reflectivityDbz, ceilings, ...UNDIMMED });
    const kept = [...heightM.keys()].filter((gate) => Number.isFinite(found.reflectivityDbz[gate]));
    expect(kept.length).toBeGreaterThan(25);
    for (const gate of kept)
      expect(Math.abs(found.reflectivityDbz[gate] - profileDbz[gate])).toBeLessThan(
        1.5 * Math.hypot(found.curveErrorDb[gate], found.shapeErrorDb[gate]) + 0.05,
      );
  });

  it.each([
    ['even noise', () => 1],
    ['rain that is smoother where it is stronger', (dbz) => 2 * 10 ** (-dbz / 50)],
    ['rain that is rougher in a narrow beam', (dbz, atM) => Math.hypot(0.2, (600 / atM) * 10 ** (-dbz / 40))],
  ])('has no ceiling for %s', (_, noiseDb) => {
    expect(new Set(ceilingsOf((dbz) => dbz, noiseDb).ceilingDbz)).toEqual(new Set([Infinity]));
  });
});

describe('a simulated event whose ceiling is over nearly all its echoes', () => {
  const scenario = { seed: 140, hours: 2.5, cloudRadars: ['Ka'], freezingLevelM: 3900, profileIntervalS: 20 };

  it.each([
    [34.9, 'profiler', ceiling(1, () => 32)],
    [34.9, 'C', limiter(29)],
    [1.29, 'profiler', toProfiler(ceiling(1, () => 35))],
  ])('is mended at %s GHz, with a reference of %s', (frequencyGhz, reference, damage) => {
    const { records } = simulate({ ...scenario, reference, rainRateMmH: 1, clwpGM2: 700 });
    const found = retrieve(damage(records));
    const { count, keptCount, changeErrors } = harmOf(retrieve(records).rows, found.rows);
    expect(keptCount).toBe(count);
    expect(changeErrors).toBeLessThan(1);
    expect(found.warnings.join()).toContain(`${frequencyGhz} GHz radar saturates`);
  });
});

describe.skipIf(!hasShared)('the noise of a real 94 GHz radar', () => {
  async function lowestCeilingDbz(name, topM, damage = (records) => records) {
    const { records } = await openPaths([sharedPath('faults', 'real', name)]);
    const radar = damage(records).find(({ kind }) => kind === 'zenith-radar');
    const settings = { ...parseSettings(), profiles: { topM } };
    const timeS = steps(radar.timeS[0], 60, 50);
    const means = [...timeS].map((startS) =>
      meanProfile(radar, [radar], { startS, endS: startS + 59 }, settings),
    );
    const joined = (field) => means.flatMap((mean) => [...mean[field]]);
    return Math.min(
      ...ceilingsFrom(timeS, means[0].heightM, joined('reflectivityDbz'), joined('roughnessDb')).ceilingDbz,
    );
  }

  it('shows a gentle ceiling that is put into the rain at Cabauw, and none without it', async () => {
    expect(await lowestCeilingDbz('cabauw-categorize.nc', 1500)).toBe(Infinity);
    const foundDbz = await lowestCeilingDbz(
      'cabauw-categorize.nc',
      1500,
      ceiling(1, () => 17),
    );
    expect(Math.abs(foundDbz - 17)).toBeLessThan(1.5);
  });

  it('shows none in a shower of six minutes, which is smoother than the drizzle around it', async () => {
    expect(await lowestCeilingDbz('181202_140000_P09_ZEN_compact.nc', 1000)).toBe(Infinity);
  });
});
