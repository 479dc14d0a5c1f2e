import { withScratch } from '../scratch.js';

export interface AirLevels {
  readonly heightM: Float64Array;
  readonly temperatureC: Float64Array;
  readonly pressureHpa: Float64Array;
  readonly relativeHumidityPercent: Float64Array;
}

/** Fills missing levels, given at least one temperature and one pressure. */
export function completeAir(
  air: AirLevels,
  lapseRateKPerKm: number,
  assumedHumidityPercent: number,
): AirLevels {
  const { heightM } = air;
  const count = heightM.length;
  return withScratch((scratch, kernels) => {
    const temperature = scratch.putF64(air.temperatureC);
    const pressure = scratch.putF64(air.pressureHpa);
    const humidity = scratch.putF64(air.relativeHumidityPercent);
    const lapse = lapseRateKPerKm / 1000;
    kernels.completeAir(
      scratch.putF64(heightM),
      count,
      lapse,
      assumedHumidityPercent,
      temperature,
      pressure,
      humidity,
    );
    return {
      heightM,
      temperatureC: scratch.takeF64(temperature, count),
      pressureHpa: scratch.takeF64(pressure, count),
      relativeHumidityPercent: scratch.takeF64(humidity, count),
    };
  });
}
