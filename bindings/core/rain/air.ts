import { ArgumentError } from '../../errors.js';
import type { Kernels } from '../module.js';
import { checkObject } from '../options.js';
import { withScratch, type Scratch } from '../scratch.js';
import { checkFrequency } from './bands.js';
import { OXYGEN_LINES, VAPOUR_LINES } from './gas-lines.js';
import { checkValues, commonLength, type Values } from './values.js';

/** Levels of moist air, with one of the two humidities. A level with a missing (NaN) value gives NaN. */
export interface AirLevels {
  readonly temperatureC: Values;
  /** Total pressure, as a barometer reads it. */
  readonly pressureHpa: Values;
  /** Over liquid water. */
  readonly relativeHumidityPercent?: Values;
  readonly vapourDensityGM3?: Values;
}

type Levels = [temperature: number, pressure: number, vapourDensity: number, count: number];

let allLines: Float64Array | undefined;

/** One-way absorption by oxygen and water vapour at each level (ITU-R P.676-13, line by line). */
export function gasAttenuationDbKm(frequencyGhz: number, air: AirLevels): Float64Array {
  checkFrequency(frequencyGhz);
  return mapLevels(air, (levels, out, kernels, scratch) => {
    const lines = scratch.putF64((allLines ??= Float64Array.from([...OXYGEN_LINES, ...VAPOUR_LINES].flat())));
    kernels.gasAttenuation(frequencyGhz, lines, OXYGEN_LINES.length, VAPOUR_LINES.length, ...levels, out);
  });
}

/** The density of moist air at each level. */
export function airDensityKgM3(air: AirLevels): Float64Array {
  return mapLevels(air, (levels, out, kernels) => kernels.airDensities(...levels, out));
}

/** The mass of water vapour at each level. */
export function vapourDensityGM3(air: AirLevels): Float64Array {
  return mapLevels(air, () => undefined);
}

/** `work` finds each level's vapour density in `out`, and replaces it with its result. */
function mapLevels(
  air: AirLevels,
  work: (levels: Levels, out: number, kernels: Kernels, scratch: Scratch) => void,
): Float64Array {
  const {
    temperatureC,
    pressureHpa,
    relativeHumidityPercent: relative,
    vapourDensityGM3: absolute,
  } = checkObject('air', air);
  if ((relative === undefined) === (absolute === undefined)) {
    throw new ArgumentError('air', 'must have either relativeHumidityPercent or vapourDensityGM3');
  }
  const count = commonLength(temperatureC, pressureHpa, relative, absolute);
  const temperatures = checkValues('temperatureC', temperatureC, count, [-150, 70]);
  const pressures = checkValues('pressureHpa', pressureHpa, count, [0, 1200]);
  const humidities =
    relative === undefined
      ? checkValues('vapourDensityGM3', absolute, count, [0, 200])
      : checkValues('relativeHumidityPercent', relative, count, [0, 150]);
  return withScratch((scratch, kernels) => {
    const temperature = scratch.putF64(temperatures);
    const pressure = scratch.putF64(pressures);
    const vapour = scratch.putF64(humidities);
    if (relative !== undefined) kernels.vapourDensities(temperature, pressure, vapour, count, vapour);
    work([temperature, pressure, vapour, count], vapour, kernels, scratch);
    return scratch.takeF64(vapour, count);
  });
}
