// The constants and enums that the host shares with the kernels. The build copies their values, and gives each enum
// as the list of its members' names.
import { caseLength, MATRICES, RADAR, resultLength, TOTALS } from './scattering/problem';

export { LOSS_DEPTHS } from './checks/compression';
export { SUMS_PER_RAY } from './column/phase';
export { EARTH_RADIUS_M, LIGHT_SPEED_MM_GHZ, ZERO_CELSIUS_K } from './constants';
export { NumberType } from './decoding/values';
export { RadarColumn, RadarSum, RainColumn, RainSum } from './rain/columns';
export { DropShape, FallSpeedLaw } from './rain/drops';
export { LINE_LENGTH } from './rain/gas';
export { FitMethod } from './rain/power-law';
export { SUMS_PER_PASS } from './rain/spectra';
export { EchoField } from './simulation/echo';

// The solver's cases and results.
export { S11, S12, S21, S22 } from './scattering/matrices';
export { ERROR, MATRICES, ORDER, QUANTITIES, RADAR, TOTALS } from './scattering/problem';
export { BACK_AMPLITUDES, BACK_CROSS, BACK_H, BACK_HV, BACK_V } from './scattering/radar';
export { EXT_H, EXT_V, FORWARD_AMPLITUDES, FORWARD_DIFF } from './scattering/radar';
export {
  AXIS_RATIO,
  DIAMETER,
  INDEX_IMAG,
  INDEX_REAL,
  IS_CYLINDER,
  TILT_TABLE,
  WAVELENGTH,
} from './scattering/row';
export { AMPLITUDES } from './scattering/views';
export { ASYMMETRY, SCATTERED } from './scattering/totals';
export const RADAR_CASE_LENGTH = caseLength(RADAR);
export const RADAR_RESULT_LENGTH = resultLength(RADAR);
export const MATRICES_CASE_LENGTH = caseLength(MATRICES);
export const MATRICES_RESULT_LENGTH = resultLength(MATRICES);
export const TOTALS_RESULT_LENGTH = resultLength(TOTALS);
