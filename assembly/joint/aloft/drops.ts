// The disdrometer's drops, carried back up the column a node at a time. Each class keeps its flux, but for what
// merging took, and loses the diameter that it gained on the way down:
//   dD/dh = -E LWC / (2 ρw) + evaporation - merging
import { exposureSPerMmM, unitReynolds } from '../../fall/evaporation';
import {
  LANES,
  vabove,
  vabs,
  vadd,
  vdiv,
  vload,
  vmul,
  vmuladd,
  vsplat,
  vstore,
  vsub,
  vsum,
} from '../../lanes/simd';
import { allocate, F64s, I32s, Span } from '../../memory';
import { logSpeedUp } from '../../rain/drops';
import { exponentials } from '../../rain/elementary';
import { copyVector, zeroVector } from '../matrix';
import { Problem } from '../problem';
import { addMerging, DRYING, GROWTH, MERGED, Shaft } from './shaft';
import { Stretch } from '../stretch';
import { SIZE_COUNT, SIZE_STEP_MM } from '../tables';

/** A drop that was smaller than the tables' first was born in the cloud, and is not there any higher. */
const SMALLEST_MM = SIZE_STEP_MM;
/** Drizzle evaporates too fast for steps this long, and is given the rate of this size. */
const SMALLEST_EXPOSED_MM = 0.3;
const SLOWEST_EXPOSED_M_S = 1.15;
/** Collisions are followed to first order, which holds in rain up to this much denser than at the ground. */
const MOST_CROWDING = 1.5;

/** By class, at one node. A slope is a derivative by diameter. */
@unmanaged
export class Drops {
  stride: i32;
  /** As the air leaves it, and that times the modes' `stretch`. */
  carriedMm: F64s;
  stretch: F64s;
  diameterMm: F64s;
  speedMS: F64s;
  speedSlope: F64s;
  /** N D³, in mm³/m³, and the slope of its logarithm. */
  volume: F64s;
  volumeSlope: F64s;
  inverseMm: F64s;
  /** Where the diameter lies in the tables. */
  size: I32s;
  sizeFraction: F64s;

  /** What the levers do: the modes to ln D, drying to the diameter, and merging to that and the flux. */
  sizeMode: F64s;
  widthMode: F64s;
  exposure: F64s;
  mergingLoss: F64s;
  mergingGain: F64s;

  /** The cross section that the drops sweep, over that of those at the foot of their streak. */
  crowding: f64;
}

export function groundDrops(stretch: Stretch, problem: Problem): Drops {
  const drops = changetype<Drops>(allocate(offsetof<Drops>()));
  const stride = problem.flux.stride;
  drops.stride = stride;
  drops.diameterMm = zeroVector(stride);
  drops.stretch = zeroVector(stride);
  drops.carriedMm = zeroVector(stride);
  copyVector(stretch.ground.diameterMm, stride, drops.carriedMm);
  drops.speedMS = zeroVector(stride);
  drops.speedSlope = zeroVector(stride);
  drops.volume = zeroVector(stride);
  drops.volumeSlope = zeroVector(stride);
  drops.inverseMm = zeroVector(stride);
  drops.size = Span.allocate<i32>(stride);
  drops.sizeFraction = zeroVector(stride);
  drops.sizeMode = problem.modes.row(1);
  drops.widthMode = problem.modes.row(2);
  drops.exposure = zeroVector(stride);
  drops.mergingLoss = zeroVector(stride);
  drops.mergingGain = problem.mergingGainMmPerM;
  return drops;
}

/** Moves the drops to a node from the one under it. */
export function climb(stretch: Stretch, problem: Problem, shaft: Shaft, node: i32, drops: Drops): void {
  if (node > 0) {
    addMerging(stretch, problem, shaft, node, drops.crowding);
    resize(shaft, node, drops);
  }
  applyModes(shaft, node, drops);
  setSpeeds(stretch, problem, node, drops);
  setVolumes(stretch, problem, shaft, node, drops);
}

function resize(shaft: Shaft, node: i32, drops: Drops): void {
  const growthMm = vsplat(shaft.levers.row(GROWTH)[node] - shaft.levers.row(GROWTH)[node - 1]);
  const drying = vsplat(shaft.levers.row(DRYING)[node] - shaft.levers.row(DRYING)[node - 1]);
  const mergedM = vsplat(shaft.levers.row(MERGED)[node] - shaft.levers.row(MERGED)[node - 1]);
  const one = vsplat(1);
  const half = vsplat(0.5);
  let i = 0;
  do {
    const evaporatedMm = vmul(drying, vload(drops.exposure, i));
    // Exposure goes about as 1 / D, which gives it at the middle of the step.
    const midwayMm = vdiv(
      evaporatedMm,
      vmuladd(vmul(half, vabs(evaporatedMm)), vload(drops.inverseMm, i), one),
    );
    const changeMm = vsub(vsub(midwayMm, growthMm), vmul(mergedM, vload(drops.mergingGain, i)));
    vstore(drops.carriedMm, i, vadd(vload(drops.carriedMm, i), changeMm));
  } while ((i += LANES) < drops.stride);
}

function applyModes(shaft: Shaft, node: i32, drops: Drops): void {
  const bySize = vsplat(shaft.levers.row(1)[node]);
  const byWidth = vsplat(shaft.levers.row(2)[node]);
  for (let i = 0; i < drops.stride; i += LANES)
    vstore(
      drops.stretch,
      i,
      vmuladd(byWidth, vload(drops.widthMode, i), vmul(bySize, vload(drops.sizeMode, i))),
    );
  exponentials(drops.stretch, drops.stride);
  for (let i = 0; i < drops.stride; i += LANES)
    vstore(drops.diameterMm, i, vmul(vload(drops.carriedMm, i), vload(drops.stretch, i)));
}

