import { withScratch } from '../scratch.js';
import type { PowerLaw, ReflectivityProfile } from './liquid.js';

export interface IceLayer {
  readonly baseM: number;
  /** The height from which the beam is clear of the bright band. */
  readonly clearM: number;
  /** Added to the reflectivity. */
  readonly offsetDb: number;
}

/** `law` gives ice water content in g/m³ from reflectivity in mm⁶/m³. The profile is on `gridM`. */
export function retrieveIce(
  { heightM, reflectivityDbz }: ReflectivityProfile,
  { baseM, clearM, offsetDb }: IceLayer,
  law: PowerLaw,
  gridM: Float64Array,
): { iwpGM2: number; iceWaterProfileGM3: Float64Array } {
  return withScratch((scratch, kernels) => {
    const ice = scratch.allocateF64(gridM.length);
    const iwpGM2 = kernels.retrieveIce(
      scratch.putF64(heightM),
      scratch.putF64(reflectivityDbz),
      heightM.length,
      baseM,
      clearM,
      offsetDb,
      law.coefficient,
      law.exponent,
      scratch.putF64(gridM),
      gridM.length,
      ice,
    );
    return { iwpGM2, iceWaterProfileGM3: scratch.takeF64(ice, gridM.length) };
  });
}
