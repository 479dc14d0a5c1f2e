// A ceiling that dips takes a notch out of the stronger rain's mean profile, well before it smooths the noise or piles
// echoes up. Cloud cannot: over its top the echoes stop fading, but do not recover. Nor can dry air near the ground.
import { allocate, allocateF64s, F64s } from '../memory';
import { BOTTOM_M, FADE_ERROR, StrongRain, TOP_M } from './strong';

/** Where its deepest gate may be, and how far from that its shoulders. */
const LOWEST_M = 350.0;
const HIGHEST_M = 1200.0;
const NEAREST_M = 80.0;
const FARTHEST_M = 450.0;
/** Cloud in the notch may hide half of the recovery. */
const DEPTH_PER_RECOVERY = 2.0;


@unmanaged
export class Notch {
  heightM!: F64s;
  /** The strong samples' mean, with the fade put back. */
  meanDb!: F64s;
  /** The gates of its shoulders and its deepest point. */
  low: i32;
  middle: i32;
  high: i32;
  /** As much of its depth as no cloud explains. Zero if the profile has no notch. */
  unexplainedDb: f64;

  /** How far a profile's gate is under the straight line between the shoulders. */
  deficitDb(db: F64s, gate: i32): f64 {
    return underChordDb(this.heightM, db, this.low, gate, this.high);
  }
}

/** The deepest. It lasts until the caller releases its memory. */
export function notchOf(rain: StrongRain): Notch {
  const notch = changetype<Notch>(allocate(offsetof<Notch>()));
  const heightM = rain.input.heightM;
  const meanDb = meanProfileDb(rain);
  notch.heightM = heightM;
  notch.meanDb = meanDb;
  notch.unexplainedDb = 0;
  const soundDbKm = Math.hypot(rain.input.soundRiseDbKm / 2, FADE_ERROR * rain.meanOf(rain.fadeDbKm));
  for (let gate = rain.gatesUnder(LOWEST_M), end = rain.gatesUpTo(HIGHEST_M); gate < end; gate++) {
    const atM = heightM[gate];
    let high = gate;
    let recoveryDb: f64 = 0;
    const highEnd = rain.gatesUpTo(atM + FARTHEST_M);
    for (let other = rain.gatesUnder(atM + NEAREST_M); other < highEnd; other++) {
      const gainDb = meanDb[other] - meanDb[gate] - (soundDbKm * (heightM[other] - atM)) / 1000;
      if (!(gainDb > recoveryDb)) continue;
      high = other;
      recoveryDb = gainDb;
    }
    if (high == gate) continue;
    let low = gate;
    let depthDb: f64 = 0;
    const lowEnd = rain.gatesUpTo(atM - NEAREST_M);
    for (let other = rain.gatesUnder(atM - FARTHEST_M); other < lowEnd; other++) {
      const underDb = underChordDb(heightM, meanDb, other, gate, high);
      if (!(underDb > depthDb)) continue;
      low = other;
      depthDb = underDb;
    }
    const unexplainedDb = min(depthDb, DEPTH_PER_RECOVERY * recoveryDb);
    if (unexplainedDb <= notch.unexplainedDb) continue;
    notch.low = low;
    notch.middle = gate;
    notch.high = high;
    notch.unexplainedDb = unexplainedDb;
  }
  return notch;
}

/** Each sample is taken about its own level, so that one which lacks a gate leaves no step. */
function meanProfileDb(rain: StrongRain): F64s {
  const input = rain.input;
  const count = rain.gatesUpTo(HIGHEST_M + FARTHEST_M);
  const meanDb = allocateF64s(count);
  const values = allocateF64s(input.sampleCount);
  for (let gate = 0; gate < count; gate++) {
    const overKm = (input.heightM[gate] - (BOTTOM_M + TOP_M) / 2) / 1000;
    for (let i = 0; i < input.sampleCount; i++)
      values[i] = rain.profile(i)[gate] - rain.levelDbz[i] + rain.fadeDbKm[i] * overKm;
    meanDb[gate] = rain.meanOf(values);
  }
  return meanDb;
}

function underChordDb(heightM: F64s, db: F64s, low: i32, gate: i32, high: i32): f64 {
  const share = (heightM[gate] - heightM[low]) / (heightM[high] - heightM[low]);
  return db[low] + share * (db[high] - db[low]) - db[gate];
}
