import { describe, expect, it } from 'vitest';
import { findLayers, layerSettingsSchema, trackMelting } from '../../bindings/retrieval/layer/index.js';
import { changed, cloudRadar, column, reference } from './columns.js';

const settings = layerSettingsSchema.parse({});
const layersOf = (columns, layer) => findLayers(columns, trackMelting(columns, settings), settings, layer);
const search = (options, layer) => layersOf([column(options)], layer)[0];
const alone = (radar, more) => ({ cloudRadars: [cloudRadar(radar)], reference: undefined, ...more });
const series = (options) => layersOf(options.map((one, minute) => column({ minute, ...one })));
const W = { frequencyGhz: 94, rainMS: 3.8 };

function expectNear(actualM, expectedM, toleranceM) {
  expect(Math.abs(actualM - expectedM)).toBeLessThanOrEqual(toleranceM);
}

describe('the melting layer', () => {
  it.each([1300, 3000, 5200])(
    'is found at %d m in folded velocities, under a sounding 500 m out',
    (baseM) => {
      const layer = search(alone({ baseM }, { freezingM: baseM + 900 }));
      expectNear(layer.meltingBaseM, baseM, 80);
      expectNear(layer.meltingTopM, baseM + 400, 80);
    },
  );

  it('does not depend on the sign of the velocity', () => {
    expect(search(alone({ upward: 1 }))).toEqual(search(alone({ upward: -1 })));
  });

  it('is found in the bright band alone', () => {
    const layer = search({ cloudRadars: [{ ...cloudRadar(), velocityMS: undefined }], freezingM: 3900 });
    expectNear(layer.meltingBaseM, 3000, 100);
    expectNear(layer.meltingTopM, 3400, 100);
  });

  it('may be deep, but not as deep as a convective core', () => {
    const peaked = (halfDepthM) =>
      search({
        cloudRadars: [cloudRadar({ ...W, endM: 2000 })],
        reference: changed(reference({ bandDb: 0, rainDbz: 36 }), (heightM) =>
          Math.max(10 * (1 - ((heightM - 3200) / halfDepthM) ** 2), 0),
        ),
      });
    expect(peaked(480).status).toBeUndefined();
    expect(peaked(1000).status).toBe('convective');
  });

  it('is sought further above the 0 °C level of a lapse rate', () => {
    expect(search(alone({}, { freezingM: 1700 })).status).toBe('no-melting-layer');
    expectNear(
      search(alone({}, { freezingM: 1700, temperatureSource: 'lapse-rate' })).meltingBaseM,
      3000,
      80,
    );
  });

  it('is reported for a column that has no cloud radar', () => {
    const refusal = search({ cloudRadars: [] });
    expect(refusal.status).toBe('no-cloud-radar');
    expectNear(refusal.meltingBaseM, 3000, 100);
  });

  it('ignores one stray sighting, and bridges one missing', () => {
    const [usual, stray, missing] = [alone(), alone({ baseM: 3800 }), alone({ rainMS: 1 })];
    const layers = series([usual, usual, stray, usual, missing, usual]);
    expect(new Set(layers.map((layer) => layer.meltingBaseM)).size).toBe(1);
    expectNear(layers[2].meltingBaseM, 3000, 80);
  });
});

describe('the liquid layer', () => {
  it('keeps further under the melting layer for a wider beam', () => {
    const topM = (resolutionM) => search({ reference: reference({ resolutionM }) }).topM;
    expect(topM(300)).toBeLessThan(3000 - 150);
    expect(topM(300) - topM(900)).toBe(300);
  });

  it.each([0, 400, 700])('starts just above gates that saturate up to %d m', (saturatedM) => {
    const { bottomM } = search(alone({ saturatedM }));
    expect(bottomM).toBeGreaterThanOrEqual(Math.max(saturatedM, 200));
    expect(bottomM).toBeLessThanOrEqual(Math.max(saturatedM + 100, 200));
  });

  it("starts above a profiler's recovery", () => {
    const profiler = {
      ...cloudRadar({ saturatedM: 800, lossDbKm: 0 }),
      frequencyGhz: 0.915,
      calibrated: false,
    };
    expectNear(search({ reference: profiler }).bottomM, 800, 100);
  });

  it('ends under the height where W band fades out', () => {
    const layer = search(alone({ ...W, lossDbKm: 16, endM: 2300 }, { rateMmH: 5 }));
    expect(layer).toMatchObject({ topM: 2100, meltingTopM: 3400 });
  });

  it('goes as high as the radar that reaches furthest', () => {
    expect(search({ cloudRadars: [cloudRadar(), cloudRadar({ ...W, endM: 1500 })] })).toEqual(search());
  });
});

