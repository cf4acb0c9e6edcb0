import { NO_MACHINE, setupTime, type Operations } from '../../../model/instance.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { NOISE, Timing } from '../timing.js';
import { Frontier } from './frontier.js';

/** Times nodes one after another, each as early as possible behind all earlier ones on its machine and resources. */
export class Appender {
  readonly frontier: Frontier;
  readonly timing: Timing;
  /** By node: its setup time, and by how much it misses its pin, maximum lag and deadline. */
  readonly setup: Float64Array;
  readonly fault: Float64Array;
  /** By node: it ends no earlier. This is how a list plans idle time. */
  readonly hold: Float64Array;
  private readonly operations: Operations;
  private readonly isPlain: boolean;
  private readonly hasDips: boolean;
  /** By node: the least end that its successors' maximum lags ask for, if it was raised in this pass. */
  private readonly floor: Float64Array;
  private readonly raisedIn: Float64Array;
  private readonly raises: Int32Array;
  private pass = 0;
  /** A maximum lag could not be met in this pass, however its predecessors were delayed. */
  gaveUp = false;

  constructor(
    private readonly shop: Shop,
    private readonly plan: Plan,
  ) {
    const { features, operations } = shop.instance;
    this.operations = operations;
    this.frontier = new Frontier(shop);
    this.timing = new Timing(shop, plan);
    this.setup = new Float64Array(shop.nodeCount);
    this.fault = new Float64Array(shop.nodeCount);
    this.hold = new Float64Array(shop.nodeCount);
    this.floor = new Float64Array(shop.nodeCount);
    this.raisedIn = new Float64Array(shop.nodeCount);
    this.raises = new Int32Array(shop.nodeCount);
    this.hasDips = features.has('varyingCapacities');
    this.isPlain = !features.has('pins') && !features.has('deadlines') && !shop.isRigid.includes(1);
  }

  beginPass(): void {
    this.pass++;
    this.gaveUp = false;
  }

  /** Makes the node end no earlier than `end` for the rest of this pass. */
  raise(node: number, end: number): void {
    if (this.raisedIn[node] !== this.pass) this.raises[node] = this.floor[node] = 0;
    this.raisedIn[node] = this.pass;
    this.floor[node] = Math.max(this.floor[node], end);
  }

  /** Gives -1, or for a maximum lag's sake the place of a predecessor from which the list must be timed again. */
  append(node: number, position: Int32Array): number {
    const { plan, timing } = this;
    const machine = plan.machine[node];
    const duration = plan.duration[node];
    let start = timing.ready(node, machine, duration);
    const endFrom =
      this.isPlain || this.raisedIn[node] !== this.pass ? this.hold[node] : Math.max(this.hold[node], this.floor[node]);
    if (endFrom > start + duration) start = Math.max(start, timing.startToEndFrom(node, machine, duration, endFrom));
    if (!this.isPlain && this.shop.pinStart[node] > start) start = this.shop.pinStart[node];
    this.fault[node] = this.setup[node] = 0;
    if (duration === 0) plan.start[node] = plan.end[node] = start;
    else this.occupy(node, machine, duration, start);
    return this.isPlain ? -1 : this.check(node, position);
  }

  private occupy(node: number, machine: number, duration: number, ready: number): void {
    const { plan, timing, frontier, shop } = this;
    const { values } = frontier;
    const { needs, needAmount, family } = this.operations;
    let start = ready;
    if (machine !== NO_MACHINE) {
      let free = values[machine];
      const slot = frontier.familySlot[machine];
      if (slot >= 0) {
        const setup = setupTime(shop.instance.machines.setups[machine]!, values[slot] | 0, family[node]);
        free = timing.afterSetup(machine, free, setup);
        this.setup[node] = setup;
        values[slot] = family[node];
      }
      if (free > start) start = free;
    }
    const open = shop.openJobCount > 0 ? shop.openIndex[shop.job[node]] : -1;
    if (open >= 0) start = Math.max(start, values[shop.instance.machines.count + open]);
    const firstNeed = needs.start[node];
    const lastNeed = needs.start[node + 1];
    for (let need = firstNeed; need < lastNeed; need++) {
      const free = frontier.freeFrom(needs.target[need], needAmount[need]);
      if (free > start) start = free;
    }
    start = timing.fit(node, machine, duration, start);
    if (this.hasDips) start = this.avoidDips(node, machine, duration, start);
    if (start === Infinity) {
      plan.start[node] = ready;
      plan.end[node] = ready + duration;
      this.fault[node] = 4 * shop.meanDuration + ready;
      return;
    }
    const { end } = timing;
    plan.start[node] = start;
    plan.end[node] = end;
    if (machine !== NO_MACHINE) values[machine] = end;
    if (open >= 0) values[shop.instance.machines.count + open] = end;
    for (let need = firstNeed; need < lastNeed; need++) frontier.take(needs.target[need], needAmount[need], start, end);
  }

  private avoidDips(node: number, machine: number, duration: number, start: number): number {
    const { needs, needAmount } = this.operations;
    for (let need = needs.start[node]; need < needs.start[node + 1] && start < Infinity; need++) {
      const next = this.frontier.pastDips(needs.target[need], needAmount[need], start, this.timing.end);
      if (next === start) continue;
      start = this.timing.fit(node, machine, duration, next);
      need = needs.start[node] - 1;
    }
    return start;
  }

  private check(node: number, position: Int32Array): number {
    const { shop, plan } = this;
    const start = plan.start[node];
    let fault = start > shop.pinStart[node] ? start - shop.pinStart[node] : 0;
    const overdue = start - this.timing.latestStart(node);
    if (overdue > NOISE) {
      const back = this.fault[node] > 0 ? -1 : this.delayPredecessors(node, position);
      if (back >= 0) return back;
      this.gaveUp = true;
      fault += overdue;
    }
    const job = shop.completes[node];
    if (job >= 0) fault += Math.max(plan.end[node] - shop.instance.jobs.deadline[job], 0);
    if (fault > NOISE) this.fault[node] += fault;
    return -1;
  }

  /** An order in which the lags cannot hold would raise the same nodes for ever, so each gets a few raises only. */
  private delayPredecessors(node: number, position: Int32Array): number {
    const { shop, plan } = this;
    const { start, target } = shop.predecessors;
    const { firstOperation } = shop.instance.jobs;
    const job = shop.job[node];
    const mostRaises = 8 + 2 * (firstOperation[job + 1] - firstOperation[job]);
    const needed = plan.start[node] - shop.maxLag[node];
    let back = -1;
    for (let link = start[node]; link < start[node + 1]; link++) {
      const predecessor = target[link];
      if (plan.end[predecessor] >= needed - NOISE || shop.isPinned(predecessor)) continue;
      this.raise(predecessor, 0);
      if (++this.raises[predecessor] > mostRaises) continue;
      this.raise(predecessor, needed);
      if (back < 0 || position[predecessor] < back) back = position[predecessor];
    }
    return back;
  }
}
