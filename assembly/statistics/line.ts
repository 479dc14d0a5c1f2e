// A straight line through points, by least squares.
import { allocate } from '../memory';


@unmanaged
export class Line {
  count: f64;
  sumX: f64;
  sumY: f64;
  sumXX: f64;
  sumXY: f64;

  /** It lasts until the caller releases its memory. */
  static empty(): Line {
    const line = changetype<Line>(allocate(offsetof<Line>()));
    line.clear();
    return line;
  }

  clear(): void {
    this.count = this.sumX = this.sumY = this.sumXX = this.sumXY = 0;
  }

  /** A missing `y` is passed over. */
  @inline add(x: f64, y: f64): void {
    if (isNaN(y)) return;
    this.count += 1;
    this.sumX += x;
    this.sumY += y;
    this.sumXX += x * x;
    this.sumXY += x * y;
  }

  get slope(): f64 {
    return (
      (this.count * this.sumXY - this.sumX * this.sumY) / (this.count * this.sumXX - this.sumX * this.sumX)
    );
  }
}
