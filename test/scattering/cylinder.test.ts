import { describe, expect, it } from 'vitest';
import {
  ConvergenceError,
  scatter,
  scatteringTableSync,
  scatterMatricesSync,
  scatterSync,
} from '../../bindings/core/scattering/index.js';
import { seededRandom } from '../support/random.js';
import { between, complex, logBetween, relativeError, worstError } from './support.js';

const ICE = {
  shape: 'cylinder',
  diameterMm: 1,
  wavelengthMm: Math.PI,
  refractiveIndex: complex(1.78, 0.003),
};

/** 2·J1(z) / z, by its series. */
function disc(z) {
  let sum = 0;
  for (let k = 0, term = 1; k < 30; term *= (-z * z) / (4 * ++k * (k + 1))) sum += term;
  return sum;
}

describe('a cylinder', () => {
  it.each([0.25, 0.5, 1, 2, 4])(
    'of axis ratio %d and little contrast has the form factor of Rayleigh and Gans',
    (axisRatio) => {
      const [diameterMm, real] = [1, 1.00001];
      // The wavenumber is 2, so the wave vector changes by 4.
      const radiusMm = diameterMm / 2 / Math.cbrt(1.5 * axisRatio);
      for (const elevationDeg of [0, 35, 90]) {
        const angle = (elevationDeg * Math.PI) / 180;
        const along = 4 * radiusMm * axisRatio * Math.sin(angle);
        const form = disc(4 * radiusMm * Math.cos(angle)) * (along === 0 ? 1 : Math.sin(along) / along);
        const amplitudeMm = ((real * real - 1) * diameterMm ** 3 * form) / 6;
        const result = scatterSync({ ...ICE, refractiveIndex: complex(real), axisRatio, elevationDeg });
        for (const back of [result.backHMm2, result.backVMm2])
          expect(relativeError(back, 4 * Math.PI * amplitudeMm ** 2)).toBeLessThan(result.errorEstimate);
      }
    },
  );

  // Polarisabilities over the volume, across and along the axis, from Laplace's equation by finite elements.
  it.each([
    [0.1, 1.2, 0.1961, 0.1726],
    [0.1, 3.17, 1.8058, 0.8086],
    [0.2, 30, 5.6884, 1.5171],
    [0.5, 3.17, 1.4077, 1.1049],
    [1, 30, 2.8393, 3.369],
    [2, 3.17, 1.164, 1.6114],
    [5, 3.17, 1.0935, 1.8995],
    [10, 3.17, 1.0678, 2.0273],
  ])(
    'of axis ratio %d and permittivity %d is within its estimate of the static limit',
    (axisRatio, permittivity, across, along) => {
      const refractiveIndex = complex(Math.sqrt(permittivity), 1e-4);
      const { backHMm2, backVMm2, errorEstimate } = scatterSync({
        ...ICE,
        diameterMm: 0.005,
        refractiveIndex,
        axisRatio,
        tolerance: 0.1,
      });
      const back = (polarisability) => 4 * Math.PI * ((polarisability * 0.005 ** 3) / 6) ** 2;
      expect(relativeError(backHMm2, back(across))).toBeLessThan(errorEstimate);
      expect(relativeError(backVMm2, back(along))).toBeLessThan(errorEstimate);
    },
  );

  it('that does not absorb scatters all that it takes from the beam', () => {
    const { totals, extHMm2, extVMm2, errorEstimate } = scatterSync({
      ...ICE,
      refractiveIndex: complex(1.5),
      axisRatio: 1.5,
      elevationDeg: 30,
      totals: true,
    });
    expect(relativeError(totals.scaHMm2, extHMm2)).toBeLessThan(errorEstimate);
    expect(relativeError(totals.scaVMm2, extVMm2)).toBeLessThan(errorEstimate);
  });

  it('is within its estimate of a solution of much higher order', () => {
    const random = seededRandom(4);
    for (let i = 0; i < 40; i++) {
      const particle = {
        ...ICE,
        diameterMm: logBetween(random, 0.1, 1.2),
        refractiveIndex: complex(between(random, 1.1, 1.8), logBetween(random, 1e-3, 0.3)),
        axisRatio: logBetween(random, 0.7, 1.4),
        elevationDeg: between(random, 0, 90),
        cantingSdDeg: i % 3 ? 0 : 20,
      };
      const result = scatterSync({ ...particle, tolerance: i % 2 ? undefined : 0.1 });
      const finer = scatterSync({ ...particle, tolerance: 3e-3 });
      expect(finer.order).toBeGreaterThan(1.3 * result.order);
      expect(worstError(result, finer)).toBeLessThan(result.errorEstimate - finer.errorEstimate / 2);
    }
  });

  it.each([
    ['a deep minimum of backscatter', 5.312, 1.24, 0.05692, 1.154, 19.2, 0.1],
    ['a minimum of an absorbing body', 2.69, 1.396, 0.3617, 0.8623, 53.08, 0.03],
    ['a magnetic resonance', 0.8543, 5.104, 0.00237, 0.7374, 42.37, 0.1],
  ])('is within its estimate in %s', (_, diameterMm, real, imag, axisRatio, elevationDeg, tolerance) => {
    const particle = { ...ICE, diameterMm, refractiveIndex: complex(real, imag), axisRatio, elevationDeg };
    const result = scatterSync({ ...particle, tolerance });
    expect(worstError(result, scatterSync({ ...particle, tolerance: 0.01 }))).toBeLessThan(
      result.errorEstimate,
    );
  });

  it.each([
    [0.5, 2.6],
    [2, 4.4],
    [3, 1.7],
  ])('of ice and of axis ratio %d is solved in W band up to %d mm', (axisRatio, largestMm) => {
    for (let diameterMm = 1; diameterMm < largestMm; diameterMm *= 2 ** (1 / 4)) {
      const { errorEstimate } = scatterSync({ ...ICE, wavelengthMm: 3.19, diameterMm, axisRatio });
      expect(errorEstimate).toBeLessThanOrEqual(0.01);
    }
  });

  it('is the same in a table and in the matrices', () => {
    const particle = { ...ICE, axisRatio: 2 };
    const { backVMm2, errorEstimate } = scatterSync(particle);
    const table = scatteringTableSync({ ...particle, diameterMm: [0.5, 1] });
    expect([table.shape, table.tolerance, table.backVMm2[1]]).toEqual(['cylinder', 0.01, backVMm2]);
    const [[vv]] = scatterMatricesSync({
      ...particle,
      incident: { zenithDeg: 90, azimuthDeg: 0 },
      scattered: { zenithDeg: 90, azimuthDeg: 180 },
    }).amplitudeMm;
    expect(relativeError(4 * Math.PI * (vv.real ** 2 + vv.imag ** 2), backVMm2)).toBeLessThan(errorEstimate);
  });

  it('is refused past its envelope, and is never solved as a spheroid instead', async () => {
    const needle = scatter({ ...ICE, axisRatio: 8 });
    await expect(needle).rejects.toThrow(ConvergenceError);
    await expect(needle).rejects.toThrow('for the cylinder of diameter 1 mm, axis ratio 8');
    expect(() => scatterSync({ ...ICE, axisRatio: 20 })).toThrow(
      'axisRatio must be a number from 0.1 to 10, not 20',
    );
    expect(() => scatterSync({ ...ICE, shape: 'cube' })).toThrow(
      'shape must be one of spheroid, cylinder, not "cube"',
    );
  });
});