function setSpeeds(stretch: Stretch, problem: Problem, node: i32, drops: Drops): void {
  const table = stretch.speedTableMS;
  const thinness = problem.thinness[node];
  const reynolds = unitReynolds(problem.column.temperatureC[node], problem.column.airDensityKgM3[node]);
  for (let i = 0; i < drops.stride; i++) drops.speedMS[i] = logSpeedUp(thinness, drops.diameterMm[i]);
  exponentials(drops.speedMS, drops.stride);
  for (let i = 0; i < drops.stride; i++) {
    const diameterMm = drops.diameterMm[i] > SMALLEST_MM ? drops.diameterMm[i] : SMALLEST_MM;
    const position = min(diameterMm * (1 / SIZE_STEP_MM) - 1, SIZE_COUNT - 1.000001);
    const size = <i32>position;
    const gainMS = table[size + 1] - table[size];
    const speedUp = drops.speedMS[i];
    const speedMS = speedUp * (table[size] + (position - size) * gainMS);
    drops.size[i] = size;
    drops.sizeFraction[i] = position - size;
    drops.inverseMm[i] = 1 / diameterMm;
    drops.speedMS[i] = speedMS;
    drops.speedSlope[i] = speedUp * gainMS * (1 / SIZE_STEP_MM);
    drops.exposure[i] =
      diameterMm > SMALLEST_EXPOSED_MM
        ? exposureSPerMmM(diameterMm, speedMS, reynolds)
        : exposureSPerMmM(SMALLEST_EXPOSED_MM, SLOWEST_EXPOSED_M_S, reynolds) *
          ((diameterMm - SMALLEST_MM) / (SMALLEST_EXPOSED_MM - SMALLEST_MM));
  }
}

function setVolumes(stretch: Stretch, problem: Problem, shaft: Shaft, node: i32, drops: Drops): void {
  const amount = vsplat(Math.exp(shaft.levers.row(0)[node]));
  const fluxes = problem.flux.row(node);
  const mergedM = vsplat(shaft.levers.row(MERGED)[node]);
  const zero = vsplat(0);
  const one = vsplat(1);
  const three = vsplat(3);
  const smallestMm = vsplat(SMALLEST_MM);
  let swept = zero;
  let sweptAtGround = zero;
  let i = 0;
  do {
    const carriedMm = vload(drops.carriedMm, i);
    const diameterMm = vabove(carriedMm, smallestMm, carriedMm, zero);
    const groundMm = vload(stretch.ground.diameterMm, i);
    const flux = vload(fluxes, i);
    const lossPerM = vload(problem.mergingLossPerM, i);
    // Break-up makes small drops anew, so their number does not grow exponentially on the way up.
    const swallowed = vmul(mergedM, lossPerM);
    const kept = vdiv(one, vadd(one, vabs(swallowed)));
    const perSpeed = vdiv(one, vload(drops.speedMS, i));
    const crossing = vmul(vmul(flux, diameterMm), diameterMm);
    const volume = vmul(vmul(vmul(amount, crossing), diameterMm), perSpeed);
    vstore(drops.volume, i, vmul(volume, vabove(swallowed, zero, vadd(one, swallowed), kept)));
    vstore(
      drops.volumeSlope,
      i,
      vsub(vmul(three, vload(drops.inverseMm, i)), vmul(vload(drops.speedSlope, i), perSpeed)),
    );
    vstore(drops.mergingLoss, i, vmul(lossPerM, kept));
    swept = vadd(swept, crossing);
    sweptAtGround = vmuladd(vmul(flux, groundMm), groundMm, sweptAtGround);
  } while ((i += LANES) < drops.stride);
  drops.crowding = min(vsum(swept) / vsum(sweptAtGround), MOST_CROWDING);
}

/** Writes the derivatives of Σ values by the levers. The first is the sum itself. */
export function leverSums(drops: Drops, values: F64s, slopes: F64s, sums: F64s): void {
  const minusThree = vsplat(-3);
  let total = vsplat(0);
  let bySize = total;
  let byWidth = total;
  let byDiameter = total;
  let byDrying = total;
  let byLoss = total;
  let byGain = total;
  let i = 0;
  do {
    const value = vload(values, i);
    // The modes keep each class's water, and so make fewer drops as they make them larger.
    const byStretch = vmuladd(vload(slopes, i), vload(drops.diameterMm, i), vmul(minusThree, value));
    const slope = vmul(vload(slopes, i), vload(drops.stretch, i));
    total = vadd(value, total);
    bySize = vmuladd(byStretch, vload(drops.sizeMode, i), bySize);
    byWidth = vmuladd(byStretch, vload(drops.widthMode, i), byWidth);
    byDiameter = vadd(slope, byDiameter);
    byDrying = vmuladd(slope, vload(drops.exposure, i), byDrying);
    byLoss = vmuladd(value, vload(drops.mergingLoss, i), byLoss);
    byGain = vmuladd(slope, vload(drops.mergingGain, i), byGain);
  } while ((i += LANES) < drops.stride);
  sums[0] = vsum(total);
  sums[1] = vsum(bySize);
  sums[2] = vsum(byWidth);
  sums[GROWTH] = -vsum(byDiameter);
  sums[DRYING] = vsum(byDrying);
  sums[MERGED] = vsum(byLoss) - vsum(byGain);
}
