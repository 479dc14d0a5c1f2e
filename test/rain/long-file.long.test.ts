// `dsd` reads a long file in slices. The library reads it whole, and is the reference.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openPaths } from '../../bindings/disk/instruments.js';
import { dsdTable } from '../../bindings/dsd/index.js';
import { csvRows, raincolumn, scratchFolder } from '../support/cli.js';
import { netcdfBytes, variable } from '../support/netcdf.js';

const START_S = Date.UTC(2020, 0, 13) / 1000;
const iso = (row) => new Date(1000 * (START_S + 60 * row)).toISOString();
const minute = (row) => iso(row).slice(0, 16);
const REMARK = 'x'.repeat(4000);

/** 9 MB, in four slices. Row 0 is line 4. */
function longTable(change, stamp = iso) {
  const rows = Array.from({ length: 2300 }, (_, row) => `${stamp(row)},${row % 97},${row % 13},${REMARK}`);
  change(rows);
  const path = join(scratchFolder(), 'years.csv');
  writeFileSync(path, ['# area_cm2: 50', 'time,count_1_2,count_2_3,remark', 'UTC,,,', ...rows].join('\r\n'));
  return path;
}

async function expectAsWhole(path, rows, first = 0) {
  const { columns } = dsdTable((await openPaths(path)).records);
  const [timeS, rate] = ['time', 'rain_rate_mm_h'].map((name) => columns.find((c) => c.name === name).values);
  expect(rows.map(({ time }) => Date.parse(time) / 1000)).toEqual([
    ...timeS.slice(first, first + rows.length),
  ]);
  const errors = rows.map((row, i) => Math.abs(row.rain_rate_mm_h - rate[first + i]) / (1 + rate[first + i]));
  expect(Math.max(...errors)).toBeLessThan(1e-5);
}

it('gives a long table as if it were read whole, with its repeats, disorder and lines', async () => {
  const path = longTable((rows) => {
    rows[2000] = `${iso(5)},1,1,`;
    [rows[11], rows[1501]] = [rows[10], rows[1500]];
    [rows[100], rows[2200]] = [rows[2200], rows[100]];
    rows[1800] = iso(1800);
    for (const row of [20, 1000, 2100]) rows[row] = ',1,1,';
  });
  const { stdout, stderr } = raincolumn(['dsd', path]);
  expect(stderr).toContain('the record at line 1804 is cut off');
  expect(stderr).toContain('years.csv: some records repeat the times of others');
  expect(csvRows(stdout)).toHaveLength(2293);
  await expectAsWhole(path, csvRows(stdout));

  raincolumn(['dsd', path, '--out', `${path}.json`]);
  const { inputs } = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
  expect(inputs).toHaveLength(1);
  expect(inputs[0].notes.filter((note) => note.startsWith('Records left out'))).toEqual([
    'Records left out for having no time: 3.',
    'Records left out for repeating a time: 2.',
  ]);
});

it('refuses a long table for a bad cell in its last slice, and names the line', () => {
  const { status, stdout, stderr } = raincolumn([
    'dsd',
    longTable((rows) => (rows[2250] = `${iso(2250)},many,1,`)),
  ]);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('line 2254, column "count_1_2": "many"');
});

it.each([
  ['day', '$3/$2/$1 $4'],
  ['month', '$2/$3/$1 $4'],
])('finds in a later slice that the %s comes first, and still reads in slices', (_, layout) => {
  const stamp = (row) => iso(row - 1440).replace(/(....)-(..)-(..)T(.{8}).*/, layout);
  const { stdout, stderr } = raincolumn(['dsd', longTable((rows) => (rows[2299] = rows[0]), stamp)]);
  const rows = csvRows(stdout);
  expect([rows.length, rows[0].time]).toEqual([2299, '2020-01-12T00:00:00Z']);
  expect(stderr).toContain('some records repeat the times of others');
});

it('refuses a long table in which no date tells the day from the month', () => {
  const stamp = (row) => iso(row - 4 * 1440).replace(/(....)-(..)-(..)T(.{8}).*/, '$3/$2/$1 $4');
  const { status, stderr } = raincolumn(['dsd', longTable(() => undefined, stamp)]);
  expect(status).toBe(1);
  expect(stderr).toContain('set --date-order');
});

it('gives a long NetCDF file as if it were read whole, whichever axis time is', async () => {
  const count = 140_000;
  const rows = Array.from({ length: count }, (_, row) => row);
  const path = join(scratchFolder(), 'years.nc');
  const variables = {
    time: variable('int', ['time'], rows, { units: 'minutes since 2020-01-13' }),
    mean_diam_drop_class: variable('float', ['class'], [1, 2], { units: 'mm' }),
    delta_diam: variable('float', ['class'], [1, 1], { units: 'mm' }),
    fall_vel: variable('float', ['class'], [4, 6.5], { units: 'm/s' }),
    num_drop: variable(
      'short',
      ['class', 'time'],
      [97, 13].map((period) => rows.map((row) => row % period)),
    ),
  };
  writeFileSync(path, netcdfBytes({ dimensions: { time: count, class: 2 }, variables }));
  const given = csvRows(raincolumn(['dsd', path, '--from', minute(98_000), '--to', minute(98_600)]).stdout);
  expect(given).toHaveLength(600);
  await expectAsWhole(path, given, 98_000);
});
