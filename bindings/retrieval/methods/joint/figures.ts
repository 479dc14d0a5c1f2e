// From a column's solution to the figures that are reported.
import type { JointSolution } from '../../../core/joint/solve.js';
import type { Column } from '../../columns/column.js';
import { bandOf, KA_BAND } from '../../columns/zenith.js';
import type { Estimate } from '../method.js';
import type { JointSettings } from '../../settings/joint.js';

/** With chi-square this many times that of a good fit, the radars contradict the model. */
const POOR_FIT = 3;
/** Stratiform rain is smoother than this. */
const ROUGH_DB = 1.5;
/** At 5 °C, the permittivity of Liebe et al. (1991) absorbs 6 % more than ours at W band, and 1 % more at Ka band. */
const W_BAND_ABSORPTION_ERROR = 0.04;
/** Radars see the drops aloft, and not their flux. Fall-speed laws differ by 2.5 %, and their corrections for thin air add to that. */
const FALL_SPEED_ERROR = 0.03;
/** Cloud in saturated gates is taken from lighter rain, whose gates are not saturated. Heavier rain may have this much more. */
const HIDDEN_CLOUD_GM3 = 0.3;

export function figuresOf(
  solution: JointSolution,
  { cloudRadars, reference, lostDepthM = 0 }: Column,
  settings: JointSettings,
): Omit<Estimate, 'referenceOffsetDb' | 'rainRateProfileMmH' | 'rainWaterProfileGM3'> {
  const hasWBand = cloudRadars.some(({ frequencyGhz }) => bandOf(frequencyGhz) > KA_BAND);
  const absorptionError = Math.hypot(
    settings.cloudAbsorptionErrorFraction,
    hasWBand ? W_BAND_ABSORPTION_ERROR : 0,
  );
  const clwpErrorBudget = {
    // Whatever made water negative at one height may have made as much at another.
    reflectivityGM2: Math.sqrt(solution.reflectivityVariance + solution.impossibleGM2 ** 2),
    rainGM2: Math.sqrt(solution.rainVariance),
    calibrationGM2: Math.hypot(
      Math.sqrt(solution.calibrationVariance),
      reference ? 0 : HIDDEN_CLOUD_GM3 * lostDepthM,
    ),
    temperatureGM2: absorptionError * Math.abs(solution.clwpGM2),
    gasGM2: Math.sqrt(solution.gasVariance),
    growthGM2: Math.sqrt(solution.growthVariance),
    evaporationGM2: Math.sqrt(solution.evaporationVariance),
    airMotionGM2: Math.sqrt(solution.airMotionVariance),
  };
  const clwpErrorGM2 = Math.hypot(...Object.values(clwpErrorBudget));
  const isPoor =
    solution.misfit > POOR_FIT || solution.textureDb > ROUGH_DB || solution.impossibleGM2 > clwpErrorGM2 / 2;
  return {
    status: 'ok',
    flags: isPoor ? ['poor-fit'] : [],
    rainRateMmH: solution.rainRateMmH,
    rainRateErrorMmH: Math.hypot(
      Math.sqrt(solution.rainRateVariance),
      FALL_SPEED_ERROR * solution.rainRateMmH,
    ),
    clwpGM2: solution.clwpGM2,
    clwpErrorGM2,
    clwpErrorBudget,
    impossibleGM2: solution.impossibleGM2,
    rwpGM2: solution.rwpGM2,
    rwpErrorGM2: Math.sqrt(solution.rwpVariance),
  };
}
