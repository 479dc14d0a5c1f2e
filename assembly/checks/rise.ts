// Once the attenuation by rain and gas is put back, an event's stronger rain cannot brighten with height: cloud only
// dims it, and evaporation adds little. Where it does, the radar reads too low in its low gates. Unlike
// the spread of the echoes, this shows in steady rain, and a wet radome cannot mimic it.
import { allocate, allocateF64s, F64s, mark, release } from '../memory';
import { Comparison } from '../records';
import { Line } from '../statistics/line';
import { selectLargest } from '../statistics/order';
import { Prediction } from './prediction';

/** Lower gates lose to the antenna in any radar, and higher ones to cloud. */
const BOTTOM_M = 300.0;
const TOP_M = 900.0;
const LEAST_DEPTH_M = 250.0;
const LEAST_GATE_SHARE = 0.7;
const STRONG_SHARE = 0.4;
const FEWEST_STRONG = 6;
/** Samples this close in time see much the same fall streak. */
const REPEAT_S = 180.0;
/** A well-kept disdrometer gives the fade to about this share. */
const FADE_ERROR = 0.1;

/** Means over the stronger samples. All are NaN where there are too few. */
@unmanaged
export class Rise {
  dbKm: f64;
  errorDbKm: f64;
  /** What rain and gas take, both ways. */
  fadeDbKm: f64;
  levelDbz: f64;
  middleM: f64;
  middleGate: i32;
  /** How much more it is than a sound radar's may be. */
  excessDbKm: f64;


  @inline get isClear(): bool {
    return this.excessDbKm > this.errorDbKm;
  }
}

/** Of profiles on the gates of `input`. It lasts until the caller releases its memory. */
export function riseOf(input: Comparison, reflectivityDbz: F64s, prediction: Prediction): Rise {
  const rise = changetype<Rise>(allocate(offsetof<Rise>()));
  rise.dbKm = rise.errorDbKm = rise.excessDbKm = rise.fadeDbKm = rise.levelDbz = rise.middleM = NaN;
  rise.middleGate = 0;
  let first = 0;
  while (first < input.gateCount && input.heightM[first] < BOTTOM_M) first++;
  let end = first;
  while (end < input.gateCount && input.heightM[end] <= TOP_M) end++;
  if (end == first || input.heightM[end - 1] - input.heightM[first] < LEAST_DEPTH_M) return rise;

  const marked = mark();
  const samples = input.sampleCount;
  const levelDbz = allocateF64s(samples);
  const slopeDbKm = allocateF64s(samples);
  const fadeDbKm = allocateF64s(samples);
  const ranked = allocateF64s(samples);
  const line = Line.empty();
  let count = 0;
  for (let i = 0; i < samples; i++) {
    const timeS = input.timeS[i];
    fadeDbKm[count] = prediction.dbzAt(timeS, 0) - prediction.dbzAt(timeS, 1000) + 2 * input.gasDbKm;
    line.clear();
    for (let gate = first; gate < end; gate++)
      line.add(input.heightM[gate] / 1000, reflectivityDbz[i * input.gateCount + gate]);
    if (line.count < LEAST_GATE_SHARE * (end - first)) continue;
    levelDbz[count] = line.sumY / line.count;
    slopeDbKm[count] = line.slope;
    ranked[count] = levelDbz[count];
    if (isFinite(slopeDbKm[count] + fadeDbKm[count])) count++;
  }
  const strongCount = <i32>(STRONG_SHARE * count);
  if (strongCount >= FEWEST_STRONG) {
    const leastDbz = selectLargest(ranked, count, strongCount - 1);
    let used: f64 = 0;
    let squares: f64 = 0;
    rise.dbKm = rise.fadeDbKm = rise.levelDbz = 0;
    for (let i = 0; i < count; i++) {
      if (levelDbz[i] < leastDbz) continue;
      const riseDbKm = slopeDbKm[i] + fadeDbKm[i];
      used++;
      squares += riseDbKm * riseDbKm;
      rise.dbKm += riseDbKm;
      rise.fadeDbKm += fadeDbKm[i];
      rise.levelDbz += levelDbz[i];
    }
    rise.dbKm /= used;
    rise.fadeDbKm /= used;
    rise.levelDbz /= used;
    const repeats = max(1, (REPEAT_S * (samples - 1)) / (input.timeS[samples - 1] - input.timeS[0]));
    const variance = (max(0, squares / used - rise.dbKm * rise.dbKm) * repeats) / (used - 1);
    rise.errorDbKm = Math.hypot(sqrt(variance), FADE_ERROR * rise.fadeDbKm);
    rise.excessDbKm = rise.dbKm - input.soundRiseDbKm;
    rise.middleGate = (first + end) >> 1;
    rise.middleM = input.heightM[rise.middleGate];
  }
  release(marked);
  return rise;
}
