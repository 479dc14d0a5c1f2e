// The column over the site from a scanning radar's slant rays: one value for each ray that passes over it.
import {
  correctPathAttenuation,
  crossSite,
  phasePeriodDeg,
  sampleRays,
  SUMS_PER_RAY,
  type Crossings,
  type RayAveraging,
  type RayBlock,
  type RaySamples,
} from '../../core/column/beam.js';
import { interpolateProfile } from '../../core/column/profile.js';
import type { ScanningRadarRecord, Site, Sweep } from '../../instruments/records.js';
import type { RadarProfile } from './column.js';
import type { RetrievalSettings } from '../settings/settings.js';
import { bearingDeg, distanceM, EARTH_RADIUS_M } from '../roles/site.js';
import { firstWhere } from '../time.js';
import { radarHeader } from './zenith.js';

/** Two-way dB for each degree of differential phase in rain, at S, C and X band (Bringi and Chandrasekar 2001, recalled). */
const PHASE_ATTENUATION = { frequencyGhz: [2.8, 5.5, 9.3], dbPerDeg: [0.02, 0.08, 0.28] };
/** Below this, at S band, rain takes too little from a beam to matter. */
const LOWEST_ATTENUATED_GHZ = 4;
/** The stretch of each ray whose phase is averaged. */
const PHASE_SPAN_M = 6000;
/** Rays within this many beam depths share their phase. */
const PHASE_POOL_BEAMS = 2;
/** The phase takes a few gates however long they are. */
const SPARE_GATES = 3;
const USUAL_BEAM_WIDTH_DEG = 1;
/** Rays closer than this part of the beam's depth are one sample, as when the antenna turns round. */
const DISTINCT_BEAMS = 0.05;

/** The rays of a sweep that pass over the site. */
export interface SweepPass {
  readonly sweep: Sweep;
  readonly crossings: Crossings;
  /** Ascending. Empty if the sweep misses the site. */
  readonly rays: readonly number[];
  /** Of the ray that comes nearest. */
  readonly missM: number;
}

/** The rays of a pass that cross the column, read as one block that starts with the first. */
interface ReadPass {
  readonly crossings: Crossings;
  readonly rays: readonly number[];
  readonly block: RayBlock;
  readonly gateRangeM: Float64Array;
}

interface Ray {
  readonly heightM: number;
  readonly elevationDeg: number;
  readonly samples: RaySamples;
  readonly index: number;
}

/** Uses the sweep's angles only, and reads no field. */
export function passOver(
  radar: ScanningRadarRecord,
  sweep: Sweep,
  site: Site,
  settings: RetrievalSettings,
): SweepPass {
  const crossings = crossSite(sweep.azimuthDeg, sweep.elevationDeg, sweep.rangeM[sweep.rangeM.length - 1], {
    bearingDeg: bearingDeg(radar.site, site),
    distanceM: distanceM(radar.site, site),
    effectiveRadiusM: settings.reference.earthRadiusFactor * EARTH_RADIUS_M,
  });
  let missM = Infinity;
  const near: number[] = [];
  for (let ray = 0; ray < crossings.missM.length; ray++) {
    if (crossings.missM[ray] < missM) missM = crossings.missM[ray];
    if (crossings.missM[ray] <= settings.reference.maxMissM) near.push(ray);
  }
  const rays = sweep.mode === 'rhi' ? near : near.filter((ray) => crossings.missM[ray] === missM).slice(0, 1);
  return { sweep, crossings, rays, missM };
}

