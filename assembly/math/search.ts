// Places in values that ascend, by bisection.
import { F64s } from '../memory';

/** Also the index of the first that is at or over `limit`. */
export function countUnder(ascending: F64s, count: i32, limit: f64): i32 {
  let first = 0;
  for (let end = count; first < end;) {
    const middle = (first + end) >> 1;
    if (ascending[middle] < limit) first = middle + 1;
    else end = middle;
  }
  return first;
}

export function countUpTo(ascending: F64s, count: i32, limit: f64): i32 {
  let end = countUnder(ascending, count, limit);
  while (end < count && ascending[end] == limit) end++;
  return end;
}
