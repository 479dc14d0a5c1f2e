import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ArgumentError } from '../../bindings/errors.js';
import { bytesSource } from '../../bindings/formats/byte-source.js';
import { readValues } from '../../bindings/formats/cf/values.js';
import { gunzipIfCompressed } from '../../bindings/formats/gzip.js';
import { openClassic } from '../../bindings/formats/netcdf/classic.js';
import { openDataset } from '../../bindings/formats/open-dataset.js';
import { netcdfBytes, netcdfDataset, netcdfSource, typed, variable } from '../support/netcdf.js';
import { seededRandom } from '../support/random.js';
import { contentsOf, counted, counting, randomBox } from './contents.js';

const small = {
  dimensions: { time: 3, gate: 3, letters: 5 },
  unlimited: 'time',
  attributes: { title: 'Météo', limits: typed('short', -1, 2) },
  variables: {
    flag: variable('byte', ['time'], [-128, -1, 127]),
    power: variable('short', ['time', 'gate'], counting(9), { units: 'dB' }),
    name: variable('char', ['gate', 'letters'], ['a', 'bcdef', '']),
    height: variable('double', [], 12.5),
  },
};
const open = (bytes) => openClassic(bytesSource('day.cdf', bytes));

function withWord(bytes, at, value) {
  const changed = bytes.slice();
  new DataView(changed.buffer).setUint32(at, value);
  return changed;
}

describe('classic NetCDF', () => {
  test.each([
    [1, 'NetCDF classic'],
    [2, 'NetCDF 64-bit offset'],
    [5, 'NetCDF CDF-5'],
  ])('version %i gives back what was written', async (version, container) => {
    const file = await openDataset(netcdfSource({ ...small, version }));
    expect(file.container).toBe(container);
    expect(contentsOf(file)).toMatchObject({
      attributes: { title: 'Météo', limits: { type: 'int16', values: [-1, 2] } },
      variables: {
        flag: { type: 'int8', values: Float64Array.of(-128, -1, 127) },
        power: { shape: [3, 3], dimensions: ['time', 'gate'], values: Float64Array.from(counting(9)) },
        name: { values: ['a', 'bcdef', ''] },
        height: { shape: [], values: Float64Array.of(12.5) },
      },
    });
  });

  test.each([
    ['fixed', '', 1],
    ['with short records', 'a', 1],
    ['with records far apart', 'a', 3000],
  ])('any box of a variable is read: %s', (_, unlimited, padding) => {
    const cube = netcdfDataset({
      dimensions: { a: 7, b: 5, c: 19, padding },
      unlimited,
      variables: {
        cube: variable('short', ['a', 'b', 'c'], counting(665)),
        other: variable('short', ['a', 'padding'], 0),
      },
    }).variable('cube');
    const random = seededRandom(1);
    for (let i = 0; i < 200; i++) {
      const { slab, values } = randomBox(cube.shape, random);
      expect([...readValues(cube, slab)]).toEqual(values);
    }
  });

  test('a window and a record variable are read without the rest of the file', () => {
    const source = counted(
      netcdfSource({
        dimensions: { time: 100, gate: 2000 },
        unlimited: 'time',
        variables: {
          time: variable('double', ['time'], counting(100)),
          z: variable('float', ['time', 'gate'], 1),
        },
      }),
    );
    const file = openClassic(source);
    expect([...readValues(file.variable('time'))]).toEqual(counting(100));
    readValues(file.variable('z'), { start: [50], count: [2] });
    expect(source.bytesRead).toBeLessThan(source.sizeBytes / 20);
  });

  test('files that differ in one thing each give their own contents, in whatever order they are read', () => {
    const withPower = (...definition) => ({
      variables: { ...small.variables, power: variable(...definition) },
    });
    const changes = [
      {},
      withPower('short', ['time', 'gate'], counting(9), { units: 'mW' }),
      withPower('short', ['time', 'gate'], counting(9), { units: 'dB', comment: 'long '.repeat(20_000) }),
      withPower('int', ['time', 'gate'], counting(9), { units: 'dB' }),
      withPower('short', ['time', 'letters'], counting(15), { units: 'dB' }),
      { dimensions: { time: 3, gate: 3, letters: 8 } },
      { dimensions: { gate: 3, time: 3, letters: 5 } },
      { attributes: { title: 'a longer one, which moves all that follows' } },
      { version: 2 },
      { version: 5 },
    ];
    const files = changes.map((change) => ({ ...small, ...change }));
    for (const first of files) {
      for (const second of files) {
        for (const [file, { variables, dimensions }] of [first, second].map((one) => [
          netcdfDataset(one),
          one,
        ])) {
          const { power, name } = contentsOf(file).variables;
          expect(power).toMatchObject({
            type: { short: 'int16', int: 'int32' }[variables.power.type],
            dimensions: variables.power.dimensions,
            attributes: variables.power.attributes,
            values: Float64Array.from(variables.power.values),
          });
          expect(name).toMatchObject({ shape: [3, dimensions.letters], values: ['a', 'bcdef', ''] });
        }
      }
    }
  });

  test('a streamed file has as many records as fit', () => {
    expect(open(withWord(netcdfBytes(small), 4, 0xffffffff)).variable('flag').shape).toEqual([3]);
  });

  test('a slice outside the variable is refused', () => {
    expect(() =>
      netcdfDataset(small)
        .variable('power')
        .readBytes({ start: [2], count: [2] }),
    ).toThrow(ArgumentError);
  });

  test('a file cut at any byte of its header or data is called truncated', () => {
    const bytes = netcdfBytes(small);
    const finalPadding = 2;
    for (let length = 4; length < bytes.length - finalPadding; length++)
      expect(() => open(bytes.subarray(0, length))).toThrow(/^day\.cdf: is truncated/);
  });

  test.each([
    [4, /claims 2000000000 records, and the limit is/],
    [12, /claims 2000000000 dimensions/],
    [16, /claims 2000000000 bytes in a name/],
    [24, /claims 2000000000 values along time/],
    [8, /corrupt NetCDF header: a list of dimensions is missing/],
  ])('an absurd number at byte %i is refused by name', (at, message) => {
    expect(() => open(withWord(netcdfBytes(small), at, 2e9))).toThrow(message);
  });

  test('other files are not datasets', async () => {
    for (const text of ['', 'CDF', 'CDF is a word', 'time,rain\n'])
      expect(await openDataset(bytesSource('x', Buffer.from(text)))).toBeUndefined();
  });
});

