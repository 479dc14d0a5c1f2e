// A scanning radar's attenuation on the way to the site, from the differential phase that builds up with it.
// Phases are summed as unit vectors, so that a phase that wraps does no harm.
import { sumUnitVectors } from '../math/circle';
import { allocateF64s, F32s, F64s, mark, release } from '../memory';
import { nearestGate } from './beam';
import { RADIANS_PER_DEG } from './vectors';

/** Weaker or less correlated gates are noise, clutter or melting snow, and their phase is not the path's. */
const MIN_REFLECTIVITY_DBZ: f32 = 10;
const MIN_CORRELATION: f32 = 0.9;
const MIN_GATES: f64 = 5;
/** The length of the mean unit vector under which phases are taken as random. */
const MIN_COHERENCE: f64 = 0.8;
/** A phase further below the system's than this has wrapped. */
const WRAP_DEG: f64 = -90;
/** For each ray: the cosine and sine sums where its echo starts, then the same at the site. */
const SUMS_PER_RAY: i32 = 4;

/**
 * Sums each ray's phase over the first `spanM` of its echo, and over the `spanM` of echo around the site or else
 * last before it. Without a correlation field, pass the reflectivity in its place.
 */
export function rayPhases(
  reflectivityDbz: F32s,
  phaseDeg: F32s,
  correlation: F32s,
  rayCount: i32,
  gateRangeM: F64s,
  gateCount: i32,
  siteRangeM: F64s,
  spanM: f64,
  sums: F64s,
): void {
  const marked = mark();
  const turns = allocateF64s(gateCount + 1);
  const gateM = gateRangeM[1] - gateRangeM[0];
  for (let ray = 0; ray < rayCount; ray++) {
    const z = reflectivityDbz.from(ray * gateCount);
    const phase = phaseDeg.from(ray * gateCount);
    const rho = correlation.from(ray * gateCount);
    const wanted = max(MIN_GATES, min(spanM, siteRangeM[ray] / 2) / gateM);
    const last = nearestGate(gateRangeM, gateCount, siteRangeM[ray] + (wanted * gateM) / 2);
    // The system's phase is pooled over rays, so a short stretch does, and holds less of the path.
    sumPhases(
      z,
      phase,
      rho,
      0,
      last + 1,
      1,
      max(MIN_GATES, wanted / 4),
      turns,
      sums.from(ray * SUMS_PER_RAY),
    );
    sumPhases(z, phase, rho, last, -1, -1, wanted, turns, sums.from(ray * SUMS_PER_RAY + 2));
  }
  release(marked);
}

function sumPhases(
  z: F32s,
  phaseDeg: F32s,
  rho: F32s,
  first: i32,
  end: i32,
  step: i32,
  wanted: f64,
  turns: F64s,
  sum: F64s,
): void {
  let count = 0;
  for (
    let gate = first, most = <i32>min(ceil(wanted), <f64>i32.MAX_VALUE);
    gate != end && count < most;
    gate += step
  ) {
    turns[count] = <f64>phaseDeg[gate] * (1.0 / 360);
    count +=
      i32(z[gate] >= MIN_REFLECTIVITY_DBZ) & i32(rho[gate] >= MIN_CORRELATION) & i32(!isNaN(phaseDeg[gate]));
  }
  sumUnitVectors(turns, count, sum);
  if (count < MIN_GATES || sqrt(sum[0] * sum[0] + sum[1] * sum[1]) < MIN_COHERENCE * count) sum.fill(0, 2);
}

/**
 * Adds `dbPerDeg` times the phase gained to each ray's reflectivity, and writes what was added. The system's phase
 * is common to all rays, and each ray's phase at the site is pooled with those within `poolM` of its height.
 * The rays are in order of height.
 */
export function addPathAttenuation(
  sums: F64s,
  heightM: F64s,
  rayCount: i32,
  poolM: f64,
  dbPerDeg: f64,
  reflectivityDbz: F64s,
  attenuationDb: F64s,
): void {
  const systemDeg = pooledPhaseDeg(sums, heightM, rayCount, 0, Infinity);
  for (let ray = 0, first = 0, end = 0; ray < rayCount; ray++) {
    while (heightM[first] < heightM[ray] - poolM) first++;
    while (end < rayCount && heightM[end] <= heightM[ray] + poolM) end++;
    const near = sums.from(first * SUMS_PER_RAY + 2);
    let gainedDeg = pooledPhaseDeg(near, heightM.from(first), end - first, heightM[ray], poolM) - systemDeg;
    gainedDeg -= 360 * floor((gainedDeg - WRAP_DEG) / 360);
    attenuationDb[ray] = gainedDeg > 0 ? dbPerDeg * gainedDeg : 0;
    reflectivityDbz[ray] += attenuationDb[ray];
  }
}

function pooledPhaseDeg(sums: F64s, heightM: F64s, rayCount: i32, atM: f64, poolM: f64): f64 {
  let cosine: f64 = 0;
  let sine: f64 = 0;
  for (let ray = 0; ray < rayCount; ray++) {
    const weight = 1 - abs(heightM[ray] - atM) / poolM;
    cosine += weight * sums[ray * SUMS_PER_RAY];
    sine += weight * sums[ray * SUMS_PER_RAY + 1];
  }
  return cosine == 0 && sine == 0 ? NaN : Math.atan2(sine, cosine) / RADIANS_PER_DEG;
}
