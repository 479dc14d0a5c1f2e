// Leaves out the gates that a zenith radar cannot measure, near its ceiling or its antenna, and restores the rest.
import type { Column, Layer, RadarProfile } from '../columns/column.js';
import { radarsOf, steadyBottomsM } from '../layer/bottom.js';
import type { LayeredColumn, Refusal } from '../methods/method.js';
import type { SaturationCheck } from '../results/result.js';
import { firstWhere } from '../time.js';
import { receiverOf, restored, type Receiver } from './receivers.js';

/** The joint method allows for a smaller loss near the antenna, and above this height a deficit is the cloud's. */
const NEAR_LOSS_DB = 0.6;
const HIGHEST_NEAR_M = 600;
/** Where the joint method states that loss. One that reaches higher is more than it allows for. */
const NEAR_M = 300;
/** The gates that a deficit is measured from have lost too: with the square of range, the loss is about this many times more. */
const LOSS_PER_DEFICIT = 3;
/** Of the layer's gates, in the cloud radar that keeps most. */
const LEAST_KEPT_SHARE = 0.6;
/** Fewer of an event's rows are just those with the dimmest echoes, as under the thickest cloud. */
const LEAST_ROWS_SHARE = 1 / 3;
/** Fewer rows have no neighbours to be estimated with, unless they are most of a short event. */
const FEWEST_ROWS = 10;

const SATURATED: Refusal = { status: 'saturated' };

interface Limits extends Receiver {
  /** Gates under this lose signal near the antenna; NaN if none does. */
  readonly nearFieldM: number;
}

interface Screened {
  readonly profile: RadarProfile;
  /** Of its gates in the layer. */
  readonly keptShare: number;
  /** No gate of the layer is lost from here up. */
  readonly clearM: number;
}

export class GateScreen {
  private readonly limits: Limits[];

  constructor(receivers: readonly Receiver[], columns: readonly Column[]) {
    // Compression would pass for a loss near the antenna.
    const profiles = columns.flatMap(radarsOf).map((profile) => {
      const receiver = receiverOf(receivers, profile);
      return receiver?.isRestored ? restored(profile, receiver) : profile;
    });
    const bottomOf = steadyBottomsM(profiles, NEAR_LOSS_DB, HIGHEST_NEAR_M);
    this.limits = receivers.map((receiver) => ({ ...receiver, nearFieldM: bottomOf(receiver.beam) }));
  }

  get checks(): SaturationCheck[] {
    return this.limits.map(({ role, beam, ceilings, dip, dimming, nearFieldM }) => {
      const lowestDbz = Math.min(...ceilings.ceilingDbz);
      const ceilingDbz = Number.isFinite(lowestDbz) ? lowestDbz : NaN;
      return {
        role,
        frequencyGhz: beam.frequencyGhz,
        ceilingDbz,
        nearFieldM,
        riseDbKm: dimming.riseDbKm || NaN,
        dipDb: dip.depthDb || NaN,
        dipM: dip.middleM,
      };
    });
  }

  /** `needsEnds` is for a method that reads the layer's ends: its bottom is raised over the gates that are lost. */
  screen(columns: readonly LayeredColumn[], needsEnds: boolean): (LayeredColumn | Refusal)[] {
    const screened = columns.map((layered) => this.screenColumn(layered, needsEnds));
    const keptCount = screened.filter((outcome) => 'column' in outcome).length;
    const leastCount = Math.max(LEAST_ROWS_SHARE * columns.length, Math.min(FEWEST_ROWS, columns.length / 2));
    return keptCount < leastCount ? columns.map(() => SATURATED) : screened;
  }

  private screenColumn({ column, layer }: LayeredColumn, needsEnds: boolean): LayeredColumn | Refusal {
    const cloudRadars = column.cloudRadars.map((profile) => this.screened(profile, layer));
    const reference = column.reference && this.screened(column.reference, layer);
    const all = reference ? [...cloudRadars, reference] : cloudRadars;
    const measured = radarsOf(column);
    if (all.every(({ profile }, i) => profile === measured[i])) return { column, layer };
    // Such a method uses the first cloud radar.
    const bottomM = needsEnds ? Math.max(cloudRadars[0].clearM, reference?.clearM ?? 0) : layer.bottomM;
    const isThin = layer.topM - bottomM < LEAST_KEPT_SHARE * (layer.topM - layer.bottomM);
    const mostKept = Math.max(...cloudRadars.map(({ keptShare }) => keptShare));
    if (isThin || mostKept < LEAST_KEPT_SHARE) return SATURATED;
    return {
      column: {
        ...column,
        cloudRadars: cloudRadars.map(({ profile }) => profile),
        ...(reference && { reference: reference.profile }),
        isDesaturated: all.some(({ profile, keptShare }) => keptShare < 1 || profile.isRestored),
        lostDepthM: (1 - mostKept) * (layer.topM - layer.bottomM),
      },
      layer: { ...layer, bottomM },
    };
  }

  private screened(measured: RadarProfile, { bottomM, topM }: Layer): Screened {
    const whole = { profile: measured, keptShare: 1, clearM: bottomM };
    const limits = receiverOf(this.limits, measured);
    if (!limits) return whole;
    const { nearFieldM, ceilings, dimming, isRestored } = limits;
    const nearLossDb = limits.role === 'cloud' ? nearLossOf(nearFieldM) : 0;
    const isChanged = isRestored || dimming.doubtDbKm > 0 || nearLossDb > 0;
    if (!isChanged && !(nearFieldM > bottomM) && !ceilings.ceilingDbz.some(Number.isFinite)) return whole;

    const { heightM } = measured;
    const profile = { ...restored(measured, limits), nearLossDb };
    profile.reflectivityDbz.fill(
      NaN,
      0,
      firstWhere(heightM, (atM) => !(atM < nearFieldM)),
    );
    const seen = [...heightM.keys()].filter(
      (gate) =>
        heightM[gate] >= bottomM && heightM[gate] <= topM && Number.isFinite(measured.reflectivityDbz[gate]),
    );
    const lost = seen.filter((gate) => Number.isNaN(profile.reflectivityDbz[gate]));
    if (lost.length === 0) return isChanged ? { ...whole, profile } : whole;
    return {
      profile,
      keptShare: 1 - lost.length / seen.length,
      clearM: heightM.at(lost[lost.length - 1] + 1) ?? topM,
    };
  }
}

/** In dB at `NEAR_M`, of a loss that fades with the square of range and stops showing at `nearFieldM`. */
function nearLossOf(nearFieldM: number): number {
  return nearFieldM > NEAR_M ? LOSS_PER_DEFICIT * NEAR_LOSS_DB * (nearFieldM / NEAR_M) ** 2 : 0;
}
