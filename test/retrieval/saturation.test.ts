// What is right is Rapp's closed form, or what the same simulated event gives without the damage.
import { describe, expect, it } from 'vitest';
import { antennaLoss, ceiling, harmOf, limiter, slowRecovery } from '../../bench/damages.js';
import { findCeilings, restoreGates } from '../../bindings/core/comparison.js';
import { retrieve, simulate } from '../../bindings/index.js';
import { UNDIMMED } from '../../bindings/retrieval/cross-check/receivers.js';
import { GateScreen } from '../../bindings/retrieval/cross-check/saturation.js';
import { UNCHANGING_RAIN } from '../support/simulation.js';
import { steps } from './records.js';

const okRows = ({ rows }) => rows.filter(({ status }) => status === 'ok');

describe('a receiver under rain that swells from 14 to 34 dBZ and fades', () => {
  const heightM = steps(200, 50, 8);
  const timeS = steps(30, 60, 240);
  const predictedDbz = timeS.map((atS) => 34 - (20 * Math.abs(atS - 7200)) / 7200);
  const rapp = (sharpness, ceilingDbz) => (dbz) =>
    dbz - (10 / sharpness) * Math.log10(1 + 10 ** ((sharpness * (dbz - ceilingDbz)) / 10));
  const ceilingsOf = (read) =>
    findCeilings(
      {
        sampleCount: timeS.length,
        timeS,
        gateCount: heightM.length,
        heightM,
        reflectivityDbz: [...predictedDbz].flatMap((dbz) => [...heightM].map(() => read(dbz))),
        roughnessDb: new Float64Array(timeS.length * heightM.length).fill(NaN),
        recordCount: timeS.length,
        middleS: timeS,
        intervalS: 60,
        predictedDbz,
        attenuationDbKm: timeS.map(() => 0),
        gasDbKm: 0,
        soundRiseDbKm: 0.3,
      },
      heightM,
    );
  const restore = (reflectivityDbz, ceilings) =>
    restoreGates({ heightM, reflectivityDbz, ceilings, ...UNDIMMED });

  it.each([
    [1, 27],
    [1, 22],
    [2, 26],
    [20, 26],
  ])('is restored within its errors from a sharpness of %s at %s dBZ', (sharpness, ceilingDbz) => {
    const read = rapp(sharpness, ceilingDbz);
    const trueDbz = steps(ceilingDbz - 18, 2, 8);
    const { reflectivityDbz, curveErrorDb } = restore(trueDbz.map(read), ceilingsOf(read));
    trueDbz.forEach((dbz, gate) =>
      expect(Math.abs(reflectivityDbz[gate] - dbz)).toBeLessThan(1.5 * curveErrorDb[gate] + 0.02),
    );
    expect(Math.max(...curveErrorDb)).toBeLessThan(1.25);
  });

  it('loses the echoes next to its ceiling', () => {
    const read = rapp(2, 26);
    expect(
      restore(
        heightM.map(() => read(28)),
        ceilingsOf(read),
      ).reflectivityDbz[0],
    ).toBeNaN();
  });

  it('does not choose between echoes at its knee by their own noise', () => {
    const ceilings = ceilingsOf(rapp(20, 26));
    const isKept = (levelDbz, noiseDb) =>
      Number.isFinite(
        restore(
          heightM.map((_, gate) => levelDbz + (gate === 0 ? noiseDb : 0)),
          ceilings,
        ).reflectivityDbz[0],
      );
    // The knee is 2 dB under the ceiling.
    expect([isKept(23.8, 0.6), isKept(24.2, -0.6)]).toEqual([true, false]);
  });

  it('has no ceiling for a wet radome that takes 3 dB at 1 mm/h', () => {
    const rateMmH = (dbz) => (10 ** (dbz / 10) / 200) ** (1 / 1.6);
    const { ceilingDbz, lossDb } = ceilingsOf((dbz) => dbz - 3 * Math.cbrt(rateMmH(dbz)));
    expect(new Set(ceilingDbz)).toEqual(new Set([Infinity]));
    expect(new Set(lossDb)).toEqual(new Set([0]));
  });
});

