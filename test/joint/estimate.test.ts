import { describe, expect, it } from 'vitest';
import { streakProbabilities } from '../../bindings/core/joint/streaks.js';
import * as kernels from '../../bindings/generated/kernels/joint.js';
import { estimateJoint } from '../../bindings/retrieval/methods/joint/index.js';
import { parseSettings } from '../../bindings/retrieval/settings/settings.js';
import { seededRandom } from '../support/random.js';
import { CLASS_COUNT, LAYER, steadyEvent, steps, trueRateMmH, zenithProfile } from './column.js';

const [S, KA, W] = [2.8, 34.86, 94];
const estimate = (event, joint = {}) =>
  estimateJoint(event, parseSettings({ joint: { attenuationOnly: true, ...joint } }));
const middle = (event, joint = {}) => estimate(event, joint).estimates[1];
const eventOf = (bands, sky, reference = true) =>
  steadyEvent(
    sky.rateMmH,
    bands.map((band) => zenithProfile(band, sky)),
    reference ? zenithProfile(S, sky) : undefined,
  );

describe('a noise-free column, by attenuation alone', () => {
  const cases = [[KA], [W], [KA, W]].flatMap((bands) =>
    [0, 800, 5000].map((clwpGM2) => ({ bands, clwpGM2 })),
  );

  it.each(cases)('gives back its own $clwpGM2 g/m² at $bands GHz', ({ bands, clwpGM2 }) => {
    const result = middle(eventOf(bands, { rateMmH: 3, clwpGM2 }));
    expect(Math.abs(result.clwpGM2 - clwpGM2)).toBeLessThan(30 + 0.01 * clwpGM2);
    expect(Math.abs(result.rainRateMmH / trueRateMmH(3) - 1)).toBeLessThan(0.015);
    expect(result.flags).toEqual([]);
  });

  it('keeps a negative path, so that no mean is biased', () => {
    expect(middle(eventOf([KA], { rateMmH: 3, clwpGM2: -600 })).clwpGM2).toBeCloseTo(-600, -2);
  });

  it('is not misled by a wet radome, and reports the reference radar’s calibration', () => {
    const sky = { rateMmH: 2, clwpGM2: 800 };
    const event = steadyEvent(
      2,
      [zenithProfile(KA, { ...sky, offsetDb: -9 })],
      zenithProfile(S, { ...sky, offsetDb: 43 }),
    );
    const { estimates, referenceOffsetDb, referenceOffsetErrorDb } = estimate(event);
    expect(referenceOffsetDb).toBeCloseTo(-43, 0.7);
    expect(referenceOffsetErrorDb).toBeGreaterThan(0.1);
    expect(estimates[1].clwpGM2).toBeCloseTo(800, -2);
  });

  it('gives profiles inside the layer only', () => {
    const event = eventOf([KA], { rateMmH: 3, clwpGM2: 800 });
    const { rainRateProfileMmH, rainWaterProfileGM3, rwpGM2 } = middle(event);
    event.heightM.forEach((heightM, i) => {
      if (heightM < LAYER.bottomM || heightM > LAYER.topM) expect(rainRateProfileMmH[i]).toBeNaN();
      else expect(rainRateProfileMmH[i] / trueRateMmH(3)).toBeCloseTo(1, 1);
    });
    const inside = rainWaterProfileGM3.filter((value) => value > 0);
    const meanGM3 = inside.reduce((sum, value) => sum + value) / inside.length;
    expect(rwpGM2 / (meanGM3 * (LAYER.topM - LAYER.bottomM))).toBeCloseTo(1, 2);
  });
});

describe('the stated error', () => {
  const sky = { rateMmH: 3, clwpGM2: 800 };

  it('shrinks with each radar, and grows with the rain', () => {
    const error = (...args) => middle(eventOf(...args)).clwpErrorGM2;
    expect(error([KA], sky)).toBeLessThan(error([KA], sky, false));
    expect(error([KA, W], sky)).toBeLessThan(error([KA], sky));
    expect(error([KA], { ...sky, rateMmH: 8 })).toBeGreaterThan(error([KA], sky));
  });

  it('is its budget in quadrature, and each source answers to its own setting', () => {
    const event = eventOf([KA], sky);
    const { clwpErrorGM2, clwpErrorBudget } = middle(event);
    expect(Math.hypot(...Object.values(clwpErrorBudget))).toBeCloseTo(clwpErrorGM2, 9);
    expect(middle(event, { gasErrorFraction: 0 }).clwpErrorBudget.gasGM2).toBe(0);
    expect(clwpErrorBudget.temperatureGM2).toBeCloseTo(0.03 * 800, -1);
    expect(middle(event, { disdrometerErrorFraction: 0.2 }).clwpErrorBudget.calibrationGM2).toBeGreaterThan(
      2 * clwpErrorBudget.calibrationGM2,
    );
  });

  it('adds the variances of errors that are independent', () => {
    const event = eventOf([KA, W], sky);
    const variance = (disdrometerErrorFraction, attenuationErrorFraction) =>
      middle(event, { disdrometerErrorFraction, attenuationErrorFraction }).rwpErrorGM2 ** 2;
    const sum = variance(0.05, 0) + variance(0, 0.05) - variance(0, 0);
    expect(variance(0.05, 0.05) / sum).toBeCloseTo(1, 1);
  });

  it('grows, with a flag, where the profile is rough, until the column is refused', () => {
    const smooth = zenithProfile(W, sky);
    const rippled = (amplitudeDb) => {
      const reflectivityDbz = smooth.reflectivityDbz.map(
        (dbz, gate) => dbz + amplitudeDb * Math.sin(gate * 0.6),
      );
      return middle(steadyEvent(3, [{ ...smooth, reflectivityDbz }]));
    };
    expect(rippled(3).flags).toEqual(['poor-fit']);
    expect(rippled(3).clwpErrorGM2).toBeGreaterThan(2 * rippled(0).clwpErrorGM2);
    expect(rippled(6)).toEqual({ status: 'non-uniform' });
  });
});

