// An event's roughness, gathered by band of height and strength of echo.
import { countUnder } from '../../math/search';
import { allocate, allocateF64s, F64s, mark, release, zeroF64s } from '../../memory';
import { Comparison } from '../../records';
import { selectLargest } from '../../statistics/order';

/** Each band has this many cells. They reach so far under its strongest echo, and are finest next to it. */
export const LEVELS = 14;
const REACH_DB = 15.0;
const WIDENING_DB = 2.0;
/** Echoes this far under the event's strongest may be roughened by the receiver's own noise. */
export const FAINT_DB = 20.0;
/** Lower gates may hold leakage from the transmitter, which is smooth. */
const LOWEST_M = 170.0;
/** A ceiling changes fastest near the antenna, so bands deepen with height. */
const LEAST_BAND_M = 85.0;
const BAND_SHARE = 0.22;
/** Within `REACH_DB`. A few minutes of a shower may be smooth by themselves, at every gate alike. */
const FEWEST_IN_GATE = 18;
const FEWEST_IN_CELL = 3;
/** Neighbouring gates' differences share samples, so this many of them count as one. */
const GATES_ALIKE = 1.8;
/** Next to a ceiling, roughness changes much within a cell: this share of its logarithm's unusual drop is in doubt. */
const KNEE_ERROR = 0.3;
const USUAL_DROP = 0.3;
/** Keeps the logarithm finite under a hard ceiling. */
const LEAST_ROUGHNESS_DB = 1e-3;


@unmanaged
export class Cells {
  bandCount: i32;
  strongestDbz: f64;
  /** Each gate's strongest echo; NaN if it is in no band. */
  gateTopDbz!: F64s;
  /** For each band: the means of its gates' heights and of those echoes. */
  middleM!: F64s;
  topDbz!: F64s;
  /** Bands by `LEVELS`. The variance is of the logarithm, and infinite in an empty cell. */
  counts!: F64s;
  depthDb!: F64s;
  logRoughness!: F64s;
  variance!: F64s;
}

/** Sums are of the root of the roughness, which a streak's edge moves less than the roughness itself. */
@unmanaged
class Sums {
  roots!: F64s;
  squares!: F64s;
}

/** They last until the caller releases its memory. */
export function cellsOf(input: Comparison): Cells {
  const cells = changetype<Cells>(allocate(offsetof<Cells>()));
  const gates = input.gateCount;
  const heightM = input.heightM;
  cells.bandCount = 0;
  cells.strongestDbz = -Infinity;
  cells.gateTopDbz = allocateF64s(gates).fill(NaN, gates);
  cells.middleM = zeroF64s(gates);
  cells.topDbz = zeroF64s(gates);
  cells.counts = zeroF64s(gates * LEVELS);
  cells.depthDb = zeroF64s(gates * LEVELS);
  cells.logRoughness = zeroF64s(gates * LEVELS);
  cells.variance = allocateF64s(gates * LEVELS);
  const marked = mark();
  const sums = changetype<Sums>(allocate(offsetof<Sums>()));
  sums.roots = zeroF64s(gates * LEVELS);
  sums.squares = zeroF64s(gates * LEVELS);
  let gate = max(1, countUnder(heightM, gates, LOWEST_M));
  while (gate < gates - 1) {
    const band = cells.bandCount;
    const topM = heightM[gate] + max(LEAST_BAND_M, BAND_SHARE * heightM[gate]);
    let used: f64 = 0;
    for (; gate < gates - 1 && heightM[gate] < topM; gate++) {
      const topDbz = addGate(input, gate, cells, sums);
      if (isNaN(topDbz)) continue;
      cells.topDbz[band] += topDbz;
      cells.middleM[band] += heightM[gate];
      used++;
    }
    if (used == 0) continue;
    cells.topDbz[band] /= used;
    cells.middleM[band] /= used;
    cells.strongestDbz = max(cells.strongestDbz, cells.topDbz[band]);
    cells.bandCount++;
  }
  takeMeans(cells, sums);
  release(marked);
  return cells;
}

