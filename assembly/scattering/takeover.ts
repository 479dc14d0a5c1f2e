// Lets another solver stand in for series.ts, and shares the orientations and the averaging with it.
import { allocateF64s, F64s } from '../memory';
import { Body } from './solver/body';
import { average, ERROR, QUANTITIES, relativeChange, resultLength, viewsOf } from './problem';
import { cantingNodes, digitsOf } from './solver/resolution';
import { UNSEEN } from './solver/estimates';
import { Views } from './views';

/** A solution costs the other solver seconds, so it gets nodes to spare instead of a second attempt. */
function generousViews(kind: i32, row: F64s, tolerance: f64): Views {
  return viewsOf(kind, row, cantingNodes(Body.read(row), digitsOf(tolerance) + 2) + 4);
}

/**
 * Counts a case's directions in the body's frame. Unless `out` is null, writes three angles in radians
 * for each: incident polar angle, scattered polar angle and the azimuth between them.
 */
export function scatterDirections(
  kind: i32,
  row: F64s, // address
  tolerance: f64,
  out: F64s | null, // address
): i32 {
  const views = generousViews(kind, row, tolerance);
  const azimuths = views.azimuths;
  for (let i = 0; out && i < views.directions; i++) {
    const view = azimuths ? i : i >> 1;
    const backward = !azimuths && (i & 1) == 1;
    const scattered = Math.atan2(views.scattered.sines[view], views.scattered.cosines[view]);
    out[3 * i] = Math.atan2(views.incident.sines[view], views.incident.cosines[view]);
    out[3 * i + 1] = backward ? Math.PI - scattered : scattered;
    out[3 * i + 2] = azimuths ? azimuths[view] : backward ? Math.PI : 0;
  }
  return views.directions;
}

/** Fills in a result's quantities and error from two solutions for the amplitudes in those directions. */
export function scatterAverage(
  kind: i32,
  row: F64s, // address
  tolerance: f64,
  fine: F64s,
  coarse: F64s,
  result: F64s, // filled
): void {
  const views = generousViews(kind, row, tolerance);
  const coarser = allocateF64s(resultLength(kind));
  average(kind, row, views, fine, false, result.from(QUANTITIES));
  average(kind, row, views, coarse, true, coarser);
  // Where rounding is the limit, the two are equally wrong, and may differ by less than that.
  result[ERROR] = 2 * relativeChange(kind, result.from(QUANTITIES), coarser) + UNSEEN * tolerance;
}
