// What is assumed of cloud water. Its mean is zero and its amount is left free, so nothing pulls the path
// toward any value, and a negative estimate is as possible as a positive one. Only its shape is regularised.
import { F64s } from '../memory';
import { bell, zeroVector } from './matrix';
import { Problem } from './problem';

/** Of a cloud that fills the column: far beyond any real one. */
const FREE_AMOUNT_GM3 = 3.0;
/** Departures from that, before the radars have shown where the cloud is. */
const FIRST_STRUCTURE_GM3 = 0.7;
/** Afterwards they scale with the water found nearby, down to this in clear air. */
const CLEAR_STRUCTURE_GM3 = 0.1;
const STRUCTURE_PER_MEAN_SQUARE = 1.5;
const STRUCTURE_DEPTH_M = 400.0;
/** Rising air condenses some 2 g/m³ a kilometre at most, so there is little room for cloud near the ground. */
const CONDENSATION_DEPTH_M = 1000.0;

/** Sets the cloud's block of the prior covariance: from `state` where a first estimate is at hand. */
export function setCloudPrior(problem: Problem, state: F64s, hasEstimate: bool): void {
  const nodes = problem.nodeCount;
  const waterGM3 = state.from(problem.cloudIndex);
  const correlation = zeroVector(nodes);
  const structureGM3 = zeroVector(nodes).fill(FIRST_STRUCTURE_GM3, nodes);
  for (let lag = 0; lag < nodes; lag++) correlation[lag] = bell((lag * problem.stepM) / STRUCTURE_DEPTH_M);

  for (let i = 0; hasEstimate && i < nodes; i++) {
    let squares: f64 = 0;
    let weight: f64 = 0;
    for (let j = 0; j < nodes; j++) {
      squares += correlation[abs(i - j)] * waterGM3[j] * waterGM3[j];
      weight += correlation[abs(i - j)];
    }
    structureGM3[i] = sqrt(
      CLEAR_STRUCTURE_GM3 * CLEAR_STRUCTURE_GM3 + (STRUCTURE_PER_MEAN_SQUARE * squares) / weight,
    );
  }
  const room = zeroVector(nodes);
  for (let i = 0; i < nodes; i++) room[i] = min(1, (i * problem.stepM) / CONDENSATION_DEPTH_M);
  for (let i = 0; i < nodes; i++) {
    const row = problem.priorCovariance.row(problem.cloudIndex + i).from(problem.cloudIndex);
    for (let j = 0; j < nodes; j++) {
      const structure = correlation[abs(i - j)] * structureGM3[i] * structureGM3[j];
      row[j] = room[i] * room[j] * (FREE_AMOUNT_GM3 * FREE_AMOUNT_GM3 + structure);
    }
  }
}
