// Lists of indexes, by which parts of arrays are picked.

/** The indexes from 0 to `count` that `keep` accepts. */
export function indexesWhere(count: number, keep: (index: number) => boolean): Int32Array {
  const indexes = new Int32Array(count);
  let kept = 0;
  for (let index = 0; index < count; index++) if (keep(index)) indexes[kept++] = index;
  return indexes.subarray(0, kept);
}

/** The indexes from 0 to `count`. */
export function firstIndexes(count: number): Int32Array {
  const indexes = new Int32Array(count);
  for (let index = 0; index < count; index++) indexes[index] = index;
  return indexes;
}

export function valuesAt(values: Float64Array, indexes: Int32Array): Float64Array {
  const picked = new Float64Array(indexes.length);
  for (let i = 0; i < indexes.length; i++) picked[i] = values[indexes[i]];
  return picked;
}

/** Those of `among` at which `values` lie from `lowest` to `highest`. */
export function indexesWithin(
  values: ArrayLike<number>,
  lowest: number,
  highest: number = Infinity,
  among: Int32Array = firstIndexes(values.length),
): Int32Array {
  const indexes = new Int32Array(among.length);
  let kept = 0;
  for (let i = 0; i < among.length; i++)
    if (values[among[i]] >= lowest && values[among[i]] <= highest) indexes[kept++] = among[i];
  return indexes.subarray(0, kept);
}
