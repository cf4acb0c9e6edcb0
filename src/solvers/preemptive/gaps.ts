export const NOBODY = -1;

/** The free time of something that holds one operation at a time, in order. The last gap has no end. */
export class Gaps {
  count = 0;
  start: Float64Array = new Float64Array(4);
  end: Float64Array = new Float64Array(4);
  /** The operations on either side of each gap. */
  before: Int32Array = new Int32Array(4);
  after: Int32Array = new Int32Array(4);

  constructor() {
    this.clear();
  }

  clear(): void {
    this.count = 1;
    this.set(0, 0, Infinity, NOBODY, NOBODY);
  }

  /** The first gap that ends after `time`. */
  firstAfter(time: number): number {
    const { end } = this;
    let low = 0;
    for (let high = this.count - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (end[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Gives a part of a gap to an operation. What remains on each side stays a gap only if it is to be kept. */
  fill(gap: number, operation: number, from: number, to: number, keepsFront: boolean, keepsBack: boolean): void {
    const start = this.start[gap];
    const end = this.end[gap];
    const before = this.before[gap];
    const after = this.after[gap];
    if (keepsFront === keepsBack) this.shift(gap + 1, keepsFront ? 1 : -1);
    if (keepsFront) this.set(gap++, start, from, before, operation);
    if (keepsBack) this.set(gap, to, end, operation, after);
  }

  private set(gap: number, start: number, end: number, before: number, after: number): void {
    this.start[gap] = start;
    this.end[gap] = end;
    this.before[gap] = before;
    this.after[gap] = after;
  }

  private shift(from: number, by: 1 | -1): void {
    if (this.count === this.start.length) this.grow();
    const { start, end, before, after, count } = this;
    if (count - from > 32) for (const field of [start, end, before, after]) field.copyWithin(from + by, from, count);
    else {
      for (let left = count - from, gap = by > 0 ? count - 1 : from; left > 0; left--, gap -= by) {
        this.set(gap + by, start[gap], end[gap], before[gap], after[gap]);
      }
    }
    this.count += by;
  }

  private grow(): void {
    const { start, end, before, after, count } = this;
    (this.start = new Float64Array(2 * count)).set(start);
    (this.end = new Float64Array(2 * count)).set(end);
    (this.before = new Int32Array(2 * count)).set(before);
    (this.after = new Int32Array(2 * count)).set(after);
  }
}
