// Low gates that still read too low once any ceiling's compression is undone. The cause is a loss near the antenna,
// of any shape, or a ceiling too gentle to show. Half of the former is given back, and both are in doubt.
import { allocateF64s, F64s, mark, release } from '../memory';
import { Ceilings, Comparison, Dimming, Dip } from '../records';
import { lossGrowth, undoCompression } from './compression';
import { findDip, undoDip } from './dip';
import { strongSpanDb } from './narrowing';
import { predictionOf } from './prediction';
import { ranksOf } from './ranks';
import { Rise, riseOf } from './rise';
import { StrongRain, TOP_M } from './strong';

/** Low cloud hides a rise, so it is also sought under this height. There it only adds to the doubt. */
const UNDER_CLOUD_M = 650.0;
/** A loss near the antenna is taken to fade over this height, and compression over this many dB. */
const FADING_M = 400.0;
const FADING_DB = 5.0;
/** The share of the compression that would give the whole rise which is carried as an error. */
const COMPRESSION_SHARE = 0.7;
/** In dB for each true one. A receiver that gives less shows a ceiling, and no span rules out one that gives more. */
const LEAST_RESPONSE = 0.45;
const MOST_RESPONSE = 0.9;
/** What a radome and the cloud add to the stronger half's span, where the rain is steady. */
const OTHER_SPAN_DB = 4.0;
/** What a wet radome leaves of that span. */
const SOUND_SPAN_SHARE = 0.75;

/** Any `dip` is found and given back first, as its sides would pass for a rise or hide one. */
export function findDimming(
  input: Comparison,
  ceilings: Ceilings,
  dip: Dip, // returned
  dimming: Dimming, // returned
): void {
  const marked = mark();
  const gates = input.gateCount;
  const restoredDbz = allocateF64s(input.sampleCount * gates);
  const unused = allocateF64s(gates);
  for (let i = 0; i < input.sampleCount * gates; i++) restoredDbz[i] = input.reflectivityDbz[i];
  for (let i = 0; i < input.sampleCount; i++)
    undoCompression(ceilings, restoredDbz.from(i * gates), gates, unused, unused);
  const prediction = predictionOf(input);
  const rain = StrongRain.of(input, restoredDbz, prediction);
  findDip(rain, dip);
  for (let i = 0; i < input.sampleCount; i++) undoDip(dip, input.heightM, rain.profile(i), gates, unused);
  const rise = riseOf(rain, TOP_M);
  const lower = riseOf(rain, UNDER_CLOUD_M);
  dimming.riseDbKm = rise.isClear ? rise.dbKm : 0;
  dimming.excessDbKm = rise.isClear ? rise.excessDbKm : 0;
  const unusual = unusualDbKm(input, rise);
  const fromLower = unusualDbKm(input, lower) * Math.exp((lower.middleM - rise.middleM) / FADING_M);
  dimming.doubtDbKm = (fromLower > unusual ? fromLower : unusual) - dimming.excessDbKm / 2;
  dimming.middleM = rise.middleM;
  dimming.strongDbz = rise.levelDbz;
  dimming.response = 1;
  // A ceiling that shows has its own errors. One that does not cannot compress more than the echoes' span allows.
  if (rise.isClear && ceilings.lossDb[1] == 0) {
    const ranks = ranksOf(input, prediction, rise.middleGate);
    const spanShare =
      strongSpanDb(ranks.seenDbz) /
      Math.hypot(SOUND_SPAN_SHARE * strongSpanDb(ranks.predictedDbz), OTHER_SPAN_DB);
    // A gate with no echoes has no span.
    const bySpan = spanShare < MOST_RESPONSE ? spanShare : MOST_RESPONSE;
    dimming.response = max(max(LEAST_RESPONSE, 1 - rise.dbKm / rise.fadeDbKm), bySpan);
  }
  release(marked);
}

/** What is left of a rise, in quadrature, after its error and half of what sound rain may show. */
function unusualDbKm(input: Comparison, rise: Rise): f64 {
  const usualDbKm = Math.hypot(rise.errorDbKm, input.soundRiseDbKm / 2);
  return rise.dbKm > usualDbKm ? sqrt(rise.dbKm ** 2 - usualDbKm ** 2) : 0;
}

/** Each loss is scaled to give the whole rise. A loss near the antenna is one of shape, of the opposite sign. */
export function undoDimming(
  dimming: Dimming,
  heightM: F64s,
  dbz: F64s,
  count: i32,
  curveErrorDb: F64s,
  shapeErrorDb: F64s,
): void {
  for (let gate = 0; dimming.doubtDbKm > 0 && gate < count; gate++) {
    if (!isFinite(dbz[gate])) continue;
    const nearKm = (FADING_M / 1000) * Math.exp((dimming.middleM - heightM[gate]) / FADING_M);
    const over = (dbz[gate] - dimming.strongDbz) / FADING_DB;
    const compressedDb = (1 / dimming.response - 1) * FADING_DB * lossGrowth(over);
    dbz[gate] += (dimming.excessDbKm * nearKm) / 2;
    curveErrorDb[gate] += COMPRESSION_SHARE * compressedDb;
    shapeErrorDb[gate] -= dimming.doubtDbKm * nearKm;
  }
}
