// Reads the files over the threads, and a long one in slices. Their rows go to the spool.
import { fileSource, listFiles } from '../../disk/files.js';
import type { Spool } from '../../disk/spool.js';
import type { KeptPart } from '../../dsd/part.js';
import type { DsdSettings } from '../../dsd/settings.js';
import { DATE_ORDERS } from '../../formats/text/options.js';
import { brokenFile, type OpenedFile } from '../../instruments/open.js';
import { checkReadOptions, type ReadOptions } from '../../instruments/read-options.js';
import { Progress } from '../batch/progress.js';
import { inOrder } from '../batch/threads.js';
import { openDsd, type DsdTask, type OpenedDsd } from './open.js';
import { slicesOf } from './slices.js';

export interface Reading {
  readonly reading: ReadOptions;
  readonly settings: DsdSettings;
  readonly workers: number;
}

interface KeptFile {
  readonly file: OpenedFile;
  readonly parts: KeptPart[];
}

export async function readFiles(
  paths: readonly string[],
  { reading, settings, workers }: Reading,
  spool: Spool,
): Promise<{ files: OpenedFile[]; parts: KeptPart[] }> {
  checkReadOptions(reading);
  const listing = listFiles(paths);
  const tasks = listing.files.map(({ path }, index) => ({ index, task: { path, reading, settings } }));
  const read: KeptFile[] = [];
  const long: typeof tasks = [];
  const progress = new Progress('Reading');
  let done = 0;
  const show = (share: number): void => progress.update((done + share) / tasks.length, `${done} files`);
  try {
    for await (const [item, opened] of inOrder('dsd', tasks, workers)) {
      if (opened === 'long') long.push(item);
      else [read[item.index], done] = [kept(opened, spool), done + 1];
      show(0);
    }
    for (const { index, task } of long)
      [read[index], done] = [await readLong(task, workers, spool, show), done + 1];
  } finally {
    progress.stop();
  }
  const unreadable = listing.unreadable.map((error) => brokenFile(error.file, error));
  return {
    files: [...unreadable, ...read.map(({ file }) => file)],
    parts: read.flatMap(({ parts }) => parts),
  };
}

function kept({ file, parts }: OpenedDsd, spool: Spool): KeptFile {
  return {
    file,
    parts: parts.map(({ summary, stamps, rows }) => ({
      summary,
      stamps: spool.keep(stamps),
      rows: spool.keep(rows),
    })),
  };
}

async function readLong(
  task: DsdTask,
  workers: number,
  spool: Spool,
  show: (share: number) => void,
): Promise<KeptFile> {
  const sliced = await readSlices(task, workers, spool, show);
  if (sliced.parts.length > 0) return sliced;
  if (sliced.file.status !== 'read' && sliced.file.reason.includes('--date-order')) {
    // Only a day after the 12th tells it from the month, so the wrong order fails at the first of those.
    const readable: KeptFile[] = [];
    for (const dateOrder of DATE_ORDERS) {
      const tried = await readSlices(
        { ...task, reading: { ...task.reading, dateOrder } },
        workers,
        spool,
        show,
      );
      if (tried.parts.length > 0) readable.push(tried);
    }
    if (readable.length === 1) return readable[0];
  }
  // What one slice leaves in doubt, such as the decimal mark, the whole may settle.
  const whole = kept((await openDsd({ ...task, slice: 'whole' })) as OpenedDsd, spool);
  return whole.file.status === 'read' ? whole : sliced;
}

/** Ends without parts at the first slice that is not a disdrometer's, or cannot be read. */
async function readSlices(
  task: DsdTask,
  workers: number,
  spool: Spool,
  show: (share: number) => void,
): Promise<KeptFile> {
  const { path } = task;
  const slices: KeptFile[] = [];
  let cutShort: OpenedFile | undefined;
  async function* tasks(): AsyncGenerator<{ task: DsdTask; share: number }> {
    try {
      for await (const slice of slicesOf(fileSource(path), task.reading))
        yield { task: { ...task, slice }, share: slice.share };
    } catch (error) {
      cutShort = brokenFile(path, error);
    }
  }
  for await (const [{ share }, opened] of inOrder('dsd', tasks(), workers)) {
    const slice = kept(opened as OpenedDsd, spool);
    if (slice.parts.length === 0) return slice;
    slices.push(slice);
    show(share);
  }
  if (cutShort) return { file: cutShort, parts: [] };
  const records = slices.flatMap(({ file }) => file.records);
  const warnings = [...new Set(records.flatMap((record) => record.warnings ?? []))];
  return {
    file: { path, status: 'read', records: [{ ...records[0], warnings }] },
    parts: slices
      .flatMap(({ parts }) => parts)
      .map((part) => ({ ...part, summary: { ...part.summary, isSlice: true } })),
  };
}
