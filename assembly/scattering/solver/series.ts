// Amplitudes in the body's own frame, as a series over the order of the internal field.
//
// An amplitude is u(out)ᵀ·P·Q⁻¹·u(in), summed over m, where u holds the angular functions of a direction.
// With Q = L·U that is the dot product of u(out)ᵀ·P·U⁻¹ and L⁻¹·u(in). T is never formed, and the dot
// product's partial sums are the amplitude at every lower order, which makes checking convergence free.
import { Lanes, vadd, vmuladd, vsplat } from '../../lanes/simd';
import { productImag, productReal } from '../../math/complex';
import { ANGULAR_PI, ANGULAR_TAU, angularOffset, angularRowBytes, legendreTable } from '../../math/legendre';
import { CELL_PAIR, factorise, solveLower, solveUpper, storeCell } from '../../math/lu';
import { CELL, evenCount, IMAG, VECTOR } from '../../math/records';
import { allocate, F64s, I32s, Span, zeroF64s } from '../../memory';
import { Body } from './body';
import { integrate } from './integrals';
import { traceOutline } from './outline';
import { Resolution } from './resolution';
import { sampleSurface } from './surface';
import { Powers } from '../totals';
import { AMPLITUDES, Angles, Views } from '../views';
import { Waves } from './waves';

// A term is four cells, named by the scattered and then the incident polarisation.
const THETA_THETA: usize = 0;
const THETA_PHI: usize = CELL;
const PHI_THETA: usize = 2 * CELL;
const PHI_PHI: usize = 3 * CELL;
const TERM: usize = 4 * CELL;

/** For each view, a term for each of the resolution's cuts. It also fills in any `powers`. */
export function amplitudeSeries(
  body: Body,
  resolution: Resolution,
  views: Views,
  powers: Powers | null,
): usize {
  const order = resolution.order;
  const azimuths = views.azimuths;
  const cuts = resolution.cuts;
  const viewBytes = <usize>cuts * TERM;
  const series = changetype<usize>(zeroF64s(views.count * <i32>(viewBytes / sizeof<f64>())));
  const outline = traceOutline(body, resolution.points, resolution.capPoints);
  const surface = sampleSurface(body, outline, order, resolution.radiating);

  // One Legendre table serves the surface, the incident directions and the scattered ones.
  const incoming = resolution.points;
  const outgoing = azimuths ? incoming + views.count : incoming;
  const angles = Angles.allocate(evenCount(outgoing + views.count));
  angles.copy(0, outline.angles, incoming);
  angles.copy(incoming, views.incident, views.count);
  angles.copy(outgoing, views.scattered, views.count);
  const rowBytes = angularRowBytes(angles.count);
  const angular = allocate(<usize>(order + 1) * rowBytes);
  const q = allocate(<usize>(order * order) * CELL);
  const p = allocate(<usize>(order * order) * CELL);
  const columns = allocate(<usize>order * CELL_PAIR);
  const rows = allocate(<usize>order * CELL_PAIR);
  const ends = Span.allocate<i32>(cuts);

  for (let m = resolution.firstIndex; m <= resolution.lastIndex; m++) {
    const waves = resolution.waves(m);
    const size = waves.size;
    legendreTable(m, waves.order, angles.count, angles.cosines, angles.sines, angular);
    integrate(surface, angular, rowBytes, waves, q, p);
    waves.condense(q, size);
    waves.condense(p, waves.radiators);
    // At index 0 the two kinds of wave do not mix, and they alternate down each system.
    factorise(q, size, m == 0 && waves.paired == waves.order);
    if (powers) powers.startIndex(waves, q, p);
    for (let cut = 0; cut < cuts; cut++) ends[cut] = resolution.sizeAt(waves, cut);

    for (let i = 0; i < views.count; i++) {
      planeWave(angular + angularOffset(outgoing + i), rowBytes, waves, columns);
      radiate(columns, p, waves.radiators, size, rows);
      solveUpper(q, size, rows);
      if (azimuths) planeWave(angular + angularOffset(incoming + i), rowBytes, waves, columns);
      solveLower(q, size, columns);
      if (powers) powers.add(waves, i, columns);
      const terms = series + <usize>i * viewBytes;
      // Indices m and -m add up to a cosine of the azimuth, or a sine across polarisations.
      let cosine: f64 = m == 0 ? 1 : 2;
      if (azimuths) {
        NativeMath.sincos(<f64>m * azimuths[i]);
        cosine *= NativeMath.sincos_cos;
        addProducts(terms + THETA_PHI, rows, columns + CELL, ends, cuts, 2 * NativeMath.sincos_sin);
        addProducts(terms + PHI_THETA, rows + CELL, columns, ends, cuts, -2 * NativeMath.sincos_sin);
      }
      addProducts(terms + THETA_THETA, rows, columns, ends, cuts, cosine);
      addProducts(terms + PHI_PHI, rows + CELL, columns + CELL, ends, cuts, cosine);
    }
  }
  return series;
}

