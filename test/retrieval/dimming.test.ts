// What is right is the loss that was put in, or what the same event gives without it.
import { describe, expect, it } from 'vitest';
import { ceiling, harmOf, narrowDip, onGates } from '../../bench/damages.js';
import { evaporationDbKm, findCeilings, findDimming, restoreGates } from '../../bindings/core/comparison.js';
import { retrieve, simulate } from '../../bindings/index.js';
import { steps } from './records.js';

const heightM = steps(200, 50, 28);
const timeS = steps(30, 60, 100);

/** Of rain that takes 2 dB/km each way, in gas that takes 0.5. `read` has the true echo, its height and the sample. */
function checked(groundDbz, read) {
  const trueDbz = [...groundDbz].map((dbz) => heightM.map((atM) => dbz - atM / 200));
  const readDbz = trueDbz.map((profile, i) => profile.map((dbz, gate) => read(dbz, heightM[gate], i)));
  const input = {
    sampleCount: timeS.length,
    timeS,
    gateCount: heightM.length,
    heightM,
    reflectivityDbz: readDbz.flatMap((profile) => [...profile]),
    roughnessDb: new Float64Array(timeS.length * heightM.length).fill(NaN),
    recordCount: timeS.length,
    middleS: timeS,
    intervalS: 60,
    predictedDbz: groundDbz,
    attenuationDbKm: timeS.map(() => 2),
    gasDbKm: 0.5,
    soundRiseDbKm: 0.3,
  };
  const ceilings = findCeilings(input, heightM);
  return { trueDbz, readDbz, ceilings, ...findDimming({ input, ceilings }) };
}

describe('steady rain', () => {
  const dimmingOf = (addedDb) =>
    checked(
      timeS.map(() => 15),
      (dbz, atM) => dbz + addedDb(atM),
    ).dimming;

  it('shows by how much a radar fades too slowly', () => {
    expect(dimmingOf((atM) => (2 * atM) / 1000).riseDbKm).toBeCloseTo(2, 6);
  });

  it('does so with a gate that is always masked', () => {
    const { riseDbKm, response } = dimmingOf((atM) => (atM === 600 ? NaN : (2 * atM) / 1000));
    expect(riseDbKm).toBeCloseTo(2, 6);
    expect(response).toBeLessThan(1);
  });

  it('doubts a radar whose rise is too slight to report', () => {
    const { riseDbKm, doubtDbKm } = dimmingOf((atM) => (0.7 * atM) / 1000);
    expect(riseDbKm).toBe(0);
    // What is left of it in quadrature, after a tenth of the fade and half of the 0.3 dB/km that rain may rise.
    expect(doubtDbKm).toBeCloseTo(Math.sqrt(0.7 ** 2 - 0.5 ** 2 - 0.15 ** 2), 6);
  });

  it.each([
    ['a wet radome', () => -5],
    ['low cloud', (atM) => (-3 * atM) / 1000],
    ['a disdrometer that reads a tenth too high', (atM) => (0.4 * atM) / 1000],
  ])('blames no radar for %s', (_, addedDb) => {
    expect(dimmingOf(addedDb)).toMatchObject({ riseDbKm: 0, doubtDbKm: 0 });
  });

  it('doubts a radar whose rise is hidden by cloud from 650 m up', () => {
    const { riseDbKm, doubtDbKm } = dimmingOf((atM) => (1.5 * atM - 6 * Math.max(0, atM - 650)) / 1000);
    expect(riseDbKm).toBe(0);
    // The middles of the two spans of gates are 100 m apart, and the loss is taken to fade over 400 m.
    expect(doubtDbKm).toBeCloseTo(Math.sqrt(1.5 ** 2 - 0.5 ** 2 - 0.15 ** 2) * Math.exp(-100 / 400), 6);
  });
});

