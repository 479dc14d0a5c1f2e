// A profile as a sound radar would have given it.
import { F64s } from '../memory';
import { Ceilings, Dimming, Dip } from '../records';
import { undoCompression } from './compression';
import { undoDimming } from './dimming';
import { undoDip } from './dip';

/**
 * NaN where it cannot be known. The errors are from the doubt about the curve of compression, and about the loss's
 * shape in range. Each is one error for the whole event, of this size at each gate.
 */
export function restoreGates(
  ceilings: Ceilings,
  dip: Dip,
  dimming: Dimming,
  heightM: F64s,
  count: i32, // = heightM.length
  reflectivityDbz: F64s, // returned
  curveErrorDb: F64s, // returned: count
  shapeErrorDb: F64s, // returned: count
): void {
  undoCompression(ceilings, reflectivityDbz, count, curveErrorDb, shapeErrorDb);
  undoDip(dip, heightM, reflectivityDbz, count, curveErrorDb);
  undoDimming(dimming, heightM, reflectivityDbz, count, curveErrorDb, shapeErrorDb);
}
