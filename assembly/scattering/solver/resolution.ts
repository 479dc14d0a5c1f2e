// How finely to solve. The coefficients are fitted to runs on random bodies so that the first attempt usually
// passes; solve.ts checks every attempt, so a poor prediction of the order costs time and not accuracy.
import { evenCount } from '../../math/records';
import { allocate, I32s, Span } from '../../memory';
import { Body } from './body';
import {
  fieldOrders,
  isCompact,
  isDamped,
  isLikeWater,
  isQuadratureKnown,
  orderMargin,
  quadratureFactor,
  rimStrength,
  roundingError,
  UNSEEN,
} from './estimates';
import { Waves } from './waves';

/** An attempt at this order takes seconds. */
const HIGHEST_ORDER: i32 = 200;

/** The share of the tolerance that quadrature may take. */
const QUADRATURE_SHARE: f64 = 0.5;

/** Azimuthal indices are left out from the first that cannot add this share of the tolerance to an amplitude. */
const INDEX_SHARE: f64 = 0.05;

/** No resonance makes an index matter whose share of an amplitude is less than this. */
const NEGLIGIBLE: f64 = 1e-13;

/**
 * One attempt's orders and points. Its series is also summed at several cuts, to be compared with itself: the first
 * drop some orders and the last azimuthal index, the last but one drops only that index, and the last drops nothing.
 */
@unmanaged
@final
export class Resolution {
  order: i32 = 0;
  /** Gauss points on half the surface, and how many of them are on a cylinder's cap. */
  points: i32 = 0;
  capPoints: i32 = 0;
  firstIndex: i32 = 0;
  lastIndex: i32 = 0;
  /** What the indices after the last may add, over what that one adds. */
  indexMargin: f64 = 0;
  /** The order of each azimuthal index. */
  orders!: I32s;
  /** As in Waves, for the indices of the highest order. */
  paired: i32 = 0;
  radiating: i32 = 0;
  isCylinder: bool = false;

  /**
   * `sines` is the product of the largest sines of the incident and the scattered directions. In a deep minimum every
   * part of the error is larger, so each retry aims a digit further.
   */
  static of(
    body: Body,
    order: i32,
    radiating: i32,
    sparePoints: i32,
    digits: f64,
    sines: f64,
    retries: i32,
  ): Resolution {
    const resolution = changetype<Resolution>(allocate(offsetof<Resolution>()));
    resolution.order = order;
    resolution.capPoints = 0;
    resolution.choosePoints(body, sparePoints, digits + <f64>retries, retries == 0);
    resolution.isCylinder = body.isCylinder;
    resolution.radiating = radiating;
    resolution.paired = max(radiating, pairedOrder(body, order, digits, retries == 0));
    resolution.chooseIndices(body, digits + <f64>retries, sines, retries == 0);
    return resolution;
  }


  @inline get cuts(): i32 {
    return this.isCylinder ? 5 : 4;
  }

  waves(m: i32): Waves {
    const waves = changetype<Waves>(allocate(offsetof<Waves>()));
    const order = this.orders[m];
    const paired = min(order, max(m + 1, this.paired));
    waves.m = m;
    waves.order = order;
    waves.paired = paired + ((order - paired) & 1);
    waves.radiating = min(order, this.radiating);
    return waves;
  }

  /** How many unknowns an index has at a cut. */
  sizeAt(waves: Waves, cut: i32): i32 {
    const last = this.cuts - 1;
    if (waves.m == this.lastIndex && waves.m > 1 && cut < last) return 0;
    if (cut >= last - 1) return waves.size;
    // A spheroid's series converges faster than geometrically, and a cylinder's only as a power of the order.
    return waves.sizeTo(waves.order - (this.isCylinder ? (waves.order * (4 - cut)) / 8 : 2 - cut));
  }

  private choosePoints(body: Body, sparePoints: i32, digits: f64, isFirst: bool): void {
    const order = <f64>this.order;
    const known = isQuadratureKnown(body, digits);
    if (body.isCylinder) {
      const cap = Math.asinh(body.equatorial / body.polar);
      const wall = Math.asinh(body.polar / body.equatorial);
      // The rule's error is magnified as rounding is, so only low orders can do with few points.
      const spare = (known && isFirst && order <= 25 ? 0.5 : 3 + 0.1 * order) + 0.5 * <f64>sparePoints;
      this.capPoints = 4 * <i32>ceil(0.25 * (spare + cap * (1.5 + 0.38 * order)));
      this.points =
        this.capPoints + evenCount(<i32>ceil(spare + wall * (1.5 + (0.32 + 0.25 * wall) * order)));
      return;
    }
    // A small body's depolarisation is all in its slight flattening, and a very flat one needs its tolerance for rounding.
    const share = known && body.largest * body.indexModulus >= 0.5 ? QUADRATURE_SHARE : QUADRATURE_SHARE / 8;
    const spare =
      (Math.log(share / quadratureFactor(body, this.order)) - Math.LN10 * digits) / Math.log(body.flattening);
    const ripples = known ? 0 : 2 * body.focal;
    this.points = sparePoints + evenCount(<i32>ceil(0.5 * (order + max(spare, 2) + ripples)));
  }

