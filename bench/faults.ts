// What damaged instruments do to the rows that stay `ok`: npx tsx bench/faults.ts SHAFT SCENES DAYS
// SHAFT and SCENES hold simulated events, each with a truth.csv. DAYS holds real files.
import type { RetrievalOptions } from '../bindings/retrieval/settings/settings.js';
import { retrieve } from '../bindings/retrieval/retrieve.js';
import {
  antennaLoss,
  ceiling,
  harmOf,
  lateCloudRadar,
  lateDisdrometer,
  limiter,
  pooled,
  slowRecovery,
  type Damage,
} from './damages.js';
import { printTable } from './harness.js';
import { readDays, readScenes, withBands, type Scene } from './scenes.js';
import { percent } from './scores.js';

interface Group {
  readonly name: string;
  /** Near the strongest echoes of its cloud radar. */
  readonly strongDbz: number;
  /** Without a reference radar, rows follow the cloud radar's clock. */
  readonly hasReference: boolean;
  readonly cases: readonly { records: Scene['records']; options?: RetrievalOptions }[];
}

const SHAPES: Record<string, (ceilingDbz: number) => Damage> = {
  'hard ceiling': (dbz) => ceiling(20, () => dbz),
  'flat ceiling': (dbz) => ceiling(2, () => dbz),
  'ceiling that dips at 350 m': (dbz) =>
    ceiling(2, (heightM) => dbz + 15 - 15 * Math.exp(-(((heightM - 350) / 300) ** 2))),
  'ceiling that rises from 500 m': (dbz) => ceiling(2, (heightM) => dbz + 20 * Math.log10(heightM / 500)),
  'gentle flat ceiling': (dbz) => ceiling(1, () => dbz),
  'gentle ceiling that rises from 500 m': (dbz) =>
    ceiling(1, (heightM) => dbz + 20 * Math.log10(heightM / 500)),
  'flat limiter': limiter,
};

const lateness = (shiftS: number): string => `${Math.abs(shiftS)} s ${shiftS > 0 ? 'late' : 'early'}`;

function damagesOf({ strongDbz, hasReference }: Group): [name: string, damage: Damage, lagS?: number][] {
  return [
    ...[60, 120, 300, -600, 3600].map((s): [string, Damage] => [
      `disdrometer ${lateness(s)}`,
      lateDisdrometer(s),
    ]),
    ...[120, -300].map((s): [string, Damage, number] => [
      `cloud radar ${lateness(s)}`,
      lateCloudRadar(s),
      hasReference ? 0 : s,
    ]),
    ...Object.entries(SHAPES).flatMap(([shape, damageAt]) =>
      [0, 6, 12].map((db): [string, Damage] => [`${shape}, ${db} dB under`, damageAt(strongDbz - db)]),
    ),
    ...[0.5, 1.5, 4].map((db): [string, Damage] => [`${db} dB lost at 250 m`, antennaLoss(db)]),
    ...[0.5, 1.5, 4].map((db): [string, Damage] => [`${db} dB at 250 m, fading slowly`, slowRecovery(db)]),
  ];
}

const [shaft, scenes, days] = process.argv.slice(2);
const shaftScenes = await readScenes(shaft);
const shaftCases = (bands: string): Group['cases'] =>
  shaftScenes.map((scene) => ({
    records: withBands(scene, bands).records,
    options: { layer: { bottomM: scene.truth[0].layerBottomM, topM: scene.truth[0].layerTopM } },
  }));
const groups: Group[] = [
  {
    name: 'simulated Ka + profiler',
    strongDbz: 32,
    hasReference: true,
    cases: shaftCases('Ka + profiler'),
  },
  {
    name: 'simulated Ka + C',
    strongDbz: 32,
    hasReference: true,
    cases: (await readScenes(scenes)).map((scene) => ({
      records: withBands(scene, 'Ka + C').records,
      options: { layer: { bottomM: 300, topM: 4000 } },
    })),
  },
  { name: 'simulated W', strongDbz: 14, hasReference: false, cases: shaftCases('W') },
  {
    name: 'real W',
    strongDbz: 14,
    hasReference: false,
    cases: [...(await readDays(days)).values()].map((records) => ({ records })),
  },
];

const columns = groups.map((group) => {
  const sound = group.cases.map(({ records, options }) => retrieve(records, options).rows);
  return damagesOf(group).map(([, damage, lagS]) => {
    const { count, keptCount, changeErrors } = pooled(
      group.cases.map(({ records, options }, i) =>
        harmOf(sound[i], retrieve(damage(records), options).rows, lagS),
      ),
    );
    return keptCount > 0 ? `${percent(keptCount / count)}, ${changeErrors.toFixed(1)}` : 'none';
  });
});
printTable(
  ['rows kept, and their change in errors', ...groups.map(({ name }) => name)],
  damagesOf(groups[0]).map(([name], row) => [name, ...columns.map((cells) => cells[row])]),
);
