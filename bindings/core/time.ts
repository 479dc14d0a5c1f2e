export const DAY_S = 86_400;

/** From `startS` up to but not including `endS`, in seconds since 1970 UTC. */
export interface TimeSpan {
  readonly startS: number;
  readonly endS: number;
}

/** The index of the first item that `isReached`, or the length if none is. All after that one must be too. */
export function firstWhere<T>(items: ArrayLike<T>, isReached: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isReached(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