  /**
   * A plane wave holds index m in proportion to J(m - 1) of x·sin θ, and J(j) of z is under (z/2)ʲ / j!. An index
   * with a small share needs few digits of its own, so it gets fewer orders. That goes by its share broadside: near
   * the axis the last index may count for much, and no cut tests its orders.
   */
  private chooseIndices(body: Body, digits: f64, sines: f64, taper: bool): void {
    const broadside = 0.25 * body.equatorial * body.equatorial;
    const reach = broadside * sines;
    // A clear body's attenuation, against which its Kdp is judged, may be a thousandth of its amplitude.
    const smallShare = (isDamped(body) ? INDEX_SHARE : INDEX_SHARE / 100) * Math.exp(-Math.LN10 * digits);
    const resonant = isDamped(body) ? 0 : body.indexReal * body.equatorial;
    const orders = Span.allocate<i32>(this.order + 1).fill(this.order, 2);
    this.orders = orders;
    this.firstIndex = reach == 0 ? 1 : 0;
    this.lastIndex = 1;
    for (let m = 2, share = reach, most = broadside; m <= this.radiating && share >= NEGLIGIBLE; m++) {
      const mayResonate = <f64>m <= resonant;
      if (m > 2 && share < smallShare && !mayResonate) break;
      const spared = taper && !mayResonate ? sparedOrders(body, this.order, digits, most) : 0;
      orders[m] = min(this.order, max(m + 2, this.order - spared));
      this.lastIndex = m;
      share *= reach / <f64>(m * m);
      most *= broadside / <f64>(m * m);
    }
    this.indexMargin = min(1, (4.5 * reach) / <f64>(this.lastIndex * this.lastIndex));
  }
}

/** For an index with this share of an amplitude. A spheroid's order gains about a digit, and a cylinder's far less. */
function sparedOrders(body: Body, order: i32, digits: f64, share: f64): i32 {
  if (body.isCylinder)
    return <i32>max(0, <f64>order * (1 - (isCompact(body, order, digits) ? 1.6 : 3) * sqrt(share)));
  // One more can go where the estimate's margin is wide enough to cover an index that is further from converging.
  const isCovered = isLikeWater(body) && orderMargin(body, order, digits) > 0.25;
  return <i32>max(0, -0.48 * Math.log(share) + (isCovered ? 0.45 : -0.55));
}

/**
 * The last order whose wave reaches the far field. No cut can test it, so it has digits to spare: over what a sphere
 * needs, and over the share of order n + 1 in a lower one's field, which is under focalⁿ / (2n + 1)!!.
 */
export function radiatingOrder(body: Body, digits: f64): i32 {
  const x = body.largest;
  const resonant = isDamped(body) ? 0 : body.indexReal * x;
  const sphere = 2 + max(resonant, 1.065 * x + 0.69 * (digits + 2) * Math.cbrt(x));
  const least = (body.isCylinder ? UNSEEN : UNSEEN / 20) * Math.exp(-Math.LN10 * digits);
  const focal = body.focal;
  let order = 1;
  for (let share = focal / 3; share > least && order < HIGHEST_ORDER; order++)
    share *= focal / <f64>(2 * order + 3);
  return max(order, <i32>min<f64>(HIGHEST_ORDER, sphere));
}

/**
 * A cylinder's magnetic waves after this order change it by a few hundredths of its estimate, or less. Flat and long
 * ones, and those at the limit of rounding, keep them all.
 */
function pairedOrder(body: Body, order: i32, digits: f64, isFirst: bool): i32 {
  if (!body.isCylinder || !isQuadratureKnown(body, digits) || order >= highestOrder(body, digits))
    return order;
  // The estimate falls with the order, so what is left out must too.
  const field = 1.5 * body.largest * body.indexModulus;
  if (isCompact(body, order, digits))
    return <i32>min<f64>(order, field + (isFirst ? 0.15 : 0.35) * <f64>order);
  // A larger one that needs a retry may lie in a deep minimum or a resonance, where every wave counts.
  return isFirst ? <i32>min<f64>(order, field + 6 + 0.25 * <f64>order) : order;
}

