// Once the attenuation by rain and gas is put back, an event's stronger rain cannot brighten with height: cloud only
// dims it, and evaporation adds little. Where it does, the radar reads too low in its low gates. Unlike
// the spread of the echoes, this shows in steady rain, and a wet radome cannot mimic it.
import { allocate, allocateF64s, mark, release } from '../memory';
import { Line } from '../statistics/line';
import { BOTTOM_M, FADE_ERROR, StrongRain } from './strong';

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

/** Up to `topM`. It lasts until the caller releases its memory. */
export function riseOf(rain: StrongRain, topM: f64): Rise {
  const input = rain.input;
  const rise = changetype<Rise>(allocate(offsetof<Rise>()));
  const marked = mark();
  const line = Line.empty();
  const riseDbKm = allocateF64s(input.sampleCount);
  for (let i = 0; i < input.sampleCount; i++)
    riseDbKm[i] = rain.fit(i, topM, line) ? line.slope + rain.fadeDbKm[i] : NaN;
  rise.dbKm = rain.meanOf(riseDbKm);
  rise.fadeDbKm = rain.meanOf(rain.fadeDbKm);
  rise.levelDbz = rain.meanOf(rain.levelDbz);
  rise.errorDbKm = Math.hypot(rain.errorOf(riseDbKm), FADE_ERROR * rise.fadeDbKm);
  rise.excessDbKm = rise.dbKm - input.soundRiseDbKm;
  rise.middleGate = isNaN(rise.dbKm) ? 0 : (rain.gatesUnder(BOTTOM_M) + rain.gatesUpTo(topM)) >> 1;
  rise.middleM = isNaN(rise.dbKm) ? NaN : input.heightM[rise.middleGate];
  release(marked);
  return rise;
}
