// Ceilings and losses near the antenna of random shape and strength, on the sets of faults.ts and on new simulated
// events: npx tsx bench/drawn-faults.ts SHAFT SCENES DAYS SEED
// A seed that has not been used gives damages and events that nothing was tuned on.
import { createHash } from 'node:crypto';
import { simulate, type SimulationOptions } from '../bindings/simulation/index.js';
import { onGates, toProfiler, type Damage, type Harm } from './damages.js';
import { harmsTo, readGroups, type Group } from './fault-groups.js';
import { printTable } from './harness.js';
import { percent } from './scores.js';

const CEILING_COUNT = 40;
const LOSS_COUNT = 15;

const [shaft, scenes, days, seedText = '1'] = process.argv.slice(2);
const seed = Number(seedText);

let drawCount = 0;
function between(least: number, most: number): number {
  const digest = createHash('sha256').update(`${seed} ${drawCount++}`).digest();
  return least + ((most - least) * digest.readUInt32BE()) / 2 ** 32;
}
const oneOf = <T>(...choices: T[]): T => choices[Math.floor(between(0, choices.length))];
const linear = (db: number): number => 10 ** (db / 10);
const decibels = (ratio: number): number => 10 * Math.log10(ratio);

/** From 10 dB under the strong echoes to 5 over. Each curve gives dB over the ceiling, for true dB over it. */
function drawCeiling(): (strongDbz: number) => Damage {
  const sharpness = 0.8 * 8 ** between(0, 1);
  const rapp = (db: number): number => db - decibels(1 + linear(sharpness * db)) / sharpness;
  const curve = oneOf(
    rapp,
    rapp,
    (db) => 2 * decibels(Math.tanh(linear(db / 2))),
    (db) => 2 * decibels((2 / Math.PI) * Math.atan((Math.PI / 2) * linear(db / 2))),
    (db) => decibels(-Math.expm1(-linear(db))),
  );
  const [dipM, widthM, depthDb, riseDb] = [
    between(250, 700),
    between(200, 400),
    between(6, 15),
    between(8, 20),
  ];
  const shapeDb = oneOf<(heightM: number) => number>(
    () => 0,
    (heightM) => depthDb * (1 - Math.exp(-(((heightM - dipM) / widthM) ** 2))),
    (heightM) => riseDb * Math.log10(heightM / 500),
  );
  const overDb = between(-10, 5);
  return (strongDbz) =>
    onGates((dbz, heightM) => {
      const ceilingDbz = strongDbz + overDb + shapeDb(heightM);
      return ceilingDbz + curve(dbz - ceilingDbz);
    });
}

/** From 0.5 to 4 dB at 250 m. */
function drawLoss(): Damage {
  const [lossDb, power, fadeM] = [0.5 * 8 ** between(0, 1), between(1, 3), between(200, 450)];
  const share = oneOf<(heightM: number) => number>(
    (heightM) => (250 / heightM) ** power,
    (heightM) => Math.exp((250 - heightM) / fadeM),
    (heightM) => Math.exp((250 ** 2 - heightM ** 2) / (fadeM + 150) ** 2),
  );
  return onGates((dbz, heightM) => dbz - lossDb * share(heightM));
}

function simulated(name: string, strongDbz: number, options: SimulationOptions): Group {
  const cases = [1, 3, 6].map((rainRateMmH) => ({
    records: simulate({
      ...options,
      seed: Math.floor(between(0, 2 ** 32)),
      hours: 2.5,
      profileIntervalS: 20,
      rainRateMmH,
      clwpGM2: between(100, 700),
    }).records,
  }));
  return { name: `own simulator, ${name}`, strongDbz, hasReference: options.reference !== 'none', cases };
}

function cellsOf(harms: readonly Harm[]): string[] {
  const changes = harms.map(({ changeErrors }) => changeErrors);
  return [
    `${changes.filter((change) => change < 1).length} of ${harms.length}`,
    Math.max(...changes).toFixed(1),
    percent(harms.reduce((sum, { count, keptCount }) => sum + keptCount / count, 0) / harms.length),
  ];
}

const ceilings = Array.from({ length: CEILING_COUNT }, drawCeiling);
const losses = Array.from({ length: LOSS_COUNT }, drawLoss);
const groups = [
  ...(await readGroups(shaft, scenes, days)),
  simulated('Ka', 30, { cloudRadars: ['Ka'], reference: 'none', freezingLevelM: 3900 }),
  simulated('Ka + profiler', 30, { cloudRadars: ['Ka'], reference: 'profiler', freezingLevelM: 3900 }),
  simulated('W', 14, { cloudRadars: ['W'], reference: 'none', freezingLevelM: 2500 }),
];
function rowOf(name: string, group: Group, aim = (damage: Damage): Damage => damage): string[] {
  const harm = harmsTo(group);
  return [
    name,
    ...cellsOf(ceilings.map((damageAt) => harm(aim(damageAt(group.strongDbz))))),
    ...cellsOf(losses.map((damage) => harm(aim(damage)))),
  ];
}
printTable(
  ['', 'ceilings under 1', 'worst', 'rows kept', 'losses under 1', 'worst', 'rows kept'],
  [
    ...groups.map((group) => rowOf(group.name, group)),
    rowOf(`${groups[0].name}, to the profiler`, groups[0], toProfiler),
  ],
);
