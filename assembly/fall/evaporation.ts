// A drop in air of relative humidity S shrinks as D dD/dt = -4 (1 - S) f / (Fk + Fd) (Rogers and Yau 1989,
// Eq. 7.17), with the ventilation f of Beard and Pruppacher (1971). For each metre fallen, that is the air's
// drying power times (1 - S), which all drops share, times the drop's own exposure.
import { NEPERS_PER_DB } from '../column/vectors';
import { ZERO_CELSIUS_K } from '../constants';
import { saturationPressureHpa } from '../rain/air';

const VAPOUR_J_PER_KG_K = 461.5;
const WATER_KG_M3 = 1000.0;
const LOW_AIR_KG_M3 = 1.15;
/** 0.308 times the cube root of the Schmidt number, which is 0.63 in any air that rain falls through. */
const VENTILATION_PER_ROOT_REYNOLDS = 0.264;
const STILL_VENTILATION = 0.78;
/** Atlas and Ulbrich (1977). */
const SPEED_OF_1_MM_M_S = 3.78;
const SPEED_EXPONENT = 0.67;

/** 4 / (Fk + Fd). Conductivity and diffusivity are those of Pruppacher and Klett (1997), chapter 13. */
export function dryingMm2S(temperatureC: f64, pressureHpa: f64): f64 {
  const kelvin = temperatureC + ZERO_CELSIUS_K;
  const latentJKg = 2.501e6 - 2370 * temperatureC;
  const conductivityWMK = 0.0238 + 7.1e-5 * temperatureC;
  const diffusivityM2S =
    2.11e-5 * Math.exp(1.94 * Math.log(kelvin / ZERO_CELSIUS_K)) * (1013.25 / pressureHpa);
  const byHeat = ((latentJKg / (VAPOUR_J_PER_KG_K * kelvin) - 1) * latentJKg) / (conductivityWMK * kelvin);
  const byVapour =
    (VAPOUR_J_PER_KG_K * kelvin) / (diffusivityM2S * 100 * saturationPressureHpa(temperatureC, pressureHpa));
  return 4e6 / (WATER_KG_M3 * (byHeat + byVapour));
}

/** The Reynolds number of a drop of 1 mm at 1 m/s. */
export function unitReynolds(temperatureC: f64, airDensityKgM3: f64): f64 {
  return (1e-3 * airDensityKgM3) / (1.718e-5 + 4.9e-8 * temperatureC);
}

/** f / (D v). */
@inline
export function exposureSPerMmM(diameterMm: f64, speedMS: f64, unitReynolds: f64): f64 {
  const sweep = diameterMm * speedMS;
  return (STILL_VENTILATION + VENTILATION_PER_ROOT_REYNOLDS * sqrt(unitReynolds * sweep)) / sweep;
}

/**
 * About how fast evaporation makes rain's echo grow with height. Marshall-Palmer rain is taken as drops of the one
 * size that gives most of that change, and their flux is kept, so the echo goes as D^6 / v.
 */
export function evaporationDbKm(
  rainRateMmH: f64,
  temperatureC: f64,
  pressureHpa: f64,
  humidityPercent: f64,
): f64 {
  const diameterMm = 1.4 * Math.pow(rainRateMmH, 0.21);
  const speedMS = SPEED_OF_1_MM_M_S * Math.pow(diameterMm, SPEED_EXPONENT);
  const exposure = exposureSPerMmM(diameterMm, speedMS, unitReynolds(temperatureC, LOW_AIR_KG_M3));
  const mmPerKm = 10 * (100 - humidityPercent) * dryingMm2S(temperatureC, pressureHpa) * exposure;
  return ((6 - SPEED_EXPONENT) * mmPerKm) / (NEPERS_PER_DB * diameterMm);
}
