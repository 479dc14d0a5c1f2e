// Whether each radar and the disdrometer see the same rain at the same time. docs/checks.md has the rules.
import type { HeightRange } from '../../core/column/profile.js';
import { lagMatches, type Comparison, type LagMatch } from '../../core/comparison.js';
import type { ClockCheck } from '../results/result.js';
import { radarKey, type RadarSeries } from './series.js';

/** The furthest that a clock is corrected. The inputs of an event reach well past this. */
export const CLOCK_REACH_S = 1200;
const STEP_S = 15;
/** The gates that are compared: the lowest, or the next if those are so saturated that these match far better. */
const LOW_GATES: HeightRange = { bottomM: 200, topM: 550 };
const HIGHER_GATES: HeightRange = { bottomM: 550, topM: 950 };
const FAR_BETTER = 0.15;
/** Rain at a height reaches the ground this much later in a usual wind, give or take as much. */
const FALL_S_M = 0.1;
/** What a clock may be off by, besides that doubt, before it is worth correcting. */
const SLACK_S = 30;
/** Twice the logarithm of a likelihood ratio: about four standard deviations, as many lags are tried. */
const CLEAR_EVIDENCE = 16;
export const GOOD_CORRELATION = 0.6;
/** Two that do not see the same rain match poorly, and this many standard errors worse than two that do. */
const POOR_CORRELATION = 0.45;
const USUAL_CORRELATION = 0.8;
const MISMATCH_ERRORS = 2.4;
const FEWEST_CHANGES = 3;
/** In steady rain, and at W band in any, changes are small. Noise is then a larger share of them, and spoils the match. */
const SMALL_SPREAD_DB = 1.5;
const POOR_IF_SMALL = 0.3;
const NOISE_DB = 0.3;
const LEAST_SPREAD_DB = 0.4;
/** Where there are too few changes to tell, a radar that misses this share of the rain is not looking at it. */
const MOST_UNSEEN_SHARE = 0.25;

interface Verdict {
  readonly series: RadarSeries;
  readonly outcome: ClockCheck['outcome'];
  readonly best: LagMatch;
  /** The best match that is within the doubt of a lag. */
  near(lagS: number): LagMatch;
}

/** The lag that each radar is taken to have is `shiftS`: what the disdrometer's clock needs to agree with it. */
export function checkClocks(allSeries: readonly RadarSeries[]): ClockCheck[] {
  const verdicts = allSeries.map(verdictOf);
  const clearS = verdicts.find(({ outcome }) => outcome === 'shifted')?.best.lagS;
  // A radar that is too sparse to show a lag by itself can still choose between another's and none.
  const doesFollow = ({ outcome, near }: Verdict): boolean =>
    clearS !== undefined && outcome !== 'shifted' && near(clearS).correlation > near(0).correlation;
  // A radar with a sound clock shows what the wind adds to the fall in this event.
  const windS =
    verdicts.find((verdict) => verdict.outcome === 'agrees' && !doesFollow(verdict))?.near(0).lagS ?? 0;
  return verdicts.map((verdict) => {
    const { series, outcome, best, near } = verdict;
    const follows = doesFollow(verdict);
    const isSame = clearS !== undefined && outcome === 'shifted' && near(clearS) === best;
    return {
      role: series.role,
      frequencyGhz: series.beam.frequencyGhz,
      outcome: follows && outcome !== 'mismatch' ? 'shifted' : outcome,
      lagS:
        outcome === 'shifted'
          ? best.lagS
          : outcome === 'mismatch'
            ? NaN
            : follows
              ? near(clearS as number).lagS
              : outcome === 'agrees'
                ? near(0).lagS
                : NaN,
      correlation: best.independentCount > 0 ? best.correlation : NaN,
      shiftS: follows || isSame ? (clearS as number) - windS : outcome === 'shifted' ? best.lagS - windS : 0,
    };
  });
}

export function shiftOf(checks: readonly ClockCheck[], key: number): number | undefined {
  return checks.find((check) => radarKey(check.role, check) === key)?.shiftS;
}

/** Twice the logarithm of the likelihood of a match over that of none. */
export function evidenceOf({ correlation, independentCount }: LagMatch): number {
  return correlation > 0 ? -independentCount * Math.log(1 - Math.min(correlation, 0.99) ** 2) : 0;
}

export function bestOf(matches: readonly LagMatch[]): LagMatch {
  return matches.reduce((best, match) => (evidenceOf(match) > evidenceOf(best) ? match : best));
}

/** Lags with the rain's fall taken out of them. */
export function matchesOf(
  comparison: Comparison,
  reachS: number,
  stepS: number,
  gates = LOW_GATES,
): LagMatch[] {
  const fallS = stepS * Math.round(fallOf(gates) / stepS);
  return lagMatches(comparison, gates, { centreS: -fallS, reachS, stepS }).map((match) => ({
    ...match,
    lagS: match.lagS + fallS,
  }));
}

function fallOf({ bottomM, topM }: HeightRange): number {
  return (FALL_S_M * (bottomM + topM)) / 2;
}

function verdictOf(series: RadarSeries): Verdict {
  const [low, higher] = [LOW_GATES, HIGHER_GATES].map((gates) => {
    const matches = matchesOf(series.comparison, CLOCK_REACH_S, STEP_S, gates);
    return { gates, matches, best: bestOf(matches) };
  });
  const { gates, matches, best } = higher.best.correlation > low.best.correlation + FAR_BETTER ? higher : low;
  const doubtS = Math.max(SLACK_S + fallOf(gates), series.comparison.intervalS);
  const near = (lagS: number): LagMatch =>
    bestOf(matches.filter((match) => Math.abs(match.lagS - lagS) <= doubtS));
  const outcome = outcomeOf(best, near(0));
  const isElsewhere = outcome === 'unknown' && series.unseenShare > MOST_UNSEEN_SHARE;
  return { series, best, near, outcome: isElsewhere ? 'mismatch' : outcome };
}

function outcomeOf(best: LagMatch, unshifted: LagMatch): ClockCheck['outcome'] {
  const isPoor = isMismatch(unshifted);
  const gain = evidenceOf(best) - (isPoor ? 0 : evidenceOf(unshifted));
  // At the end of the lags tried, the true one may lie beyond.
  if (best.correlation >= GOOD_CORRELATION && gain > CLEAR_EVIDENCE)
    return Math.abs(best.lagS) < CLOCK_REACH_S ? 'shifted' : 'mismatch';
  if (isPoor) return 'mismatch';
  return evidenceOf(unshifted) > CLEAR_EVIDENCE ? 'agrees' : 'unknown';
}

/** By Fisher's transformation of the correlation. */
function isMismatch({ correlation, independentCount, spreadDb }: LagMatch): boolean {
  const poor = spreadDb < SMALL_SPREAD_DB ? POOR_IF_SMALL : POOR_CORRELATION;
  if (correlation >= poor || independentCount < FEWEST_CHANGES || spreadDb < LEAST_SPREAD_DB) return false;
  const usual = Math.min(USUAL_CORRELATION, 1 / (1 + 2 * (NOISE_DB / spreadDb) ** 2));
  return (Math.atanh(usual) - Math.atanh(correlation)) * Math.sqrt(independentCount) > MISMATCH_ERRORS;
}