describe('missing data', () => {
  const sky = { rateMmH: 3, clwpGM2: 800 };
  const fading = (band) => {
    const profile = zenithProfile(band, sky);
    return {
      ...profile,
      reflectivityDbz: profile.reflectivityDbz.map((dbz, gate) => (gate < 22 ? dbz : NaN)),
    };
  };

  it('refuses a column whose only cloud radar fades, but not one where another reaches the top', () => {
    expect(middle(steadyEvent(3, [fading(W)]))).toEqual({ status: 'signal-lost' });
    expect(middle(steadyEvent(3, [zenithProfile(KA, sky), fading(W)])).clwpGM2).toBeCloseTo(800, -2);
  });

  it('passes over missing disdrometer records, and does not take them for dry ones', () => {
    const event = eventOf([KA], sky, false);
    event.ground.spectra.concentrationPerM3Mm.fill(NaN, 31 * CLASS_COUNT, 40 * CLASS_COUNT);
    expect(middle(event).rainRateMmH / trueRateMmH(3)).toBeCloseTo(1, 1.5);
  });

  it('assumes drop sizes, with a larger error, where only rain rates were measured', () => {
    const event = eventOf([KA], sky);
    const rates = { ...event, ground: { ...event.ground, spectra: undefined } };
    expect(middle(rates).clwpErrorGM2).toBeGreaterThan(1.5 * middle(event).clwpErrorGM2);
    expect(Math.abs(middle(rates).clwpGM2 - 800)).toBeLessThan(middle(rates).clwpErrorGM2);
  });
});

describe('fall streaks', () => {
  const slopes = steps(-0.25, 0.025, 23);
  const heightM = steps(100, 100, 40);
  const meanSlope = (dbzAt) => {
    const reflectivityDbz = Float32Array.from({ length: 40 * 40 }, (_, i) =>
      dbzAt(60 * Math.floor(i / 40), heightM[i % 40]),
    );
    const probability = streakProbabilities({ stepS: 60, heightM, reflectivityDbz }, 1200, LAYER);
    return probability.reduce((sum, p, i) => sum + p * slopes[i], 0);
  };

  it.each([-0.1, 0, 0.15])('are found at a slope of %s s/m', (slope) => {
    const pattern = (timeS) => Math.sin(timeS / 90) + Math.cos(timeS / 157);
    expect(meanSlope((timeS, height) => 25 - height / 400 + pattern(timeS + slope * height))).toBeCloseTo(
      slope,
      1.5,
    );
  });

  it('fall back on the same belief for steady rain and for no data', () => {
    expect(meanSlope(() => 20)).toBeCloseTo(
      meanSlope(() => NaN),
      6,
    );
  });
});

describe("an event's calibration", () => {
  function poolOffsets(offsets, leastDriftDb) {
    const [offsetDb, , driftDb2] = kernels.poolOffsets({
      offsetDb: offsets.map((offset) => offset.offsetDb),
      varianceDb2: offsets.map((offset) => offset.varianceDb2),
      leastDriftDb,
    });
    return { offsetDb, driftDb2 };
  }
  const random = seededRandom(5);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

  it('finds the mean, and the drift between scans', () => {
    const offsets = Array.from({ length: 4000 }, () => ({ offsetDb: 2 + 0.5 * normal(), varianceDb2: 0.09 }));
    const { offsetDb, driftDb2 } = poolOffsets(offsets, 0);
    expect(offsetDb).toBeCloseTo(2, 1.3);
    expect(driftDb2).toBeCloseTo(0.25 - 0.09, 1.4);
  });

  it('is not moved far by one wild scan', () => {
    const offsets = [...Array(11).fill(1), 25].map((offsetDb) => ({ offsetDb, varianceDb2: 0.25 }));
    expect(poolOffsets(offsets, 0.2).offsetDb).toBeCloseTo(1, 0.5);
  });
});