export function slantProfile(
  radar: ScanningRadarRecord,
  passes: readonly SweepPass[],
  site: Site,
  settings: RetrievalSettings,
  warn: (message: string) => void,
): RadarProfile | undefined {
  const antennaM = radar.site.altitudeM - site.altitudeM;
  if (Number.isNaN(antennaM))
    warn('the altitude of the scanning radar or of the site is unknown, so they are taken as level');
  const beamWidthRad = ((radar.beamWidthDeg || USUAL_BEAM_WIDTH_DEG) * Math.PI) / 180;
  const beamDepthM = Math.max(1, distanceM(radar.site, site) * beamWidthRad);
  const averaging = { radiusM: settings.reference.radiusM, beamDepthM, phaseSpanM: PHASE_SPAN_M };

  const heights = { antennaM: antennaM || 0, topM: settings.profiles.topM + beamDepthM };
  const read = passes.flatMap((pass) => readPass(pass, heights, averaging) ?? []);
  const periodDeg = phasePeriodDeg(read);
  const sampled: Ray[] = [];
  for (const pass of read) sampled.push(...raysOf(pass, heights.antennaM, averaging, periodDeg));
  const rays = distinctRays(sampled, DISTINCT_BEAMS * beamDepthM);
  if (rays.length < 2) return undefined;

  const [heightM, elevationDeg, reflectivityDbz, sampleCount] = [0, 1, 2, 3].map(
    () => new Float64Array(rays.length),
  );
  const phaseSums = new Float64Array(rays.length * SUMS_PER_RAY);
  for (let i = 0; i < rays.length; i++) {
    const ray = rays[i];
    const { samples, index } = ray;
    heightM[i] = ray.heightM;
    elevationDeg[i] = ray.elevationDeg;
    reflectivityDbz[i] = samples.reflectivityDbz[index];
    sampleCount[i] = samples.sampleCount[index];
    for (let k = 0; k < SUMS_PER_RAY; k++)
      phaseSums[i * SUMS_PER_RAY + k] = samples.phaseSums[index * SUMS_PER_RAY + k];
  }
  const poolM = PHASE_POOL_BEAMS * beamDepthM;
  const rate = dbPerDeg(radar, settings);
  const { hasPhase, ...corrected } = correctPathAttenuation(
    { reflectivityDbz, sampleCount, phaseSums },
    heightM,
    poolM,
    periodDeg,
    rate,
  );
  const isAttenuated = radar.frequencyGhz >= LOWEST_ATTENUATED_GHZ && !radar.attenuationCorrected;
  return {
    pointing: 'slant',
    heightM,
    nyquistVelocityMS: NaN,
    resolutionM: beamDepthM,
    sampleCount,
    elevationDeg,
    ...radarHeader(radar),
    ...corrected,
    uncorrected: isAttenuated && !(hasPhase && rate > 0),
  };
}

/** Reads only the rays that cross the column, and of those only the gates up to just past the site. */
function readPass(
  { sweep, crossings, rays }: SweepPass,
  { antennaM, topM }: { antennaM: number; topM: number },
  averaging: RayAveraging,
): ReadPass | undefined {
  const lastRangeM = sweep.rangeM[sweep.rangeM.length - 1];
  const wanted: number[] = [];
  let furthestM = 0;
  for (const ray of rays) {
    const heightM = crossings.heightM[ray] + antennaM;
    if (!(heightM > 0 && heightM <= topM && crossings.rangeM[ray] < lastRangeM - 1)) continue;
    wanted.push(ray);
    furthestM = Math.max(furthestM, crossings.rangeM[ray]);
  }
  if (wanted.length === 0 || sweep.rangeM.length < 2) return undefined;

  const [first, end] = [wanted[0], wanted[wanted.length - 1] + 1];
  const reachM = furthestM + Math.max(averaging.phaseSpanM / 2, averaging.radiusM + averaging.beamDepthM);
  const gateCount = Math.min(
    sweep.rangeM.length,
    firstWhere(sweep.rangeM, (rangeM) => rangeM > reachM) + SPARE_GATES,
  );
  const block = sweep.read(first, end - first, gateCount);
  return {
    crossings,
    rays: wanted,
    block,
    gateRangeM: sweep.rangeM.subarray(0, block.reflectivityDbz.length / (end - first)),
  };
}

function raysOf(
  { crossings, rays, block, gateRangeM }: ReadPass,
  antennaM: number,
  averaging: RayAveraging,
  periodDeg: number,
): Ray[] {
  const [first, end] = [rays[0], rays[rays.length - 1] + 1];
  const [rangeM, elevationDeg] = [
    crossings.rangeM.subarray(first, end),
    crossings.elevationDeg.subarray(first, end),
  ];
  const samples = sampleRays(block, gateRangeM, rangeM, elevationDeg, averaging, periodDeg);
  const read: Ray[] = [];
  for (const ray of rays) {
    const heightM = crossings.heightM[ray] + antennaM;
    read.push({ heightM, elevationDeg: crossings.elevationDeg[ray], samples, index: ray - first });
  }
  return read;
}

/** In order of height. Of rays closer than `apartM`, the one with the most echo stays. */
function distinctRays(rays: Ray[], apartM: number): Ray[] {
  const distinct: Ray[] = [];
  for (const ray of rays.sort(byHeight)) {
    const last = distinct.at(-1);
    if (!last || ray.heightM - last.heightM >= apartM) distinct.push(ray);
    else if (echoOf(ray) > echoOf(last)) distinct[distinct.length - 1] = ray;
  }
  return distinct;
}

function byHeight(a: Ray, b: Ray): number {
  return a.heightM - b.heightM;
}

function echoOf({ samples, index }: Ray): number {
  return samples.sampleCount[index];
}

function dbPerDeg(radar: ScanningRadarRecord, { reference }: RetrievalSettings): number {
  if (radar.attenuationCorrected) return 0;
  if (reference.attenuationDbPerDeg !== 'auto') return reference.attenuationDbPerDeg;
  return interpolateProfile(
    PHASE_ATTENUATION.frequencyGhz,
    PHASE_ATTENUATION.dbPerDeg,
    [radar.frequencyGhz],
    Infinity,
  )[0];
}
