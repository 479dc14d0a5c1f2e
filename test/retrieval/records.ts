// Records made from closed forms, with no noise.
export const T0 = Date.parse('2020-06-01T23:00:00Z') / 1000;
export const SITE = { latitudeDeg: 0, longitudeDeg: 10, altitudeM: 100 };
const METRES_PER_DEG = (6_371_000 * Math.PI) / 180;
const RAD = Math.PI / 180;

export const steps = (first, step, count) => Float64Array.from({ length: count }, (_, i) => first + i * step);
export const southOfSite = (metres, altitudeM = 100) => ({
  ...SITE,
  latitudeDeg: -metres / METRES_PER_DEG,
  altitudeM,
});

const header = (path, timeS) => ({
  path,
  format: 'test',
  site: SITE,
  startS: timeS[0],
  endS: timeS.at(-1),
  fields: [],
  simulated: true,
  notes: [],
});

/** Bulk quantities that follow Z = 300 R^1.4 and RWC = 0.06 R^0.9 exactly, a record a minute. */
export function bulkDisdrometer(rates, { startS = T0, path = 'drops', ...rest } = {}) {
  const timeS = steps(startS, 60, rates.length);
  const rainRateMmH = Float64Array.from(rates);
  return {
    ...header(path, timeS),
    kind: 'disdrometer',
    sensor: 'laser',
    timeS,
    intervalStartS: timeS,
    intervalS: timeS.map(() => 60),
    bulk: {
      rainRateMmH,
      waterGM3: rainRateMmH.map((rate) => 0.06 * rate ** 0.9),
      rayleighReflectivityDbz: rainRateMmH.map((rate) => 10 * Math.log10(300 * rate ** 1.4)),
    },
    ...rest,
  };
}

/** An hour of rain that swells and fades, and is `rate` at minutes 5, 15, 25 and so on. */
export const showers = (rate, minutes = 60) =>
  Array.from({ length: minutes }, (_, i) => rate * 2 ** Math.sin(((i - 5) * Math.PI) / 5));

/** `fields` gives each field as a function of height and time. `reads` collects the slices that are read. */
export function zenithRadar(fields, options = {}) {
  const { timeS = steps(T0 + 5, 10, 360), heightM = steps(100, 100, 120), path = 'ka', ...rest } = options;
  const reads = [];
  const read = (first, count, gateCount = heightM.length) => {
    reads.push({ first, count, gateCount });
    const fill = (valueAt) =>
      Float32Array.from({ length: count * gateCount }, (_, i) =>
        valueAt(heightM[i % gateCount], timeS[first + Math.floor(i / gateCount)]),
      );
    return Object.fromEntries(Object.entries(fields).map(([name, valueAt]) => [name, fill(valueAt)]));
  };
  const radar = { frequencyGhz: 34.86, dielectricFactor: NaN, calibrated: true, nyquistVelocityMS: NaN };
  return { ...header(path, timeS), kind: 'zenith-radar', ...radar, timeS, heightM, read, reads, ...rest };
}

/**
 * A sweep through fields given by height above the antenna, distance along the ground and slant range. The
 * geometry is Doviak and Zrnić's, which goes from range to height: the product goes from distance to range.
 */
export function sweep(mode, azimuthDeg, elevationDeg, fields, startS = T0 + 320) {
  const count = Math.max(azimuthDeg.length, elevationDeg.length);
  const spread = (angles) => Float64Array.from({ length: count }, (_, i) => angles[i % angles.length]);
  const elevations = spread(elevationDeg);
  const rangeM = steps(125, 250, 160);
  const earthM = (4 / 3) * 6_371_000;
  const reads = [];
  const read = (first, rays, gates = rangeM.length) => {
    reads.push({ first, rays });
    const fill = (valueAt) =>
      Float32Array.from({ length: rays * gates }, (_, i) => {
        const [r, e] = [rangeM[i % gates], elevations[first + Math.floor(i / gates)] * RAD];
        const h = Math.sqrt(r * r + earthM * earthM + 2 * r * earthM * Math.sin(e)) - earthM;
        return valueAt(h, earthM * Math.asin(Math.abs(r * Math.cos(e)) / (earthM + h)), r);
      });
    return Object.fromEntries(Object.entries(fields).map(([name, valueAt]) => [name, fill(valueAt)]));
  };
  const timeS = steps(startS, 20 / (count - 1), count);
  return { mode, timeS, azimuthDeg: spread(azimuthDeg), elevationDeg: elevations, rangeM, read, reads };
}

/** Twenty kilometres south of the site. */
export function scanningRadar(sweeps, { path = `scan-${sweeps[0].timeS[0]}`, ...rest } = {}) {
  return {
    ...header(path, [sweeps[0].timeS[0], sweeps.at(-1).timeS.at(-1)]),
    kind: 'scanning-radar',
    site: southOfSite(20_000),
    frequencyGhz: 5.5,
    dielectricFactor: NaN,
    calibrated: true,
    beamWidthDeg: 1,
    attenuationCorrected: false,
    sweeps,
    ...rest,
  };
}

export const RHI_ELEVATIONS = steps(0.25, 0.25, 130);

/** An RHI over the site, centred on the half-minute after `minute`. */
export const rhiAt = (minute, reflectivityDbz, options = {}) =>
  scanningRadar(
    [sweep('rhi', [options.azimuthDeg ?? 0], RHI_ELEVATIONS, { reflectivityDbz }, T0 + 60 * minute + 20)],
    options,
  );

export const pressureAt = (heightM) => 1000 * Math.exp(-heightM / 8500);

/** Cools by 6 K/km. */
export function sounding({ timeS = T0, groundC = 30, topM = 12_000, origin = 'sonde', ...rest } = {}) {
  const heightM = steps(0, 50, topM / 50 + 1);
  const profile = {
    timeS,
    heightM,
    temperatureC: heightM.map((height) => groundC - 0.006 * height),
    pressureHpa: heightM.map(pressureAt),
    relativeHumidityPercent: heightM.map(() => 70),
  };
  return { ...header(`${origin}-${timeS}`, [timeS]), kind: 'sounding', origin, profiles: [profile], ...rest };
}

/** Reports each minute for an hour; `values` gives each quantity's constant value. */
export function station(values, rest = {}) {
  const timeS = steps(T0 + 60, 60, 60);
  const series = Object.entries(values).map(([name, value]) => [name, timeS.map(() => value)]);
  return { ...header('station', timeS), kind: 'surface', timeS, ...Object.fromEntries(series), ...rest };
}

/** Stratiform reflectivity: `rain` under a bright band from 4500 to 5000 m, and snow that fades above it. */
export const stratiform = (rain) => (heightM) => {
  if (heightM < 4500) return rain(heightM);
  if (heightM < 5000)
    return rain(4500) + 8 * Math.sin((Math.PI * (heightM - 4500)) / 500) - (heightM - 4500) / 125;
  return heightM < 10_000 ? rain(4500) - 4 - (heightM - 5000) / 250 : NaN;
};
