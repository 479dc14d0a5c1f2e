// The three kinds of problem, behind one set of functions. A result is the order, the error estimate and the
// quantities.
import { F64s } from '../memory';
import { beamViews } from './canting';
import { averageMatrices, matricesChange, MATRIX_QUANTITIES } from './matrices';
import { orientationViews } from './orientations';
import { averageRadar, BACK_H, BACK_V, forwardDiffChange, RADAR_QUANTITIES, radarChange } from './radar';
import { ANGLES, Directions, WAVELENGTH } from './row';
import { Tilts } from './tilts';
import { averageTotals, TOTAL_QUANTITIES, totalsChange } from './totals';
import { AMPLITUDES, RADIANS, Views } from './views';

export const RADAR: i32 = 0;
export const MATRICES: i32 = 1;
/** The radar's quantities, and then the totals. */
export const TOTALS: i32 = 2;

export const ORDER = 0;
export const ERROR = 1;
export const QUANTITIES = 2;

export function caseLength(kind: i32): i32 {
  return ANGLES + (kind == MATRICES ? <i32>offsetof<Directions>() / 8 : 1);
}

export function resultLength(kind: i32): i32 {
  if (kind == MATRICES) return QUANTITIES + MATRIX_QUANTITIES;
  return QUANTITIES + RADAR_QUANTITIES + (kind == TOTALS ? TOTAL_QUANTITIES : 0);
}

export function viewsOf(kind: i32, row: F64s, nodes: i32): Views {
  const tilts = Tilts.read(row);
  if (kind == MATRICES) return orientationViews(changetype<Directions>(row.from(ANGLES)), tilts, 2 * nodes);
  // Taken from the zenith, a vertical beam's sine is exactly zero, and it then needs only m = 1.
  return beamViews((90 - abs(row[ANGLES])) * RADIANS, tilts, nodes);
}

/**
 * The quantities, from the amplitudes of every direction, which any powers of the views follow. With `check`, by the
 * views' coarser weights.
 */
export function average(kind: i32, row: F64s, views: Views, amplitudes: F64s, check: bool, out: F64s): void {
  if (kind == MATRICES) averageMatrices(views, amplitudes, check, out);
  else averageRadar(views, amplitudes, check, row[WAVELENGTH], out);
  if (kind == TOTALS)
    averageTotals(views, amplitudes.from(views.directions * AMPLITUDES), check, out.from(RADAR_QUANTITIES));
}

export function relativeChange(kind: i32, a: F64s, b: F64s): f64 {
  if (kind == MATRICES) return matricesChange(a, b);
  if (kind == RADAR) return radarChange(a, b);
  return max(radarChange(a, b), totalsChange(a.from(RADAR_QUANTITIES), b.from(RADAR_QUANTITIES)));
}

/** The least of the amplitudes that changes are judged against. */
export function weakestAmplitudeMm(kind: i32, quantities: F64s): f64 {
  if (kind == MATRICES) return sqrt(quantities[AMPLITUDES]);
  return sqrt(min(quantities[BACK_H], quantities[BACK_V]) / (4 * Math.PI));
}

/** Leaving out an azimuthal index gives even a sphere a Kdp, so that is held more tightly here. */
export function indexChange(kind: i32, a: F64s, b: F64s): f64 {
  return max(relativeChange(kind, a, b), kind == MATRICES ? 0 : forwardDiffChange(a, b));
}
