import { describe, expect, it } from 'vitest';
import { assembleEvents } from '../../bindings/retrieval/assemble.js';
import { retrieve } from '../../bindings/retrieval/retrieve.js';
import { parseSettings } from '../../bindings/retrieval/settings/settings.js';
import { seededRandom } from '../support/random.js';
import {
  bulkDisdrometer,
  RHI_ELEVATIONS,
  rhiAt,
  scanningRadar,
  showers,
  SITE,
  sounding,
  southOfSite,
  station,
  steps,
  sweep,
  T0,
  zenithRadar,
} from './records.js';

const drops = bulkDisdrometer(showers(2));
const ka = zenithRadar({ reflectivityDbz: (height) => 25 - 0.002 * height });
const scansOf = (records, options = {}) =>
  assembleEvents([drops, ...records], parseSettings(options))[0].scans;
const referenceOf = (radar, options) => scansOf([ka, sounding(), radar], options)[0].column.reference;
const minutes = (scans) => scans.map(({ scan }) => (scan.timeS - T0) / 60);

describe('the reference column', () => {
  const sloping = { reflectivityDbz: (height) => 30 - height / 1000 };
  const expectSloping = (profile, antennaM = 0) =>
    profile.heightM.forEach((height, i) =>
      expect(profile.reflectivityDbz[i]).toBeCloseTo(30 - (height - antennaM) / 1000, 1),
    );

  it('puts the rays of an RHI at their 4/3-earth heights above the site', () => {
    const profile = referenceOf(
      scanningRadar([sweep('rhi', [0], RHI_ELEVATIONS, sloping)], { site: southOfSite(20_000, 160) }),
    );
    expect(profile.heightM).toHaveLength(RHI_ELEVATIONS.length);
    // s tan(e) + s² / (2 · 4/3 · R) for a low ray.
    expect(profile.heightM[1]).toBeCloseTo(60 + 174.54 + 23.54, 0);
    expect(profile.resolutionM).toBeCloseTo(349, 0);
    expectSloping(profile, 60);
  });

  it('takes the gates over the site and no others', () => {
    const shaft = { reflectivityDbz: (_, distance) => (Math.abs(distance - 20_000) < 1000 ? 30 : 50) };
    const profile = referenceOf(scanningRadar([sweep('rhi', [0], RHI_ELEVATIONS, shaft)]));
    for (const dbz of profile.reflectivityDbz) expect(dbz).toBeCloseTo(30, 6);
    expect(profile.sampleCount[0]).toBeGreaterThanOrEqual(6);
  });

  it('follows an RHI past the zenith, and one that scans downward', () => {
    const over = referenceOf(scanningRadar([sweep('rhi', [180], steps(0.5, 0.5, 359), sloping)]));
    const down = referenceOf(scanningRadar([sweep('rhi', [0], steps(89.5, -0.5, 179), sloping)]));
    expectSloping(over);
    expect(over.heightM.length).toBeGreaterThan(70);
    over.heightM.forEach((height, i) => expect(height).toBeCloseTo(down.heightM[i], 6));
  });

  it('takes one ray from each sweep of a PPI volume, and reads only that', () => {
    const sweeps = [0.5, 2, 5, 9, 14].map((elevation, i) =>
      sweep('ppi', steps(0.3, 1, 360), [elevation], sloping, T0 + 280 + 20 * i),
    );
    const scans = scansOf([ka, sounding(), scanningRadar(sweeps)]);
    expect(minutes(scans)).toEqual([5.5]);
    expect([...scans[0].column.reference.elevationDeg]).toEqual([0.5, 2, 5, 9, 14]);
    expectSloping(scans[0].column.reference);
    for (const { reads } of sweeps) expect(reads).toEqual([{ first: 0, rays: 1 }]);
  });

  it.each([
    ['upward', [0.5, 2, 5, 9, 14], 60],
    ['downward', [14, 9, 5, 2, 0.5], 60],
    ['down and then up', [5, 2, 0.5, 9, 14], 60],
    ['up and down, with a pause', [0.5, 5, 14, 9, 2], 25],
  ])('joins a volume that has a file for each sweep and goes %s', (_, elevations, stepS) => {
    const files = steps(0, 300, 4).reduce(
      (all, volumeS) => [
        ...all,
        ...elevations.map((elevation, i) =>
          scanningRadar([
            sweep('ppi', steps(0.3, 1, 360), [elevation], sloping, T0 + 320 + volumeS + stepS * (i - 2)),
          ]),
        ),
      ],
      [],
    );
    const scans = scansOf([ka, sounding(), ...files.toReversed(), { ...files[4], path: 'copy' }]);
    expect(minutes(scans).filter((minute) => minute < 25)).toEqual([5.5, 10.5, 15.5, 20.5]);
    for (const { column } of scans.slice(0, 4)) {
      expect([...column.reference.elevationDeg]).toEqual([0.5, 2, 5, 9, 14]);
      expectSloping(column.reference);
    }
  });

  it.each([
    ['a vertical scan', sweep('vertical', steps(0, 10, 36), [90], sloping)],
    ['an RHI from the site itself', sweep('rhi', [70], steps(0, 1, 181), sloping)],
  ])('looks straight up in %s', (_, upward) => {
    const profile = referenceOf(scanningRadar([upward], { site: SITE }));
    expect(profile.pointing).toBe('zenith');
    expectSloping(profile);
  });

  it.each([-35, 178])(
    'adds back the attenuation that the phase shows, from a system phase of %i°',
    (systemDeg) => {
      const random = seededRandom(1);
      const gainedDeg = (distance) => 20 * Math.min(1, Math.max(0, (distance - 5000) / 10_000));
      const fields = {
        reflectivityDbz: (_, distance) => 30 - 0.08 * gainedDeg(distance),
        differentialPhaseDeg: (_, distance) =>
          ((systemDeg + gainedDeg(distance) + 10 * (random() - 0.5) + 540) % 360) - 180,
      };
      const sweeps = [sweep('rhi', [0], RHI_ELEVATIONS, fields)];
      for (const dbz of referenceOf(scanningRadar(sweeps)).reflectivityDbz)
        expect(Math.abs(dbz - 30)).toBeLessThan(0.06);
      expect(
        referenceOf(scanningRadar(sweeps, { attenuationCorrected: true })).reflectivityDbz[9],
      ).toBeCloseTo(28.4, 4);
      expect(
        referenceOf(scanningRadar(sweeps), { reference: { attenuationDbPerDeg: 0 } }).reflectivityDbz[9],
      ).toBeCloseTo(28.4, 4);
    },
  );

  it('makes no correction from a phase that is noise', () => {
    const random = seededRandom(2);
    const fields = { ...sloping, differentialPhaseDeg: () => 360 * random() };
    const { pathAttenuationDb } = referenceOf(scanningRadar([sweep('rhi', [0], RHI_ELEVATIONS, fields)]));
    expect(Math.max(...pathAttenuationDb)).toBe(0);
  });
});

