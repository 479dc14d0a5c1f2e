import { allocate, F64s } from '../../memory';
import { AXIS_RATIO, DIAMETER, INDEX_IMAG, INDEX_REAL, IS_CYLINDER, WAVELENGTH } from '../row';

/** A homogeneous spheroid or cylinder. Its lengths are size parameters: times the wavenumber outside. */
@unmanaged
@final
export class Body {
  isCylinder: bool = false;
  wavenumberPerMm: f64 = 0;
  /** Half the width, and half the length. */
  equatorial: f64 = 0;
  polar: f64 = 0;
  indexReal: f64 = 0;
  indexImag: f64 = 0;

  static read(row: F64s): Body {
    const body = changetype<Body>(allocate(offsetof<Body>()));
    body.isCylinder = row[IS_CYLINDER] != 0;
    body.wavenumberPerMm = (2 * Math.PI) / row[WAVELENGTH];
    // A cylinder has half as much volume again as the spheroid inside it.
    const bulk = body.isCylinder ? 1.5 * row[AXIS_RATIO] : row[AXIS_RATIO];
    body.equatorial = (0.5 * row[DIAMETER] * body.wavenumberPerMm) / Math.cbrt(bulk);
    body.polar = body.equatorial * row[AXIS_RATIO];
    body.indexReal = row[INDEX_REAL];
    body.indexImag = row[INDEX_IMAG];
    return body;
  }

  /** The distance from the centre to the farthest point. */
  get largest(): f64 {
    if (this.isCylinder) return sqrt(this.equatorial * this.equatorial + this.polar * this.polar);
    return max(this.equatorial, this.polar);
  }

  /** The distance to the nearest. */
  get smallest(): f64 {
    return min(this.equatorial, this.polar);
  }

  /** 0 for a sphere, and towards 1 for a disc or a needle. */
  get flattening(): f64 {
    return (this.largest - this.smallest) / (this.largest + this.smallest);
  }

  /** How far out the field's singularities lie: at a spheroid's foci, or on a cylinder's rims. */
  get focal(): f64 {
    if (this.isCylinder) return this.largest;
    return sqrt(abs(this.equatorial - this.polar) * (this.equatorial + this.polar));
  }

  /** Rayleigh's amplitude for a sphere of the same volume. */
  get dipoleAmplitudeMm(): f64 {
    const real = this.indexReal * this.indexReal - this.indexImag * this.indexImag;
    const imag = 2 * this.indexReal * this.indexImag;
    const contrast = sqrt(((real - 1) * (real - 1) + imag * imag) / ((real + 2) * (real + 2) + imag * imag));
    const sizeCubed = (this.isCylinder ? 1.5 : 1) * this.equatorial * this.equatorial * this.polar;
    return (contrast * sizeCubed) / this.wavenumberPerMm;
  }

  get indexModulus(): f64 {
    return sqrt(this.indexReal * this.indexReal + this.indexImag * this.indexImag);
  }
}
