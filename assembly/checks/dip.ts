// The loss that a notch shows, as a bell in height that deepens with the echoes, and its undoing.
import { allocateF64s, F64s, mark, release } from '../memory';
import { Dip } from '../records';
import { lossGrowth } from './compression';
import { Notch, notchOf } from './notch';
import { StrongRain } from './strong';

/** Every gate is tried, so a notch must be this many errors deep. A shallower one than this does no harm. */
const DEPTH_IN_ERRORS = 4.0;
const LEAST_DEPTH_DB = 0.15;
/** Over a thick cloud, drier air gives a slight recovery from a deep fall. */
const LEAST_UNEXPLAINED_SHARE = 0.55;
/** From a loss that all echoes share to that of a sharp ceiling. */
const GROWTH_STEP_PER_DB = 0.05;
const GROWTHS = 13;
/** The bell is a rough shape, so this share of its loss is in doubt. */
const LOSS_ERROR = 0.5;
/** A ceiling that is 6 dB higher beyond the dip still takes this share there, which the notch does not show. */
const BEYOND_ERROR = 0.25;

export function findDip(rain: StrongRain, dip: Dip): void {
  const marked = mark();
  const notch = notchOf(rain);
  dip.depthDb = 0;
  dip.middleM = dip.spreadM = dip.levelDbz = dip.growthPerDb = NaN;
  if (notch.unexplainedDb > LEAST_DEPTH_DB) {
    const depthsDb = allocateF64s(rain.input.sampleCount);
    for (let i = 0; i < rain.input.sampleCount; i++)
      depthsDb[i] = notch.deficitDb(rain.profile(i), notch.middle);
    const depthDb = rain.meanOf(depthsDb);
    const unexplainedShare = min(notch.unexplainedDb / depthDb, 1);
    if (depthDb > DEPTH_IN_ERRORS * rain.errorOf(depthsDb) && unexplainedShare > LEAST_UNEXPLAINED_SHARE) {
      setBell(notch, dip);
      dip.depthDb *= unexplainedShare;
      setGrowth(rain, depthsDb, dip);
    }
  }
  release(marked);
}

/** With the notch's depth, centre and area, by the trapezoid rule over the gates that it has. */
function setBell(notch: Notch, dip: Dip): void {
  const heightM = notch.heightM;
  let areaDbM: f64 = 0;
  let moment: f64 = 0;
  let lastM = heightM[notch.low];
  let lastDb: f64 = 0;
  for (let gate = notch.low + 1; gate <= notch.high; gate++) {
    const lossDb = max(0, notch.deficitDb(notch.meanDb, gate));
    if (isNaN(lossDb)) continue;
    const halfM = (heightM[gate] - lastM) / 2;
    areaDbM += halfM * (lastDb + lossDb);
    moment += halfM * (lastDb * lastM + lossDb * heightM[gate]);
    dip.depthDb = max(dip.depthDb, lossDb);
    lastM = heightM[gate];
    lastDb = lossDb;
  }
  dip.middleM = moment / areaDbM;
  dip.spreadM = areaDbM / dip.depthDb / sqrt(2 * Math.PI);
}

/** Fits all the samples' depths by least absolute misses, and keeps the strong ones' mean loss as it was seen. */
function setGrowth(rain: StrongRain, depthsDb: F64s, dip: Dip): void {
  const input = rain.input;
  const levelDbz = allocateF64s(input.sampleCount);
  const shares = allocateF64s(input.sampleCount);
  for (let i = 0; i < input.sampleCount; i++)
    levelDbz[i] = levelOf(dip, input.heightM, rain.profile(i), input.gateCount);
  dip.levelDbz = rain.meanOf(levelDbz);
  const bellDb = dip.depthDb;
  const meanDepthDb = rain.meanOf(depthsDb);
  let leastMissesDb = Infinity;
  for (let step = 0; step < GROWTHS; step++) {
    const growthPerDb = step * GROWTH_STEP_PER_DB;
    for (let i = 0; i < input.sampleCount; i++)
      shares[i] = lossGrowth(growthPerDb * (levelDbz[i] - dip.levelDbz));
    const meanShare = rain.meanOf(shares);
    let missesDb: f64 = 0;
    for (let i = 0; i < input.sampleCount; i++) {
      const missDb = abs(depthsDb[i] - (meanDepthDb * shares[i]) / meanShare);
      if (isFinite(missDb)) missesDb += missDb;
    }
    if (missesDb >= leastMissesDb) continue;
    leastMissesDb = missesDb;
    dip.growthPerDb = growthPerDb;
    dip.depthDb = bellDb / meanShare;
  }
}

/** The mean echo in and around the dip. One gate's would put its own noise into its loss. */
function levelOf(dip: Dip, heightM: F64s, dbz: F64s, count: i32): f64 {
  let sum: f64 = 0;
  let used: f64 = 0;
  for (let gate = 0; gate < count; gate++) {
    if (abs(heightM[gate] - dip.middleM) > 2 * dip.spreadM || !isFinite(dbz[gate])) continue;
    sum += dbz[gate];
    used++;
  }
  return sum / used;
}

function depthDbAt(dip: Dip, levelDbz: f64): f64 {
  return dip.depthDb * lossGrowth(dip.growthPerDb * (levelDbz - dip.levelDbz));
}

export function undoDip(dip: Dip, heightM: F64s, dbz: F64s, count: i32, curveErrorDb: F64s): void {
  if (dip.depthDb == 0) return;
  const depthDb = depthDbAt(dip, levelOf(dip, heightM, dbz, count));
  for (let gate = 0; depthDb > 0 && gate < count; gate++) {
    if (!isFinite(dbz[gate])) continue;
    const lossDb = depthDb * Math.exp(-0.5 * ((heightM[gate] - dip.middleM) / dip.spreadM) ** 2);
    curveErrorDb[gate] += LOSS_ERROR * lossDb + BEYOND_ERROR * depthDbAt(dip, dbz[gate]);
    dbz[gate] += lossDb;
  }
}
