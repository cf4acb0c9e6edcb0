import { modeOn, NO_MACHINE } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import type { Shop } from './shop.js';

/** A schedule over a shop's nodes, with each node's working time on its machine. It may break hard limits. */
export class Plan {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly machine: Int32Array;
  readonly duration: Float64Array;

  constructor(private readonly shop: Shop) {
    this.start = new Float64Array(shop.nodeCount);
    this.end = new Float64Array(shop.nodeCount);
    this.machine = new Int32Array(shop.nodeCount).fill(NO_MACHINE);
    this.duration = new Float64Array(shop.nodeCount);
  }

  copyFrom(other: Plan): this {
    this.start.set(other.start);
    this.end.set(other.end);
    this.machine.set(other.machine);
    this.duration.set(other.duration);
    return this;
  }

  copyNode(node: number, other: Plan): void {
    this.start[node] = other.start[node];
    this.end[node] = other.end[node];
    this.machine[node] = other.machine[node];
    this.duration[node] = other.duration[node];
  }

  copyJob(job: number, other: Plan): void {
    const { firstOperation } = this.shop.instance.jobs;
    for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) this.copyNode(node, other);
    this.copyNode(this.shop.finalNode[job], other);
  }

  /** Takes over a valid schedule. */
  read(schedule: Schedule): this {
    const { instance, finalNode } = this.shop;
    const { count, job } = instance.operations;
    this.start.fill(0).set(schedule.start);
    this.end.fill(0).set(schedule.end);
    this.machine.set(schedule.machine);
    for (let node = 0; node < count; node++) {
      this.duration[node] = instance.modes.duration[modeOn(instance, node, schedule.machine[node])];
      const closing = finalNode[job[node]];
      if (closing >= count) this.start[closing] = this.end[closing] = Math.max(this.end[closing], this.end[node]);
    }
    return this;
  }

  /** A view, which changes with the plan. */
  schedule(): Schedule {
    const { count } = this.shop.instance.operations;
    return {
      start: this.start.subarray(0, count),
      end: this.end.subarray(0, count),
      machine: this.machine.subarray(0, count),
    };
  }
}