describe('a simulated event', () => {
  const layer = { bottomM: 300, topM: 3000 };
  const scenario = { seed: 2, hours: 2, cloudRadars: ['Ka'], freezingLevelM: 3900, profileIntervalS: 30 };
  const thick = { ...scenario, seed: 9, clwpGM2: 700 };
  const { records } = simulate({ ...scenario, reference: 'none' });
  const sound = retrieve(records, { layer });
  const rising = (dbz) => ceiling(2, (heightM) => dbz + 20 * Math.log10(heightM / 500));
  const expectMended = (before, after, keptShare) => {
    const { count, keptCount, changeErrors } = harmOf(before.rows, after.rows);
    expect(keptCount / count).toBeGreaterThan(keptShare);
    expect(changeErrors).toBeLessThan(1);
  };

  it.each([
    ['a ceiling that rises with range', rising(24)],
    ['a loss of 4 dB near the antenna', antennaLoss(4)],
    ['a loss that fades slowly with range', slowRecovery(3)],
  ])('is mended of %s, and its rows say so', (_, damage) => {
    const found = retrieve(damage(records), { layer });
    expectMended(sound, found, 0.7);
    expect(okRows(found).every(({ flags }) => flags.includes('saturated-gates'))).toBe(true);
  });

  it('is mended of a gentle ceiling, in its lighter rain', () => {
    const heavy = simulate({ ...thick, reference: 'none' }).records;
    expectMended(retrieve(heavy, { layer }), retrieve(ceiling(1, () => 28)(heavy), { layer }), 0.25);
  });

  it('is mended at W band of a ceiling that neither its steady echoes nor their noise show, and says so', () => {
    const light = simulate({
      seed: 113,
      hours: 2.5,
      cloudRadars: ['W'],
      reference: 'none',
      freezingLevelM: 2500,
      // One profile a minute has no roughness.
      profileIntervalS: 60,
      rainRateMmH: 1,
      clwpGM2: 150,
    }).records;
    const found = retrieve(limiter(11)(light));
    expectMended(retrieve(light), found, 0.9);
    expect(found.events[0].saturation[0].ceilingDbz).toBeNaN();
    expect(found.warnings.join()).toMatch(/94 GHz radar fades [\d.]+ dB\/km less than rain and gas demand/);
  });

  it('does not take what is left of a loss for drops that collect more, in heavy rain', () => {
    const heavy = simulate({
      ...scenario,
      seed: 142,
      hours: 2.5,
      reference: 'profiler',
      profileIntervalS: 20,
      rainRateMmH: 6,
      clwpGM2: 400,
    }).records;
    expectMended(retrieve(heavy), retrieve(slowRecovery(3)(heavy)), 0.9);
  });

  it.each([
    ['grow', { seed: 801, rainRateMmH: 6 }],
    ['do not grow', { seed: 804, rainRateMmH: 3, ...UNCHANGING_RAIN }],
  ])('is mended beside a profiler, where its drops %s', (_, rain) => {
    const options = { hours: 2.5, reference: 'profiler', profileIntervalS: 20, clwpGM2: 650, ...rain };
    const own = simulate({ ...scenario, ...options }).records;
    expectMended(retrieve(own), retrieve(ceiling(3.5, () => 28)(own)), 0.9);
  });

  it('owns to the cloud that saturated gates hide from a lone radar', () => {
    const found = okRows(retrieve(ceiling(20, (heightM) => (heightM < 1000 ? 5 : 99))(records), { layer }));
    // 700 m of the layer are lost, which a cloud of 0.3 g/m³ could fill.
    expect(found.length).toBeGreaterThan(50);
    expect(Math.min(...found.map((row) => row.clwpErrorBudget.calibrationGM2))).toBeGreaterThan(190);
  });

  it('keeps the bottom of its layer under a rising ceiling', () => {
    const bottomsM = okRows(retrieve(rising(24)(records))).map(({ layerBottomM }) => layerBottomM);
    expect(bottomsM.length).toBeGreaterThan(50);
    expect(Math.max(...bottomsM)).toBeLessThan(500);
  });

  it('is not read too thin where a ceiling hides that its drops do not grow', () => {
    const unchanging = simulate({ ...thick, ...UNCHANGING_RAIN, hours: 4 }).records;
    expectMended(retrieve(unchanging, { layer }), retrieve(rising(24)(unchanging), { layer }), 0.5);
  });
});

describe('an event under a hard ceiling at 20 dBZ', () => {
  const heightM = steps(200, 100, 10);
  const profileOf = (dbz) => ({
    pointing: 'zenith',
    frequencyGhz: 35,
    heightM,
    reflectivityDbz: heightM.map(() => dbz),
  });
  const [lossDb, lossErrorDb] = [0, 1].map(() => new Float64Array(25));
  const [higherDb, higherChance, lossShare] = [0, 1, 2].map(() => heightM.map(() => 0));
  const ceilings = {
    gateCount: heightM.length,
    heightM,
    ceilingDbz: heightM.map(() => 20),
    higherDb,
    higherChance,
    lossShare,
    lossDb,
    lossErrorDb,
  };
  const receiver = { role: 'cloud', beam: profileOf(10), ceilings, ...UNDIMMED, isRestored: false };

  it.each([
    [21, 60, 21],
    [19, 60, 0],
    [10, 24, 10],
    [9, 24, 0],
    [3, 6, 3],
  ])('with %s of %s rows under it keeps %s', (dimCount, length, keptCount) => {
    const columns = Array.from({ length }, (_, i) => ({
      cloudRadars: [profileOf(i < dimCount ? 10 : 20)],
    }));
    const layered = columns.map((column) => ({ column, layer: { bottomM: 200, topM: 1100 } }));
    const outcomes = new GateScreen([receiver], columns).screen(layered, false);
    expect(outcomes.filter(({ status }) => status !== 'saturated')).toHaveLength(keptCount);
  });
});
