export { findCeilings } from './ceilings';
export { findDimming } from './dimming';
export { lagMatches } from './lag';
export { restoreGates } from './restore';
