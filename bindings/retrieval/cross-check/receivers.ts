// Where each zenith radar of an event saturates, or reads too low.
import {
  findCeilings,
  findDimming,
  restoreGates,
  type Ceilings,
  type Dimming,
  type Dip,
} from '../../core/comparison.js';
import type { RadarProfile } from '../columns/column.js';
import { bandOf } from '../columns/zenith.js';
import type { RadarSeries } from './series.js';

export interface Receiver extends Pick<RadarSeries, 'role' | 'beam'> {
  readonly ceilings: Ceilings;
  readonly dip: Dip;
  readonly dimming: Dimming;
  /** Whether it reads too low in gates that a layer may hold, and not only next to the antenna. */
  readonly isRestored: boolean;
  /** Whether those are the lowest gates, whose deficits then say nothing of the layer's bottom. A dip's are not. */
  readonly isDimBelow: boolean;
}

/** Of a receiver with no fault but its ceilings. */
export const UNDIMMED: Pick<Receiver, 'dip' | 'dimming'> = {
  dip: { depthDb: 0, middleM: NaN, spreadM: NaN, levelDbz: NaN, growthPerDb: NaN },
  dimming: { riseDbKm: 0, excessDbKm: 0, doubtDbKm: 0, middleM: NaN, strongDbz: NaN, response: 1 },
};

export function receiversOf(allSeries: readonly RadarSeries[]): Receiver[] {
  return allSeries
    .filter(({ beam }) => beam.pointing === 'zenith')
    .map(({ role, beam, comparison }) => {
      // Minute by minute, another of the event's radars may have been compared.
      const isBeam = beam.heightM[0] === comparison.heightM[0] && beam.heightM.length >= comparison.gateCount;
      const ceilings = findCeilings(comparison, isBeam ? beam.heightM : comparison.heightM);
      // A profiler's lowest gates pile up in any rain, and the methods already distrust those next to them.
      if (role === 'reference' && !ceilings.isMeasured)
        [ceilings.lossDb, ceilings.lossErrorDb].forEach((table) => table.fill(0));
      const { dip, dimming } = role === 'cloud' ? findDimming({ input: comparison, ceilings }) : UNDIMMED;
      const isDimBelow = dimming.riseDbKm > 0 || ceilings.lossDb.some((lossDb) => lossDb > 0);
      return { role, beam, ceilings, dip, dimming, isRestored: isDimBelow || dip.depthDb > 0, isDimBelow };
    });
}

export function receiverOf<T extends Receiver>(
  receivers: readonly T[],
  profile: RadarProfile,
): T | undefined {
  return receivers.find(
    ({ beam, ceilings }) =>
      profile.pointing === 'zenith' &&
      bandOf(beam.frequencyGhz) === bandOf(profile.frequencyGhz) &&
      ceilings.heightM[0] === profile.heightM[0],
  );
}

/** The profile as a linear receiver would have given it, with NaN where that cannot be known. */
export function restored(
  profile: RadarProfile,
  { ceilings, dip, dimming, isRestored }: Receiver,
): RadarProfile {
  const { reflectivityDbz, ...remnants } = restoreGates({ ...profile, ceilings, dip, dimming });
  return {
    ...profile,
    reflectivityDbz,
    isRestored,
    ...((isRestored || dimming.doubtDbKm > 0) && { remnants }),
  };
}
