// Convergence control: predict the order, solve, and verify on the quantities returned.
import { evenCount } from '../math/records';
import { allocateF64s, F64s, mark, release, zeroF64s } from '../memory';
import { Body } from './solver/body';
import {
  average,
  caseLength,
  ERROR,
  indexChange,
  MATRICES,
  ORDER,
  QUANTITIES,
  relativeChange,
  resultLength,
  TOTALS,
  viewsOf,
  weakestAmplitudeMm,
} from './problem';
import {
  cantingNodes,
  digitsOf,
  firstOrder,
  highestOrder,
  nextOrder,
  radiatingOrder,
  Resolution,
  ringingOrder,
} from './solver/resolution';
import {
  extrapolation,
  needsSecondSolution,
  orderMargin,
  quadratureError,
  rimError,
  roundingFloor,
  UNSEEN,
} from './solver/estimates';
import { TILT_SD } from './row';
import { addTerm, amplitudeSeries } from './solver/series';
import { POWERS, Powers } from './totals';
import { AMPLITUDES, Views } from './views';

/** Attempts in a row that may fail to improve. */
const PATIENCE = 4;

/** The first cut must leave an order. */
const LOWEST_ORDER = 3;

/** Views times orders. Past this, an average over orientations takes minutes. */
const MOST_WORK = 1_000_000;

/** Solves each case. One that fails is left with its best attempt, whose error is over the tolerance. */
export function scatterCases(
  kind: i32,
  count: i32,
  cases: F64s, // address
  tolerance: f64,
  results: F64s, // address
): void {
  for (let i = 0; i < count; i++) {
    const marked = mark();
    converge(kind, cases.from(i * caseLength(kind)), tolerance, results.from(i * resultLength(kind)));
    release(marked);
  }
}

function converge(kind: i32, row: F64s, tolerance: f64, best: F64s): void {
  const body = Body.read(row);
  const digits = digitsOf(tolerance);
  let highest = highestOrder(body, digits);
  const trial = allocateF64s(resultLength(kind));
  const other = allocateF64s(resultLength(kind));
  best[ORDER] = 0;
  best[ERROR] = Infinity;
  let order = max(LOWEST_ORDER, firstOrder(body, digits));
  let nodes = cantingNodes(body, digits);
  // The least flattening splits a sharp resonance by azimuthal index, so that a beam sees all the lobes of its order.
  if (kind != MATRICES) nodes = max(nodes, evenCount(<i32>(2 * ringingOrder(body))));
  let sparePoints = 0;
  const isRandom = kind != MATRICES && row[TILT_SD] == Infinity;
  for (let misses = 0, retries = 0; misses < PATIENCE && order <= highest; nodes += 2, retries++) {
    const marked = mark();
    const radiating = min(order, radiatingOrder(body, digits + <f64>retries));
    // A power is of degree 4·radiating in the cosine of the axis's angle, so these nodes average it exactly.
    const views = viewsOf(kind, row, isRandom ? evenCount(radiating + 1) : nodes);
    if (views.count * order > MOST_WORK) return;
    const sines = views.incident.largestSine * views.scattered.largestSine;
    const resolution = Resolution.of(body, order, radiating, sparePoints, digits, sines, retries);
    const rest = quadratureError(body, order, resolution.points) + UNSEEN * tolerance;
    trial[ORDER] = order;
    trial[ERROR] = attempt(kind, row, body, resolution, views, digits, trial.from(QUANTITIES)) + rest;
    const truncated = trial[ERROR] > tolerance;
    if (!truncated && needsSecondSolution(body, order, digits)) {
      // Every truncation shares the errors of rounding and quadrature. Other points give other ones.
      sparePoints += evenCount(1 + resolution.points / 4);
      const finer = Resolution.of(body, order, radiating, sparePoints, digits, sines, retries);
      trial[ERROR] =
        max(trial[ERROR], attempt(kind, row, body, finer, views, digits, other) + rest) +
        2 * relativeChange(kind, trial.from(QUANTITIES), other);
      trial[ERROR] = max(trial[ERROR], min(tolerance, roundingFloor(body, order)));
    }
    release(marked);
    misses = trial[ERROR] < 0.7 * best[ERROR] ? 0 : misses + 1;
    if (trial[ERROR] < best[ERROR]) for (let j = 0; j < resultLength(kind); j++) best[j] = trial[j];
    if (best[ERROR] <= tolerance) return;
    if (!truncated) continue;
    // A cylinder that just misses at the limit of rounding may gain more from less noise than it loses with an order.
    if (body.isCylinder && order == highest && trial[ERROR] < 1.5 * tolerance) highest = --order;
    else order = nextOrder(body, order, digits, digits - digitsOf(trial[ERROR]));
  }
}

/** Fills in the quantities, and returns their error from cutting the series and the rule of orientations. */
function attempt(
  kind: i32,
  row: F64s,
  body: Body,
  resolution: Resolution,
  views: Views,
  digits: f64,
  quantities: F64s,
): f64 {
  const marked = mark();
  const last = resolution.cuts - 1;
  const length = resultLength(kind);
  const powers = kind == TOTALS ? Powers.start(resolution, views) : null;
  const series = amplitudeSeries(body, resolution, views, powers);
  const count = views.directions * AMPLITUDES + views.count * POWERS;
  const amplitudes = zeroF64s(count);
  const added = body.isCylinder ? zeroF64s(count) : null;
  const coarser = allocateF64s(last * length);
  for (let cut = 0; cut <= last; cut++) {
    addTerm(series, cut, resolution.cuts, views, body.wavenumberPerMm, amplitudes);
    if (powers) powers.write(cut, body.wavenumberPerMm, amplitudes.from(views.directions * AMPLITUDES));
    average(kind, row, views, amplitudes, false, cut == last ? quantities : coarser.from(cut * length));
    if (added && (cut < 2 || cut == last - 1))
      for (let i = 0; i < count; i++) added[i] += cut < 2 ? -0.5 * amplitudes[i] : amplitudes[i];
  }
  const allOrders = coarser.from((last - 1) * length);
  let byOrder: f64 = 0;
  for (let cut = 0; cut < last - 1; cut++)
    byOrder = max(byOrder, relativeChange(kind, allOrders, coarser.from(cut * length)));
  let error =
    orderMargin(body, resolution.order, digits) * byOrder +
    resolution.indexMargin * indexChange(kind, quantities, allOrders);
  if (added) {
    const factor = extrapolation(body, resolution.order, digits);
    for (let i = 0; i < count; i++) amplitudes[i] += factor * added[i];
    average(kind, row, views, amplitudes, false, quantities);
    error += rimError(body, resolution.order, digits, weakestAmplitudeMm(kind, quantities));
  }
  if (views.count > 1) {
    average(kind, row, views, amplitudes, true, coarser);
    error += relativeChange(kind, quantities, coarser);
  }
  release(marked);
  return isNaN(error) ? Infinity : error;
}
