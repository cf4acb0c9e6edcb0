import { modeOf } from '../../model/choices.js';
import { NO_MACHINE } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import type { Shop } from './shop.js';

/** A schedule over a shop's nodes, which may break hard limits. The nodes of a job that is left out lie at time 0. */
export class Plan {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly mode: Int32Array;
  readonly machine: Int32Array;
  /** The working time for which it holds anything: 0 for facts and for jobs that are left out. */
  readonly duration: Float64Array;
  /** When its resources work, those picked for it included: an index for `Timelines`. */
  readonly timeline: Int32Array;
  /** 1 where another member of its batch sets the batch's length, and pays for the machine. */
  readonly joins: Uint8Array;
  readonly skipped: Uint8Array;
  readonly picks: Int32Array;
  /** Empty where no machine has a crew. */
  readonly setupStart: Float64Array;

  constructor(private readonly shop: Shop) {
    const { operations, jobs, features } = shop.instance;
    this.start = new Float64Array(shop.nodeCount);
    this.end = new Float64Array(shop.nodeCount);
    this.mode = new Int32Array(shop.nodeCount);
    this.machine = new Int32Array(shop.nodeCount).fill(NO_MACHINE);
    this.duration = new Float64Array(shop.nodeCount);
    this.timeline = new Int32Array(shop.nodeCount);
    this.joins = new Uint8Array(shop.nodeCount);
    this.skipped = new Uint8Array(jobs.count);
    this.picks = new Int32Array(operations.firstSeat[operations.count]).fill(-1);
    this.setupStart = new Float64Array(features.has('setupCrews') ? shop.nodeCount : 0).fill(NaN);
    for (let node = 0; node < operations.count; node++) {
      this.assign(node, operations.modeStart[node]);
      if (shop.isFact[node] === 0) continue;
      this.start[node] = operations.factStart[node];
      this.end[node] = operations.factEnd[node];
    }
  }

  assign(node: number, mode: number): void {
    const { shop } = this;
    this.mode[node] = mode;
    this.machine[node] = shop.instance.modes.machine[mode];
    this.duration[node] = shop.isFact[node] === 1 || this.isLeftOut(node) ? 0 : shop.instance.modes.duration[mode];
    this.timeline[node] = shop.demands.of(node, mode).timeline;
  }

  isLeftOut(node: number): boolean {
    return this.skipped[this.shop.job[node]] === 1;
  }

  copyFrom(other: Plan): this {
    this.start.set(other.start);
    this.end.set(other.end);
    this.mode.set(other.mode);
    this.machine.set(other.machine);
    this.duration.set(other.duration);
    this.timeline.set(other.timeline);
    this.joins.set(other.joins);
    this.skipped.set(other.skipped);
    this.picks.set(other.picks);
    this.setupStart.set(other.setupStart);
    return this;
  }

  copyNode(node: number, other: Plan): void {
    this.start[node] = other.start[node];
    this.end[node] = other.end[node];
    this.copyChoices(node, other);
  }

  /** All but its times. */
  copyChoices(node: number, other: Plan): void {
    this.mode[node] = other.mode[node];
    this.machine[node] = other.machine[node];
    this.duration[node] = other.duration[node];
    this.timeline[node] = other.timeline[node];
    this.joins[node] = other.joins[node];
    if (this.setupStart.length > 0) this.setupStart[node] = other.setupStart[node];
    const { firstSeat, count } = this.shop.instance.operations;
    if (this.picks.length === 0 || node >= count) return;
    for (let seat = firstSeat[node]; seat < firstSeat[node + 1]; seat++) this.picks[seat] = other.picks[seat];
  }

  copyJob(job: number, other: Plan): void {
    const { firstOperation } = this.shop.instance.jobs;
    this.skipped[job] = other.skipped[job];
    for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) this.copyNode(node, other);
    this.copyNode(this.shop.finalNode[job], other);
  }

  /** Takes over a valid schedule. */
  read(schedule: Schedule): this {
    const { instance } = this.shop;
    const { count, modeStart } = instance.operations;
    this.skipped.fill(0).set(schedule.skipped ?? []);
    this.picks.fill(-1).set(schedule.picks ?? []);
    if (this.setupStart.length > 0) this.setupStart.fill(NaN).set(schedule.setupStart ?? []);
    for (let node = 0; node < count; node++) {
      const isOut = this.isLeftOut(node);
      this.assign(node, isOut ? modeStart[node] : modeOf(instance, schedule, node));
      this.start[node] = isOut ? 0 : schedule.start[node];
      this.end[node] = isOut ? 0 : schedule.end[node];
    }
    return this.derive();
  }

  /** Works out what follows from the operations' times and picks: their people's calendars, and the closing nodes. */
  derive(): this {
    const { instance, finalNode } = this.shop;
    const { count, job, firstSeat } = instance.operations;
    this.end.fill(-Infinity, count);
    for (let node = 0; node < count; node++) {
      for (let seat = firstSeat[node]; seat < firstSeat[node + 1] && this.picks[seat] >= 0; seat++) {
        this.timeline[node] = instance.timelines.indexOfBoth(
          this.timeline[node],
          instance.resources[this.picks[seat]].timeline,
        );
      }
      const closing = finalNode[job[node]];
      if (closing >= count) this.start[closing] = this.end[closing] = Math.max(this.end[closing], this.end[node]);
    }
    return this;
  }

  /** A view, which changes with the plan. */
  schedule(): Schedule {
    const { operations, features } = this.shop.instance;
    const { count, firstSeat } = operations;
    const schedule: Schedule = {
      start: this.start.subarray(0, count),
      end: this.end.subarray(0, count),
      machine: this.machine.subarray(0, count),
    };
    if (features.has('modes')) schedule.mode = this.mode.subarray(0, count);
    if (this.skipped.includes(1)) schedule.skipped = this.skipped;
    if (this.setupStart.length > 0) schedule.setupStart = this.setupStart.subarray(0, count);
    if (this.picks.length === 0) return schedule;
    schedule.picks = this.picks.slice();
    for (let node = 0; node < count; node++) {
      const taken = this.duration[node] > 0 ? this.shop.demands.of(node, this.mode[node]).seats.length : 0;
      schedule.picks.fill(-1, firstSeat[node] + taken, firstSeat[node + 1]);
    }
    return schedule;
  }
}
