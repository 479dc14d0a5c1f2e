import { ArgumentError } from '../../errors.js';
import { tableToCsv } from '../../formats/write/csv.js';
import { encodeNetcdf } from '../../formats/write/netcdf.js';
import type { InstrumentRecord } from '../../instruments/records.js';
import { VERSION } from '../../generated/version.js';
import type { Simulation } from '../index.js';
import { truthTable } from '../truth.js';
import { armDisdrometer, armSounding, armWeatherStation } from './ground.js';
import type { Layout } from './layout.js';
import { armKazr, armProfiler, cfRadial, cloudnetRadar } from './radars.js';

export type SimulatedFile = readonly [path: string, contents: Uint8Array<ArrayBuffer>];

const NOTICE = 'SIMULATED by raincolumn; not a measurement';

/** The event as `truth.csv` and, under `input/`, NetCDF-4 files in the layouts of real instruments. */
export async function simulationFiles(simulation: Simulation): Promise<SimulatedFile[]> {
  if (!('scenario' in Object(simulation)))
    throw new ArgumentError('simulation', 'must be what simulate returned');
  const { records, truth, scenario } = simulation;
  const files: SimulatedFile[] = [];
  for (const record of records) {
    const { name, ...contents } = layoutOf(record);
    const attributes = {
      ...contents.attributes,
      title: record.format,
      comment: NOTICE,
      source: `raincolumn ${VERSION} simulate`,
      simulation_options: JSON.stringify({ ...scenario, startS: undefined, endS: undefined }),
    };
    const stamp = new Date(1000 * record.startS).toISOString().replace(/[-:]|\..*/g, '');
    const folder = record.kind === 'scanning-radar' ? 'input/scans' : 'input';
    files.push([`${folder}/simulated-${name}-${stamp}.nc`, encodeNetcdf({ ...contents, attributes })]);
  }
  return [...files, ['truth.csv', new TextEncoder().encode(tableToCsv(truthTable(truth)))]];
}

function layoutOf(record: InstrumentRecord): Layout {
  switch (record.kind) {
    case 'scanning-radar':
      return cfRadial(record);
    case 'disdrometer':
      return armDisdrometer(record);
    case 'sounding':
      return armSounding(record);
    case 'surface':
      return armWeatherStation(record);
    default:
      if (!record.calibrated) return armProfiler(record);
      return record.frequencyGhz < 60 ? armKazr(record) : cloudnetRadar(record);
  }
}
