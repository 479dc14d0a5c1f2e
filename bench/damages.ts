// Faults of real instruments, put into sound records, and what they do to the rows.
import { shiftedRecord } from '../bindings/instruments/adjust.js';
import type { InstrumentRecord, ProfileRecord } from '../bindings/instruments/records.js';
import type { RetrievalRow } from '../bindings/retrieval/results/result.js';
import { roleOf } from '../bindings/retrieval/roles/roles.js';

export type Damage = (records: readonly InstrumentRecord[]) => InstrumentRecord[];

export interface Harm {
  /** The rows that are `ok` without the damage, and those of them that still are. */
  readonly count: number;
  readonly keptCount: number;
  /** The rms change of the rows that are kept, each in units of its own stated error. */
  readonly changeErrors: number;
}

export const lateDisdrometer =
  (shiftS: number): Damage =>
  (records) =>
    records.map((record) => (record.kind === 'disdrometer' ? shiftedRecord(record, shiftS) : record));

export const lateCloudRadar = (shiftS: number): Damage =>
  onCloudRadar((radar) => shiftedRecord(radar, shiftS) as ProfileRecord);

/** Rapp's model of an amplifier: the greater its `sharpness`, the later and more abruptly it compresses. */
export const ceiling = (sharpness: number, ceilingDbz: (heightM: number) => number): Damage =>
  onGates(
    (dbz, heightM) =>
      dbz - (10 / sharpness) * Math.log10(1 + 10 ** ((sharpness * (dbz - ceilingDbz(heightM))) / 10)),
  );

/** A ceiling of `lowestDbz` at 650 m, and 12 dB higher from some 400 m either side. */
export const narrowDip =
  (lowestDbz: number) =>
  (heightM: number): number =>
    lowestDbz + 12 * (1 - Math.exp(-(((heightM - 650) / 250) ** 2)));

/** An amplifier whose voltage follows tanh, which none of the curves that the checks try does. */
export const limiter = (ceilingDbz: number): Damage =>
  onGates((dbz) => ceilingDbz + 20 * Math.log10(Math.tanh(10 ** ((dbz - ceilingDbz) / 20))));

/** A receiver that recovers from the pulse: `lossDb` at 250 m, and e times less for each 250 m more. */
export const slowRecovery = (lossDb: number): Damage =>
  onGates((dbz, heightM) => dbz - lossDb * Math.exp(1 - heightM / 250));

/** `lossDb` at 250 m, and less with the square of range. */
export const antennaLoss = (lossDb: number): Damage =>
  onGates((dbz, heightM) => dbz - lossDb * (250 / heightM) ** 2);

/** `lagS` is how much later the damaged rows are stamped. */
export function harmOf(sound: readonly RetrievalRow[], damaged: readonly RetrievalRow[], lagS = 0): Harm {
  const minuteOf = (timeS: number): number => Math.floor(timeS / 60);
  const kept = new Map(damaged.filter(isOk).map((row) => [minuteOf(row.timeS - lagS), row]));
  const changes = sound.filter(isOk).flatMap(({ timeS, clwpGM2 }) => {
    const row = kept.get(minuteOf(timeS));
    return row ? ((row.clwpGM2 - clwpGM2) / row.clwpErrorGM2) ** 2 : [];
  });
  return {
    count: sound.filter(isOk).length,
    keptCount: changes.length,
    changeErrors: Math.sqrt(changes.reduce((sum, square) => sum + square, 0) / Math.max(1, changes.length)),
  };
}

export function pooled(harms: readonly Harm[]): Harm {
  const total = (of: (harm: Harm) => number): number => harms.reduce((sum, harm) => sum + of(harm), 0);
  const keptCount = total((harm) => harm.keptCount);
  return {
    count: total((harm) => harm.count),
    keptCount,
    changeErrors: Math.sqrt(
      total((harm) => harm.keptCount * harm.changeErrors ** 2) / Math.max(1, keptCount),
    ),
  };
}

function isOk({ status }: RetrievalRow): boolean {
  return status === 'ok';
}

/** Does to the profiler what `damage` does to a cloud radar. */
export const toProfiler =
  (damage: Damage): Damage =>
  (records) =>
    records.map((record) => {
      if (record.kind !== 'zenith-radar' || roleOf(record) === 'cloud-radar') return record;
      const [damaged] = damage([{ ...record, frequencyGhz: 35 }]);
      return { ...(damaged as ProfileRecord), frequencyGhz: record.frequencyGhz };
    });

/** Damages the cloud radar of the lowest frequency. */
function onCloudRadar(change: (radar: ProfileRecord) => ProfileRecord): Damage {
  return (records) => {
    const radars = records.filter((record): record is ProfileRecord => roleOf(record) === 'cloud-radar');
    const lowestGhz = Math.min(...radars.map(({ frequencyGhz }) => frequencyGhz));
    const hit = new Set<InstrumentRecord>(radars.filter(({ frequencyGhz }) => frequencyGhz === lowestGhz));
    return records.map((record) => (hit.has(record) ? change(record as ProfileRecord) : record));
  };
}

export function onGates(change: (dbz: number, heightM: number) => number): Damage {
  return onCloudRadar((radar) => ({
    ...radar,
    read: (firstProfile, profileCount, gateCount = radar.heightM.length) => {
      const slice = radar.read(firstProfile, profileCount, gateCount);
      const reflectivityDbz = slice.reflectivityDbz.map((dbz, i) =>
        change(dbz, radar.heightM[i % gateCount]),
      );
      return { ...slice, reflectivityDbz };
    },
  }));
}
