import { FALSE } from '../learning/literals.js';
import type { Model, Propagator } from '../learning/model.js';
import type { Trail } from '../learning/trail.js';
import { identityOrder, resort, reversed, Tasks, type Task } from './tasks.js';

export interface Demand extends Task {
  readonly amount: number;
}

/** Past this many of a task's own lengths, a stretch is jumped in one step. */
const LONGEST_WALK = 4;

/**
 * Time-tabling in one direction of time: a task cannot run where the parts that others surely cover leave too little.
 * Reasons speak of single instants, which makes for the most general clauses (Schutt, Feydy, Stuckey and Wallace).
 */
class TimeTable implements Propagator {
  readonly costly = true;
  private readonly tasks: Tasks;
  private readonly amount: Float64Array;
  /** Each task surely covers [sureFrom, sureTo). */
  private readonly sureFrom: Float64Array;
  private readonly sureTo: Float64Array;
  private readonly byFrom: Int32Array;
  private readonly byTo: Int32Array;
  /** The stretches in which some task does not fit. */
  private readonly stretchFrom: Float64Array;
  private readonly stretchTo: Float64Array;
  private readonly stretchFree: Float64Array;
  private stretchCount = 0;

  /** `demands` come by falling amount, so that reasons name few tasks. */
  constructor(
    demands: readonly Demand[],
    private readonly capacity: number,
  ) {
    const { length } = demands;
    this.tasks = new Tasks(demands);
    this.amount = new Float64Array(demands.map(({ amount }) => amount));
    this.sureFrom = new Float64Array(length);
    this.sureTo = new Float64Array(length);
    this.byFrom = identityOrder(length);
    this.byTo = identityOrder(length);
    this.stretchFrom = new Float64Array(2 * length);
    this.stretchTo = new Float64Array(2 * length);
    this.stretchFree = new Float64Array(2 * length);
  }

  propagate(trail: Trail): boolean {
    if (!this.buildProfile(trail)) return false;
    if (this.stretchCount === 0) return true;
    for (let task = 0; task < this.tasks.count; task++) if (!this.sweep(trail, task)) return false;
    return true;
  }

  private buildProfile(trail: Trail): boolean {
    const { tasks, sureFrom, sureTo, byFrom, byTo, amount } = this;
    const { bound } = trail;
    let sure = 0;
    for (let task = 0; task < tasks.count; task++) {
      sureFrom[task] = tasks.latestStart(bound, task);
      sureTo[task] = tasks.earliestEnd(bound, task);
      if (bound[tasks.present[task]] <= 0 || sureFrom[task] >= sureTo[task]) continue;
      byFrom[sure] = byTo[sure] = task;
      sure++;
    }
    resort(byFrom, sureFrom, sure);
    resort(byTo, sureTo, sure);
    this.stretchCount = 0;
    let free = this.capacity;
    for (let opened = 0, closed = 0, time = -Infinity; closed < sure;) {
      const opens = opened < sure && sureFrom[byFrom[opened]] < sureTo[byTo[closed]];
      const next = opens ? sureFrom[byFrom[opened]] : sureTo[byTo[closed]];
      if (next > time && free < 0) {
        const middle = Math.floor((time + next - 1) / 2);
        const reason = trail.beginReason();
        this.citeCover(trail, middle, middle + 1, -1, this.capacity);
        return trail.raise(FALSE, 1, trail.endReason(reason));
      }
      if (next > time && free < amount[0]) {
        this.stretchFrom[this.stretchCount] = time;
        this.stretchTo[this.stretchCount] = next;
        this.stretchFree[this.stretchCount++] = free;
      }
      time = next;
      free += opens ? -amount[byFrom[opened++]] : amount[byTo[closed++]];
    }
    return true;
  }

  private sweep(trail: Trail, task: number): boolean {
    const { tasks, stretchFrom, stretchTo } = this;
    const { bound } = trail;
    const isPresent = bound[tasks.present[task]] > 0;
    let start = tasks.earliestStart(bound, task);
    if (isPresent ? start >= this.sureFrom[task] : bound[tasks.present[task] ^ 1] > 0) return true;
    let end = tasks.earliestEnd(bound, task);
    for (let stretch = 0; stretch < this.stretchCount && stretchFrom[stretch] < end; stretch++) {
      const to = stretchTo[stretch];
      if (to <= start || this.stretchFree[stretch] >= this.amount[task]) continue;
      if (!isPresent)
        return this.exclude(trail, task, Math.max(stretchFrom[stretch], this.sureFrom[task]), Math.min(to, end));
      if (stretchFrom[stretch] >= this.sureFrom[task] && to <= this.sureTo[task]) continue;
      // Where the end is a variable of its own, it follows only after this call.
      while (start < to && start < end) {
        const instant = Math.min(to, end) - 1;
        start = to - instant > LONGEST_WALK * tasks.duration[task] ? to : instant + 1;
        const reason = trail.beginReason();
        tasks.citeEndFrom(trail, task, instant + 1);
        tasks.citePresent(trail, task);
        this.citeCover(trail, instant, start, task, this.capacity - this.amount[task]);
        if (!tasks.delayStart(trail, task, start, trail.endReason(reason))) return false;
        end = tasks.earliestEnd(bound, task);
      }
    }
    return true;
  }

  /** An optional task that would cover [from, to), where there is no room for it, is absent. */
  private exclude(trail: Trail, task: number, from: number, to: number): boolean {
    if (from >= to) return true;
    const reason = trail.beginReason();
    this.tasks.citeStartBy(trail, task, from);
    this.tasks.citeEndFrom(trail, task, from + 1);
    this.citeCover(trail, from, from + 1, task, this.capacity - this.amount[task]);
    return trail.raise(this.tasks.present[task] ^ 1, 1, trail.endReason(reason));
  }

  /** Tasks other than `excepted` that surely take more than `room` throughout [from, to). */
  private citeCover(trail: Trail, from: number, to: number, excepted: number, room: number): void {
    const { tasks } = this;
    for (let task = 0; task < tasks.count && room >= 0; task++) {
      if (task === excepted || this.sureFrom[task] > from || this.sureTo[task] < to) continue;
      if (trail.bound[tasks.present[task]] <= 0) continue;
      tasks.citeStartBy(trail, task, from);
      tasks.citeEndFrom(trail, task, to);
      tasks.citePresent(trail, task);
      room -= this.amount[task];
    }
  }
}

/** At no time do the demands add up to more than the capacity. No single one may exceed it. */
export function addCumulative(model: Model, demands: readonly Demand[], capacity: number): void {
  if (demands.reduce((total, { amount }) => total + amount, 0) <= capacity) return;
  const sorted = demands.toSorted((first, second) => second.amount - first.amount);
  const sides = new Set(
    sorted.flatMap(({ start, end, present }) => [start.side, start.side ^ 1, end.side, end.side ^ 1, present]),
  );
  model.add(new TimeTable(sorted, capacity), sides);
  model.add(new TimeTable(sorted.map(reversed), capacity), sides);
}
