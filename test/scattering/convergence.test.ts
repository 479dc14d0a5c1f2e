import { describe, expect, it } from 'vitest';
import { core } from '../../bindings/core/module.js';
import { DROP_SHAPES } from '../../bindings/core/rain/drops.js';
import { scatterDrops } from '../../bindings/core/scattering/batch.js';
import {
  ConvergenceError,
  scatter,
  scatterBatch,
  scatterMatricesSync,
  scatterSync,
} from '../../bindings/core/scattering/index.js';
import { ArgumentError } from '../../bindings/errors.js';
import { seededRandom } from '../support/random.js';
import {
  between,
  complex,
  HOPELESS,
  ICE_PLATE,
  logBetween,
  raindrop,
  randomSpheroid,
  worstError,
} from './support.js';

const DROP = raindrop(3, 35, 10);

describe('all rain converges in double precision', () => {
  it.each(DROP_SHAPES)('on a grid that reaches every corner, for %s', (shape) => {
    for (const frequencyGhz of [1, 2.8, 5.6, 9.4, 13.6, 24, 35, 60, 94, 140])
      for (const temperatureC of [-10, 15, 40])
        for (const diameterMm of [0.1, 0.5, 1, 2, 4, 6, 7, 8])
          for (const elevationDeg of [0, 90]) {
            const drop = scatterSync({
              ...raindrop(diameterMm, frequencyGhz, temperatureC, shape),
              elevationDeg,
            });
            expect(drop.errorEstimate).toBeLessThanOrEqual(1e-4);
          }
  });

  it('for the largest drops at the highest frequencies, canted too', () => {
    const random = seededRandom(1);
    for (let i = 0; i < 60; i++) {
      const drop = raindrop(
        between(random, 7.7, 8),
        between(random, 130, 140),
        between(random, -10, 40),
        'beard-chuang',
      );
      const result = scatterSync({
        ...drop,
        elevationDeg: between(random, 0, 90),
        cantingSdDeg: i % 3 ? 0 : 10,
      });
      expect(result.errorEstimate).toBeLessThanOrEqual(1e-4);
    }
  });
});

describe('the error estimate', () => {
  it('covers the distance to a far finer solution', () => {
    const random = seededRandom(2);
    for (let i = 0; i < 600; i++) {
      const particle = {
        ...(i % 2
          ? randomSpheroid(random)
          : raindrop(between(random, 0.1, 6), logBetween(random, 1, 94), between(random, -10, 40))),
        elevationDeg: between(random, 0, 90),
        cantingSdDeg: i % 3 ? 0 : logBetween(random, 1, 90),
      };
      const result = scatterSync({ ...particle, tolerance: logBetween(random, 1e-5, 1e-2) });
      const finer = scatterSync({ ...particle, tolerance: 1e-8 });
      expect(worstError(result, finer)).toBeLessThan(result.errorEstimate);
    }
  });

  it.each([
    ['a sharp resonance', 5.5367, 4.0973, 1.3785e-4, 1.5847, 21.809, 2.69e-3],
    ['a sharp resonance of a near-sphere', 2.8096, 5.9832, 3.2737e-4, 1.1529, 0, 7.62e-5],
    ['the last index of a beam near the axis', 1.8883, 2.0182, 0.28055, 1.1841, 82.233, 3.52e-6],
    ['the indices that a steep beam on a drop leaves out', 3.1713, 4.222, 2.431, 0.7152, 79.71, 6.6e-4],
    ['the fewer orders of a high index', 4.1393, 2.4731, 0.44293, 0.87818, 33.351, 4.67e-6],
    ['the far field of a large plate', 8.1495, 1.5857, 3.5523e-3, 0.49891, 0, 1.26e-4],
    ['the far field of a small grain', 0.11959, 1.2343, 3.3932e-4, 1.5541, 0, 3.11e-6],
  ])('covers %s', (_, diameterMm, real, imag, axisRatio, elevationDeg, tolerance) => {
    const particle = {
      diameterMm,
      wavelengthMm: Math.PI,
      refractiveIndex: complex(real, imag),
      axisRatio,
      elevationDeg,
    };
    const result = scatterSync({ ...particle, tolerance });
    expect(worstError(result, scatterSync({ ...particle, tolerance: 1e-7 }))).toBeLessThan(
      result.errorEstimate,
    );
  });

  it('covers a resonance that a slight flattening splits, under a little canting', () => {
    const particle = {
      diameterMm: 6.995718,
      wavelengthMm: Math.PI,
      refractiveIndex: complex(2.0577205, 2.05e-4),
      axisRatio: 1.0665796,
      elevationDeg: 41,
      cantingSdDeg: 2.1,
    };
    const result = scatterSync({ ...particle, tolerance: 3e-4 });
    expect(worstError(result, scatterSync({ ...particle, tolerance: 1e-8 }))).toBeLessThan(
      result.errorEstimate,
    );
  });

  it('covers the narrow lobes of large, clear particles that cant a little', () => {
    for (const [diameterMm, axisRatio, real, elevationDeg] of [
      [9.3, 0.55, 1.5, 90],
      [10.5, 0.66, 1.74, 0],
      [9.2, 1.5, 1.74, 0],
    ]) {
      const particle = {
        diameterMm,
        axisRatio,
        wavelengthMm: Math.PI,
        refractiveIndex: complex(real, 0.002),
        elevationDeg,
        cantingSdDeg: 2,
      };
      const result = scatterSync({ ...particle, tolerance: 1e-3 });
      expect(worstError(result, scatterSync({ ...particle, tolerance: 1e-6 }))).toBeLessThan(
        result.errorEstimate,
      );
    }
  });
});

