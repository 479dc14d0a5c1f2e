// Shared by the benchmarks. Both sides are timed in processor time, which other jobs disturb least.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { medianMs } from '../bindings/benchmark/measure.js';

const ONE_THREAD = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  MKL_NUM_THREADS: '1',
  RAYON_NUM_THREADS: '1',
};

/** The median processor time of one call, in milliseconds. */
export function timeMs(work: () => unknown, samplingMs = 300): number {
  return medianMs(work, { timeMs: samplingMs, now: processorMs });
}

/** The round with the median `ratio`. A shared machine's speed can halve between one side's turn and the other's. */
export function medianRound<T extends { readonly ratio: number }>(round: () => T, count = 5): T {
  return Array.from({ length: count }, round).sort((a, b) => a.ratio - b.ratio)[count >> 1];
}

export function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Runs a script of this folder on one thread, with JSON in and out. See harness.py. */
export function python(script: string, request: unknown): unknown {
  const output = execFileSync(
    process.env.RAINCOLUMN_PYTHON ?? 'python3',
    [fileURLToPath(new URL(script, import.meta.url))],
    {
      input: JSON.stringify(request),
      encoding: 'utf8',
      env: { ...process.env, ...ONE_THREAD },
      stdio: ['pipe', 'pipe', 'inherit'],
      maxBuffer: 2 ** 28,
    },
  );
  // Fortran that does not converge ends its process with status 0.
  if (!output.trimStart().startsWith('{')) throw new Error(`${script} ended without an answer: ${output}`);
  return JSON.parse(output);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Three significant digits. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}

export function machine(): string {
  return `${cpus()[0].model}, Node ${process.version}`;
}
