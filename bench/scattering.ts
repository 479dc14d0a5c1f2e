// Scattering against pytmatrix and rustmatrix: npx tsx bench/scattering.ts [FOLDER OF ANOTHER BUILD]
import { readFileSync } from 'node:fs';
import {
  BENCHMARK_BANDS,
  oneByOne,
  rainDrops,
  SINGLE_DIAMETERS_MM,
  TABLE_DIAMETERS_MM,
} from '../bindings/benchmark/workloads.js';
import type { Drops } from '../bindings/core/scattering/batch.js';
import { scatteringTableSync } from '../bindings/core/scattering/table.js';
import { hasShared, sharedPath } from '../test/support/shared.js';
import { benchmarkEarlier } from './earlier.js';
import { figure, geometricMean, machine, medianRound, printTable, python, timeMs } from './harness.js';
import { benchmarkPeers } from './peers.js';

interface Run {
  readonly ms: number;
  /** For each drop: backscatter and extinction, horizontal before vertical. */
  readonly crossSections: number[][];
}

interface PeerRuns {
  readonly versions: string;
  readonly peers: Run[];
}

const reference = hasShared
  ? readFileSync(sharedPath('reference', 'scattering.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number))
  : [];

const workloads = [
  { name: 'single drops', diameters: SINGLE_DIAMETERS_MM, canting: 0, routes: ['compiled calls', 'table'] },
  { name: 'table, upright', diameters: TABLE_DIAMETERS_MM, canting: 0, routes: ['compiled calls', 'table'] },
  { name: 'table, canted', diameters: TABLE_DIAMETERS_MM, canting: 10, routes: ['table'] },
];

const timings: string[][] = [];
const ratios: string[][] = [];
let versions = '';
for (const { name, diameters, canting, routes } of workloads) {
  const single = diameters === SINGLE_DIAMETERS_MM;
  const bands = BENCHMARK_BANDS.map((band) => {
    const drops = rainDrops(band, diameters, canting);
    const { runs, peerMs } = medianRound(
      () => {
        const answer = python('scattering.py', { drops, routes, samplingMs: 300 }) as PeerRuns;
        const runs = [single ? runSingly(drops) : runTable(drops), ...answer.peers];
        const peerMs = Math.min(...answer.peers.map((peer) => peer.ms));
        versions = answer.versions;
        return { runs, peerMs, ratio: peerMs / runs[0].ms };
      },
      single ? 5 : 1,
    );
    timings.push([
      name,
      band,
      ...runs.map((run) => figure(run.ms)),
      figure(peerMs / runs[0].ms),
      runs.map((run) => worstError(drops, run)).join(' / '),
    ]);
    return { drops, peerMs, ratio: peerMs / runs[0].ms };
  });
  ratios.push(
    summary(
      name,
      bands.map(({ ratio }) => ratio),
    ),
  );
  if (single)
    ratios.push(
      summary(
        'the single drop with the least lead',
        bands.map(({ drops }) => leastLead(drops)),
      ),
    );
  else {
    const solved = bands.map(
      ({ drops, peerMs }) => peerMs / timeMs(() => scatteringTableSync({ ...drops, interpolate: false })),
    );
    ratios.push(summary(`${name}, every row solved`, solved));
  }
}

console.log(`${machine()}, ${versions}\n`);
printTable(['times as fast as the faster peer', ...BENCHMARK_BANDS, 'geometric mean'], ratios);
printTable(
  ['workload', 'band', 'raincolumn, ms', 'pytmatrix, ms', 'rustmatrix, ms', 'ratio', 'worst error of each'],
  timings,
);
benchmarkPeers();
if (process.argv[2]) await benchmarkEarlier(process.argv[2]);

function summary(name: string, values: readonly number[]): string[] {
  return [name, ...[...values, geometricMean(values)].map(figure)];
}

function runSingly(drops: Drops): Run {
  const crossSections = oneByOne(drops).map((drop) => [
    drop.backHMm2,
    drop.backVMm2,
    drop.extHMm2,
    drop.extVMm2,
  ]);
  return { ms: timeMs(() => oneByOne(drops)), crossSections };
}

function runTable(drops: Drops): Run {
  const { backHMm2, backVMm2, extHMm2, extVMm2 } = scatteringTableSync(drops);
  const crossSections = Array.from(backHMm2, (back, i) => [back, backVMm2[i], extHMm2[i], extVMm2[i]]);
  return { ms: timeMs(() => scatteringTableSync(drops)), crossSections };
}

/** The largest drops take most of a total, so each whole millimetre and the smallest are also timed alone. */
function leastLead(drops: Drops): number {
  const leads = [0, 1, 3, 5, 7, 9, 11, 13].map((i) => {
    const drop = { ...drops, diameterMm: [drops.diameterMm[i]], axisRatio: [drops.axisRatio[i]] };
    return medianRound(() => {
      const { peers } = python('scattering.py', {
        drops: drop,
        routes: ['compiled calls'],
        samplingMs: 50,
      }) as PeerRuns;
      return { ratio: Math.min(...peers.map((peer) => peer.ms)) / timeMs(() => oneByOne(drop), 50) };
    }).ratio;
  });
  return Math.min(...leads);
}

/** The largest relative error of a cross section, over the drops that the reference holds. */
function worstError(drops: Drops, run: Run): string {
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-6 * Math.abs(b);
  const errors = run.crossSections.flatMap((values, i) => {
    const { diameterMm, wavelengthMm, refractiveIndex, axisRatio, cantingSdDeg = 0 } = drops;
    const inputs = [
      diameterMm[i],
      wavelengthMm,
      refractiveIndex.real,
      refractiveIndex.imag,
      axisRatio[i],
      0,
      cantingSdDeg,
    ];
    const row = reference.find((cells) => inputs.every((input, j) => near(input, cells[j])));
    return row ? values.map((value, j) => Math.abs(value / row[inputs.length + j] - 1)) : [];
  });
  return errors.length > 0 ? Math.max(...errors).toExponential(0) : 'no reference';
}
