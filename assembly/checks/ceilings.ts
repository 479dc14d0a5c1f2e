// Each gate's ceiling: its own where it shows one, and otherwise one carried over from the gates that do.
import { countUnder, countUpTo } from '../math/search';
import { allocate, allocateF64s, F64s, mark, release, zeroF64s } from '../memory';
import { Ceilings, Comparison } from '../records';
import { setLosses } from './compression';
import { addChances, CURVES, weighByRise } from './curves';
import { findNarrowed } from './narrowing';
import { findPiles } from './piles';
import { predictionOf } from './prediction';
import { ranksOf } from './ranks';
import { riseOf } from './rise';
import { measureCeilings } from './smoothing';
import { StrongRain, TOP_M } from './strong';

/** Gates under one ceiling come this differently near to it. */
const SAME_CEILING_DB = 1.5;
/** A gate this near a saturated one is nearly so itself in its strongest echoes. */
const FRINGE_M = 300.0;

/** Under this, gates are not used. The disdrometer speaks best for those just over it. */
const LOWEST_M = 200.0;
const LOW_DEPTH_M = 350.0;
/** Under a gentle ceiling, weaker echoes aloft stop short of it by up to this. */
const SHORT_OF_CEILING_DB = 3.0;
/** Echoes this far over the lowest ceiling show that it rises. Neither that nor a flat one is ever certain. */
const CLEAR_RISE_DB = 2.0;
const LEAST_CHANCE = 0.25;

/**
 * Writes the arrays of `Ceilings`. The gates that are compared are the lowest of `heightM`.
 * @returns isMeasured 1 if they come from the echoes' noise, and 0 if from their piles and ranks
 */
export function findCeilings(
  input: Comparison,
  heightM: F64s,
  gateCount: i32, // = heightM.length
  ceilingDbz: F64s, // returned: gateCount
  higherDb: F64s, // returned: gateCount
  higherChance: F64s, // returned: gateCount
  lossShare: F64s, // returned: gateCount
  lossDb: F64s, // returned: LOSS_DEPTHS
  lossErrorDb: F64s, // returned: LOSS_DEPTHS
): i32 {
  const marked = mark();
  const ceilings = changetype<Ceilings>(allocate(offsetof<Ceilings>()));
  ceilings.gateCount = gateCount;
  ceilings.heightM = heightM;
  ceilings.ceilingDbz = ceilingDbz;
  ceilings.higherDb = higherDb.fill(0, gateCount);
  ceilings.higherChance = higherChance.fill(0.5, gateCount);
  ceilings.lossShare = lossShare.fill(0, gateCount);
  ceilings.lossDb = lossDb;
  ceilings.lossErrorDb = lossErrorDb;
  const gates = input.gateCount;
  const prediction = predictionOf(input);
  const strongest = allocateF64s(ceilings.gateCount).fill(-Infinity, ceilings.gateCount);
  const found = allocateF64s(gates).fill(Infinity, gates);
  findPiles(input, prediction, strongest, found);
  if (measureCeilings(input, found, ceilings)) {
    release(marked);
    return 1;
  }
  let first = countUnder(heightM, gates, LOWEST_M);
  findNarrowed(input, prediction, first, bandEnd(input, first), strongest, found);
  for (let gate = 0; gate < ceilings.gateCount; gate++) setCeiling(ceilings, found, strongest, gates, gate);

  const rise = riseOf(StrongRain.of(input, input.reflectivityDbz, prediction), TOP_M);
  const low = first;
  while (first < gates && !isFinite(found[first])) first++;
  // A ceiling next to the antenna is usual, and sharp. One that dims the rain above it is gentle, or flat.
  for (let gate = low - 1; rise.isClear && first == gates && gate >= 0; gate--)
    if (isFinite(found[gate])) first = gate;
  const end = bandEnd(input, first);
  const chances = zeroF64s(CURVES);
  let lowest = first;
  for (let gate = first; gate < end; gate++) {
    if (!isFinite(found[gate])) continue;
    addChances(ranksOf(input, prediction, gate), chances);
    if (found[gate] < found[lowest]) lowest = gate;
  }
  if (first < end) {
    continueAbove(ceilings, strongest, lowest, end);
    weighByRise(rise, max(0, ceilingDbz[rise.middleGate] - rise.levelDbz), chances);
  }
  setLosses(chances, ceilings);
  release(marked);
  return 0;
}

/** Rain dims echoes with height, so any that pass the `lowest` ceiling above it speak for one that rises. */
function continueAbove(ceilings: Ceilings, strongest: F64s, lowest: i32, end: i32): void {
  let riseDb: f64 = 0;
  for (let gate = lowest; gate < ceilings.gateCount; gate++)
    riseDb = max(riseDb, strongest[gate] - strongest[lowest]);
  const chance = LEAST_CHANCE + (1 - 2 * LEAST_CHANCE) * min(riseDb / CLEAR_RISE_DB, 1);
  for (let gate = lowest; gate < ceilings.gateCount; gate++) {
    const ownDbz = ceilings.ceilingDbz[gate];
    ceilings.higherChance[gate] = chance;
    if (gate >= end)
      ceilings.ceilingDbz[gate] = max(ownDbz, min(strongest[lowest], ownDbz + SHORT_OF_CEILING_DB));
  }
}

function bandEnd(input: Comparison, first: i32): i32 {
  if (first == input.gateCount) return first;
  return countUpTo(input.heightM, input.gateCount, input.heightM[first] + LOW_DEPTH_M);
}

/** A gate that shows none takes its nearest neighbour's, which may have risen with the square of range on the way. */
function setCeiling(ceilings: Ceilings, found: F64s, strongest: F64s, count: i32, gate: i32): void {
  const heightM = ceilings.heightM;
  let nearest = -1;
  for (let other = 0; other < count; other++)
    if (isFinite(found[other]) && (nearest < 0 || abs(other - gate) < abs(nearest - gate))) nearest = other;
  ceilings.ceilingDbz[gate] = Infinity;
  if (nearest < 0) return;
  const ceilingDbz = ceilingNear(heightM, found, strongest, nearest, gate);
  const highestDbz = found[nearest] + abs(20 * Math.log10(heightM[gate] / heightM[nearest]));
  ceilings.ceilingDbz[gate] = ceilingDbz;
  ceilings.higherDb[gate] = max(0, highestDbz - max(ceilingDbz, found[nearest]));
}

/** It is flat unless the gate's echoes, or those between, pass it. Then it may still be one of received power. */
function ceilingNear(heightM: F64s, found: F64s, strongest: F64s, nearest: i32, gate: i32): f64 {
  let betweenDbz = -Infinity;
  for (let other = min(gate, nearest); other <= max(gate, nearest); other++)
    betweenDbz = max(betweenDbz, strongest[other]);
  if (betweenDbz <= found[nearest] + SAME_CEILING_DB) return max(betweenDbz, found[nearest]);
  const riseDb = 20 * Math.log10(heightM[gate] / heightM[nearest]);
  if (abs(heightM[gate] - heightM[nearest]) > FRINGE_M)
    return strongest[gate] <= found[nearest] + riseDb ? found[nearest] + riseDb : Infinity;
  // In the fringe, it rises only as much of that as the last saturated gates show.
  const share =
    gate > nearest && nearest > 0
      ? (found[nearest] - found[nearest - 1]) / (20 * Math.log10(heightM[nearest] / heightM[nearest - 1]))
      : 0;
  return share > 0 ? max(betweenDbz, found[nearest] + min(share, 1) * riseDb) : betweenDbz;
}
