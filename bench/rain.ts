// Spectra and power-law fits against the peers, NumPy and SciPy: npx tsx bench/rain.ts
import { BANDS_GHZ, wavelengthMm } from '../bindings/core/rain/bands.js';
import { dropAxisRatio } from '../bindings/core/rain/drops.js';
import { refractiveIndex, waterPermittivity } from '../bindings/core/rain/permittivity.js';
import { FIT_METHODS, fitPowerLaw } from '../bindings/core/rain/power-law.js';
import { radarVariables } from '../bindings/core/rain/spectra.js';
import { radarWeights } from '../bindings/core/rain/weights.js';
import { figure, geometricMean, machine, medianRound, printTable, python, timeMs } from './harness.js';

interface SpectraRun {
  readonly ms: number;
  /** Of the first spectra. */
  readonly zhDbz: number[];
}

const SPECTRUM_COUNT = 1e6;
const CLASS_COUNT = 20;
const CLASS_WIDTH_MM = 0.27;

/** Spread evenly over (0, 1), and the same in rain.py. */
const spread = (index: number, step: number): number => ((index + 1) * Math.sqrt(step)) % 1;

function benchmarkSpectra(): void {
  // The peers integrate by the trapezoidal rule, which halves the end classes.
  const diameterMm = Array.from({ length: CLASS_COUNT }, (_, k) => CLASS_WIDTH_MM * (k + 1));
  const widthMm = diameterMm.map((_, k) => CLASS_WIDTH_MM / (k % (CLASS_COUNT - 1) === 0 ? 2 : 1));
  const concentrationPerM3Mm = new Float64Array(SPECTRUM_COUNT * CLASS_COUNT).map((_, i) => {
    const slopePerMm = 2 + 3 * spread(Math.floor(i / CLASS_COUNT), 2);
    return 8000 * Math.exp(-slopePerMm * diameterMm[i % CLASS_COUNT]);
  });
  const spectra = { diameterMm, widthMm, concentrationPerM3Mm };

  const bands = (['C', 'Ka', 'W'] as const).map((band) => {
    const options = { frequencyGhz: BANDS_GHZ[band] };
    const weights = Object.entries(radarWeights(spectra, options)).map(([name, values]) => [
      name,
      [...values],
    ]);
    const request = {
      task: 'spectra',
      count: SPECTRUM_COUNT,
      diameterMm,
      axisRatio: [...dropAxisRatio(diameterMm)],
      wavelengthMm: wavelengthMm(options.frequencyGhz),
      refractiveIndex: refractiveIndex(waterPermittivity(options.frequencyGhz, 20)),
      weights: Object.fromEntries(weights),
    };
    const { runs, ms } = medianRound(() => {
      const runs = python('rain.py', request) as Record<'pytmatrix' | 'rustmatrix' | 'numpy', SpectraRun>;
      const ms = timeMs(() => radarVariables(spectra, options), 1000);
      return { runs, ms, ratio: ms / runs.numpy.ms };
    });
    const { zhDbz } = radarVariables(spectra, options);
    for (const [name, run] of Object.entries(runs))
      run.zhDbz.forEach((dbz, i) => agree(name, dbz, zhDbz[i], 0.02));

    const out = radarVariables(spectra, options);
    const reusingMs = timeMs(() => radarVariables(spectra, options, out), 500);
    const peerRatio = Math.min(runs.pytmatrix.ms, runs.rustmatrix.ms) / ms;
    const times = [ms, runs.numpy.ms, runs.pytmatrix.ms, runs.rustmatrix.ms];
    return {
      band,
      times,
      peerRatio,
      numpyRatio: ms / runs.numpy.ms,
      reusingRatio: reusingMs / runs.numpy.ms,
    };
  });
  const ratioCells = (...ratios: number[]): string[] => ratios.map((ratio) => `${figure(ratio)}x`);
  const means = ratioCells(
    geometricMean(bands.map((run) => run.peerRatio)),
    geometricMean(bands.map((run) => run.numpyRatio)),
    geometricMean(bands.map((run) => run.reusingRatio)),
  );
  printTable(
    [
      'band',
      'raincolumn, ms',
      'NumPy, ms',
      'pytmatrix, ms',
      'rustmatrix, ms',
      'speed over the faster peer',
      "time over NumPy's",
      'the same, into `out`',
    ],
    [
      ...bands.map((run) => [
        run.band,
        ...run.times.map(figure),
        ...ratioCells(run.peerRatio, run.numpyRatio, run.reusingRatio),
      ]),
      ['geometric mean', '', '', '', '', ...means],
    ],
  );
}

function benchmarkFits(): void {
  const rows = [400, 1e6].flatMap((count) => {
    const x = new Float64Array(count).map((_, i) => 0.1 * 500 ** spread(i, 2));
    const y = x.map((rate, i) => 300 * rate ** 1.4 * Math.exp(spread(i, 3) - 0.5));
    const runs = python('rain.py', { task: 'fits', count }) as Record<string, { ms: number; fit: number[] }>;
    return FIT_METHODS.map((method) => {
      const { coefficient, exponent, exponentError, relativeScatter } = fitPowerLaw(x, y, { method });
      [coefficient, exponent, exponentError, relativeScatter].forEach((value, i) =>
        agree(method, runs[method].fit[i] / value, 1, 1e-3),
      );
      const ms = timeMs(() => fitPowerLaw(x, y, { method }));
      return [method, String(count), figure(ms), figure(runs[method].ms), `${figure(runs[method].ms / ms)}x`];
    });
  });
  printTable(['fit', 'points', 'raincolumn, ms', 'NumPy, ms', 'speed over NumPy'], rows);
}

/** A time counts only if both sides found the same answer. */
function agree(name: string, theirs: number, ours: number, tolerance: number): void {
  if (!(Math.abs(theirs - ours) <= tolerance)) throw new Error(`${name} gives ${theirs}, not ${ours}`);
}

console.log(`${machine()}\n`);
benchmarkSpectra();
benchmarkFits();
