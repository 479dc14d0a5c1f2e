export { poolOffsets } from './calibration';
export { jointProblem } from './problem';
export { jointMeasurements, jointScattering, knotCount, knotTemperatureC } from './radar';
export { jointRainPrior } from './rain-prior';
export { jointOffset, jointSolve } from './results';
export { streakProbabilities, streakSlopeCount } from './streaks';
export { restoreRainPrior, savedPriorLength, saveRainPrior } from './saved-prior';
