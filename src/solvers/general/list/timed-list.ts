import { sortBy } from '../../support/sort.js';
import type { Costs } from '../costs.js';
import { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { Appender } from './appender.js';
import { ExpressLane } from './express-lane.js';
import { Ledger } from './ledger.js';
import { NodeList } from './node-list.js';

/** The share of the most that the rest of a list could gain which it is credited with. Few gains get that far. */
const OPTIMISM = 0.3;

/**
 * A list of nodes with their machines, and the plan that follows from it. After an edit only a part is timed again:
 * from the last saved frontier before the edit, until the frontier is as it was or the edit has proved too dear.
 */
export class TimedList {
  readonly list: NodeList;
  /** With the edits, once they are priced; `settled` is without. */
  readonly plan: Plan;
  readonly settled: Plan;
  readonly appender: Appender;
  readonly ledger: Ledger;
  /** Nodes timed so far: the search's measure of effort. */
  work = 0;
  /** By block: what a tick's gain there could be worth at most, over the jobs that end later. */
  readonly stakes: Float64Array;
  readonly blockLength: number;
  private readonly express: ExpressLane;
  private readonly blockCount: number;
  private readonly frontiers: Float64Array;
  private readonly trialFrontiers: Float64Array;
  private readonly settledHold: Float64Array;
  private readonly edited: number[] = [];
  private readonly hasMaxLags: boolean;
  /** The blocks that were timed again. */
  private firstBlock = 0;
  private endBlock = 0;

  constructor(
    readonly shop: Shop,
    readonly costs: Costs,
  ) {
    this.list = new NodeList(shop);
    this.plan = new Plan(shop);
    this.settled = new Plan(shop);
    this.appender = new Appender(shop, this.plan);
    this.express = new ExpressLane(shop, this.plan, this.appender);
    const { length } = this.appender.frontier.values;
    this.blockLength = Math.max(16, Math.ceil(length * 0.6));
    this.blockCount = Math.ceil(shop.nodeCount / this.blockLength);
    this.frontiers = new Float64Array((this.blockCount + 1) * length);
    this.trialFrontiers = new Float64Array(this.frontiers.length);
    this.stakes = new Float64Array(this.blockCount + 1);
    this.settledHold = new Float64Array(shop.nodeCount);
    this.ledger = new Ledger(this, this.blockCount);
    this.hasMaxLags = shop.isRigid.includes(1);
    this.appender.frontier.reset();
    this.appender.frontier.save(this.frontiers, 0);
  }

  /** Starts from a plan's machines and order. What waits there to avoid being early goes on waiting. */
  load(plan: Plan, order = sortBy(this.shop.topologicalOrder.slice(), plan.start)): void {
    const { shop, costs } = this;
    this.settled.copyFrom(plan);
    this.plan.copyFrom(plan);
    for (let node = 0; node < shop.nodeCount; node++) {
      const job = shop.job[node];
      const isLast = plan.end[node] === plan.end[shop.finalNode[job]] && node < shop.instance.operations.count;
      const waits = isLast && costs.earlyRate[job] > 0 && !shop.isPinned(node);
      this.settledHold[node] = waits ? Math.min(plan.end[node], shop.instance.jobs.due[job]) : 0;
    }
    this.appender.hold.set(this.settledHold);
    this.retime(order);
  }

  /** Puts the list back in order of time, which moves rely on, and which can only make operations start earlier. */
  tidy(): void {
    this.retime(sortBy(this.list.order.slice(), this.plan.start));
  }

  assign(node: number, machine: number, duration: number): void {
    const { plan } = this;
    this.ledger.loads.add(plan.machine[node], -plan.duration[node]);
    this.ledger.loads.add(machine, duration);
    plan.machine[node] = machine;
    plan.duration[node] = duration;
    this.edited.push(node);
    if (node + 1 < plan.end.length && this.shop.lots[node + 1] > 1) this.edited.push(node + 1);
  }

  setHold(node: number, end: number): void {
    this.appender.hold[node] = end;
    this.edited.push(node);
  }

  /** The change in energy that the edits make; Infinity where it looks sure to be above `allowance`. */
  price(allowance: number): number {
    const { list, ledger, appender, blockLength } = this;
    for (const node of this.edited) list.touch(list.position[node]);
    if (list.low > list.high) return Infinity;
    let block = (this.firstBlock = this.endBlock = Math.floor(list.low / blockLength));
    appender.beginPass();
    this.resume(block, this.frontiers);
    while (block < this.blockCount) {
      const back = this.timeBlock(block);
      if (appender.gaveUp && ledger.violation === 0) return Infinity;
      if (back >= 0) {
        block = this.rewind(Math.floor(back / blockLength));
        continue;
      }
      const change = ledger.priceBlock(block++);
      appender.frontier.save(this.trialFrontiers, block);
      if (block * blockLength <= list.high || block < this.endBlock || block === this.blockCount) continue;
      const gain = this.gainAt(block);
      if (gain < 0) break;
      if (change - OPTIMISM * gain * this.stakes[block] > allowance) return Infinity;
    }
    return ledger.total(block);
  }

  accept(): void {
    const { plan, settled, frontiers, trialFrontiers } = this;
    const size = this.appender.frontier.values.length;
    for (let at = (this.firstBlock + 1) * size; at < (this.endBlock + 1) * size; at++)
      frontiers[at] = trialFrontiers[at];
    this.ledger.accept(this.firstBlock * this.blockLength, this.endPlace());
    this.copyTimes(plan, settled);
    for (const node of this.edited) {
      settled.machine[node] = plan.machine[node];
      settled.duration[node] = plan.duration[node];
      this.settledHold[node] = this.appender.hold[node];
    }
    this.edited.length = 0;
    this.list.commit();
  }

  reject(): void {
    const { plan, settled, ledger } = this;
    this.copyTimes(settled, plan);
    for (const node of this.edited) {
      ledger.loads.add(plan.machine[node], -plan.duration[node]);
      ledger.loads.add((plan.machine[node] = settled.machine[node]), (plan.duration[node] = settled.duration[node]));
      this.appender.hold[node] = this.settledHold[node];
    }
    this.edited.length = 0;
    this.list.undo();
  }

  private retime(order: Int32Array): void {
    const { appender } = this;
    this.list.load(order);
    appender.beginPass();
    this.keepRigidTimes(0, order.length);
    this.firstBlock = this.endBlock = 0;
    this.resume(0, this.frontiers);
    for (let block = 0; block < this.blockCount;) {
      const back = this.timeBlock(block);
      if (back >= 0) block = this.rewind(Math.floor(back / this.blockLength));
      else appender.frontier.save(this.trialFrontiers, ++block);
    }
    this.accept();
    this.ledger.recount();
  }

  private resume(block: number, frontiers: Float64Array): void {
    const { frontier } = this.appender;
    frontier.restore(frontiers, block);
    if (frontiers === this.trialFrontiers) return;
    if (this.hasMaxLags) frontier.save(this.trialFrontiers, block);
    this.ledger.beginAt(block);
  }

  private rewind(block: number): number {
    const isNew = block < this.firstBlock;
    if (isNew) {
      this.keepRigidTimes(block * this.blockLength, this.firstBlock * this.blockLength);
      this.firstBlock = block;
    }
    this.resume(block, isNew ? this.frontiers : this.trialFrontiers);
    return block;
  }

  /** Saves finding again the delays that maximum lags have caused in a part of the list. */
  private keepRigidTimes(from: number, to: number): void {
    if (!this.hasMaxLags) return;
    const { successors, maxLag } = this.shop;
    for (let place = from; place < to; place++) {
      const node = this.list.order[place];
      for (let link = successors.start[node]; link < successors.start[node + 1]; link++) {
        if (maxLag[successors.target[link]] < Infinity && !this.shop.isPinned(node)) {
          this.appender.raise(node, this.settled.end[node]);
        }
      }
    }
  }

  private timeBlock(block: number): number {
    const { order, position } = this.list;
    const end = Math.min((block + 1) * this.blockLength, order.length);
    if (block >= this.endBlock) this.endBlock = block + 1;
    this.work += end - block * this.blockLength;
    return this.express.run(order, position, block * this.blockLength, end);
  }

  /** The most ticks by which the rest of the list could profit from the edits; -1 where nothing there can change. */
  private gainAt(block: number): number {
    const { frontiers, ledger } = this;
    const { values, timeCount } = this.appender.frontier;
    const base = block * values.length;
    const place = block * this.blockLength;
    const anyShift = this.costs.rewardsWaiting;
    let gain = ledger.gainReach >= place ? ledger.gain : ledger.reach >= place ? 0 : -1;
    for (let slot = 0; slot < timeCount; slot++) {
      const earlier = frontiers[base + slot] - values[slot];
      if (earlier !== 0) gain = Math.max(gain, anyShift ? Math.abs(earlier) : earlier, 0);
    }
    for (let slot = timeCount; slot < values.length; slot++) {
      if (frontiers[base + slot] !== values[slot]) return Math.max(gain, this.shop.meanDuration / 2);
    }
    return gain;
  }

  private endPlace(): number {
    return Math.min(this.endBlock * this.blockLength, this.list.order.length);
  }

  private copyTimes(from: Plan, to: Plan): void {
    const { order } = this.list;
    const { start, end } = from;
    const { start: toStart, end: toEnd } = to;
    for (let place = this.firstBlock * this.blockLength, last = this.endPlace(); place < last; place++) {
      const node = order[place];
      toStart[node] = start[node];
      toEnd[node] = end[node];
    }
    this.firstBlock = this.endBlock = 0;
  }
}
