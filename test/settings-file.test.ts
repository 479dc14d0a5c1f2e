import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readSettingsFile } from '../bindings/cli/settings-file.js';
import { raincolumn, scratchFolder } from './support/cli.js';

function read(settings) {
  const path = join(scratchFolder(), 'settings.json');
  writeFileSync(path, JSON.stringify(settings));
  return readSettingsFile(path);
}

it('reads keys and words in any letter case, and numbers in quotes', async () => {
  expect(await read({ Drops: { SHAPE: ' Thurai ' }, layer: { bottomm: '300.5', topM: 4000 } })).toMatchObject(
    {
      drops: { shape: 'thurai' },
      layer: { bottomM: 300.5, topM: 4000 },
    },
  );
});

// Users keep such files, so this one is never made again.
it('reads every setting of a file in format version 1', async () => {
  const stored = JSON.parse(readFileSync(new URL('stored/settings-1.json', import.meta.url), 'utf8'));
  const { format, formatVersion, ...settings } = stored;
  expect([format, formatVersion]).toEqual(['raincolumn-settings', 1]);
  expect(await read(stored)).toMatchObject(settings);
});

it('refuses a setting that is given in two spellings', async () => {
  await expect(read({ method: 'joint', Method: 'matrosov2010' })).rejects.toThrow('Method is not a setting');
});

it.each([
  ['--out', 'settings.json'],
  ['--site', '1,2'],
])('refuses to print settings with %s, which would be lost', (...flag) => {
  const { status, stdout, stderr } = raincolumn(['retrieve', '--print-settings', ...flag]);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^raincolumn: --print-settings .*cannot go with/);
});
