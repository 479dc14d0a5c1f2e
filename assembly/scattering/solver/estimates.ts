// The parts of an error estimate that come from a body's size, shape and index, and the kinds of body that they hold for.
import { Body } from './body';

/** The share of the tolerance that every estimate includes, for what the checks are too coarse to see. */
export const UNSEEN: f64 = 0.02;

/** Absorption leaves no sharp resonance, through which a wave of small share could count for much. */
export function isDamped(body: Body): bool {
  return body.indexImag >= 0.1 * body.indexReal;
}

export function isLikeWater(body: Body): bool {
  return isDamped(body) && body.indexReal >= 2;
}

/**
 * What the orders after the last may add, over the largest change at the cuts. Once the order is well past the size
 * of the field, each adds far less than the one before. The factors are about thrice the largest seen in random runs.
 */
export function orderMargin(body: Body, order: i32, digits: f64): f64 {
  // An error that falls as the order to the power -4/3, the slowest that an edge allows, would need 0.66.
  if (body.isCylinder) return isCompact(body, order, digits) ? 0.7 : 1.5;
  if (!isQuadratureKnown(body, digits)) return body.largest > 7 ? 3 : 2;
  const size = max(1.2 * body.largest, body.focal * body.indexModulus) / <f64>order;
  const cube = size * size * size;
  const least = 0.01 + body.flattening * body.flattening;
  return max(least, isLikeWater(body) ? min(1, 1.5 * cube) : min(2, 20 * cube));
}

/**
 * What a cylinder's missing orders add, over what was added since the mean of the first two cuts, which evens out the
 * series' ripple. An error that falls as the order to the power -1.5 makes it 0.7. Where rounding may matter it is
 * less, so that the noise in the last orders is not magnified past the estimate's margin.
 */
export function extrapolation(body: Body, order: i32, digits: f64): f64 {
  return isCompact(body, order, digits) ? 0.65 : 0.45;
}

/**
 * Past the points that the angular functions use up, a spheroid's error falls by the flattening squared a point. A
 * cylinder's is far under that of its rims.
 */
export function quadratureError(body: Body, order: i32, points: i32): f64 {
  if (body.isCylinder) return 0;
  return quadratureFactor(body, order) * Math.exp(<f64>(2 * points - order) * Math.log(body.flattening));
}

/**
 * What no cut of a cylinder can see, as its series may pause over many orders. The rims radiate much alike in all
 * directions, so they count for more where the rest of the body cancels itself.
 */
export function rimError(body: Body, order: i32, digits: f64, weakestAmplitudeMm: f64): f64 {
  const share = isCompact(body, order, digits)
    ? 0.5 + (0.25 * body.dipoleAmplitudeMm) / weakestAmplitudeMm
    : 1;
  return (share * rimStrength(body)) / (<f64>order * sqrt(<f64>order));
}

/** A bound on the rims' error, times the order to the power 1.5. */
export function rimStrength(body: Body): f64 {
  const thinness = max(1, (0.2 * body.largest) / body.smallest);
  return thinness * min(0.8, 0.06 * body.indexModulus * body.indexModulus);
}

/** The orders that a cylinder needs to have both the field outside and that inside at its first cut. */
export function fieldOrders(body: Body): f64 {
  return 2 * body.largest * max(1, 0.8 * body.indexModulus);
}

/** A small, stubby dielectric cylinder. Its series is regular enough for the estimate to take credit for extrapolation. */
export function isCompact(body: Body, order: i32, digits: f64): bool {
  const isDielectric = body.indexReal >= 1 && body.indexImag <= 0.7 * body.indexReal;
  const isSmall = body.flattening <= 0.42 && fieldOrders(body) <= 5;
  return body.isCylinder && isDielectric && isSmall && !needsSecondSolution(body, order, digits);
}

/** About twice the largest seen in random runs. An odd order needs nearly the points of the even one above it. */
export function quadratureFactor(body: Body, order: i32): f64 {
  return isLikeWater(body) && order % 2 == 0 ? 2 : 6;
}

/** Where quadratureError is known to be a bound. That takes in all rain; elsewhere it has to be measured. */
export function isQuadratureKnown(body: Body, digits: f64): bool {
  return (
    body.largest <= 16 && (body.isCylinder ? body.flattening <= 0.55 && digits <= 3 : body.flattening <= 0.32)
  );
}

/** Whether the errors of rounding and quadrature must be measured, by a second solution on other points. */
export function needsSecondSolution(body: Body, order: i32, digits: f64): bool {
  return (
    !isQuadratureKnown(body, digits) ||
    roundingError(body, order) > 0.1 * UNSEEN * Math.exp(-Math.LN10 * digits)
  );
}

/** A cylinder is solved up to orders where two solutions may agree by chance. That earns no smaller estimate than this. */
export function roundingFloor(body: Body, order: i32): f64 {
  return body.isCylinder ? 10 * roundingError(body, order) : 0;
}

/** The integrands outgrow their integrals by the ratio of the axes at each order. This is pessimistic. */
export function roundingError(body: Body, order: i32): f64 {
  return 1e-17 * Math.exp(<f64>order * Math.log(body.largest / body.smallest));
}
