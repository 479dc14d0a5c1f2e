// What a worker process runs. It has one instance of the WebAssembly core, made on first use.
import { setFlagsFromString } from 'node:v8';
import { FileError, messageOf } from '../../errors.js';
import { describeFiles } from '../archive/describe.js';
import { retrieveBatch } from './retrieve-days.js';

// The JavaScript here only moves arrays about. Inlining it takes the compiler seconds of a core, which another worker
// could use, and keeps the kernels waiting for their turn.
setFlagsFromString('--no-turbo-inlining');

const jobs = { describeFiles, retrieveBatch };

export type Jobs = typeof jobs;

/** An error's class does not cross between processes, so it travels as data. With a `file`, writing failed. */
export type Outcome =
  | { readonly value: unknown }
  | { readonly file: string; readonly reason: string }
  | { readonly reason: string };

export default async function work({ name, task }: { name: keyof Jobs; task: never }): Promise<Outcome> {
  try {
    return { value: await jobs[name](task) };
  } catch (error) {
    return error instanceof FileError
      ? { file: error.file, reason: error.reason }
      : { reason: messageOf(error) };
  }
}
