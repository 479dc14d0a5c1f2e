import type { Column, Layer, RadarProfile } from '../columns/column.js';
import type { Refusal } from '../methods/method.js';
import { findBottomsM, radarsOf } from './bottom.js';
import type { Melting } from './melting.js';
import { endsAloft, findConvection, isDry } from './rain-type.js';
import { mayBeMelting, reachM } from './reach.js';
import type { FixedLayer, LayerSettings } from '../settings/layer.js';

export { trackMelting, type Melting } from './melting.js';
export { layerSettingsSchema, type FixedLayer, type LayerSettings } from '../settings/layer.js';

type Outcome = FixedLayer | Refusal['status'];

/** The last gates before a signal is lost read too high, because only their stronger samples are kept. */
const FADING_EDGE_M = 200;

/**
 * The liquid layer of each of one event's columns (in order of time), or why it has none. A radar that `saturates`
 * has no say in the bottom: its gates are screened one by one, and the path stays that of the whole cloud.
 */
export function findLayers(
  columns: readonly Column[],
  meltings: readonly Melting[],
  settings: LayerSettings,
  fixedLayer?: FixedLayer,
  saturates: (radar: RadarProfile) => boolean = () => false,
): (Layer | Refusal)[] {
  const isConvective = findConvection(columns, meltings, settings);
  const faults = columns.map((column, i): Refusal['status'] | undefined => {
    if (isDry(column, meltings[i], settings)) return 'dry';
    if (Number.isNaN(meltings[i].baseM)) return 'no-melting-layer';
    if (isConvective[i]) return 'convective';
    return column.cloudRadars.length === 0 ? 'no-cloud-radar' : undefined;
  });
  const candidates = fixedLayer ? [] : columns.filter((_, i) => faults[i] === undefined);
  const bottomsM = findBottomsM(candidates, settings.lowestM, saturates);
  return columns.map((column, i) => {
    const melting = meltings[i];
    const outcome =
      faults[i] ??
      (fixedLayer
        ? checkLayer(column, melting, fixedLayer)
        : chooseLayer(column, melting, bottomsM.get(column) ?? settings.lowestM, settings));
    const heights = { meltingBaseM: Math.round(melting.baseM), meltingTopM: Math.round(melting.topM) };
    const refuse = (status: Refusal['status']): Refusal => ({
      status,
      ...(melting.source === 'seen' && heights),
    });
    if (typeof outcome === 'string') return refuse(outcome);
    if (endsAloft(column, outcome, settings)) return refuse('dry');
    return { bottomM: outcome.bottomM, topM: outcome.topM, ...heights };
  });
}

function checkLayer(column: Column, melting: Melting, layer: FixedLayer): Outcome {
  if (layer.topM > melting.baseM + melting.doubtM) return 'melting-in-layer';
  const isCovered = column.cloudRadars.some(
    (radar) => reachM(radar, layer.bottomM) >= layer.topM - radar.resolutionM,
  );
  return isCovered ? layer : 'signal-lost';
}

function chooseLayer(column: Column, melting: Melting, bottomM: number, settings: LayerSettings): Outcome {
  const signalM = Math.max(...column.cloudRadars.map((radar) => reachM(radar, bottomM)));
  if (signalM === 0) return 'signal-lost';
  if (!mayBeMelting(column, melting, bottomM)) return 'no-melting-layer';
  const beamM = Math.max(...radarsOf(column).map((radar) => radar.resolutionM));
  const clearM = melting.baseM - melting.doubtM - beamM / 2 - settings.clearanceM;
  if (clearM - bottomM < settings.minThicknessM) return 'thin-layer';
  const topM = Math.min(clearM, signalM - FADING_EDGE_M);
  return topM - bottomM < settings.minThicknessM
    ? 'signal-lost'
    : { bottomM: Math.floor(bottomM), topM: Math.floor(topM) };
}
