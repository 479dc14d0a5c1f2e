// The sets of sound events that the benchmarks of faults damage.
import type { RetrievalOptions } from '../bindings/retrieval/settings/settings.js';
import { retrieve } from '../bindings/retrieval/retrieve.js';
import { harmOf, pooled, type Damage, type Harm } from './damages.js';
import { readDays, readScenes, withBands, type Scene } from './scenes.js';

export interface Group {
  readonly name: string;
  /** Near the strongest echoes of its cloud radar. */
  readonly strongDbz: number;
  /** Without a reference radar, rows follow the cloud radar's clock. */
  readonly hasReference: boolean;
  readonly cases: readonly { records: Scene['records']; options?: RetrievalOptions }[];
}

export async function readGroups(shaft: string, scenes: string, days: string): Promise<Group[]> {
  const shaftScenes = await readScenes(shaft);
  const shaftCases = (bands: string): Group['cases'] =>
    shaftScenes.map((scene) => ({
      records: withBands(scene, bands).records,
      options: { layer: { bottomM: scene.truth[0].layerBottomM, topM: scene.truth[0].layerTopM } },
    }));
  return [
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
}

/** What a damage does to all the group's rows. The sound ones are retrieved once. */
export function harmsTo({ cases }: Group): (damage: Damage, lagS?: number) => Harm {
  const sound = cases.map(({ records, options }) => retrieve(records, options).rows);
  return (damage, lagS) =>
    pooled(
      cases.map(({ records, options }, i) => harmOf(sound[i], retrieve(damage(records), options).rows, lagS)),
    );
}
