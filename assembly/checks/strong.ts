// An event's stronger rain, where a receiver's faults show most.
import { countUnder, countUpTo } from '../math/search';
import { allocate, allocateF64s, F64s } from '../memory';
import { Comparison } from '../records';
import { Line } from '../statistics/line';
import { selectLargest } from '../statistics/order';
import { Prediction } from './prediction';

/** Lower gates lose to the antenna in any radar, and higher ones to cloud. */
export const BOTTOM_M = 300.0;
export const TOP_M = 900.0;
/** A well-kept disdrometer gives the fade to about this share. */
export const FADE_ERROR = 0.1;
const LEAST_DEPTH_M = 250.0;
const LEAST_GATE_SHARE = 0.7;
const STRONG_SHARE = 0.4;
const FEWEST_STRONG = 6;
/** Samples this close in time see much the same fall streak. */
const REPEAT_S = 180.0;

/** Its arrays have a value for each sample. */
@unmanaged
export class StrongRain {
  input!: Comparison;
  reflectivityDbz!: F64s;
  /** What rain and gas take, both ways. */
  fadeDbKm!: F64s;
  /** The mean of the low gates; NaN if too many are missing, or the fade is. */
  levelDbz!: F64s;
  /** The least level that is strong; NaN if too few are. */
  strongDbz: f64;

  /** Of profiles on the gates of `input`. It lasts until the caller releases its memory. */
  static of(input: Comparison, reflectivityDbz: F64s, prediction: Prediction): StrongRain {
    const rain = changetype<StrongRain>(allocate(offsetof<StrongRain>()));
    rain.input = input;
    rain.reflectivityDbz = reflectivityDbz;
    rain.fadeDbKm = allocateF64s(input.sampleCount);
    rain.levelDbz = allocateF64s(input.sampleCount);
    const ranked = allocateF64s(input.sampleCount);
    const line = Line.empty();
    let count = 0;
    for (let i = 0; i < input.sampleCount; i++) {
      const timeS = input.timeS[i];
      rain.fadeDbKm[i] = prediction.dbzAt(timeS, 0) - prediction.dbzAt(timeS, 1000) + 2 * input.gasDbKm;
      const isUsable = rain.fit(i, TOP_M, line) && isFinite(rain.fadeDbKm[i] + line.slope);
      rain.levelDbz[i] = isUsable ? line.sumY / line.count : NaN;
      if (isUsable) ranked[count++] = rain.levelDbz[i];
    }
    const strongCount = <i32>(STRONG_SHARE * count);
    rain.strongDbz = strongCount < FEWEST_STRONG ? NaN : selectLargest(ranked, count, strongCount - 1);
    return rain;
  }

  profile(sample: i32): F64s {
    return this.reflectivityDbz.from(sample * this.input.gateCount);
  }

  gatesUpTo(heightM: f64): i32 {
    return countUpTo(this.input.heightM, this.input.gateCount, heightM);
  }

  gatesUnder(heightM: f64): i32 {
    return countUnder(this.input.heightM, this.input.gateCount, heightM);
  }

  /** Puts a line, in dB and km, through a sample's gates from `BOTTOM_M` up. Says whether there are enough. */
  fit(sample: i32, topM: f64, line: Line): bool {
    const heightM = this.input.heightM;
    const first = this.gatesUnder(BOTTOM_M);
    const end = this.gatesUpTo(topM);
    if (end <= first || heightM[end - 1] - heightM[first] < LEAST_DEPTH_M) return false;
    line.clear();
    for (let gate = first; gate < end; gate++) line.add(heightM[gate] / 1000, this.profile(sample)[gate]);
    return line.count >= LEAST_GATE_SHARE * (end - first);
  }

  /** Over the strong samples; NaN if too many of them lack the value. */
  meanOf(values: F64s): f64 {
    let sum: f64 = 0;
    let used: f64 = 0;
    let count: f64 = 0;
    for (let i = 0; i < this.input.sampleCount; i++) {
      if (!(this.levelDbz[i] >= this.strongDbz)) continue;
      count++;
      if (isNaN(values[i])) continue;
      sum += values[i];
      used++;
    }
    return used >= LEAST_GATE_SHARE * count ? sum / used : NaN;
  }

  /** The standard error of that mean. */
  errorOf(values: F64s): f64 {
    const samples = this.input.sampleCount;
    const mean = this.meanOf(values);
    let squares: f64 = 0;
    let used: f64 = 0;
    for (let i = 0; i < samples; i++) {
      if (!(this.levelDbz[i] >= this.strongDbz) || isNaN(values[i])) continue;
      squares += (values[i] - mean) ** 2;
      used++;
    }
    const spanS = this.input.timeS[samples - 1] - this.input.timeS[0];
    return sqrt(((squares / used) * max(1, (REPEAT_S * (samples - 1)) / spanS)) / (used - 1));
  }
}
