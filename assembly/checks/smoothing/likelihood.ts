// How likely a band's roughness is under one ceiling. A radar's own noise is the same at every height and strength.
// Rain adds its own, most where the beam holds few drops, so each band also has an unknown offset and slope.
import { allocate, allocateF64s, F64s, mark, release } from '../../memory';
import { Cells, LEVELS } from './cells';
import { responseAt } from './responses';

/** Errors of the logarithm of roughness, where only the radar makes noise, and what rain of texture 1 adds. */
const CELL_ERROR = 0.02;
const CELL_ERROR_IN_TEXTURE = 0.12;
const OFFSET_ERROR = 0.03;
const OFFSET_ERROR_IN_TEXTURE = 0.6;
const SLOPE_ERROR_PER_DB = 0.002;
const SLOPE_ERROR_IN_TEXTURE_PER_DB = 0.05;
/** Stronger rain is smoother by itself. At Palaiseau, whose texture is about 1, that is by this much. */
const SLOPE_IN_TEXTURE_PER_DB = -0.03;
/** A band's offset is that of the echoes this far under its strongest. */
const MIDDLE_DEPTH_DB = 7.0;
const TEXTURES = memory.data<f64>([0, 0.07, 0.15, 0.3, 0.55, 1, 1.6]);
const TEXTURE_COUNT = 7;

/** The roughness that a sound radar would show in this rain. */
@unmanaged
export class Background {
  logRoughness: f64;
  /** From 0, for a radar's noise alone. */
  texture: f64;
  /** With the ceilings that it was fitted under. */
  logLikelihood: f64;
}

/** One band's cells against a background, with the band's offset and slope integrated out. */
@unmanaged
export class BandFit {
  private misses!: F64s;
  private weights!: F64s;
  private slopes!: F64s;
  private offset: f64;
  /** The normal matrix of the offset and slope, in units of their errors. */
  private byOffset: f64;
  private byBoth: f64;
  private bySlope: f64;
  private logScale: f64;

  /** It lasts until the caller releases its memory. */
  static of(cells: Cells, band: i32, logRoughness: f64, texture: f64): BandFit {
    const fit = changetype<BandFit>(allocate(offsetof<BandFit>()));
    fit.misses = allocateF64s(LEVELS);
    fit.weights = allocateF64s(LEVELS);
    fit.slopes = allocateF64s(LEVELS);
    fit.offset = OFFSET_ERROR + texture * OFFSET_ERROR_IN_TEXTURE;
    fit.byOffset = fit.bySlope = 1;
    fit.byBoth = 0;
    const cellError = CELL_ERROR + texture * CELL_ERROR_IN_TEXTURE;
    let product: f64 = 1;
    for (let k = 0, cell = band * LEVELS; k < LEVELS; k++, cell++) {
      const overDb = MIDDLE_DEPTH_DB - cells.depthDb[cell];
      const miss = cells.logRoughness[cell] - logRoughness - texture * SLOPE_IN_TEXTURE_PER_DB * overDb;
      const weight = 1 / (cells.variance[cell] + cellError * cellError);
      const slope = overDb * (SLOPE_ERROR_PER_DB + texture * SLOPE_ERROR_IN_TEXTURE_PER_DB);
      fit.misses[k] = miss;
      fit.weights[k] = weight;
      fit.slopes[k] = slope;
      fit.byOffset += weight * fit.offset * fit.offset;
      fit.byBoth += weight * fit.offset * slope;
      fit.bySlope += weight * slope * slope;
      if (weight > 0) product *= weight;
    }
    fit.logScale = Math.log(product / fit.determinant) / 2;
    return fit;
  }


  @inline private get determinant(): f64 {
    return this.byOffset * this.bySlope - this.byBoth * this.byBoth;
  }

  /** Of the logarithms of the response in its cells, by Woodbury's identity. */
  logLikelihood(logResponses: F64s): f64 {
    let squares: f64 = 0;
    let offset: f64 = 0;
    let slope: f64 = 0;
    for (let k = 0; k < LEVELS; k++) {
      const miss = this.misses[k] - logResponses[k];
      const weighted = this.weights[k] * miss;
      squares += weighted * miss;
      offset += weighted * this.offset;
      slope += weighted * this.slopes[k];
    }
    const explained =
      this.bySlope * offset * offset - 2 * this.byBoth * offset * slope + this.byOffset * slope * slope;
    return this.logScale - (squares - explained / this.determinant) / 2;
  }
}

/** The likeliest under each band's ceiling. It lasts until the caller releases its memory. */
export function backgroundOf(cells: Cells, response: i32, ceilingDbz: F64s): Background {
  const best = changetype<Background>(allocate(offsetof<Background>()));
  const logResponses = allocateF64s(cells.bandCount * LEVELS);
  for (let cell = 0; cell < cells.bandCount * LEVELS; cell++) {
    const overDb = ceilingDbz[cell / LEVELS] - cells.topDbz[cell / LEVELS];
    logResponses[cell] = Math.log(responseAt(response, overDb + cells.depthDb[cell]));
  }
  best.logRoughness = best.texture = NaN;
  best.logLikelihood = -Infinity;
  for (let i = 0; i < TEXTURE_COUNT; i++) {
    const texture = changetype<F64s>(TEXTURES)[i];
    // The logarithm of the likelihood is a parabola in that of the roughness.
    const below = totalOf(cells, logResponses, -1, texture);
    const middle = totalOf(cells, logResponses, 0, texture);
    const above = totalOf(cells, logResponses, 1, texture);
    const logRoughness = (above - below) / (2 * (2 * middle - below - above));
    const logLikelihood = middle + (logRoughness * (above - below)) / 4;
    if (!(logLikelihood > best.logLikelihood)) continue;
    best.logRoughness = logRoughness;
    best.texture = texture;
    best.logLikelihood = logLikelihood;
  }
  return best;
}

function totalOf(cells: Cells, logResponses: F64s, logRoughness: f64, texture: f64): f64 {
  const marked = mark();
  let total: f64 = 0;
  for (let band = 0; band < cells.bandCount; band++)
    total += BandFit.of(cells, band, logRoughness, texture).logLikelihood(logResponses.from(band * LEVELS));
  release(marked);
  return total;
}