describe('a scan that misses the site', () => {
  it.each([
    ['to one side', { azimuthDeg: 10 }, 20_000 * Math.sin(Math.PI / 18)],
    ['looking away', { azimuthDeg: 180 }, 20_000],
    ['out of range', { site: southOfSite(50_000) }, 50_000 - 39_875],
  ])('%s is refused with the distance', (_, options, missM) => {
    const radar = rhiAt(5, () => 30, options);
    const { rows, warnings } = retrieve([drops, ka, sounding(), radar]);
    expect(rows.map((row) => row.status)).toEqual(['missed-site']);
    expect(Math.abs(rows[0].missDistanceM - missM)).toBeLessThan(5);
    expect(warnings).toEqual([
      `${radar.path}: misses the site by ${(missM / 1000).toFixed(1)} km and is refused`,
    ]);
    expect(radar.sweeps[0].reads).toEqual([]);
  });

  it('gets no row where another RHI of its file is aimed at the site', () => {
    const sweeps = [90, 0, 200].map((azimuth, i) =>
      sweep('rhi', [azimuth], RHI_ELEVATIONS, { reflectivityDbz: () => 30 }, T0 + 260 + 60 * i),
    );
    expect(minutes(scansOf([ka, sounding(), scanningRadar(sweeps)]))).toEqual([5.5]);
  });
});

