/** V8 refuses to start with a flag that it has dropped, so later releases of Node get none. */
const LAST_TESTED_NODE = 26;

/**
 * With a worker on every core, whatever V8 does in the background takes a core from another worker. So each collects
 * its own garbage, and compiles sparingly: the arithmetic is in the core, and the rest gains little from inlining.
 */
export function engineFlags(): string[] {
  const major = parseInt(process.versions.node, 10);
  if (major > LAST_TESTED_NODE) return [];
  return [
    '--single-threaded-gc',
    '--max-inlined-bytecode-size=80',
    '--max-inlined-bytecode-size-cumulative=160',
    // A full collection also drops the compiled code of short-lived closures, so there should be few.
    '--initial-old-space-size=128',
    // Later releases have a cheaper compiler for code that is only warm.
    ...(major === 20 ? ['--interrupt-budget=300000', '--max-bytecode-size-for-early-opt=0'] : []),
  ];
}
