// What damaged instruments do to the rows that stay `ok`: npx tsx bench/faults.ts SHAFT SCENES DAYS
// SHAFT and SCENES hold simulated events, each with a truth.csv. DAYS holds real files.
import {
  antennaLoss,
  ceiling,
  lateCloudRadar,
  lateDisdrometer,
  limiter,
  narrowDip,
  slowRecovery,
  type Damage,
} from './damages.js';
import { harmsTo, readGroups, type Group } from './fault-groups.js';
import { printTable } from './harness.js';
import { percent } from './scores.js';

const SHAPES: Record<string, (ceilingDbz: number) => Damage> = {
  'hard ceiling': (dbz) => ceiling(20, () => dbz),
  'flat ceiling': (dbz) => ceiling(2, () => dbz),
  'ceiling that dips at 350 m': (dbz) =>
    ceiling(2, (heightM) => dbz + 15 - 15 * Math.exp(-(((heightM - 350) / 300) ** 2))),
  'ceiling that rises from 500 m': (dbz) => ceiling(2, (heightM) => dbz + 20 * Math.log10(heightM / 500)),
  'gentle flat ceiling': (dbz) => ceiling(1, () => dbz),
  'gentle ceiling that rises from 500 m': (dbz) =>
    ceiling(1, (heightM) => dbz + 20 * Math.log10(heightM / 500)),
  'gentle ceiling that dips narrowly at 650 m': (dbz) => ceiling(1, narrowDip(dbz)),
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
const groups = await readGroups(shaft, scenes, days);

const columns = groups.map((group) => {
  const harm = harmsTo(group);
  return damagesOf(group).map(([, damage, lagS]) => {
    const { count, keptCount, changeErrors } = harm(damage, lagS);
    return keptCount > 0 ? `${percent(keptCount / count)}, ${changeErrors.toFixed(1)}` : 'none';
  });
});
printTable(
  ['rows kept, and their change in errors', ...groups.map(({ name }) => name)],
  damagesOf(groups[0]).map(([name], row) => [name, ...columns.map((cells) => cells[row])]),
);