describe('rain that swells from 10 to 30 dBZ', () => {
  const groundDbz = timeS.map((atS) => 10 + atS / 300);
  const bell = (atM, middleM) => Math.exp(-0.5 * ((atM - middleM) / 100) ** 2);
  const cloudDb = (atM, baseM, topM) => (8 * Math.min(Math.max(atM - baseM, 0), topM - baseM)) / 1000;

  it.each([500, 700, 1100])('measures a loss of 1 dB that all echoes share around %d m', (middleM) => {
    const { dip, dimming } = checked(groundDbz, (dbz, atM) => dbz - bell(atM, middleM));
    expect(dip.depthDb).toBeCloseTo(1, 1);
    expect(Math.abs(dip.middleM - middleM)).toBeLessThan(10);
    expect(Math.abs(dip.spreadM - 100)).toBeLessThan(10);
    expect(dip.growthPerDb).toBe(0);
    expect(dimming.doubtDbKm).toBe(0);
  });

  it.each([
    ['', () => false],
    [', with a gate that is always masked', (atM) => atM === 750],
  ])('gives weak and strong echoes back what a gentle ceiling took in its dip%s', (_, isMasked) => {
    const { trueDbz, readDbz, ...faults } = checked(groundDbz, (dbz, atM) =>
      isMasked(atM)
        ? NaN
        : dbz - 10 * Math.log10(1 + 10 ** ((dbz - 44 + 13 * bell(atM / 1.6, 650 / 1.6)) / 10)),
    );
    for (const sample of [10, 60, 95]) {
      const found = restoreGates({ heightM, reflectivityDbz: readDbz[sample], ...faults });
      const gates = [...heightM.keys()].filter((gate) => !isMasked(heightM[gate]));
      const worstDb = (dbz) => Math.max(...gates.map((gate) => Math.abs(dbz[gate] - trueDbz[sample][gate])));
      expect(worstDb(found.reflectivityDbz)).toBeLessThan(worstDb(readDbz[sample]) / 3);
      for (const gate of gates)
        expect(Math.abs(found.reflectivityDbz[gate] - trueDbz[sample][gate])).toBeLessThan(
          found.curveErrorDb[gate],
        );
    }
  });

  it.each([
    ['the top of a thick low cloud', (atM) => -cloudDb(atM, 400, 700)],
    ['drier air over it', (atM) => -2 * cloudDb(atM, 400, 900) + Math.max(0, atM - 900) / 600],
    ['a gap between two clouds', (atM) => -cloudDb(atM, 400, 650) - cloudDb(atM, 900, 1400)],
    ['dry air near the ground', (atM) => Math.min(atM, 900) / 250],
    ['a loss near the antenna', (atM) => -3 * (250 / atM) ** 2],
    ['a streak that lasts five minutes', (atM, i) => (i >= 90 && i < 95 ? -4 * bell(atM, 700) : 0)],
  ])('finds no dip for %s', (_, addedDb) => {
    expect(checked(groundDbz, (dbz, atM, i) => dbz + addedDb(atM, i)).dip).toMatchObject({
      depthDb: 0,
      middleM: NaN,
    });
  });
});

it("has evaporation's rise of the drop that stands for the rain", () => {
  // By hand: Fk + Fd is about 1.1e10 s/m² at 10 °C. A drop of 1.4 mm falls
  // 5.2 m/s with a ventilation of 6.6, so in 90 % it loses 0.033 mm a kilometre.
  const air = { temperatureC: 10, pressureHpa: 950, humidityPercent: 90 };
  expect(evaporationDbKm({ rainRateMmH: 1, ...air })).toBeCloseTo((4.343 * 5.33 * 0.033) / 1.4, 0.7);
});

describe('a simulated event', () => {
  const scenario = { seed: 5, hours: 2.5, rainRateMmH: 2, clwpGM2: 400, profileIntervalS: 20 };
  const expectMended = (records, damage) => {
    const found = retrieve(damage(records));
    const { count, keptCount, changeErrors } = harmOf(retrieve(records).rows, found.rows);
    expect(keptCount).toBeGreaterThan(0.9 * count);
    expect(changeErrors).toBeLessThan(1);
    return found;
  };

  it('is mended under a ceiling that dips at 650 m, and says where', () => {
    const { records } = simulate({
      ...scenario,
      cloudRadars: ['W'],
      reference: 'none',
      freezingLevelM: 2500,
    });
    const { events, warnings } = expectMended(records, ceiling(1, narrowDip(14)));
    expect(Math.abs(events[0].saturation[0].dipM - 650)).toBeLessThan(50);
    expect(warnings.join()).toMatch(/reads strong rain \d\.\d dB too low around 6\d\d m/);
  });

  it('owns to a loss near the antenna under low cloud', () => {
    const { records } = simulate({
      ...scenario,
      cloudRadars: ['W'],
      reference: 'none',
      freezingLevelM: 2500,
    });
    expectMended(
      records,
      onGates((dbz, atM) => dbz - 1.5 * Math.exp((250 - atM) / 350)),
    );
  });
});