describe('gzip', () => {
  const plain = Uint8Array.from(counting(300_000), (i) => (i * i) >> 5);
  const gunzip = (bytes) => {
    const source = gunzipIfCompressed(bytesSource('day.gz', bytes));
    return Buffer.from(source.read(0, source.sizeBytes));
  };

  test('gives the contents, also of several members, and leaves other files alone', () => {
    const members = [gzipSync(plain.subarray(0, 200_000)), gzipSync(plain.subarray(200_000))];
    for (const bytes of [gzipSync(plain), Buffer.concat(members), plain])
      expect(gunzip(bytes).equals(plain)).toBe(true);
  });

  test.each([0, 1, 2, 5, 512, 70_000])('passes over %i zeros at the end', (count) => {
    const padded = (...members) =>
      Buffer.concat([...members.map((one) => gzipSync(one)), Buffer.alloc(count)]);
    expect(gunzip(padded(plain)).equals(plain)).toBe(true);
    expect(gunzip(padded('short', '')).toString()).toBe('short');
    const zeroed = Buffer.concat([gzipSync(plain).subarray(0, -6), Buffer.alloc(count)]);
    expect(() => gunzip(zeroed)).toThrow(/truncated or corrupt/);
  });

  test('damage and truncation are named', () => {
    const packed = gzipSync(plain, { level: 0 });
    const damaged = Uint8Array.from(packed, (byte, i) => (i === 1000 ? byte ^ 1 : byte));
    for (const bytes of [damaged, packed.subarray(0, 5000), packed.subarray(0, -3), packed.subarray(0, 3)])
      expect(() => gunzip(bytes)).toThrow(/^day\.gz: is a truncated or corrupt gzip file/);
  });
});
