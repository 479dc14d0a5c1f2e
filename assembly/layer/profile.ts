// One radar profile at a time: heights ascend, and NaN is missing.
import { countUnder } from '../math/search';
import { F64s, mark, release } from '../memory';
import { Line } from '../statistics/line';

/** Even where it evaporates, rain seldom brightens upward faster than this. */
const STEEPEST_RISE_DB_M: f64 = 0.002;
const FIT_DEPTH_M: f64 = 400;
const FIT_GATES: i32 = 4;

/** The mean of the values between two heights; NaN unless at least half of the gates there have one. */
export function meanBetween(
  heightM: F64s,
  values: F64s,
  count: i32, // = heightM.length
  bottomM: f64,
  topM: f64,
): f64 {
  let sum: f64 = 0;
  let known = 0;
  let gates = 0;
  for (let i = countUnder(heightM, count, bottomM); i < count && heightM[i] <= topM; i++) {
    gates++;
    if (isNaN(values[i])) continue;
    sum += values[i];
    known++;
  }
  return 2 * known >= gates ? sum / known : NaN;
}

/** How far each gate lies under the straight line through the gates just above it. */
export function lowGateDeficits(
  heightM: F64s,
  reflectivityDbz: F64s,
  count: i32, // = heightM.length
  deficitDb: F64s, // returned: count
): void {
  const marked = mark();
  const line = Line.empty();
  for (let gate = 0; gate < count; gate++) {
    line.clear();
    for (let i = gate + 1; i < count; i++) {
      const aboveM = heightM[i] - heightM[gate];
      if (aboveM > FIT_DEPTH_M && i > gate + FIT_GATES) break;
      line.add(aboveM, reflectivityDbz[i]);
    }
    const slope = min(line.slope, STEEPEST_RISE_DB_M);
    deficitDb[gate] =
      line.count < 2 ? NaN : (line.sumY - slope * line.sumX) / line.count - reflectivityDbz[gate];
  }
  release(marked);
}

/** The highest gate that the signal reaches from `bottomM` with no gap over `gapM`; NaN if there is none. */
export function signalTop(
  heightM: F64s,
  reflectivityDbz: F64s,
  count: i32, // = heightM.length
  bottomM: f64,
  gapM: f64,
): f64 {
  let topM: f64 = NaN;
  for (let i = 0; i < count; i++) {
    if (heightM[i] < bottomM || isNaN(reflectivityDbz[i])) continue;
    if (heightM[i] - (isNaN(topM) ? bottomM : topM) > gapM) break;
    topM = heightM[i];
  }
  return topM;
}