/**
 * The θ- and φ-polarised plane waves as cell pairs: (π, τ) in magnetic waves and (τ, π) in electric ones.
 * Their phases, iⁿ and iⁿ⁻¹, differ within one system only by sign.
 */
function planeWave(angular: usize, rowBytes: usize, waves: Waves, pairs: usize): void {
  for (let at = pairs, end = at + <usize>waves.size * CELL_PAIR; at < end; at += VECTOR)
    store<Lanes>(at, vsplat(0));
  for (let n = waves.lowest; n <= waves.radiating; n++, pairs += CELL_PAIR) {
    const tau = load<f64>(angular + <usize>n * rowBytes, ANGULAR_TAU);
    const pi = load<f64>(angular + <usize>n * rowBytes, ANGULAR_PI);
    const magnetic = pairs + <usize>(n & 1) * sizeof<f64>();
    const electric = magnetic ^ sizeof<f64>();
    const magneticSign = <f64>(1 - (n & 2));
    const electricSign = <f64>(1 - ((n - 1) & 2));
    store<f64>(magnetic, magneticSign * pi);
    store<f64>(magnetic, magneticSign * tau, CELL);
    store<f64>(electric, electricSign * tau);
    store<f64>(electric, electricSign * pi, CELL);
  }
}

/** The far field of each internal wave: the real `waves`, times P. */
function radiate(waves: usize, p: usize, radiators: i32, size: i32, rows: usize): void {
  const rowBytes = <usize>size * CELL;
  for (let lane: usize = 0; lane < IMAG; lane += VECTOR) {
    const first = waves + lane;
    const end = first + <usize>radiators * CELL_PAIR;
    for (let k: usize = 0; k < <usize>size; k++) {
      let thetaReal = vsplat(0),
        thetaImag = thetaReal,
        phiReal = thetaReal,
        phiImag = thetaReal;
      for (let wave = first, cell = p + lane + k * CELL; wave < end; wave += CELL_PAIR, cell += rowBytes) {
        const theta = load<Lanes>(wave);
        const phi = load<Lanes>(wave, CELL);
        const real = load<Lanes>(cell);
        const imag = load<Lanes>(cell, IMAG);
        thetaReal = vmuladd(theta, real, thetaReal);
        thetaImag = vmuladd(theta, imag, thetaImag);
        phiReal = vmuladd(phi, real, phiReal);
        phiImag = vmuladd(phi, imag, phiImag);
      }
      storeCell(rows + lane + k * CELL_PAIR, thetaReal, thetaImag);
      storeCell(rows + lane + k * CELL_PAIR + CELL, phiReal, phiImag);
    }
  }
}

function addProducts(term: usize, rows: usize, columns: usize, ends: I32s, cuts: i32, weight: f64): void {
  const scale = vsplat(weight);
  for (let lane: usize = 0; lane < IMAG; lane += VECTOR) {
    let at = lane;
    for (let cut = 0; cut < cuts; cut++) {
      let real = vsplat(0);
      let imag = real;
      for (const end = <usize>ends[cut] * CELL_PAIR; at < end; at += CELL_PAIR) {
        const rowReal = load<Lanes>(rows + at);
        const rowImag = load<Lanes>(rows + at, IMAG);
        const columnReal = load<Lanes>(columns + at);
        const columnImag = load<Lanes>(columns + at, IMAG);
        real = vadd(real, productReal(rowReal, rowImag, columnReal, columnImag));
        imag = vadd(imag, productImag(rowReal, rowImag, columnReal, columnImag));
      }
      const cell = term + <usize>cut * TERM + lane;
      storeCell(cell, vmuladd(scale, real, load<Lanes>(cell)), vmuladd(scale, imag, load<Lanes>(cell, IMAG)));
    }
  }
}

/** Adds one term of the series to the amplitude matrix of each direction: 2i/k times both systems. */
export function addTerm(
  series: usize,
  cut: i32,
  cuts: i32,
  views: Views,
  wavenumberPerMm: f64,
  amplitudes: F64s,
): void {
  const scale = 2 / wavenumberPerMm;
  for (let i = 0; i < views.count; i++) {
    const cells = series + <usize>(i * cuts + cut) * TERM;
    for (let element = 0; element < 4; element++) {
      addCell(cells + <usize>element * CELL, scale, scale, amplitudes.from(2 * element));
    }
    amplitudes = amplitudes.from(AMPLITUDES);
    if (views.azimuths) continue;
    // Backward, the mirror symmetry changes the sign of one system in each polarisation.
    addCell(cells + THETA_THETA, scale, -scale, amplitudes);
    addCell(cells + PHI_PHI, -scale, scale, amplitudes.from(6));
    amplitudes = amplitudes.from(AMPLITUDES);
  }
}


@inline
function addCell(cell: usize, first: f64, second: f64, amplitude: F64s): void {
  amplitude[0] -= first * load<f64>(cell, IMAG) + second * load<f64>(cell, IMAG + 8);
  amplitude[1] += first * load<f64>(cell) + second * load<f64>(cell, 8);
}
