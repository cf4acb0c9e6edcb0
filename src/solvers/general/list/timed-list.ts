import type { Costs } from '../costs.js';
import { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { Appender, type Ties } from './appender.js';
import { Dependents } from './dependents.js';
import { ExpressLane } from './express-lane.js';
import { END, START } from './floors.js';
import { holdsOf, orderOf } from './loading.js';
import { Ledger } from './ledger.js';
import { NodeList } from './node-list.js';

/** The share of the most that the rest of a list could gain which it is credited with. Few gains get that far. */
const OPTIMISM = 0.3;
/** Looking at this many users of a material costs as much as timing a node. */
const STOCK_ENTRIES_PER_NODE = 8;

/**
 * A list of nodes with their modes, and the plan that follows from it. After an edit only a part is timed again:
 * from the last saved frontier before the edit, until the frontier is as it was or the edit has proved too dear.
 */
export class TimedList {
  readonly list: NodeList;
  /** With the edits, once they are priced; `settled` is without. */
  readonly plan: Plan;
  readonly settled: Plan;
  readonly appender: Appender;
  readonly ledger: Ledger;
  readonly dependents: Dependents;
  /** Nodes timed so far: the search's measure of effort. */
  work = 0;
  /** By block: what a tick's gain there could be worth at most, over the jobs that end later. */
  readonly marginalCosts: Float64Array;
  readonly blockLength: number;
  private readonly express: ExpressLane;
  /** How many places are timed; the rest of the list waits, and counts for nothing. */
  length: number;
  private blockCount: number;
  private readonly frontiers: Float64Array;
  private readonly trialFrontiers: Float64Array;
  private readonly settledHold: Float64Array;
  private readonly edited: number[] = [];
  private readonly flipped: number[] = [];
  private readonly mayRewind: boolean;
  /** Timing a node can change more than its times: who does it, its batch, or when it is set up. */
  private readonly timingChooses: boolean;
  /** The last node bears the faults of stocks, so every edit is timed to the end. */
  private readonly isAudited: boolean;
  private spare: Plan | undefined;
  /** The blocks that were timed again. */
  private firstBlock = 0;
  private endBlock = 0;

  constructor(
    readonly shop: Shop,
    readonly costs: Costs,
    ties: Ties,
  ) {
    this.list = new NodeList(shop);
    this.plan = new Plan(shop);
    this.settled = new Plan(shop);
    this.appender = new Appender(shop, this.plan, this.list, ties);
    this.dependents = new Dependents(shop);
    this.express = new ExpressLane(shop, this.plan, this.appender);
    const { length } = this.appender.frontier.values;
    this.blockLength = Math.max(16, Math.ceil(length * 0.6));
    this.length = shop.nodeCount;
    this.blockCount = Math.ceil(shop.nodeCount / this.blockLength);
    this.frontiers = new Float64Array((this.blockCount + 1) * length);
    this.trialFrontiers = new Float64Array(this.frontiers.length);
    this.marginalCosts = new Float64Array(this.blockCount + 1);
    this.settledHold = new Float64Array(shop.nodeCount);
    this.ledger = new Ledger(this, this.blockCount);
    const { features } = shop.instance;
    this.mayRewind = ties === 'kept' && (shop.precedences.hasTies || features.has('blocking'));
    this.isAudited = this.appender.stocks?.isAudited.includes(true) ?? false;
    this.timingChooses = features.has('skills') || features.has('batches') || features.has('setupCrews');
    this.appender.frontier.reset();
    this.appender.frontier.save(this.frontiers, 0);
  }

  /** Starts from a plan's modes and order. What waits there for a reason goes on waiting. */
  load(plan: Plan, isValid: boolean, order = orderOf(this.shop, plan), holds?: Float64Array): void {
    this.length = order.length;
    this.blockCount = Math.ceil(order.length / this.blockLength);
    this.settled.copyFrom(plan);
    this.plan.copyFrom(plan);
    this.settledHold.set(holds ?? holdsOf(this, isValid));
    this.appender.hold.set(this.settledHold);
    this.retime(order);
  }

  /** Times only so much of the list from now on, or a little more. */
  timeUpTo(length: number): void {
    const { blockLength, list } = this;
    const first = Math.min(this.blockCount, Math.ceil(length / blockLength)) - 1;
    this.length = Math.min(Math.ceil(length / blockLength) * blockLength, list.order.length);
    this.blockCount = Math.ceil(this.length / blockLength);
    this.retime(list.order, first);
    this.ledger.dropFaultsFrom(this.length);
  }

  /**
   * Puts the list back in order of time, which moves rely on. That can only make operations start earlier, but for rules
   * that look at the list's order: where those lose by it, the old order comes back.
   */
  tidy(): void {
    const { ledger, list, plan, settled, shop } = this;
    const { violation, score } = ledger;
    const old =
      this.timingChooses || this.appender.stocks || this.mayRewind
        ? { order: list.order.slice(), plan: (this.spare ??= new Plan(shop)).copyFrom(settled) }
        : undefined;
    this.retime(orderOf(shop, plan, list.order, this.length));
    if (!old || (ledger.violation - violation || ledger.score - score) <= 0) return;
    settled.copyFrom(plan.copyFrom(old.plan));
    this.retime(old.order);
  }

  assign(node: number, mode: number): void {
    const { plan, dependents } = this;
    this.ledger.loads.add(plan.machine[node], -plan.duration[node]);
    plan.assign(node, mode);
    this.ledger.loads.add(plan.machine[node], plan.duration[node]);
    plan.joins[node] = 0;
    if (plan.setupStart.length > 0) plan.setupStart[node] = NaN;
    this.edited.push(node);
    if (dependents.choiceReachesAll[node] === 1 || dependents.reachesAll[node] === 1) this.list.touch(this.length - 1);
    if (dependents.links === this.shop.successors && this.shop.lots[node + 1] === 1) return;
    const { start, target } = dependents.links;
    for (let link = start[node]; link < start[node + 1]; link++) this.edited.push(target[link]);
  }

  /** Leaves a job out, or takes it in. */
  flip(job: number): void {
    const { firstOperation } = this.shop.instance.jobs;
    this.plan.skipped[job] ^= 1;
    this.flipped.push(job);
    for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++)
      this.assign(node, this.plan.mode[node]);
    const final = this.shop.finalNode[job];
    const { start, target } = this.shop.successors;
    this.edited.push(final, ...target.subarray(start[final], start[final + 1]));
  }

  pick(node: number, seat: number, resource: number): void {
    this.plan.picks[this.shop.instance.operations.firstSeat[node] + seat] = resource;
    this.appender.occupier.mayRestaff = false;
    this.edited.push(node);
  }

  /** When the node would end, in its present mode, if it began at this time. */
  endFrom(node: number, start: number): number {
    const { machine, duration } = this.plan;
    const { timing } = this.appender;
    if (duration[node] === 0) return start;
    return timing.fit(node, machine[node], duration[node], Math.max(start, 0)) < Infinity ? timing.end : 0;
  }

  setHold(node: number, end: number): void {
    this.appender.hold[node] = end;
    this.edited.push(node);
  }

  /** The change in energy that the edits make; Infinity where it looks sure to be above `allowance`. */
  price(allowance: number): number {
    const { list, ledger, appender, blockLength } = this;
    if (list.high >= this.length) return Infinity;
    for (const node of this.edited) list.touch(list.position[node]);
    if (list.low > list.high || list.low >= this.length) return Infinity;
    let block = (this.firstBlock = this.endBlock = Math.floor(list.low / blockLength));
    appender.beginPass();
    this.resume(block, this.frontiers);
    while (block < this.blockCount) {
      const back = this.timeBlock(block);
      if (appender.gaveUp && this.mayRewind && ledger.violation === 0) return Infinity;
      if (back >= 0) {
        block = this.rewind(Math.floor(back / blockLength));
        continue;
      }
      const change = ledger.priceBlock(block++);
      appender.frontier.save(this.trialFrontiers, block);
      if (block * blockLength <= list.high || block < this.endBlock || block === this.blockCount) continue;
      const gain = this.gainAt(block);
      if (gain < 0 && !this.isAudited) break;
      if (change - OPTIMISM * Math.max(gain, 0) * this.marginalCosts[block] > allowance) return Infinity;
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
      settled.copyChoices(node, plan);
      this.settledHold[node] = this.appender.hold[node];
    }
    for (const job of this.flipped) settled.skipped[job] = plan.skipped[job];
    this.edited.length = this.flipped.length = 0;
    this.list.commit();
  }

  reject(): void {
    const { plan, settled, ledger } = this;
    for (const node of this.edited) {
      ledger.loads.add(plan.machine[node], -plan.duration[node]);
      plan.copyChoices(node, settled);
      ledger.loads.add(plan.machine[node], plan.duration[node]);
      this.appender.hold[node] = this.settledHold[node];
    }
    this.copyTimes(settled, plan);
    for (const job of this.flipped) plan.skipped[job] = settled.skipped[job];
    this.edited.length = this.flipped.length = 0;
    this.list.undo();
  }

  private retime(order: Int32Array, first = 0): void {
    const { appender } = this;
    this.list.load(order);
    appender.beginPass();
    appender.occupier.mayRestaff = false;
    this.keepRigidTimes(0, order.length);
    this.firstBlock = this.endBlock = first;
    this.resume(first, this.frontiers);
    for (let block = first; block < this.blockCount;) {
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
    if (this.mayRewind) frontier.save(this.trialFrontiers, block);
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

  /** Saves finding again the delays that ties have caused in a part of the list. */
  private keepRigidTimes(from: number, to: number): void {
    const { shop } = this;
    if (!this.mayRewind) return;
    for (let place = from; place < to; place++) {
      const node = this.list.order[place];
      if (shop.precedences.mayBePushed[node] === 0 || shop.isPinned(node)) continue;
      const byEnd = shop.precedences.floors[node].some(({ lateEnd }) => lateEnd);
      this.appender.floors.set(node, byEnd ? END : START, (byEnd ? this.settled.end : this.settled.start)[node]);
    }
  }

  private timeBlock(block: number): number {
    const { order } = this.list;
    const { stocks, fault } = this.appender;
    const end = Math.min((block + 1) * this.blockLength, order.length);
    if (block >= this.endBlock) this.endBlock = block + 1;
    this.work += end - block * this.blockLength;
    const back = this.express.run(order, block * this.blockLength, end);
    if (!stocks) return back;
    if (back < 0 && end === order.length) fault[order[end - 1]] += stocks.audit();
    this.work += stocks.work / STOCK_ENTRIES_PER_NODE;
    stocks.work = 0;
    return back;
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
      if (this.timingChooses) to.copyChoices(node, from);
    }
    this.firstBlock = this.endBlock = 0;
  }
}