describe('refusals', () => {
  const noBand = (rainDbz) => reference({ bandDb: 0, rainDbz });
  it.each([
    ['dry', 'no rain at the ground', { rateMmH: 0.05 }],
    ['dry', 'next to none aloft', { reference: reference({ rainDbz: 0 }) }],
    ['dry', 'rain that gives out aloft', { reference: changed(reference(), (heightM) => -heightM / 100) }],
    ['dry', 'a trace near the ground alone', { reference: reference({ rainDbz: 0, endM: 400 }) }],
    [
      'convective',
      'a core aloft',
      { reference: changed(reference(), (heightM) => (heightM > 3500 ? 17 : 0)) },
    ],
    ['convective', 'a downpour', { rateMmH: 30 }],
    ['convective', 'an intense echo', { reference: reference({ rainDbz: 45 }) }],
    ['convective', 'a strong echo with no bright band', { reference: noBand(38) }],
    ['convective', 'a burst nearby and no bright band', { reference: noBand(28), groundPeakRainRateMmH: 15 }],
    ['no-melting-layer', 'a frozen ground', { freezingM: -200 }],
    ['no-melting-layer', 'drops that never were snow', alone({ rainMS: 1.3 })],
    ['no-melting-layer', 'graupel', alone({ snowMS: 4, rainMS: 8 })],
    ['no-melting-layer', 'a shallow cloud', alone({ ...W, lossDbKm: 35, endM: 1200 }, { rateMmH: 0.3 })],
    [
      'no-melting-layer',
      'a low echo top',
      { ...alone({ endM: 2000 }), reference: reference({ endM: 2000 }) },
    ],
    ['thin-layer', 'low melting', alone({ baseM: 700 }, { freezingM: 1100 })],
    ['signal-lost', 'a short signal', { cloudRadars: [cloudRadar({ endM: 600 })] }],
    ['signal-lost', 'no signal', { cloudRadars: [cloudRadar({ endM: 0 })] }],
  ])('is %s for %s', (status, _, options) => {
    expect(search(options).status).toBe(status);
  });

  it('spares heavy rain under a bright band, and light rain without one', () => {
    expect(search({ rateMmH: 12, reference: reference({ rainDbz: 38 }) }).status).toBeUndefined();
    expect(search({ reference: noBand(28) }).status).toBeUndefined();
  });

  it('spares rain that is evenly dim, or dim only near the ground', () => {
    const dim = changed(reference({ rainDbz: 10 }), (heightM) => -heightM / 500);
    const blocked = changed(reference(), (heightM) => (heightM < 800 ? -25 : 0));
    expect(search({ reference: dim }).status).toBeUndefined();
    expect(search({ reference: blocked }).status).toBeUndefined();
  });

  it('does not let a band that may be noise vouch for heavy rain', () => {
    const rough = (bandDb) => changed(reference({ bandDb }), (_, gate) => (gate % 2 ? 1 : -1));
    expect(search({ rateMmH: 12, reference: reference({ bandDb: 5 }) }).status).toBeUndefined();
    expect(search({ rateMmH: 12, reference: rough(5) }).status).toBe('convective');
    expect(search({ rateMmH: 12, reference: rough(14) }).status).toBeUndefined();
    expect(search({ rateMmH: 2, reference: rough(5) }).status).toBeUndefined();
  });

  it('takes unsteady rain for showers, unless a bright band shows', () => {
    const rates = [0.5, 1, 6, 8, 1, 0.5];
    expect(series(rates.map((rateMmH) => alone({}, { rateMmH })))[2].status).toBe('convective');
    expect(series(rates.map((rateMmH) => ({ rateMmH })))[2].status).toBeUndefined();
  });

  it('suspects a column that cannot see its melting layer, just before a cell', () => {
    const blind = alone({ ...W, lossDbKm: 12, endM: 2300 });
    const layers = series([blind, { ...blind, minute: 20 }, { minute: 28, rateMmH: 40 }]);
    expect(layers.map((layer) => layer.status)).toEqual([undefined, 'convective', 'convective']);
  });
});

describe('a fixed layer', () => {
  const layer = { bottomM: 300, topM: 2500 };

  it('is kept, with the melting layer that was seen', () => {
    expect(search({}, layer)).toEqual({ ...search(), ...layer });
  });

  it('needs rain only up to its own top', () => {
    const shallow = { reference: changed(reference(), (heightM) => (heightM > 1800 ? -25 : 0)) };
    expect(search(shallow, layer).status).toBe('dry');
    expect(search(shallow, { ...layer, topM: 1700 }).status).toBeUndefined();
  });

  it('falls back on the sounding', () => {
    expect(search(alone({ rainMS: 1 }), layer)).toEqual({ ...layer, meltingBaseM: 2900, meltingTopM: 3400 });
  });

  it.each([
    ['melting-in-layer', {}, { ...layer, topM: 3100 }],
    ['melting-in-layer', alone({ rainMS: 1 }), { ...layer, topM: 3300 }],
    ['convective', { rateMmH: 30 }, layer],
    ['signal-lost', { cloudRadars: [cloudRadar({ endM: 2000 })] }, layer],
  ])('is refused as %s', (status, options, fixed) => {
    expect(search(options, fixed).status).toBe(status);
  });
});
