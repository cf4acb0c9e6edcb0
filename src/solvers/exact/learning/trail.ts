import { grown, Literals, type Side } from './literals.js';

/** A reason is its kind in the low bits, and above them an index that the kind interprets. */
export const KIND_BITS = 3;
export const DECISION = 0;
export const CLAUSE = 1;
export const ARC = 2;
export const ARC_GUARD = 3;
export const STORED = 4;
export const LAZY = 5;

export const reasonOf = (kind: number, index: number): number => (index << KIND_BITS) | kind;

/** The bounds of all variables, and the events that raised them since the root. */
export class Trail {
  readonly bound: Float64Array;
  readonly rootBound: Float64Array;
  /** Each side's latest event, or -1. */
  readonly latest: Int32Array;

  size = 0;
  side = new Int32Array(256);
  /** The side's bound, and its latest event, before each event. */
  before = new Float64Array(256);
  previous = new Int32Array(256);
  reason = new Int32Array(256);
  levelOf = new Int32Array(256);

  level = 0;
  /** Reasons that were written out when they were used: see `beginReason`. */
  readonly stored = new Literals();
  /** The literal that could not be made true, and why it had to be. */
  failedSide = 0;
  failedValue = 0;
  failedReason = 0;

  private readonly levelStart: number[] = [];
  private readonly storedStart: number[] = [];

  constructor(initial: readonly number[]) {
    this.bound = Float64Array.from(initial);
    this.rootBound = this.bound.slice();
    this.latest = new Int32Array(initial.length).fill(-1);
  }

  get bytes(): number {
    return 24 * this.side.length + 12 * this.stored.side.length;
  }

  upper(side: Side): number {
    return 1 - this.bound[side ^ 1];
  }

  /** Makes a literal true; false on a conflict. */
  raise(side: Side, value: number, reason: number): boolean {
    const { bound } = this;
    if (value <= bound[side]) return true;
    if (value + bound[side ^ 1] > 1) {
      this.failedSide = side;
      this.failedValue = value;
      this.failedReason = reason;
      return false;
    }
    const event = this.size++;
    if (event === this.side.length) this.grow();
    this.side[event] = side;
    this.before[event] = bound[side];
    this.previous[event] = this.latest[side];
    this.reason[event] = reason;
    this.levelOf[event] = this.level;
    this.latest[side] = event;
    bound[side] = value;
    return true;
  }

  /** The event that made a true literal true, or -1 where it holds at the root. */
  eventOf(side: Side, value: number): number {
    if (this.rootBound[side] >= value) return -1;
    let event = this.latest[side];
    while (this.before[event] >= value) event = this.previous[event];
    return event;
  }

  /** The bound just before an event. */
  boundAt(side: Side, event: number): number {
    let value = this.bound[side];
    for (let later = this.latest[side]; later >= event; later = this.previous[later]) value = this.before[later];
    return value;
  }

  /** Starts a reason, whose literals are then pushed on `stored`. */
  beginReason(): number {
    this.stored.push(0, 0);
    this.stored.push(0, 0);
    return this.stored.size - 2;
  }

  /** The first `sliding` literals may fall by as much as the bound that is asked for lies below `concluded`. */
  endReason(start: number, sliding = 0, concluded = 0): number {
    const { stored } = this;
    stored.side[start] = stored.size;
    stored.side[start + 1] = sliding;
    stored.value[start] = concluded;
    return reasonOf(STORED, start);
  }

  explainStored(start: number, value: number, into: Literals): void {
    const { side, value: values } = this.stored;
    const slidingEnd = start + 2 + side[start + 1];
    const slide = values[start] - value;
    for (let at = start + 2; at < side[start]; at++) {
      into.push(side[at], at < slidingEnd ? values[at] - slide : values[at]);
    }
  }

  openLevel(): void {
    this.levelStart[this.level] = this.size;
    this.storedStart[this.level++] = this.stored.size;
  }

  /** The number of events up to and including a level below the current one. */
  sizeAt(level: number): number {
    return this.levelStart[level];
  }

  backtrack(level: number): void {
    const { bound, latest, side, before, previous } = this;
    const keep = this.levelStart[level];
    for (let event = this.size - 1; event >= keep; event--) {
      bound[side[event]] = before[event];
      latest[side[event]] = previous[event];
    }
    this.size = keep;
    this.stored.size = this.storedStart[level];
    this.level = level;
  }

  /** At the root, where nothing needs a reason. */
  forgetEvents(): void {
    for (let event = 0; event < this.size; event++) {
      const side = this.side[event];
      this.latest[side] = -1;
      this.rootBound[side] = this.bound[side];
    }
    this.size = this.stored.size = 0;
  }

  private grow(): void {
    this.side = grown(this.side, 0);
    this.before = grown(this.before, 0);
    this.previous = grown(this.previous, 0);
    this.reason = grown(this.reason, 0);
    this.levelOf = grown(this.levelOf, 0);
  }
}
