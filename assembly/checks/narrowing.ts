// A gentle ceiling piles nothing up, but narrows the stronger half of the echoes: in all the low gates, or in a band.
import { F64s, zeroF64s } from '../memory';
import { Comparison } from '../records';
import { Prediction } from './prediction';
import { ranksOf } from './ranks';

const FEWEST_SAMPLES = 18;
/** A sound radar's strong echoes span this share of the predicted ones or more, even under a wet radome. */
const LEAST_SOUND_SHARE = 0.72;
/** The logarithm of that share scatters by one over the root of the samples; this is three such errors. */
const CHANCE_NARROWING = 3.0;
/** More is asked of a part of those gates, since many parts are tried. */
const LEAST_BAND_M = 120.0;
const BAND_NARROWER = 0.85;
/** The strongest few are left to the piles, and the weaker half is not compressed. */
const FIRST_STRONG_RANK = 1;
const LAST_STRONG_RANK = 6;
/** Of the sum of their three spans. Less may be the disdrometer's noise. */
const LEAST_STRONG_SPAN_DB = 3.0;

/** Sets `found` to `strongest` at such gates, from `first` up to `end`. */
export function findNarrowed(
  input: Comparison,
  prediction: Prediction,
  first: i32,
  end: i32,
  strongest: F64s,
  found: F64s,
): void {
  const seenDb = zeroF64s(end);
  const soundDb = zeroF64s(end);
  for (let gate = first; gate < end; gate++) {
    const ranks = ranksOf(input, prediction, gate);
    if (ranks.sampleCount < FEWEST_SAMPLES) continue;
    const share = LEAST_SOUND_SHARE * Math.exp(-CHANCE_NARROWING / sqrt(<f64>ranks.sampleCount));
    const predictedDb = strongSpanDb(ranks.predictedDbz);
    const spanDb = strongSpanDb(ranks.seenDbz);
    // Steady rain shows nothing, and an echo that never changes is not gently compressed.
    if (predictedDb < LEAST_STRONG_SPAN_DB || spanDb == 0) continue;
    seenDb[gate] = spanDb;
    soundDb[gate] = share * predictedDb;
  }
  for (let low = first; low < end; low++) {
    let seen: f64 = 0;
    let sound: f64 = 0;
    for (let high = low; high < end; high++) {
      seen += seenDb[high];
      sound += soundDb[high];
      const isAll = low == first && high == end - 1;
      if (!isAll && input.heightM[high] - input.heightM[low] < LEAST_BAND_M) continue;
      if (seen >= (isAll ? 1 : BAND_NARROWER) * sound) continue;
      for (let gate = low; gate <= high; gate++) if (soundDb[gate] > 0) found[gate] = strongest[gate];
    }
  }
}

export function strongSpanDb(rankedDbz: F64s): f64 {
  let spanDb: f64 = 0;
  for (let high = FIRST_STRONG_RANK, low = LAST_STRONG_RANK; high < low; high++, low--)
    spanDb += rankedDbz[high] - rankedDbz[low];
  return spanDb;
}
