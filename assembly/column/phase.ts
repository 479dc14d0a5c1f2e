// A scanning radar's attenuation on the way to the site, from the differential phase that builds up with it.
// Phases are summed as unit vectors, so that a phase that wraps does no harm. The circle is the radar's own
// period, which is 360° for most, but 180° for those that alternate polarisations or keep the phase in 8 bits.
import { sumUnitVectors } from '../math/circle';
import { allocateF64s, F32s, F64s, mark, release } from '../memory';
import { nearestGate } from './beam';

/** Weaker or less correlated gates are noise, clutter or melting snow, and their phase is not the path's. */
const MIN_REFLECTIVITY_DBZ: f32 = 10;
const MIN_CORRELATION: f32 = 0.9;
const MIN_GATES: f64 = 5;
/** The length of the mean unit vector under which phases are taken as random. */
const MIN_COHERENCE: f64 = 0.8;
/** From one gate to the next, a larger change is noise or a fold. */
const MAX_STEP_DEG: f64 = 30;
/** For each ray: the cosine and sine sums where its echo starts, the same at the site, and its rise in degrees. */
export const SUMS_PER_RAY: i32 = 5;
const AT_SITE: i32 = 2;
const RISE: i32 = 4;


@unmanaged
export class PhaseExtremes {
  lowestDeg: f64;
  highestDeg: f64;
  /** The largest change between neighbours along a ray. */
  jumpDeg: f64;
}

export function surveyPhases(
  phaseDeg: F32s,
  rayCount: i32, // = phaseDeg.length / gateCount
  gateCount: i32,
  extremes: PhaseExtremes, // returned
): void {
  let lowestDeg: f32 = Infinity;
  let highestDeg: f32 = -Infinity;
  let jumpDeg: f32 = 0;
  for (let ray = 0; ray < rayCount; ray++) {
    const own = phaseDeg.from(ray * gateCount);
    let lastDeg: f32 = NaN;
    for (let gate = 0; gate < gateCount; gate++) {
      const deg = own[gate];
      if (isNaN(deg)) continue;
      if (deg < lowestDeg) lowestDeg = deg;
      if (deg > highestDeg) highestDeg = deg;
      if (abs(deg - lastDeg) > jumpDeg) jumpDeg = abs(deg - lastDeg);
      lastDeg = deg;
    }
  }
  extremes.lowestDeg = lowestDeg;
  extremes.highestDeg = highestDeg;
  extremes.jumpDeg = jumpDeg;
}

/**
 * Sums each ray's phase over the first `phaseSpanM` of its echo, and over as much echo around the site or else
 * last before it. Without a correlation field, pass the reflectivity in its place.
 */
export function rayPhases(
  reflectivityDbz: F32s, // address
  phaseDeg: F32s,
  correlation: F32s, // address
  rayCount: i32, // = siteRangeM.length
  gateRangeM: F64s,
  gateCount: i32, // = gateRangeM.length
  siteRangeM: F64s,
  phaseSpanM: f64,
  periodDeg: f64,
  sums: F64s, // changed
): void {
  const marked = mark();
  const turns = allocateF64s(gateCount + 1);
  const gateM = gateRangeM[1] - gateRangeM[0];
  for (let ray = 0; ray < rayCount; ray++) {
    const z = reflectivityDbz.from(ray * gateCount);
    const phase = phaseDeg.from(ray * gateCount);
    const rho = correlation.from(ray * gateCount);
    const wanted = max(MIN_GATES, min(phaseSpanM, siteRangeM[ray] / 2) / gateM);
    const last = nearestGate(gateRangeM, gateCount, siteRangeM[ray] + (wanted * gateM) / 2);
    // The system's phase is pooled over rays, so a short stretch does, and holds less of the path.
    const own = sums.from(ray * SUMS_PER_RAY);
    sumPhases(z, phase, rho, 0, last + 1, 1, max(MIN_GATES, wanted / 4), periodDeg, turns, own);
    sumPhases(z, phase, rho, last, -1, -1, wanted, periodDeg, turns, own.from(AT_SITE));
    own[RISE] = riseDeg(z, phase, rho, nearestGate(gateRangeM, gateCount, siteRangeM[ray]), periodDeg);
  }
  release(marked);
}


@inline
function isRain(z: F32s, phaseDeg: F32s, rho: F32s, gate: i32): i32 {
  return (
    i32(z[gate] >= MIN_REFLECTIVITY_DBZ) & i32(rho[gate] >= MIN_CORRELATION) & i32(!isNaN(phaseDeg[gate]))
  );
}

