import type { Instance } from '../../model/instance.js';
import { emptySchedule, type Schedule } from '../../model/schedule.js';
import type { Random } from '../random.js';

// Both in mean durations. Each rebuild draws its own up to these, mostly far less.
const MOST_NOISE = 10;
const MOST_PATIENCE = 1.5;

/**
 * An open shop as an order of operations, each appended to its machine and its job. Machines and jobs are alike here,
 * and both are called lines. An open shop reads the same backwards, so a schedule can be rebuilt from either end.
 */
export class OpenShop {
  /** The operations that take time. */
  order: Int32Array;
  trial: Int32Array;
  makespan = 0;
  private readonly machineCount: number;
  private readonly duration: Float64Array;
  private readonly machineLine: Int32Array;
  private readonly jobLine: Int32Array;
  private readonly load: Float64Array;
  readonly meanDuration: number;
  private readonly heaviestLoad: number;
  private readonly end: Float64Array;
  private readonly freeAt: Float64Array;
  private readonly workLeft: Float64Array;
  /** Each machine's unplaced operations are `pendingCount` entries of `pending` from `firstPending`. */
  private readonly pending: Int32Array;
  private readonly firstPending: Int32Array;
  private readonly pendingCount: Int32Array;
  /** No pending operation of the machine can start before this. */
  private readonly wakeAt: Float64Array;

  constructor(
    private readonly instance: Instance,
    private readonly random: Random,
  ) {
    const { operations, modes, machines, jobs } = instance;
    this.machineCount = machines.count;
    this.duration = operations.minDuration;
    this.machineLine = operations.modeStart.map((mode) => modes.machine[mode]);
    this.jobLine = operations.job.map((job) => machines.count + job);
    this.order = operations.job.map((_, operation) => operation).filter((operation) => this.duration[operation] > 0);
    this.trial = this.order.slice();
    this.load = new Float64Array(machines.count + jobs.count);
    this.firstPending = new Int32Array(machines.count + 1);
    for (const operation of this.order) {
      this.load[this.machineLine[operation]] += this.duration[operation];
      this.load[this.jobLine[operation]] += this.duration[operation];
      this.firstPending[this.machineLine[operation] + 1]++;
    }
    for (let machine = 0; machine < machines.count; machine++)
      this.firstPending[machine + 1] += this.firstPending[machine];
    this.meanDuration = this.duration.reduce((total, duration) => total + duration, 0) / Math.max(1, this.order.length);
    this.heaviestLoad = this.load.reduce((most, load) => Math.max(most, load), 0);
    this.end = new Float64Array(operations.count);
    this.freeAt = new Float64Array(this.load.length);
    this.workLeft = new Float64Array(this.load.length);
    this.pending = new Int32Array(this.order.length);
    this.pendingCount = new Int32Array(machines.count);
    this.wakeAt = new Float64Array(machines.count);
  }

  /** Keeps the first operations of the order and dispatches the rest anew, into `trial`. */
  rebuild(kept: number): void {
    const { order, trial, pending, pendingCount, firstPending, machineLine, wakeAt, random } = this;
    this.replay(kept);
    pendingCount.fill(0);
    for (let position = 0; position < order.length; position++) {
      const operation = (trial[position] = order[position]);
      if (position >= kept)
        pending[firstPending[machineLine[operation]] + pendingCount[machineLine[operation]]++] = operation;
    }
    for (let machine = 0; machine < wakeAt.length; machine++)
      wakeAt[machine] = pendingCount[machine] > 0 ? this.freeAt[machine] : Infinity;
    const patience = MOST_PATIENCE * this.meanDuration * random.next() ** 4;
    const noise = MOST_NOISE * this.meanDuration * random.next() ** 2;
    for (let position = kept; position < order.length;) {
      const operation = this.dispatch(patience, noise);
      if (operation >= 0) trial[position++] = operation;
    }
  }

  /** The makespan, plus a little for each line that ends past the heaviest load, which tells equal makespans apart. */
  cost(): number {
    const { freeAt, heaviestLoad: target } = this;
    let excess = 0;
    for (let line = 0; line < freeAt.length; line++) if (freeAt[line] > target) excess += freeAt[line] - target;
    return this.makespan + excess / (2 * Math.sqrt(freeAt.length));
  }

  accept(): void {
    [this.order, this.trial] = [this.trial, this.order];
  }

  /** Turns the schedule back to front, which never makes it longer. */
  mirror(): void {
    const { order, end } = this;
    this.replay(order.length);
    for (let next = 1; next < order.length; next++) {
      const operation = order[next];
      let position = next;
      for (; position > 0 && end[order[position - 1]] > end[operation]; position--)
        order[position] = order[position - 1];
      order[position] = operation;
    }
    order.reverse();
    this.replay(order.length);
  }

  /** Of the last rebuild or replay. */
  toSchedule(): Schedule {
    const schedule = emptySchedule(this.instance.operations.count);
    schedule.end.set(this.end);
    schedule.start.set(this.end.map((end, operation) => end - this.duration[operation]));
    schedule.machine.set(this.machineLine);
    return schedule;
  }

  replay(count: number): void {
    this.freeAt.fill(0);
    this.workLeft.set(this.load);
    this.makespan = 0;
    for (let position = 0; position < count; position++) this.append(this.order[position]);
  }

  private append(operation: number): void {
    const { freeAt, workLeft } = this;
    const machine = this.machineLine[operation];
    const job = this.jobLine[operation];
    const duration = this.duration[operation];
    const end = Math.max(freeAt[machine], freeAt[job]) + duration;
    freeAt[machine] = freeAt[job] = this.end[operation] = end;
    workLeft[machine] -= duration;
    workLeft[job] -= duration;
    if (end > this.makespan) this.makespan = end;
  }

  /** The machine that is free first takes the job with most work left; -1 if it finds that it must wait. */
  private dispatch(patience: number, noise: number): number {
    const { wakeAt, workLeft, freeAt, pending, jobLine, random } = this;
    let machine = 0;
    for (let other = 1; other < this.machineCount; other++) {
      if (wakeAt[other] < wakeAt[machine] || (wakeAt[other] === wakeAt[machine] && workLeft[other] > workLeft[machine]))
        machine = other;
    }
    const first = this.firstPending[machine];
    const last = first + this.pendingCount[machine] - 1;
    const now = wakeAt[machine];
    let soonest = Infinity;
    let chosen = -1;
    let highest = -Infinity;
    for (let slot = first; slot <= last; slot++) {
      const job = jobLine[pending[slot]];
      soonest = Math.min(soonest, freeAt[job]);
      if (freeAt[job] > now + patience) continue;
      const priority = workLeft[job] - Math.max(0, freeAt[job] - now) + noise * random.next();
      if (priority <= highest) continue;
      highest = priority;
      chosen = slot;
    }
    if (soonest > now) {
      wakeAt[machine] = soonest;
      return -1;
    }
    const operation = pending[chosen];
    pending[chosen] = pending[last];
    this.append(operation);
    wakeAt[machine] = --this.pendingCount[machine] > 0 ? freeAt[machine] : Infinity;
    return operation;
  }
}
