import { NO_MACHINE } from '../../../model/instance.js';
import type { Hold } from '../../../model/primitives.js';
import { orderBy } from '../../support/sort.js';
import type { Demand } from '../demands.js';
import { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { Staffing, type Availability } from '../staffing.js';
import { Timing } from '../timing.js';
import { Budgets } from './budgets.js';
import { Crews } from './crews.js';
import { Lane } from './lane.js';
import { Profile } from './profile.js';
import { Stations } from './stations.js';
import { Stocks } from './stocks.js';

/** People and machine are matched in turn this many times, and then the people stay. */
const STAFFING_ROUNDS = 8;

/** Reservations of machines, resources, stock and open jobs, with a search for the first gap that an operation fits. */
export class Timetable implements Availability {
  readonly plan: Plan;
  readonly timing: Timing;
  readonly stations: Stations;
  readonly lanes: readonly Lane[];
  /** Undefined where no material can run short or overflow. */
  readonly stocks: Stocks | undefined;
  readonly budgets: Budgets;
  readonly isReserved: Uint8Array;
  private readonly crews: Crews;
  private readonly staffing: Staffing;
  private readonly jobLanes: readonly Lane[];
  private readonly profiles: readonly Profile[];
  private readonly hasBlocking: boolean;

  constructor(readonly shop: Shop) {
    const { resources, features } = shop.instance;
    const isReserved = (this.isReserved = new Uint8Array(shop.nodeCount));
    this.plan = new Plan(shop);
    this.timing = new Timing(shop, this.plan, (other) => isReserved[other] === 1);
    this.jobLanes = Array.from(shop.openJobFree, (opensAt) => Object.assign(new Lane(), { opensAt }));
    this.profiles = resources.map((resource) => new Profile(resource));
    this.crews = new Crews(shop, this.plan, this.profiles);
    this.stations = new Stations(shop, this.plan, this.timing, this.crews);
    this.lanes = this.stations.lanes;
    this.stocks = features.has('materials') ? new Stocks(shop, this.plan) : undefined;
    this.budgets = new Budgets(shop);
    this.staffing = new Staffing(shop, this.plan, this.timing, this);
    this.hasBlocking = features.has('blocking');
  }

  clear(): void {
    this.stations.clear();
    this.crews.clear();
    this.stocks?.clear();
    this.budgets.reset();
    for (const lane of this.jobLanes) lane.count = 0;
    for (const profile of this.profiles) profile.clear();
    this.isReserved.fill(0);
  }

  /** Replaces all reservations by those of a plan; false where they collide, unless it is known to be valid. */
  load(plan: Plan, isValid = false): boolean {
    this.clear();
    this.plan.copyFrom(plan);
    const fits = orderBy(plan.start).every((node) => {
      if (!isValid && plan.duration[node] > 0 && !this.admits(node)) return false;
      this.reserve(node);
      return true;
    });
    if (!fits) return false;
    this.revertSetups(plan);
    return this.keepsCapacities();
  }

  /** `reserve` does not look, and the setups that it places may take the crew that a later reservation needs. */
  keepsCapacities(): boolean {
    return this.profiles.every((profile) => profile.spareUntil(0, 0) === Infinity);
  }

  /** No start before this one finds the resources that it needs in every mode spare for `length` ticks. */
  resourcesFrom(node: number, time: number, length: number): number {
    const { holds, seats } = this.shop.demands.own[node];
    for (let at = 0; at < holds.length && time < Infinity; at++) {
      time = this.profiles[holds[at].resource].earliest(time, length, holds[at].amount);
    }
    return seats.length > 0 && time < Infinity ? this.staffing.firstSpare(seats[0], time) : time;
  }

  blockedUntil(resource: number, amount: number, start: number, end: number): number {
    return this.profiles[resource].blockedUntil(start, end, amount);
  }

  /**
   * The first start in [from, limit] at which it disturbs no reservation, or Infinity. Sets `timing.end`, and in the plan
   * the node's picks and timeline.
   */
  earliest(node: number, mode: number, from: number, limit: number): number {
    const { timing, staffing, plan, shop } = this;
    const machine = shop.instance.modes.machine[mode];
    const duration = shop.instance.modes.duration[mode];
    const demand = shop.demands.of(node, mode);
    plan.timeline[node] = demand.timeline;
    this.stations.foundSetup = this.stations.addedSetup = 0;
    this.stations.foundBatch = false;
    if (duration === 0) return from <= limit ? (timing.end = from) : Infinity;
    let start = this.firstFit(node, machine, duration, demand.holds, from, limit);
    if (demand.seats.length === 0) return start;
    for (let round = 1; start < Infinity; round++) {
      const together = staffing.choose(node, machine, duration, demand, start, timing.end);
      if (together > limit || together === Infinity) break;
      if (together === start || round === STAFFING_ROUNDS)
        return this.staffedFit(node, machine, duration, demand, together, limit);
      start = this.firstFit(node, machine, duration, demand.holds, together, limit);
    }
    return Infinity;
  }

  /** Writes a place into the plan and reserves it, with the picks that the plan has. */
  put(node: number, mode: number, start: number, end: number): void {
    this.note(node, mode, start, end);
    const demand = this.shop.demands.of(node, mode);
    if (demand.seats.length > 0 && this.plan.duration[node] > 0) this.staffing.enlist(node, demand);
    this.reserve(node);
  }

  /** Writes a place into the plan without a reservation. */
  note(node: number, mode: number, start: number, end: number): void {
    const { plan } = this;
    plan.assign(node, mode);
    plan.start[node] = start;
    plan.end[node] = end;
    plan.joins[node] = 0;
    if (plan.setupStart.length > 0) plan.setupStart[node] = NaN;
  }

  /** Reserves the place that the plan gives the node. */
  reserve(node: number): void {
    this.isReserved[node] = 1;
    this.book(node, 1);
  }

  release(node: number): void {
    if (this.isReserved[node] === 0) return;
    this.isReserved[node] = 0;
    this.book(node, -1);
  }

  /** Keeps the setups that have moved, with their crews. */
  settleSetups(settled: Plan): void {
    this.crews.settle(settled);
  }

  /** Puts them back, once all operations are where `settled` has them. */
  revertSetups(settled: Plan): void {
    if (settled.setupStart.length > 0) this.crews.revert(settled, (node) => this.stations.setupBefore(node));
  }

  /** Whether a reserved operation keeps its machine for the one after it. */
  blocks(node: number): boolean {
    const { plan } = this;
    return (
      node >= 0 && this.isReserved[node] === 1 && plan.end[node] > plan.start[node] && plan.machine[node] !== NO_MACHINE
    );
  }

  private admits(node: number): boolean {
    const { plan, shop } = this;
    const open = shop.openIndex[shop.job[node]];
    if (open >= 0 && this.jobLanes[open].blockedUntil(plan.start[node], plan.end[node]) > plan.start[node])
      return false;
    const machine = plan.machine[node];
    if (!this.staffing.isStaffed(node, shop.demands.of(node, plan.mode[node]))) return false;
    if (this.timing.fit(node, machine, plan.duration[node], plan.start[node]) !== plan.start[node]) return false;
    if (this.timing.end !== plan.end[node] && !shop.takesBatches(machine)) return false;
    return machine === NO_MACHINE || this.stations.admits(node);
  }

  private staffedFit(node: number, machine: number, duration: number, demand: Demand, from: number, limit: number) {
    this.staffing.enlist(node, demand);
    return this.firstFit(
      node,
      machine,
      duration,
      this.shop.demands.staffed(node, demand, this.plan.picks),
      from,
      limit,
    );
  }

  private firstFit(
    node: number,
    machine: number,
    duration: number,
    holds: readonly Hold[],
    from: number,
    limit: number,
  ) {
    const { timing, profiles } = this;
    const open = this.shop.openIndex[this.shop.job[node]];
    while (from <= limit && from < Infinity) {
      const start =
        machine === NO_MACHINE
          ? timing.fit(node, machine, duration, from)
          : this.stations.firstGap(node, machine, duration, from, limit);
      if (start > limit || start === Infinity) break;
      from = open < 0 ? start : this.jobLanes[open].blockedUntil(start, timing.end);
      for (let at = 0; at < holds.length && from === start; at++) {
        from = profiles[holds[at].resource].blockedUntil(start, timing.end, holds[at].amount);
      }
      if (from === start) return start;
      for (let at = 0; at < holds.length && from < Infinity; at++) {
        from = profiles[holds[at].resource].earliest(from, duration, holds[at].amount);
      }
    }
    return Infinity;
  }

  private book(node: number, sign: number): void {
    const { plan, shop } = this;
    if (node >= shop.instance.operations.count || plan.isLeftOut(node)) return;
    this.stocks?.book(node, sign);
    if (this.budgets.bind) this.budgets.book(node, plan.mode[node], sign);
    if (plan.duration[node] > 0) this.hold(node, sign);
    if (!this.hasBlocking) return;
    const awaited = shop.instance.operations.blocksUntil[node];
    if (this.blocks(shop.blocker[node])) this.stations.holdUntil(shop.blocker[node], sign > 0 ? plan.start[node] : 0);
    if (awaited >= 0 && this.blocks(node) && this.isReserved[awaited] === 1)
      this.stations.holdUntil(node, plan.start[awaited]);
  }

  private hold(node: number, sign: number): void {
    const { plan, shop } = this;
    const start = plan.start[node];
    const end = plan.end[node];
    const holds = shop.demands.staffed(node, shop.demands.of(node, plan.mode[node]), plan.picks);
    for (let at = 0; at < holds.length; at++)
      this.profiles[holds[at].resource].take(start, end, sign * holds[at].amount);
    if (plan.machine[node] !== NO_MACHINE) this.stations.book(node, sign);
    const open = shop.openIndex[shop.job[node]];
    if (open < 0) return;
    const lane = this.jobLanes[open];
    const slot = lane.slotAfter((start + end) / 2);
    if (sign > 0) lane.insert(slot, node, start, end);
    else lane.remove(slot);
  }
}