/** The phase gained up to a gate, step by step. It is noisy, but tells how often the phase has folded. */
function riseDeg(z: F32s, phaseDeg: F32s, rho: F32s, last: i32, periodDeg: f64): f64 {
  let rise: f64 = 0;
  let lastDeg: f64 = NaN;
  for (let gate = 0; gate <= last; gate++) {
    if (!isRain(z, phaseDeg, rho, gate)) continue;
    let stepDeg = phaseDeg[gate] - lastDeg;
    if (abs(stepDeg) > MAX_STEP_DEG) stepDeg = nearestTo(0, stepDeg, periodDeg);
    if (abs(stepDeg) <= MAX_STEP_DEG) rise += stepDeg;
    lastDeg = phaseDeg[gate];
  }
  return rise;
}

/** `deg` plus the whole periods that bring it nearest to `targetDeg`. */
function nearestTo(targetDeg: f64, deg: f64, periodDeg: f64): f64 {
  return deg + periodDeg * nearest((targetDeg - deg) / periodDeg);
}

function sumPhases(
  z: F32s,
  phaseDeg: F32s,
  rho: F32s,
  first: i32,
  end: i32,
  step: i32,
  wanted: f64,
  periodDeg: f64,
  turns: F64s,
  sum: F64s,
): void {
  let count = 0;
  for (
    let gate = first, most = <i32>min(ceil(wanted), <f64>i32.MAX_VALUE);
    gate != end && count < most;
    gate += step
  ) {
    turns[count] = <f64>phaseDeg[gate] / periodDeg;
    count += isRain(z, phaseDeg, rho, gate);
  }
  sumUnitVectors(turns, count, sum);
  if (count < MIN_GATES || sqrt(sum[0] * sum[0] + sum[1] * sum[1]) < MIN_COHERENCE * count) sum.fill(0, 2);
}

/**
 * Adds `dbPerDeg` times the phase gained to each ray's reflectivity, and writes what was added. The system's phase
 * is common to all rays, and each ray's phase at the site is pooled with those within `poolM` of its height.
 * Rain only ever adds to the phase, so where it falls on the whole, the radar counts it the other way.
 * The rays are in order of height.
 * @returns mostHavePhase, of those with an echo
 */
export function addPathAttenuation(
  sums: F64s,
  heightM: F64s,
  rayCount: i32, // = heightM.length
  poolM: f64,
  periodDeg: f64,
  dbPerDeg: f64,
  reflectivityDbz: F64s, // returned
  pathAttenuationDb: F64s, // returned: rayCount
): bool {
  const systemDeg = periodDeg * pooledTurn(sums, heightM, rayCount, 0, Infinity);
  let totalDeg: f64 = 0;
  let majority = 0;
  for (let ray = 0, first = 0, end = 0; ray < rayCount; ray++) {
    while (heightM[first] < heightM[ray] - poolM) first++;
    while (end < rayCount && heightM[end] <= heightM[ray] + poolM) end++;
    const near = sums.from(first * SUMS_PER_RAY);
    const siteDeg =
      periodDeg * pooledTurn(near.from(AT_SITE), heightM.from(first), end - first, heightM[ray], poolM);
    const gainedDeg = nearestTo(meanRiseDeg(near, end - first), siteDeg - systemDeg, periodDeg);
    pathAttenuationDb[ray] = dbPerDeg * gainedDeg;
    if (!isNaN(gainedDeg)) totalDeg += gainedDeg;
    if (reflectivityDbz[ray] >= MIN_REFLECTIVITY_DBZ) majority += isNaN(gainedDeg) ? -1 : 1;
  }
  for (let ray = 0; ray < rayCount; ray++) {
    const db = totalDeg < 0 ? -pathAttenuationDb[ray] : pathAttenuationDb[ray];
    pathAttenuationDb[ray] = db > 0 ? db : 0;
    reflectivityDbz[ray] += pathAttenuationDb[ray];
  }
  return majority >= 0;
}

/** Of the rays that have a phase at the site. */
function meanRiseDeg(sums: F64s, rayCount: i32): f64 {
  let totalDeg: f64 = 0;
  let count = 0;
  for (let ray = 0; ray < rayCount; ray++) {
    const own = sums.from(ray * SUMS_PER_RAY);
    if (own[AT_SITE] == 0 && own[AT_SITE + 1] == 0) continue;
    totalDeg += own[RISE];
    count++;
  }
  return totalDeg / count;
}

/** As a part of the period. */
function pooledTurn(sums: F64s, heightM: F64s, rayCount: i32, atM: f64, poolM: f64): f64 {
  let cosine: f64 = 0;
  let sine: f64 = 0;
  for (let ray = 0; ray < rayCount; ray++) {
    const weight = 1 - abs(heightM[ray] - atM) / poolM;
    cosine += weight * sums[ray * SUMS_PER_RAY];
    sine += weight * sums[ray * SUMS_PER_RAY + 1];
  }
  return cosine == 0 && sine == 0 ? NaN : Math.atan2(sine, cosine) / (2 * Math.PI);
}
