import { mirrored, TRUE, type Point, type Side } from '../learning/literals.js';
import type { Trail } from '../learning/trail.js';

/** Something that, where present, holds a machine or resource from its start to its end. */
export interface Task {
  readonly start: Point;
  readonly end: Point;
  /** Above 0, and at most end − start. */
  readonly duration: number;
  readonly present: Side;
}

/** The task with time running backwards, so that a rule for starts serves for ends too. */
export const reversed = <Kind extends Task>(task: Kind): Kind => ({
  ...task,
  start: mirrored(task.end),
  end: mirrored(task.start),
});

/** Tasks in typed arrays, with the literals that reasons are made of. */
export class Tasks {
  readonly count: number;
  readonly startSide: Int32Array;
  readonly startOffset: Float64Array;
  readonly endSide: Int32Array;
  readonly endOffset: Float64Array;
  readonly duration: Float64Array;
  readonly present: Int32Array;

  constructor(tasks: readonly Task[]) {
    this.count = tasks.length;
    this.startSide = new Int32Array(tasks.map(({ start }) => start.side));
    this.startOffset = new Float64Array(tasks.map(({ start }) => start.offset));
    this.endSide = new Int32Array(tasks.map(({ end }) => end.side));
    this.endOffset = new Float64Array(tasks.map(({ end }) => end.offset));
    this.duration = new Float64Array(tasks.map(({ duration }) => duration));
    this.present = new Int32Array(tasks.map(({ present }) => present));
  }

  earliestStart(bound: Float64Array, task: number): number {
    return bound[this.startSide[task]] + this.startOffset[task];
  }

  latestStart(bound: Float64Array, task: number): number {
    return 1 - bound[this.startSide[task] ^ 1] + this.startOffset[task];
  }

  earliestEnd(bound: Float64Array, task: number): number {
    return bound[this.endSide[task]] + this.endOffset[task];
  }

  latestEnd(bound: Float64Array, task: number): number {
    return 1 - bound[this.endSide[task] ^ 1] + this.endOffset[task];
  }

  citeStartFrom({ stored }: Trail, task: number, time: number): void {
    stored.push(this.startSide[task], time - this.startOffset[task]);
  }

  citeStartBy({ stored }: Trail, task: number, time: number): void {
    stored.push(this.startSide[task] ^ 1, 1 - time + this.startOffset[task]);
  }

  citeEndFrom({ stored }: Trail, task: number, time: number): void {
    stored.push(this.endSide[task], time - this.endOffset[task]);
  }

  citeEndBy({ stored }: Trail, task: number, time: number): void {
    stored.push(this.endSide[task] ^ 1, 1 - time + this.endOffset[task]);
  }

  citePresent({ stored }: Trail, task: number): void {
    if (this.present[task] !== TRUE) stored.push(this.present[task], 1);
  }

  delayStart(trail: Trail, task: number, time: number, reason: number): boolean {
    return trail.raise(this.startSide[task], time - this.startOffset[task], reason);
  }
}

/** Sorts the first `count` by insertion, since they are few or nearly in order. */
export function resort(order: Int32Array, key: Float64Array, count = order.length): void {
  for (let next = 1; next < count; next++) {
    const item = order[next];
    let at = next;
    for (; at > 0 && key[order[at - 1]] > key[item]; at--) order[at] = order[at - 1];
    order[at] = item;
  }
}

export function identityOrder(count: number): Int32Array {
  return new Int32Array(count).map((_, index) => index);
}
