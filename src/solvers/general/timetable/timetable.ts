import { NO_MACHINE, type Operations } from '../../../model/instance.js';
import { orderBy } from '../../support/sort.js';
import { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { NOISE, Timing } from '../timing.js';
import { Lane } from './lane.js';
import { Profile } from './profile.js';

/** Reservations of machines, resources and open jobs, with a search for the first gap that an operation fits. */
export class Timetable {
  readonly plan: Plan;
  readonly timing: Timing;
  readonly lanes: readonly Lane[];
  readonly isReserved: Uint8Array;
  setupTotal = 0;
  machinesUsed = 0;
  /** Of the gap that `earliest` last found: the setup before the operation, and the machine's gain in setup time. */
  foundSetup = 0;
  addedSetup = 0;
  /** By machine: the start and end of its last reservation, side by side so that a large work centre is quick to scan. */
  private readonly lastSpan: Float64Array;
  private readonly operations: Operations;
  private readonly jobLanes: readonly Lane[];
  private readonly profiles: readonly Profile[];

  constructor(readonly shop: Shop) {
    const { machines, resources, operations } = shop.instance;
    this.operations = operations;
    this.plan = new Plan(shop);
    this.timing = new Timing(shop, this.plan);
    this.lanes = Array.from({ length: machines.count }, () => new Lane());
    this.lastSpan = new Float64Array(2 * machines.count);
    this.jobLanes = Array.from({ length: shop.openJobCount }, () => new Lane());
    this.profiles = resources.map((resource) => new Profile(resource));
    this.isReserved = new Uint8Array(shop.nodeCount);
  }

  clear(): void {
    for (const lane of this.lanes) lane.count = 0;
    for (const lane of this.jobLanes) lane.count = 0;
    for (const profile of this.profiles) profile.clear();
    this.lastSpan.fill(0);
    this.isReserved.fill(0);
    this.setupTotal = this.machinesUsed = 0;
  }

  /** Replaces all reservations by those of a plan; false where they collide. */
  load(plan: Plan): boolean {
    this.clear();
    this.plan.copyFrom(plan);
    for (const node of orderBy(plan.start)) {
      const start = plan.start[node];
      if (this.earliest(node, plan.machine[node], plan.duration[node], start, start) !== start) return false;
      this.reserve(node);
    }
    return true;
  }

  /** The first instant from `time` on at which the machine is not reserved. */
  freeFrom(machine: number, time: number): number {
    const { lastSpan } = this;
    return lastSpan[2 * machine] <= time
      ? Math.max(lastSpan[2 * machine + 1], time)
      : this.lanes[machine].freeFrom(time);
  }

  /** No start before this one finds its resources spare for `length` ticks. */
  resourcesFrom(node: number, time: number, length: number): number {
    const { needs, needAmount } = this.operations;
    for (let need = needs.start[node]; need < needs.start[node + 1] && time < Infinity; need++) {
      time = this.profiles[needs.target[need]].earliest(time, length, needAmount[need]);
    }
    return time;
  }

  /** The first start in [from, limit] at which it disturbs no reservation, or Infinity. Sets `timing.end`. */
  earliest(node: number, machine: number, duration: number, from: number, limit: number): number {
    const { timing } = this;
    this.foundSetup = this.addedSetup = 0;
    if (duration === 0) return from <= limit ? (timing.end = from) : Infinity;
    while (from <= limit && from < Infinity) {
      const start =
        machine === NO_MACHINE
          ? timing.fit(node, machine, duration, from)
          : this.firstGap(node, machine, duration, from, limit);
      if (start > limit || start === Infinity) break;
      from = this.blockedUntil(node, start, timing.end);
      if (from === start) return start;
      from = this.resourcesFrom(node, from, duration);
    }
    return Infinity;
  }

  /** Writes a place into the plan and reserves it. */
  put(node: number, machine: number, duration: number, start: number, end: number): void {
    this.note(node, machine, duration, start, end);
    this.reserve(node);
  }

  /** Writes a place into the plan without a reservation. */
  note(node: number, machine: number, duration: number, start: number, end: number): void {
    const { plan } = this;
    plan.machine[node] = machine;
    plan.duration[node] = duration;
    plan.start[node] = start;
    plan.end[node] = end;
  }

  /** Reserves the place that the plan gives the node. */
  reserve(node: number): void {
    this.isReserved[node] = 1;
    if (this.plan.duration[node] > 0) this.book(node, 1);
  }

  release(node: number): void {
    if (this.isReserved[node] === 1 && this.plan.duration[node] > 0) this.book(node, -1);
    this.isReserved[node] = 0;
  }

  /** Whether the operations in and right after a span have room for their setups. Taking one out may spoil that. */
  hasRoomForSetups(machine: number, from: number, to: number): boolean {
    if (!this.shop.hasSetups(machine)) return true;
    const lane = this.lanes[machine];
    for (let slot = lane.slotAfter(from); slot < lane.count; slot++) {
      const setup = this.timing.setup(machine, lane.at(slot - 1), lane.node[slot]);
      if (this.timing.afterSetup(machine, slot > 0 ? lane.end[slot - 1] : 0, setup) > lane.start[slot] + NOISE)
        return false;
      if (lane.start[slot] >= to) break;
    }
    return true;
  }

  /** Whether the node starts neither too soon nor too long after its predecessors. */
  keepsLags(node: number): boolean {
    const { plan, timing } = this;
    const start = plan.start[node];
    return (
      start >= timing.ready(node, plan.machine[node], plan.duration[node]) - NOISE &&
      start <= timing.latestStart(node) + NOISE
    );
  }

  successorsKeepLags(node: number): boolean {
    const { start, target } = this.shop.successors;
    for (let link = start[node]; link < start[node + 1]; link++) if (!this.keepsLags(target[link])) return false;
    return true;
  }

  private firstGap(node: number, machine: number, duration: number, from: number, limit: number): number {
    const { timing } = this;
    const lane = this.lanes[machine];
    const { count, start: starts, end: ends } = lane;
    const hasSetups = this.shop.hasSetups(machine);
    for (let slot = lane.slotAfter(from); slot <= count; slot++) {
      const free = slot > 0 ? ends[slot - 1] : 0;
      let start = free > from ? free : from;
      if (start > limit) break;
      if (slot < count && start + duration > starts[slot]) continue;
      const setup = hasSetups ? timing.setup(machine, lane.at(slot - 1), node) : 0;
      if (setup > 0) start = Math.max(start, timing.afterSetup(machine, free, setup));
      if (start > limit || start === Infinity) continue;
      start = timing.fit(node, machine, duration, start);
      if (start === Infinity) continue;
      let added = setup;
      if (slot < count) {
        if (timing.end > starts[slot]) continue;
        if (hasSetups) {
          const onward = timing.setup(machine, node, lane.node[slot]);
          if (timing.afterSetup(machine, timing.end, onward) > starts[slot]) continue;
          added += onward - timing.setup(machine, lane.at(slot - 1), lane.node[slot]);
        }
      }
      this.foundSetup = setup;
      this.addedSetup = added;
      return start;
    }
    return Infinity;
  }

  private blockedUntil(node: number, start: number, end: number): number {
    const { needs, needAmount } = this.operations;
    for (let need = needs.start[node]; need < needs.start[node + 1]; need++) {
      const until = this.profiles[needs.target[need]].blockedUntil(start, end, needAmount[need]);
      if (until > start) return until;
    }
    const open = this.shop.openIndex[this.shop.job[node]];
    return open < 0 ? start : this.jobLanes[open].blockedUntil(start, end);
  }

  private book(node: number, sign: number): void {
    const { needs, needAmount } = this.operations;
    const start = this.plan.start[node];
    const end = this.plan.end[node];
    const machine = this.plan.machine[node];
    for (let need = needs.start[node]; need < needs.start[node + 1]; need++) {
      this.profiles[needs.target[need]].take(start, end, sign * needAmount[need]);
    }
    const open = this.shop.openIndex[this.shop.job[node]];
    if (open >= 0) this.bookLane(this.jobLanes[open], node, sign);
    if (machine === NO_MACHINE) return;
    const lane = this.lanes[machine];
    const slot = this.bookLane(lane, node, sign);
    this.lastSpan[2 * machine] = lane.count > 0 ? lane.start[lane.count - 1] : 0;
    this.lastSpan[2 * machine + 1] = lane.count > 0 ? lane.end[lane.count - 1] : 0;
    if (lane.count === (sign > 0 ? 1 : 0)) this.machinesUsed += sign;
    if (!this.shop.hasSetups(machine)) return;
    const { timing } = this;
    const previous = lane.at(slot - 1);
    const next = lane.at(sign > 0 ? slot + 1 : slot);
    const onward = next < 0 ? 0 : timing.setup(machine, node, next) - timing.setup(machine, previous, next);
    this.setupTotal += sign * (timing.setup(machine, previous, node) + onward);
  }

  private bookLane(lane: Lane, node: number, sign: number): number {
    const start = this.plan.start[node];
    const end = this.plan.end[node];
    const slot = lane.slotAfter((start + end) / 2);
    if (sign > 0) lane.insert(slot, node, start, end);
    else lane.remove(slot);
    return slot;
  }
}