describe('rows', () => {
  const profiler = (timeS, rest) =>
    zenithRadar(
      { reflectivityDbz: () => 30 },
      { timeS, path: 'profiler', frequencyGhz: 0.915, calibrated: false, ...rest },
    );
  const everyMinute = [...steps(0.5, 1, 60)];

  it('come once a minute with no reference, or with a profiler that samples faster', () => {
    expect(minutes(scansOf([ka, sounding()]))).toEqual(everyMinute);
    expect(minutes(scansOf([ka, sounding(), profiler(steps(T0 + 2, 7, 514))]))).toEqual(everyMinute);
  });

  it('come as a slower profiler or a column product samples', () => {
    const timeS = steps(T0 + 120, 600, 3);
    expect(minutes(scansOf([ka, sounding(), profiler(timeS)]))).toEqual([2, 12, 22]);
    const scans = scansOf([ka, sounding(), profiler(timeS, { kind: 'radar-column', frequencyGhz: 5.6 })]);
    expect(scans.map(({ column }) => column.reference.pointing)).toEqual(['slant', 'slant', 'slant']);
  });

  it("come from the nearest of a column product's stations", () => {
    const stations = [900, 200, 20_000].map((metres) =>
      zenithRadar(
        { reflectivityDbz: () => metres / 1000 },
        {
          kind: 'radar-column',
          path: 'columns',
          frequencyGhz: 5.6,
          timeS: steps(T0 + 120, 600, 2),
          site: southOfSite(metres),
        },
      ),
    );
    const scans = scansOf([ka, sounding(), ...stations]);
    expect(scans.map(({ column }) => column.reference.reflectivityDbz[0].toFixed(3))).toEqual([
      '0.200',
      '0.200',
    ]);
  });

  it('come from the better of two references, and once from a scan given twice', () => {
    const scans = [rhiAt(15, () => 30), rhiAt(15, () => 30, { path: 'copy' }), rhiAt(45, () => 30)];
    expect(minutes(scansOf([ka, sounding(), profiler(steps(T0 + 2, 7, 514)), ...scans]))).toEqual([
      15.5, 45.5,
    ]);
  });
});

describe('cloud radars', () => {
  const scan = rhiAt(5, () => 30);
  const rising = { reflectivityDbz: (_, time) => (time - T0) / 10 };
  const radarsOf = (...radars) => scansOf([sounding(), scan, ...radars])[0].column.cloudRadars;

  it('are read only within 30 s of the scan', () => {
    const radar = zenithRadar(rising, { heightM: steps(100, 100, 200) });
    scansOf([sounding(), scan, radar], { joint: { followStreaks: false } });
    expect(radar.reads).toEqual([{ first: 30, count: 6, gateCount: 150 }]);
  });

  it('are read forward in time, and each minute once, where streaks are followed', () => {
    const radar = zenithRadar(rising);
    const records = [drops, sounding(), scan, rhiAt(15, () => 30), radar];
    assembleEvents(records, parseSettings())[0].method.input.sampleCloudRadar(T0, 20, 3000);
    const minutes = radar.reads.filter(({ count }) => count <= 2).map(({ first }) => first);
    expect(minutes).toEqual([0, ...steps(5, 6, 59)]);
    // A window starts half a minute, or three profiles, before its scan.
    radar.reads
      .slice(1)
      .forEach(({ first }, i) => expect(first).toBeGreaterThanOrEqual(radar.reads[i].first - 3));
  });

  it('give the same mean from files that meet or overlap in the window', () => {
    const part = (first, count, path) =>
      zenithRadar(rising, { timeS: steps(T0 + 5 + 10 * first, 10, count), path });
    const whole = radarsOf(part(0, 360, 'a'));
    expect(radarsOf(part(33, 327, 'b'), part(0, 33, 'a'))).toEqual(whole);
    expect(radarsOf(part(0, 35, 'a'), part(31, 300, 'b'))).toEqual(whole);
  });

  it('give one profile a band, from the mode that starts lower', () => {
    const high = zenithRadar(rising, { path: 'a', heightM: steps(700, 30, 100) });
    const radars = radarsOf(zenithRadar(rising, { path: 'w', frequencyGhz: 94 }), high, ka);
    expect(radars.map((radar) => [radar.frequencyGhz, radar.heightM[0]])).toEqual([
      [34.86, 100],
      [94, 100],
    ]);
  });

  it('can be sampled between scans, inside the event only', () => {
    const [{ method }] = assembleEvents([drops, sounding(), scan, zenithRadar(rising)], parseSettings());
    const samples = method.input.sampleCloudRadar(T0 - 60, 12, 250);
    expect([...samples.heightM]).toEqual([100, 200]);
    expect([...samples.reflectivityDbz.subarray(0, 2)]).toEqual([NaN, NaN]);
    // Profiles are 5 s either side of each minute, and the earlier is taken.
    expect([...samples.reflectivityDbz.subarray(-2)]).toEqual([59.5, 59.5]);
  });
});

