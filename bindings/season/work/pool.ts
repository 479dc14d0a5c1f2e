// Workers are processes, not threads: one that crashes or is killed for its memory takes only its own task along.
import { setMaxListeners } from 'node:events';
import type { Tinypool } from 'tinypool';
import { FileError, messageOf, RaincolumnError } from '../../errors.js';
import { engineFlags } from './engine.js';
import type { Jobs, Outcome } from './worker.js';

/** A task that could not be done, though others can: it kills its workers, hangs them, or meets a bug. */
export class TaskError extends RaincolumnError {
  override readonly name = 'TaskError';
}

const ATTEMPTS = 3;
/** A task takes seconds; only a hang comes near this. */
const PATIENCE_MS = 3_600_000;

/** No worker is started until there is a job, and none outlives `work`. */
export async function withWorkers<T>(
  count: number,
  signal: AbortSignal,
  work: (workers: Workers) => Promise<T>,
): Promise<T> {
  // Each running job listens for it.
  setMaxListeners(0, signal);
  const workers = new Workers(count, signal);
  try {
    return await work(workers);
  } finally {
    await workers.close();
  }
}

export class Workers {
  private pool: Promise<Tinypool> | undefined;
  private closing: Promise<void> | undefined;
  private startedCount = 0;
  /** Jobs that are running or waiting. */
  private busyCount = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly count: number,
    private readonly signal: AbortSignal,
  ) {}

  /** Calls `work` on one item more at once than there are workers, so that none waits while an item is made. */
  async each<T>(items: Iterable<T> | AsyncIterable<T>, work: (item: T) => Promise<void>): Promise<void> {
    const queue = (async function* () {
      yield* items;
    })();
    // When one lane throws, the generator closes, so the others finish what they hold and stop.
    const lanes = Array.from({ length: this.count + 1 }, async () => {
      for await (const item of queue) await work(item);
    });
    for (const lane of await Promise.allSettled(lanes)) if (lane.status === 'rejected') throw lane.reason;
  }

  /** Starts one more worker, if there is room, for a job that will soon come. That job meets any failure. */
  expect(): void {
    if (this.startedCount++ < this.count) this.attempt({ name: 'start' }).catch(() => undefined);
  }

  /** Does one job in a worker, and again in a new one if that dies. */
  async run<Name extends keyof Jobs>(
    name: Name,
    task: Parameters<Jobs[Name]>[0],
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const outcome = await this.attempt({ name, task });
      if (outcome === undefined) continue;
      if ('value' in outcome) return outcome.value as Awaited<ReturnType<Jobs[Name]>>;
      throw 'file' in outcome ? new FileError(outcome.file, outcome.reason) : new TaskError(outcome.reason);
    }
    throw new TaskError(`its worker died ${ATTEMPTS} times, perhaps for lack of memory`);
  }

  async close(): Promise<void> {
    // This rejects only for a worker that was dead already.
    await (this.closing ??= this.pool?.then((pool) => pool.destroy()).catch(() => undefined));
  }

  /** A job waits here and not in the pool, where another's hang would use up its patience. */
  private async attempt(request: object): Promise<Outcome | undefined> {
    if (this.busyCount++ >= this.count) await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      return await this.send(request);
    } finally {
      this.busyCount--;
      this.waiting.shift()?.();
    }
  }

  /** Undefined if the worker died. */
  private async send(request: object): Promise<Outcome | undefined> {
    this.signal.throwIfAborted();
    const pool = await (this.pool ??= this.start());
    this.signal.throwIfAborted();
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const timer = setTimeout(abort, PATIENCE_MS);
    this.signal.addEventListener('abort', abort);
    try {
      return (await pool.run(request, { signal: stop.signal })) as Outcome;
    } catch (error) {
      this.signal.throwIfAborted();
      if (stop.signal.aborted) return { reason: 'its worker did not finish in an hour' };
      if (error instanceof Error) return undefined;
      // What a worker throws arrives as a plain object. Jobs catch their own errors, so the worker did not load.
      throw new RaincolumnError(`a worker cannot start: ${(error as Error).message ?? messageOf(error)}`);
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener('abort', abort);
    }
  }

  private async start(): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool');
    const pool = new Tinypool({
      filename: new URL('../../season/work/worker.js', import.meta.url).href,
      runtime: 'child_process',
      // JSON would turn NaN into null.
      serialization: 'advanced',
      minThreads: 0,
      maxThreads: this.count,
      idleTimeout: PATIENCE_MS,
      // Node parses extra certificates as it starts, and a worker opens no connection.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: '' },
      // Not the parent's own flags, which may be --eval or --inspect.
      execArgv: engineFlags(),
    });
    // A worker that dies while idle or starting would leave the queue waiting for it.
    pool.on('error', () => pool.cancelPendingTasks());
    return pool;
  }
}
