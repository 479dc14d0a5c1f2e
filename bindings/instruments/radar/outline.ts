// In classic NetCDF each time lies beside its profile, so reading all of a zenith radar's times draws the whole
// file from the disk. An outline of them says what the file spans, and which rows to read for any time.
import { firstIndexes, indexesWithin } from '../../core/indexes.js';
import { DAY_S, firstWhere, type TimeSpan } from '../../core/time.js';

/** The stamps of some rows, which ascend. */
export type StampReader = (rows: Int32Array) => Float64Array;

const STRETCH_ROWS = 128;

/**
 * The stamps at which stretches of rows meet. A stamp fits if it lies within its stretch and, where the radar's beat
 * is even, within half a beat of its place. Any other is a fault of the clock. Only fitting stamps are used however
 * a file is read, so a search by the outline finds just what a search of all the stamps does.
 */
export class Outline {
  private readonly beatS: number;

  private constructor(
    readonly rows: Int32Array,
    readonly timeS: Float64Array,
    firstStretchS: Float64Array,
  ) {
    const beatS = (timeS[1] - timeS[0]) / STRETCH_ROWS;
    const isEven = firstStretchS.every((time, row) => Math.abs(time - timeS[0] - row * beatS) < beatS / 4);
    this.beatS = isEven ? beatS : NaN;
  }

  /** Undefined unless the stamps ascend, in steps so short that no day of the span is without one. */
  static of(rowCount: number, readStamps: StampReader): Outline | undefined {
    const rows = firstIndexes(Math.ceil((rowCount - 1) / STRETCH_ROWS) + 1).map((stretch) =>
      Math.min(stretch * STRETCH_ROWS, rowCount - 1),
    );
    const timeS = readStamps(rows);
    const ascends = timeS.every((time, i) => i === 0 || (time > timeS[i - 1] && time - timeS[i - 1] < DAY_S));
    return ascends ? new Outline(rows, timeS, readStamps(firstIndexes(STRETCH_ROWS))) : undefined;
  }

  fits(row: number, timeS: number): boolean {
    const stretch = Math.min(Math.floor(row / STRETCH_ROWS), this.rows.length - 2);
    if (row === this.rows[stretch] || row === this.rows[stretch + 1]) return true;
    if (!(timeS > this.timeS[stretch] && timeS < this.timeS[stretch + 1])) return false;
    return !(Math.abs(this.placeIn(stretch, timeS) - row) >= 0.5);
  }

  /** Those of `rows` whose stamps fit. `timeS` has a place for every row of the file. */
  fitting(rows: Int32Array, timeS: Float64Array): Int32Array {
    const kept = new Int32Array(rows.length);
    let count = 0;
    for (let i = 0; i < rows.length; i++) if (this.fits(rows[i], timeS[rows[i]])) kept[count++] = rows[i];
    return kept.subarray(0, count);
  }

  /**
   * Ascending rows that hold each span's stamps and the nearest on either side of it. They are the fewest that do if
   * all their stamps fit, or else `whole` stretches, which do in any case.
   */
  rowsFor(spans: readonly TimeSpan[], whole: boolean): Int32Array {
    const isWanted = new Uint8Array(this.rows[this.rows.length - 1] + 1);
    for (const { startS, endS } of spans) {
      const [early, late] = [this.stretchAt(startS), this.stretchAt(endS)];
      const first = whole ? NaN : Math.floor(this.placeIn(early, startS) - 0.5);
      const last = whole ? NaN : Math.ceil(this.placeIn(late, endS) + 0.5);
      isWanted.fill(1, this.heldTo(early, first, 0), this.heldTo(late, last, 1) + 1);
    }
    return indexesWithin(isWanted, 1);
  }

  private stretchAt(timeS: number): number {
    const after = firstWhere(this.timeS, (other) => other > timeS);
    return Math.max(0, Math.min(after - 1, this.rows.length - 2));
  }

  /** The fractional row at which a time is due; NaN in a stretch that has a pause, or no even beat. */
  private placeIn(stretch: number, timeS: number): number {
    const rowCount = this.rows[stretch + 1] - this.rows[stretch];
    const lengthS = this.timeS[stretch + 1] - this.timeS[stretch];
    if (!(Math.abs(lengthS - rowCount * this.beatS) < this.beatS / 2)) return NaN;
    return this.rows[stretch] + (rowCount * (timeS - this.timeS[stretch])) / lengthS;
  }

  /** The row, kept within the stretch; for NaN, the stretch's first (0) or last (1). */
  private heldTo(stretch: number, row: number, side: 0 | 1): number {
    if (Number.isNaN(row)) return this.rows[stretch + side];
    return Math.max(this.rows[stretch], Math.min(row, this.rows[stretch + 1]));
  }
}
