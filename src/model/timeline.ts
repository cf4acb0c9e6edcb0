import { InputError } from './errors.js';

export type Span = readonly [start: number, end: number];

/** Working time that repeats without end, such as a calendar's, produced on demand. */
export interface Pattern {
  /** The sorted, separate stretches within [0, horizon), cut off at the horizon. */
  stretchesUntil(horizon: number): Span[];
  /** From here on there are no exceptions: no closed days and no downtime. */
  readonly regularFrom: number;
  /** A length in which the regular part shows all it ever does, daylight saving included; 0 if it is always open. */
  readonly cycle: number;
}

/**
 * When something works, from time 0 on. Look-ups are logarithmic, and constant near the previous one. There is no
 * horizon: stretches are produced as far as anyone asks. Where no answer exists it is Infinity (or -Infinity).
 */
export class Timeline {
  readonly alwaysOpen: boolean;
  private starts = new Float64Array(0);
  private ends = new Float64Array(0);
  /** Working time before each stretch, and last the total. */
  private worked = new Float64Array(1);
  /** Stretches are known up to here. */
  private horizon = 0;
  private cursor = 0;
  /** The longest stretch that comes back for ever; worked out on first need. */
  private longestRecurring = NaN;

  constructor(
    readonly pattern: Pattern,
    private readonly onGrowth: (stretches: number) => void,
  ) {
    this.alwaysOpen = pattern.cycle === 0 && pattern.regularFrom === 0;
    this.load(pattern.cycle === 0 ? Infinity : pattern.cycle / 8);
  }

  /** The first working instant at or after `time`. */
  nextOpen(time: number): number {
    const index = this.stretchAfter(time);
    return index < 0 ? Infinity : Math.max(time, this.starts[index]);
  }

  /** The end of the stretch that holds the first working instant at or after `time`. */
  nextClose(time: number): number {
    let index = this.stretchAfter(time);
    while (index >= 0 && this.ends[index] === this.horizon && this.horizon < Infinity) {
      this.grow();
      index = this.stretchAfter(time);
    }
    return index < 0 ? Infinity : this.ends[index];
  }

  /** Working time in [0, time). */
  workBefore(time: number): number {
    if (time === Infinity) return this.recurring() > 0 ? Infinity : this.worked[this.starts.length];
    const index = this.stretchAfter(time);
    if (index < 0) return this.worked[this.starts.length];
    return this.worked[index] + Math.max(0, time - this.starts[index]);
  }

  /** The earliest time by which `work` (above 0) has been done since time 0. */
  endOfWork(work: number): number {
    if (work === Infinity) return Infinity;
    while (this.worked[this.starts.length] < work) if (!this.grow()) return Infinity;
    const index = firstAtLeast(this.worked, work, 1) - 1;
    return this.starts[index] + (work - this.worked[index]);
  }

  /** The working instant before which exactly `work` has been done; -Infinity for negative work. */
  startOfWork(work: number): number {
    if (work < 0) return -Infinity;
    return this.nextOpen(work === 0 ? 0 : this.endOfWork(work));
  }

  /** When `duration` of work that may begin at `start`, and pauses over breaks, is done. */
  finish(start: number, duration: number): number {
    if (duration === 0) return start;
    const index = this.stretchAfter(start);
    if (index < 0) return Infinity;
    const from = Math.max(start, this.starts[index]);
    if (from + duration <= this.ends[index]) return from + duration;
    return this.endOfWork(this.worked[index] + (from - this.starts[index]) + duration);
  }

  /** The latest start of `duration` (above 0) of work that pauses over breaks and is done by `end`. */
  latestStart(end: number, duration: number): number {
    return this.startOfWork(this.workBefore(end) - duration);
  }

  /** The earliest start at or after `time` of `duration` (above 0) of work in one piece. */
  nextFit(time: number, duration: number): number {
    for (let start = this.nextOpen(time); start < Infinity;) {
      const close = this.nextClose(start);
      if (start + duration <= close) return start;
      if (start >= this.pattern.regularFrom && duration > this.recurring()) break;
      start = this.nextOpen(close);
    }
    return Infinity;
  }

  /** The latest start of `duration` (above 0) of work in one piece that is done by the finite time `end`. */
  previousFit(end: number, duration: number): number {
    const after = this.stretchAfter(end);
    for (let index = after < 0 ? this.starts.length - 1 : after; index >= 0; index--) {
      const start = Math.min(end, this.ends[index]) - duration;
      if (start >= this.starts[index]) return start;
    }
    return -Infinity;
  }

