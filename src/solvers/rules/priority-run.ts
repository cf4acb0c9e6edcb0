import { Heap } from '../support/heap.js';
import { orderBy } from '../support/sort.js';

/** Tasks for one machine, numbered from 0. */
export interface Tasks {
  readonly release: Float64Array;
  readonly duration: Float64Array;
}

/**
 * Always runs the released task with the least key, and interrupts only for one that is strictly better. Of equal
 * keys the lower task goes first. `work` hears of each unbroken stretch, in order of time.
 */
export function runByPriority(
  { release, duration }: Tasks,
  keyOf: (task: number, remaining: number) => number,
  work: (task: number, start: number, end: number) => void,
): void {
  const arrivals = orderBy(release);
  const remaining = duration.slice();
  const waiting = new Heap(arrivals.length);
  let arrived = 0;
  const admit = (until: number) => {
    for (; arrived < arrivals.length && release[arrivals[arrived]] <= until; arrived++) {
      waiting.push(arrivals[arrived], keyOf(arrivals[arrived], duration[arrivals[arrived]]));
    }
  };
  for (let now = -Infinity; arrived < arrivals.length || waiting.size > 0;) {
    if (waiting.size === 0) now = Math.max(now, release[arrivals[arrived]]);
    admit(now);
    const task = waiting.pop();
    const end = now + remaining[task];
    let stop = end;
    while (stop === end && arrived < arrivals.length && release[arrivals[arrived]] < end) {
      const time = release[arrivals[arrived]];
      admit(time);
      if (waiting.topKey < keyOf(task, end - time)) stop = time;
    }
    work(task, now, stop);
    if (stop < end) waiting.push(task, keyOf(task, (remaining[task] = end - stop)));
    now = stop;
  }
}

/**
 * Schrage's order: whenever the machine is free, the released task with the least date. `undisturbed` says that nothing
 * more urgent came in while a task ran, so that interruptions would not have helped and the order is optimal.
 */
export function orderByUrgency({ release, duration }: Tasks, date: Float64Array) {
  const arrivals = orderBy(release);
  const order = new Int32Array(arrivals.length);
  const waiting = new Heap(arrivals.length);
  let undisturbed = true;
  let runningDate = -Infinity;
  for (let place = 0, arrived = 0, now = -Infinity; place < order.length; place++) {
    const busyUntil = now;
    if (waiting.size === 0) now = Math.max(now, release[arrivals[arrived]]);
    for (; arrived < arrivals.length && release[arrivals[arrived]] <= now; arrived++) {
      const task = arrivals[arrived];
      waiting.push(task, date[task]);
      if (release[task] < busyUntil && date[task] < runningDate && duration[task] > 0) undisturbed = false;
    }
    order[place] = waiting.pop();
    runningDate = date[order[place]];
    now += duration[order[place]];
  }
  return { order, undisturbed };
}