describe('the air', () => {
  const scanS = T0 + 330;
  const hours = (count) => scanS + 3600 * count;
  const first = (...sources) => scansOf([ka, rhiAt(5, () => 30), ...sources])[0];
  const at1Km = (...sources) => {
    const { air, temperatureSource } = first(...sources).column;
    return [temperatureSource, Number(air.temperatureC[air.heightM.indexOf(1000)].toFixed(6))];
  };

  it('is linear in time between two sondes', () => {
    expect(
      at1Km(sounding({ timeS: hours(-1), groundC: 30 }), sounding({ timeS: hours(5), groundC: 24 })),
    ).toEqual(['sonde', 23]);
  });

  it("is moved by a sonde's launch altitude", () => {
    expect(at1Km(sounding({ site: { ...SITE, altitudeM: 600 } }))).toEqual(['sonde', 27]);
  });

  it('comes from a fresh sonde before a model, and from a model before an old sonde', () => {
    const model = sounding({ origin: 'model', groundC: 26 });
    expect(at1Km(model, sounding({ timeS: hours(2) }))).toEqual(['sonde', 24]);
    expect(at1Km(model, sounding({ timeS: hours(9) }))).toEqual(['model', 20]);
  });

  it('comes from a sonde that ends early only if there is no other, and is then flagged', () => {
    const short = sounding({ topM: 500, groundC: 28 });
    expect(at1Km(short, sounding({ timeS: hours(6) }))).toEqual(['sonde', 24]);
    expect(at1Km(short)).toEqual(['lapse-rate', 28 - 3 - 3.25]);
  });

  it('bridges the levels at which a sonde lacks a value', () => {
    const sonde = sounding();
    sonde.profiles[0].pressureHpa.fill(NaN, 10, 30);
    sonde.profiles[0].relativeHumidityPercent.fill(NaN).fill(-5, 0, 20);
    const { air } = first(sonde).column;
    expect(air.pressureHpa[10] / (1000 * Math.exp(-1000 / 8500))).toBeCloseTo(1, 2);
    expect(new Set(air.relativeHumidityPercent)).toEqual(new Set([90]));
  });

  it('follows a lapse rate above a weather station', () => {
    expect(at1Km(station({ temperatureC: 20, pressureHpa: 1000 }))).toEqual(['lapse-rate', 13.5]);
  });

  it('is not taken from a station too hot for rain, which is likely in Fahrenheit', () => {
    const { rows, warnings } = retrieve([drops, ka, station({ temperatureC: 50, pressureHpa: 1000 })]);
    expect(new Set(rows.map(({ status }) => status))).toEqual(new Set(['no-temperature']));
    expect(warnings.join()).toMatch(/station: .* Fahrenheit/);
    expect(at1Km(station({ temperatureC: 50 }), sounding())).toEqual(['sonde', 24]);
  });

  it.each([
    ['too old', sounding({ timeS: hours(-19) })],
    ['too far away', sounding({ site: southOfSite(400_000) })],
    ['a station with no readings', station({ temperatureC: NaN })],
  ])('is never assumed where the source is %s', (_, source) => {
    expect(first(source).layer).toEqual({ status: 'no-temperature' });
  });
});