/** A bound on the order of any sharp resonance, or 0 if the body can have none. */
export function ringingOrder(body: Body): f64 {
  return body.indexReal >= 2 && body.indexImag * body.largest < 0.02 ? body.indexReal * body.largest : 0;
}

/**
 * The larger of two needs, each of the form size + size^⅓ + constant as for a sphere: the field outside
 * spans the particle, and the field inside must be continued out to its foci.
 */
export function firstOrder(body: Body, digits: f64): i32 {
  if (body.isCylinder) return cylinderOrder(body, digits, firstCylinderOrder(body, digits));
  const x = body.largest;
  const focal = body.focal;
  const inner = focal * body.indexModulus;
  const outside = 1.065 * x + 0.69 * digits * Math.cbrt(x) + 1.03;
  // A damped body of high index needs a little less.
  const absorbed = isLikeWater(body) ? min(0.6, 0.165 * max(0, inner - 4 * focal)) : 0;
  const inside =
    0.867 * inner +
    0.45 * digits * Math.cbrt(inner) +
    2.42 +
    (0.48 * focal) / (1 + body.indexImag * x) -
    absorbed;
  // A sharp resonance is moved by the orders just past its own, which no cut can see until they are there.
  const resonant = ringingOrder(body) + 2;
  const spare = 0.17 * digits + (isLikeWater(body) ? 0 : min(1, max(x, inner)));
  return <i32>min<f64>(HIGHEST_ORDER + 1, max(max(outside, inside) + spare, resonant));
}

function firstCylinderOrder(body: Body, digits: f64): f64 {
  const field = fieldOrders(body);
  // A flat or long one climbs from below, since it may pass only just before rounding sets in.
  if (!isQuadratureKnown(body, digits)) return field + 3.5 * digits * digits + 6;
  const x = body.largest;
  const flattening = body.flattening;
  // The estimate, in units of the rims' bound.
  const estimate = isCompact(body, 0, digits)
    ? 2.3 + (body.polar < body.equatorial ? 3 * flattening : 0)
    : (2.5 + 5.7 * flattening) * (1 + 0.06 * x * x);
  const needed = Math.exp((Math.log(estimate * rimStrength(body)) + Math.LN10 * digits) / 1.5);
  // The flatter the body, the longer the ripple in its series, and the cuts must span one.
  return max(needed, max(field + 10, 28 * flattening));
}

/** After an attempt at `order` whose truncation missed by `missingDigits`. */
export function nextOrder(body: Body, order: i32, digits: f64, missingDigits: f64): i32 {
  if (body.isCylinder) {
    const growth = min(1.75, 1.05 * Math.exp(0.6 * Math.LN10 * missingDigits));
    return max(order + 1, cylinderOrder(body, digits, 2 + growth * <f64>order));
  }
  // An order gains about half a digit, but where rounding is near, the orders that pass are few.
  const longest = digitsOf(roundingError(body, order)) < digits ? 1 : 2 + 0.1 * <f64>order;
  return order + 1 + <i32>min(2 * missingDigits, longest);
}

/** Where two orders share a cell, one more than a multiple of four lets the first cut fall between cells. */
function cylinderOrder(body: Body, digits: f64, least: f64): i32 {
  const order = isQuadratureKnown(body, digits) ? 1 + 4 * ceil(0.25 * (least - 1)) : least;
  return <i32>min<f64>(highestOrder(body, digits), order);
}

/** A spheroid is tried until no digit is left. A cylinder gains too little from an order to be worth any of them. */
export function highestOrder(body: Body, digits: f64): i32 {
  const lostDigits: f64 = body.isCylinder ? 18.5 - digits : 22;
  return <i32>min<f64>(HIGHEST_ORDER, (Math.LN10 * lostDigits) / Math.log(body.largest / body.smallest));
}

/**
 * Angles between beam and axis for a canting average. The response varies with the size between the foci. In a clear
 * body the far side shows through and waves run round the inside, which makes narrower lobes.
 */
export function cantingNodes(body: Body, digits: f64): i32 {
  const focal = body.focal;
  const lobes = isDamped(body) ? 1.2 * focal : min(2 * focal * max(1, body.indexModulus), 3 * body.largest);
  return evenCount(<i32>min<f64>(HIGHEST_ORDER, 3 + lobes + 0.7 * digits * Math.cbrt(focal)));
}

export function digitsOf(tolerance: f64): f64 {
  return -Math.log(tolerance) / Math.LN10;
}