  /** The working stretches within [from, to), cut off at both ends. */
  stretches(from: number, to: number): Span[] {
    const found: Span[] = [];
    for (let start = this.nextOpen(from); start < to;) {
      const close = this.nextClose(start);
      found.push([start, Math.min(close, to)]);
      start = this.nextOpen(close);
    }
    return found;
  }

  /** The index of the first stretch that ends after `time`, or -1. */
  private stretchAfter(time: number): number {
    const { cursor } = this;
    if (time < this.ends[cursor] && (cursor === 0 || time >= this.ends[cursor - 1])) return cursor;
    if (!(time < Infinity)) return -1;
    while (!(time < this.ends[this.ends.length - 1])) if (!this.grow()) return -1;
    const index = firstAtLeast(this.ends, time, 0);
    return (this.cursor = this.ends[index] === time ? index + 1 : index);
  }

  private recurring(): number {
    if (!Number.isNaN(this.longestRecurring)) return this.longestRecurring;
    const { regularFrom, cycle } = this.pattern;
    if (cycle === 0) return Infinity;
    const horizon = regularFrom + cycle;
    const stretches = this.pattern.stretchesUntil(horizon);
    let longest = 0;
    for (const [start, end] of stretches) longest = Math.max(longest, end - Math.max(start, regularFrom));
    return (this.longestRecurring = longest === cycle ? Infinity : longest);
  }

  /** Doubles the known part; false once all of time is known. */
  private grow(): boolean {
    if (this.horizon === Infinity) return false;
    const { regularFrom, cycle } = this.pattern;
    const settled = this.horizon >= regularFrom + cycle;
    if (settled && this.recurring() === Infinity)
      this.ends[this.ends.length - 1] = this.worked[this.ends.length] = Infinity;
    if (settled && (this.recurring() === 0 || this.recurring() === Infinity)) this.horizon = Infinity;
    else this.load(this.horizon * 2);
    return true;
  }

  private load(horizon: number): void {
    const stretches = this.pattern.stretchesUntil(horizon);
    this.onGrowth(stretches.length - this.starts.length);
    this.starts = new Float64Array(stretches.length);
    this.ends = new Float64Array(stretches.length);
    this.worked = new Float64Array(stretches.length + 1);
    stretches.forEach(([start, end], index) => {
      this.starts[index] = start;
      this.ends[index] = end;
      this.worked[index + 1] = this.worked[index] + (end - start);
    });
    this.horizon = horizon;
  }
}

function firstAtLeast(sorted: Float64Array, value: number, from: number): number {
  let low = from;
  for (let high = sorted.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function intersect(first: readonly Span[], second: readonly Span[]): Span[] {
  const common: Span[] = [];
  for (let i = 0, k = 0; i < first.length && k < second.length;) {
    const start = Math.max(first[i][0], second[k][0]);
    const end = Math.min(first[i][1], second[k][1]);
    if (start < end) common.push([start, end]);
    if (first[i][1] === end) i++;
    else k++;
  }
  return common;
}

/** A problem's timelines by index. Index 0 is always open. */
export class Timelines {
  private readonly all: Timeline[] = [];
  private readonly intersections: number[][] = [];
  private stretchCount = 0;

  constructor(private readonly stretchLimit: number) {
    this.add({ stretchesUntil: (horizon) => [[0, horizon]], regularFrom: 0, cycle: 0 });
  }

  at(index: number): Timeline {
    return this.all[index];
  }

  /** When both work. */
  both(first: number, second: number): Timeline {
    return this.all[this.indexOfBoth(first, second)];
  }

  indexOfBoth(first: number, second: number): number {
    if (first === 0 || first === second) return second;
    if (second === 0) return first;
    return (this.intersections[first][second] ??= this.addIntersection(
      this.all[first].pattern,
      this.all[second].pattern,
    ));
  }

  add(pattern: Pattern): number {
    this.intersections.push([]);
    return this.all.push(new Timeline(pattern, (stretches) => this.count(stretches))) - 1;
  }

  private addIntersection(first: Pattern, second: Pattern): number {
    return this.add({
      stretchesUntil: (horizon) => intersect(first.stretchesUntil(horizon), second.stretchesUntil(horizon)),
      regularFrom: Math.max(first.regularFrom, second.regularFrom),
      cycle: Math.max(first.cycle, second.cycle),
    });
  }

  private count(stretches: number): void {
    this.stretchCount += stretches;
    if (this.stretchCount <= this.stretchLimit) return;
    const message = `The calendars expand to more than ${this.stretchLimit} stretches of working time.`;
    throw InputError.of('tooLarge', '/problem/calendars', 'tooManyCalendarWindows', message);
  }
}
