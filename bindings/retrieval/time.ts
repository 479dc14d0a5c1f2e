import { firstWhere, type TimeSpan } from '../core/time.js';

export { firstWhere, type TimeSpan };

export const MINUTE_S = 60;

export const ALL_TIME: TimeSpan = { startS: -Infinity, endS: Infinity };

export function contains(span: TimeSpan, timeS: number): boolean {
  return timeS >= span.startS && timeS < span.endS;
}

/** Ends count, because a record's `endS` is its last sample and may equal its `startS`. */
export function touches(a: TimeSpan, b: TimeSpan): boolean {
  return a.startS <= b.endS && b.startS <= a.endS;
}

export function widen(span: TimeSpan, marginS: number): TimeSpan {
  return { startS: span.startS - marginS, endS: span.endS + marginS };
}

export function around(timeS: number, lengthS: number): TimeSpan {
  return { startS: timeS - lengthS / 2, endS: timeS + lengthS / 2 };
}

/** The items that are at most `reachS` from a time. */
export function nearInTime<T extends { readonly timeS: number }>(
  items: readonly T[],
  timeS: number,
  reachS: number,
): T[] {
  const near: T[] = [];
  for (const item of items) if (Math.abs(item.timeS - timeS) <= reachS) near.push(item);
  return near;
}

/** In order, with those that are at most `gapS` apart made one. */
export function joinSpans(spans: readonly TimeSpan[], gapS: number): TimeSpan[] {
  const joined: { startS: number; endS: number }[] = [];
  for (const { startS, endS } of spans.toSorted((a, b) => a.startS - b.startS)) {
    const open = joined.at(-1);
    if (open && startS - open.endS <= gapS) open.endS = Math.max(open.endS, endS);
    else joined.push({ startS, endS });
  }
  return joined;
}

/** The span, stretched over every event that crosses one of its ends. */
export function withWholeEvents(span: TimeSpan, events: readonly TimeSpan[]): TimeSpan {
  return {
    startS: events.find((event) => contains(event, span.startS))?.startS ?? span.startS,
    endS: events.find((event) => event.startS < span.endS && span.endS < event.endS)?.endS ?? span.endS,
  };
}

/** The first index in the span and the first past it. */
export function indexRange(timeS: Float64Array, span: TimeSpan): [first: number, end: number] {
  return [firstWhere(timeS, (time) => time >= span.startS), firstWhere(timeS, (time) => time >= span.endS)];
}
