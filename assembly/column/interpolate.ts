// Values, means and moments of a profile that is linear between its ascending heights.
import { countUnder } from '../math/search';
import { F64s } from '../memory';

/** Linear between two values. Beside a gap or past an end, the nearest value within `reachM`; else NaN. */
export function valueAt(heightM: F64s, values: F64s, count: i32, atM: f64, reachM: f64): f64 {
  return valueUnder(countUnder(heightM, count, atM), heightM, values, count, atM, reachM);
}

/** `above` is the first sample at or above `atM`. */
@inline
function valueUnder(above: i32, heightM: F64s, values: F64s, count: i32, atM: f64, reachM: f64): f64 {
  const hasLower = above > 0 && !isNaN(values[above - 1]);
  const hasUpper = above < count && !isNaN(values[above]);
  const downM = hasLower ? atM - heightM[above - 1] : Infinity;
  const upM = hasUpper ? heightM[above] - atM : Infinity;
  if (hasLower && hasUpper) return (values[above - 1] * upM + values[above] * downM) / (downM + upM);
  if (hasLower && downM <= reachM) return values[above - 1];
  return hasUpper && upM <= reachM ? values[above] : NaN;
}

/** `valueAt` for each of `atM`, quickest when they ascend. */
export function interpolateProfile(
  heightM: F64s,
  values: F64s,
  count: i32, // = heightM.length
  atM: F64s,
  atCount: i32, // = atM.length
  reachM: f64,
  result: F64s, // returned: atCount
): void {
  for (let i = 0, above = 0; i < atCount; i++) {
    while (above < count && heightM[above] < atM[i]) above++;
    while (above > 0 && heightM[above - 1] >= atM[i]) above--;
    result[i] = valueUnder(above, heightM, values, count, atM[i], reachM);
  }
}

/** The mean over height from `bottomM` to `topM`, by trapezoids. NaN if any part is missing. */
export function meanOver(
  heightM: F64s,
  values: F64s,
  count: i32, // = heightM.length
  bottomM: f64,
  topM: f64,
): f64 {
  let lastM = bottomM;
  let last = valueAt(heightM, values, count, bottomM, 0);
  let sum: f64 = 0;
  for (let i = 0; i < count && heightM[i] < topM; i++) {
    if (heightM[i] <= bottomM) continue;
    sum += (last + values[i]) * (heightM[i] - lastM);
    lastM = heightM[i];
    last = values[i];
  }
  sum += (last + valueAt(heightM, values, count, topM, 0)) * (topM - lastM);
  return sum / (2 * (topM - bottomM));
}


@unmanaged
export class ProfileMoments {
  mean: f64;
  standardDeviation: f64;
}

/** Of the samples that lie from `bottomM` to `topM`. */
export function profileMoments(
  heightM: F64s,
  values: F64s,
  count: i32, // = heightM.length
  bottomM: f64,
  topM: f64,
  moments: ProfileMoments, // returned
): void {
  let used: f64 = 0;
  let mean: f64 = 0;
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) {
    if (!(heightM[i] >= bottomM && heightM[i] <= topM) || isNaN(values[i])) continue;
    const step = values[i] - mean;
    used += 1;
    mean += step / used;
    squares += step * (values[i] - mean);
  }
  moments.mean = used > 0 ? mean : NaN;
  moments.standardDeviation = used > 1 ? sqrt(squares / (used - 1)) : NaN;
}