describe('failure', () => {
  it('is a typed error that names the particle, and leaves the module as it was', () => {
    const before = { result: scatterSync(DROP), top: core().mark() };
    expect(() => scatterSync(ICE_PLATE)).toThrow(ConvergenceError);
    expect(() => scatterSync(ICE_PLATE)).toThrow(
      /diameter 10 mm, axis ratio 0.2 .* 1.78 \+ 0.003i at wavelength 3.19 mm/,
    );
    expect(() => scatterDrops({ ...ICE_PLATE, diameterMm: [1, 10], axisRatio: [0.9, 0.2] })).toThrow(
      expect.objectContaining({ particle: ICE_PLATE }),
    );
    expect({ result: scatterSync(DROP), top: core().mark() }).toEqual(before);
  });

  it('marks its own row of a batch', async () => {
    const rows = await scatterBatch([DROP, HOPELESS, { ...DROP, diameterMm: NaN }, DROP]);
    expect(rows.map((row) => row.status)).toEqual(['ok', 'not-converged', 'invalid', 'ok']);
    expect(rows[1].error.particle).toEqual(HOPELESS);
    expect(rows[3]).toEqual({ status: 'ok', ...scatterSync(DROP) });
  });

  it.each([
    ['diameterMm', { diameterMm: NaN }],
    ['diameterMm', { diameterMm: -1 }],
    ['diameterMm', { diameterMm: '3' }],
    ['diameterMm', { diameterMm: 900 }],
    ['wavelengthMm', { wavelengthMm: 0 }],
    ['wavelengthMm', { wavelengthMm: Infinity }],
    ['axisRatio', { axisRatio: 0 }],
    ['axisRatio', { axisRatio: null }],
    ['refractiveIndex', { refractiveIndex: 1.33 }],
    ['refractiveIndex', { refractiveIndex: complex(1) }],
    ['refractiveIndex.real', { refractiveIndex: complex(-2) }],
    ['refractiveIndex.imag', { refractiveIndex: complex(5, -2) }],
    ['elevationDeg', { elevationDeg: 91 }],
    ['cantingSdDeg', { cantingSdDeg: -5 }],
    ['tolerance', { tolerance: 0 }],
  ])('refuses a bad %s by name: %o', async (argument, change) => {
    await expect(scatter({ ...DROP, ...change })).rejects.toMatchObject({ name: 'ArgumentError', argument });
  });

  it('refuses a missing particle or direction', () => {
    expect(() => scatterSync(undefined)).toThrow(ArgumentError);
    expect(() => scatterMatricesSync({ ...DROP, incident: { zenithDeg: 0, azimuthDeg: 0 } })).toThrow(
      /^scattered must be an object/,
    );
  });

  it('is the only other outcome, anywhere in the range of the arguments', () => {
    const random = seededRandom(3);
    let solved = 0;
    for (let i = 0; i < 400; i++) {
      const wavelengthMm = logBetween(random, 1, 1e3);
      const particle = {
        diameterMm: wavelengthMm * logBetween(random, 1e-6, 0.3),
        wavelengthMm,
        refractiveIndex: complex(logBetween(random, 0.01, 100), i % 4 ? logBetween(random, 1e-6, 100) : 0),
        axisRatio: logBetween(random, 0.01, 100),
        cantingSdDeg: i % 2 ? 0 : logBetween(random, 1e-12, 1e4),
      };
      let result;
      try {
        result = scatterSync(particle);
      } catch (error) {
        expect(error).toBeInstanceOf(ConvergenceError);
        continue;
      }
      solved++;
      expect(
        Math.min(result.backHMm2, result.backVMm2, result.extHMm2, result.extVMm2, result.rhoHv),
      ).toBeGreaterThan(0);
      expect(result.forwardDiffMm + result.deltaHvDeg).not.toBeNaN();
    }
    expect(solved).toBeGreaterThan(200);
  });
});