/** Adds it to the band that is being filled, and returns its strongest echo: NaN if it has too few. */
function addGate(input: Comparison, gate: i32, cells: Cells, sums: Sums): f64 {
  const marked = mark();
  const levelDbz = allocateF64s(input.sampleCount);
  const ranked = allocateF64s(input.sampleCount);
  const ownDbz = allocateF64s(input.sampleCount);
  const dbz = input.reflectivityDbz;
  let count = 0;
  for (let sample = 0, i = gate; sample < input.sampleCount; sample++, i += input.gateCount) {
    // The mean of the three gates shares no noise with their second difference.
    levelDbz[sample] = isFinite(input.roughnessDb[i]) ? (dbz[i - 1] + dbz[i] + dbz[i + 1]) / 3 : NaN;
    ranked[count] = levelDbz[sample];
    ownDbz[count] = dbz[i];
    if (isFinite(levelDbz[sample])) count++;
  }
  const leastDbz = count < FEWEST_IN_GATE ? NaN : selectLargest(ranked, count, FEWEST_IN_GATE - 1);
  // From the second, as one stray sample may pass a ceiling.
  const secondDbz = isNaN(leastDbz) ? NaN : selectLargest(ranked, FEWEST_IN_GATE, 1);
  const topDbz = secondDbz - leastDbz < REACH_DB ? secondDbz : NaN;
  // At a sudden step in a ceiling, the neighbours' echoes pass the gate's own.
  if (isFinite(topDbz)) cells.gateTopDbz[gate] = min(topDbz, selectLargest(ownDbz, count, 1));
  const widenings = Math.log(1 + REACH_DB / WIDENING_DB);
  for (let sample = 0, i = gate; sample < input.sampleCount; sample++, i += input.gateCount) {
    const depthDb = topDbz - levelDbz[sample];
    if (!(depthDb >= 0 && depthDb < REACH_DB)) continue;
    const level = <i32>((LEVELS * Math.log(1 + depthDb / WIDENING_DB)) / widenings);
    const cell = cells.bandCount * LEVELS + min(level, LEVELS - 1);
    cells.counts[cell] += 1;
    sums.roots[cell] += sqrt(input.roughnessDb[i]);
    sums.squares[cell] += input.roughnessDb[i];
    cells.depthDb[cell] += depthDb;
  }
  release(marked);
  return topDbz;
}

/** Their variance comes from the scatter within all the cells. */
function takeMeans(cells: Cells, sums: Sums): void {
  let scatter: f64 = 0;
  let freedom: f64 = 0;
  let logSum: f64 = 0;
  for (let cell = 0; cell < cells.bandCount * LEVELS; cell++) {
    const count = cells.counts[cell];
    cells.depthDb[cell] /= max(count, 1);
    const levelDbz = cells.topDbz[cell / LEVELS] - cells.depthDb[cell];
    if (count < FEWEST_IN_CELL || levelDbz < cells.strongestDbz - FAINT_DB) {
      cells.counts[cell] = 0;
      continue;
    }
    const meanDb = (sums.roots[cell] / count) ** 2;
    cells.logRoughness[cell] = Math.log(meanDb + LEAST_ROUGHNESS_DB);
    scatter += (sums.squares[cell] - count * meanDb) / (meanDb + LEAST_ROUGHNESS_DB);
    freedom += count - 1;
    logSum += (count - 1) * cells.logRoughness[cell];
  }
  // Twice the logarithm of a mean of roots has four times their relative variance.
  const variance = (4 * GATES_ALIKE * scatter) / freedom;
  for (let cell = 0; cell < cells.bandCount * LEVELS; cell++) {
    const count = cells.counts[cell];
    const kneeError = KNEE_ERROR * max(0, logSum / freedom - cells.logRoughness[cell] - USUAL_DROP);
    cells.variance[cell] = count > 0 ? variance / count + kneeError * kneeError : Infinity;
  }
}
