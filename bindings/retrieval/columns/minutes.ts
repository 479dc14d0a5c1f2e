// Single profiles of an event's lowest-frequency cloud radar: the one nearest each whole minute.
import { maskWeakSamples, roughnessOf } from '../../core/column/average.js';
import type { ProfileRecord } from '../../instruments/records.js';
import type { RadarSamples } from '../methods/method.js';
import type { RetrievalSettings } from '../settings/settings.js';
import { firstWhere, MINUTE_S, touches, type TimeSpan } from '../time.js';
import { byPreference, hasProfiles, isSameRadar, NEAREST_PROFILE_S, recordsAround } from './zenith.js';

/** Above any rain. Profiles are read before the layer's top is known. */
const HIGHEST_M = 7000;

/** Each profile is read once, and kept. */
export class MinuteProfiles {
  private readonly firstMinute: number;
  private readonly isRead: Uint8Array;
  private readonly files: readonly ProfileRecord[];
  private readonly heightM: Float64Array;
  private readonly reflectivityDbz: Float32Array;
  private readonly roughnessDb: Float32Array;

  constructor(
    records: readonly ProfileRecord[],
    event: TimeSpan,
    private readonly settings: RetrievalSettings,
    highestM = HIGHEST_M,
  ) {
    this.firstMinute = Math.ceil(event.startS / MINUTE_S);
    this.isRead = new Uint8Array(Math.ceil(event.endS / MINUTE_S) - this.firstMinute);
    const during = records.filter((record) => touches(record, event));
    // With the profiles beside these starts, a record has one in the event if its file does.
    const startsS = [event, ...during].map(({ startS }) => startS);
    const minutesS = Array.from(this.isRead, (_, row) => (this.firstMinute + row) * MINUTE_S);
    const instants = [...startsS, ...minutesS].map((timeS) => ({ startS: timeS, endS: timeS }));
    const present = recordsAround(during, instants).filter((record) => hasProfiles(record, event));
    const best = present.toSorted(byPreference).at(0);
    this.heightM = best?.heightM.filter((heightM) => heightM <= highestM) ?? new Float64Array();
    this.files = best && this.heightM.length > 0 ? present.filter((record) => isSameRadar(record, best)) : [];
    this.reflectivityDbz = new Float32Array(this.isRead.length * this.heightM.length).fill(NaN);
    this.roughnessDb = this.reflectivityDbz.slice();
  }

  /** Reads those of a span now. Taken in turn with the scans' windows, they find their chunks already inflated. */
  read({ startS, endS }: TimeSpan): void {
    const first = Math.max(0, Math.ceil(startS / MINUTE_S) - this.firstMinute);
    const end = Math.min(this.isRead.length, Math.ceil(endS / MINUTE_S) - this.firstMinute);
    for (let row = first; row < end; row++) {
      if (this.isRead[row]) continue;
      this.isRead[row] = 1;
      this.readRow(row);
    }
  }

  /** For `EventInput.sampleCloudRadar`. */
  sample(firstS: number, count: number, topM: number): RadarSamples {
    this.read({ startS: firstS, endS: firstS + count * MINUTE_S });
    const gateCount = firstWhere(this.heightM, (heightM) => heightM > topM);
    const [reflectivityDbz, roughnessDb] = [this.reflectivityDbz, this.roughnessDb].map((kept) => {
      const values = new Float32Array(count * gateCount).fill(NaN);
      for (let i = 0, row = firstS / MINUTE_S - this.firstMinute; i < count; i++, row++) {
        const start = row * this.heightM.length;
        if (this.isRead[row]) values.set(kept.subarray(start, start + gateCount), i * gateCount);
      }
      return values;
    });
    return { heightM: this.heightM.subarray(0, gateCount), reflectivityDbz, roughnessDb };
  }

  /** Its roughness comes from the two profiles either side of the minute. */
  private readRow(row: number): void {
    const timeS = (this.firstMinute + row) * MINUTE_S;
    const nearest = this.nearest(timeS);
    if (!nearest) return;
    const { file, index } = nearest;
    const other = file.timeS[index] < timeS ? index + 1 : index - 1;
    const isPaired = Math.abs(file.timeS[other] - file.timeS[index]) <= NEAREST_PROFILE_S;
    const first = isPaired ? Math.min(index, other) : index;
    const gateCount = this.heightM.length;
    const { reflectivityDbz, signalToNoiseDb } = file.read(first, isPaired ? 2 : 1, gateCount);
    this.roughnessDb.set(roughnessOf(reflectivityDbz, gateCount), row * gateCount);
    const own = [(index - first) * gateCount, (index - first + 1) * gateCount];
    const kept = this.reflectivityDbz.subarray(row * gateCount, (row + 1) * gateCount);
    kept.set(reflectivityDbz.subarray(...own));
    if (signalToNoiseDb) maskWeakSamples(kept, signalToNoiseDb.subarray(...own), this.settings.averaging);
  }

  private nearest(timeS: number): { file: ProfileRecord; index: number } | undefined {
    let nearest: { file: ProfileRecord; index: number; offS: number } | undefined;
    for (const file of this.files) {
      const after = firstWhere(file.timeS, (other) => other >= timeS);
      for (let index = after - 1; index <= after; index++) {
        const offS = Math.abs(file.timeS[index] - timeS);
        if (offS <= NEAREST_PROFILE_S && offS < (nearest?.offS ?? Infinity)) nearest = { file, index, offS };
      }
    }
    return nearest;
  }
}
