// Rain at height h now is the rain at the ground at now + slope · h. In still air the slope is one over the fall
// speed; wind shear can shorten or reverse it. The cloud radar's own time-height picture shows which.
import { LANES, vload, vmul, vmuladd, vsplat, vstore } from '../../lanes/simd';
import { dot } from '../../math/dot';
import { countUnder } from '../../math/search';
import { F32s, F64s, mark, release } from '../../memory';
import { addScaled, bell, Matrix, normalize, zeroMatrix, zeroVector } from '../matrix';

export const SLOPE_COUNT = 23;
const FIRST_SLOPE_S_M = -0.25;
const SLOPE_STEP_S_M = 0.025;
/** What is believed before looking: between upright streaks and those of drops falling at 6 m/s. */
const USUAL_SLOPE_S_M = 0.05;
const SLOPE_SPREAD_S_M = 0.15;

const BANDS = 6;
/** Only bands this close are compared: between them, attenuation adds little pattern of its own. */
const FURTHEST_PAIR = 2;
/** Changes slower than this are removed, since they match at any slope. */
const TREND_S = 300.0;
const WINDOW_S = 500.0;
/** The window holds about a dozen independent features. */
const FEATURES = 12.0;

export function streakSlopeCount(): i32 {
  return SLOPE_COUNT;
}


@inline
export function slopeSM(index: i32): f64 {
  return FIRST_SLOPE_S_M + SLOPE_STEP_S_M * index;
}

/**
 * The probability of each slope. `reflectivityDbz` has `timeCount` profiles, `stepS` apart, and the column
 * is `centreS` after the first. With no pattern to follow, the result is the prior belief.
 */
export function streakProbabilities(
  reflectivityDbz: F32s,
  timeCount: i32, // = heightM.length && reflectivityDbz.length / heightM.length
  stepS: f64,
  centreS: f64,
  heightM: F64s,
  gateCount: i32, // = heightM.length
  bottomM: f64,
  topM: f64,
  probability: F64s, // returned: streakSlopeCount()
): void {
  const marked = mark();
  const depthM = (topM - bottomM) / BANDS;
  const anomalies = zeroMatrix(BANDS, timeCount);
  const series = zeroVector(timeCount);
  // By lag, from -timeCount up.
  const trend = zeroVector(2 * timeCount).from(timeCount);
  const window = zeroVector(timeCount);
  for (let t = 0; t < timeCount; t++) {
    trend[t] = bell((t * stepS) / TREND_S);
    trend[-t] = trend[t];
    window[t] = sqrt(bell((t * stepS - centreS) / WINDOW_S));
  }
  for (let band = 0; band < BANDS; band++) {
    const lowM = bottomM + band * depthM;
    bandMeans(reflectivityDbz, timeCount, heightM, gateCount, lowM, lowM + depthM, series);
    removeTrend(series, timeCount, trend, anomalies.row(band));
  }

  const aligned = zeroMatrix(BANDS, timeCount + 1);
  for (let i = 0; i < SLOPE_COUNT; i++) {
    const mismatch = mismatchAt((slopeSM(i) * depthM) / stepS, anomalies, timeCount, window, aligned);
    const likelihood = Math.exp(-0.5 * FEATURES * Math.log(max(mismatch, 1e-3)));
    probability[i] = likelihood * bell((slopeSM(i) - USUAL_SLOPE_S_M) / SLOPE_SPREAD_S_M);
  }
  normalize(probability, SLOPE_COUNT);
  release(marked);
}

function bandMeans(
  dbz: F32s,
  timeCount: i32,
  heightM: F64s,
  gateCount: i32,
  lowM: f64,
  highM: f64,
  out: F64s,
): void {
  const first = countUnder(heightM, gateCount, lowM);
  const end = max(first, countUnder(heightM, gateCount, highM));
  for (let t = 0; t < timeCount; t++) {
    let sum: f64 = 0;
    for (let gate = first; gate < end; gate++) sum += dbz[t * gateCount + gate];
    out[t] = sum / (end - first);
  }
}

/** A missing sample is left at no anomaly, where it favours no slope. */
function removeTrend(series: F64s, count: i32, kernel: F64s, out: F64s): void {
  const present = zeroVector(count);
  const values = zeroVector(count);
  for (let t = 0; t < count; t++) {
    if (!isFinite(series[t])) continue;
    present[t] = 1;
    values[t] = series[t];
  }
  for (let t = 0; t < count; t++) {
    const weights = kernel.from(-t);
    if (present[t]) out[t] = values[t] - dot(weights, values, count) / dot(weights, present, count);
  }
}

/** One minus the mean correlation of nearby bands, once each is moved `shift` samples from the one below. */
function mismatchAt(shift: f64, anomalies: Matrix, count: i32, window: F64s, aligned: Matrix): f64 {
  aligned.clear();
  for (let band = 0; band < BANDS; band++) {
    const source = anomalies.row(band);
    const row = aligned.row(band);
    const lead = -shift * (band - 0.5 * (BANDS - 1));
    const steps = <i32>floor(lead);
    const ofBefore = vsplat(1 - (lead - steps));
    const ofAfter = vsplat(lead - steps);
    const end = min(count, count - 1 - steps);
    let t = max(0, -steps);
    for (; t < end; t += LANES) {
      const between = vmuladd(
        ofBefore,
        vload(source, t + steps),
        vmul(ofAfter, vload(source, t + steps + 1)),
      );
      vstore(row, t, vmul(vload(window, t), between));
    }
    if (t > end && end > max(0, -steps)) row[end] = 0;
    // The small variance keeps rounding in a steady profile from passing for a pattern.
    addScaled(row, 1 / sqrt(dot(row, row, count) + 1e-3) - 1, row, count);
  }
  let sum: f64 = 0;
  let pairs = 0;
  for (let low = 0; low < BANDS; low++) {
    for (let high = low + 1; high < min(BANDS, low + 1 + FURTHEST_PAIR); high++, pairs++) {
      sum += dot(aligned.row(low), aligned.row(high), count);
    }
  }
  return 1 - sum / pairs;
}
