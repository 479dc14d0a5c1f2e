// How well a radar's low gates follow the disdrometer at each lag. Changes over a few minutes are compared, and not
// the values, since a calibration, a wet radome and the slow rise and fall of an event match at any lag.
import { meanBetween } from '../layer/profile';
import { allocateF64s, mark, Records, release, Span } from '../memory';
import { Comparison, LagMatch } from '../records';
import { predictionOf } from './prediction';

const SHORTEST_CHANGE_S = 240.0;
const LONGEST_CHANGE_S = 1500.0;
/** The onset of rain would otherwise outweigh all the rest, and each instrument sees it at its own sensitivity. */
const LARGEST_CHANGE_DB = 8.0;

/** For the gates between two heights. */
export function lagMatches(
  input: Comparison,
  bottomM: f64,
  topM: f64,
  firstLagS: f64,
  stepS: f64,
  count: i32,
  matches: Records<LagMatch>, // returned: count
): void {
  const marked = mark();
  const prediction = predictionOf(input);
  const samples = input.sampleCount;
  const lowDbz = allocateF64s(samples);
  for (let i = 0; i < samples; i++)
    lowDbz[i] = meanBetween(
      input.heightM,
      input.reflectivityDbz.from(i * input.gateCount),
      input.gateCount,
      bottomM,
      topM,
    );
  const later = Span.allocate<i32>(samples);
  for (let i = 0, j = 0; i < samples; i++) {
    while (j < samples && input.timeS[j] < input.timeS[i] + SHORTEST_CHANGE_S) j++;
    const isNear = j < samples && input.timeS[j] <= input.timeS[i] + LONGEST_CHANGE_S;
    later[i] = isNear && isFinite(lowDbz[j] - lowDbz[i]) ? j : -1;
  }

  const heightM = (bottomM + topM) / 2;
  for (let lag = 0; lag < count; lag++) {
    const lagS = firstLagS + lag * stepS;
    let pairs: f64 = 0;
    let independent: f64 = 0;
    let seenSquares: f64 = 0;
    let predictedSquares: f64 = 0;
    let products: f64 = 0;
    for (let i = 0; i < samples; i++) {
      const j = later[i];
      if (j < 0) continue;
      const change =
        prediction.dbzAt(input.timeS[j] - lagS, heightM) - prediction.dbzAt(input.timeS[i] - lagS, heightM);
      if (isNaN(change)) continue;
      const predicted = limited(change);
      const seen = limited(lowDbz[j] - lowDbz[i]);
      pairs++;
      independent += 1.0 / (j - i);
      seenSquares += seen * seen;
      predictedSquares += predicted * predicted;
      products += seen * predicted;
    }
    const match = matches[lag];
    match.lagS = lagS;
    match.correlation = products / sqrt(seenSquares * predictedSquares + 1e-9);
    match.independentCount = independent;
    match.spreadDb = pairs > 0 ? sqrt(min(seenSquares, predictedSquares) / pairs) : 0;
  }
  release(marked);
}


@inline
function limited(changeDb: f64): f64 {
  return changeDb > LARGEST_CHANGE_DB
    ? LARGEST_CHANGE_DB
    : changeDb < -LARGEST_CHANGE_DB
      ? -LARGEST_CHANGE_DB
      : changeDb;
}
