import { NO_MACHINE } from '../../../model/instance.js';
import { Heap } from '../../support/heap.js';
import type { Shop } from '../shop.js';
import type { JobPlacer } from '../timetable/job-placer.js';
import type { Timetable } from '../timetable/timetable.js';
import { policyOf, type Policy } from './policy.js';
import type { Queue } from './queues.js';
import { WaitingRoom } from './waiting-room.js';

/** How many waiting operations and idle machines are compared for their setups. */
const SETUP_CANDIDATES = 24;
const IDLE_SAMPLE = 6;
/** Once a machine is found, this many more idle ones are compared with it. */
const ENOUGH_CHOICE = 16;
/**
 * Many pins, or thousands of different demands on resources, could put everything off again at every event. Beyond
 * this many postponements for each operation, those that cannot start book their first gap instead.
 */
const MOST_POSTPONEMENTS = 50;
/** After so many operations in a row found no place, as before the end of a shift, the rest of the queue is spared. */
const MOST_MISSES = 32;

/**
 * Simulates the shop: whenever a machine is free, it takes the waiting operation that a policy puts first. A job with
 * maximum lags, and any job of a permutation, is placed as a whole when its first operation is taken.
 */
export class Dispatcher {
  /** Operations placed since `begin`. */
  private placed = 0;
  private policy: Policy = policyOf(new Float64Array(0));
  private readonly shop: Shop;
  private readonly timetable: Timetable;
  private readonly room: WaitingRoom;
  private readonly arrivals = new Heap();
  private readonly arrivedAt: Float64Array;
  private readonly openPredecessors: Int32Array;
  private postponements = 0;
  private misses = 0;
  private readonly mostMisses: number;
  private readonly goesWhole: Uint8Array;
  private readonly idle = new Int32Array(IDLE_SAMPLE);
  private idleCount = 0;
  private readonly candidates = new Int32Array(SETUP_CANDIDATES);
  private readonly mayBook: boolean;

  constructor(readonly placer: JobPlacer) {
    this.timetable = placer.timetable;
    const shop = (this.shop = placer.timetable.shop);
    const { features } = shop.instance;
    this.room = new WaitingRoom(shop);
    this.arrivedAt = new Float64Array(shop.nodeCount);
    this.openPredecessors = new Int32Array(shop.nodeCount);
    this.goesWhole = features.has('permutation') ? shop.isRigid.map(() => 1) : shop.isRigid;
    this.mostMisses = features.has('nonDelay') ? Infinity : MOST_MISSES;
    this.mayBook = (['pins', 'maxLags', 'noWait', 'resources', 'calendars'] as const).some((one) => features.has(one));
  }

  /** Fills the timetable, and gives the violation of hard limits. */
  run(policy: Policy): number {
    this.begin(policy);
    this.proceed(Infinity);
    return this.placer.violation();
  }

  begin(policy: Policy): void {
    const { start } = this.shop.predecessors;
    this.policy = policy;
    this.placed = 0;
    this.placer.reset();
    this.room.reset(policy);
    this.postponements = this.misses = 0;
    for (let node = 0; node < this.shop.nodeCount; node++) {
      this.openPredecessors[node] = start[node + 1] - start[node];
      if (this.openPredecessors[node] === 0) this.announce(node);
    }
  }

  /** Places about `count` more operations; false once all are placed. */
  proceed(count: number): boolean {
    const { room, arrivals } = this;
    for (const goal = this.placed + count; this.placed < goal;) {
      while (arrivals.topKey <= room.now) this.admit(arrivals.pop());
      const queue = room.nextQueue();
      if (queue) this.serve(queue);
      else if (Math.min(arrivals.topKey, room.nextWaking) === Infinity) return false;
      else room.advanceTo(Math.min(arrivals.topKey, room.nextWaking));
    }
    return true;
  }

  /** The node's predecessors are all placed. */
  private announce(node: number): void {
    const { shop } = this;
    const { plan, timing } = this.timetable;
    const job = shop.job[node];
    if (this.goesWhole[job] === 1 && node !== shop.instance.jobs.firstOperation[job]) return;
    const time = shop.lots[node] > 1 ? plan.start[node - 1] : timing.ready(node, NO_MACHINE, 0);
    this.arrivals.push(node, (this.arrivedAt[node] = time));
  }

  private admit(node: number): void {
    const { shop, placer } = this;
    const job = shop.job[node];
    if (node >= shop.instance.operations.count) {
      placer.close(job);
      this.passOn(node);
    } else if (shop.isPinned(node) || (shop.minDuration[node] === 0 && !this.wantsTime(node))) {
      if (this.goesWhole[job] === 1) return this.placeWhole(job, 0);
      if (!shop.isPinned(node)) this.placeInstantly(node);
      this.passOn(node);
    } else if (shop.minDuration[node] === 0) {
      // It may not wait, since a mode that takes no time is always free.
      this.offerMachines(node);
    } else {
      this.room.enter(node, this.arrivedAt[node]);
    }
  }

  private wantsTime(node: number): boolean {
    return this.placer.wanted[node] !== NO_MACHINE;
  }

  private placeInstantly(node: number): void {
    const { operations, modes } = this.shop.instance;
    const { choice } = this.placer;
    let mode = operations.modeStart[node];
    while (modes.duration[mode] > 0) mode++;
    choice.begin();
    choice.consider(node, mode, 0, 0);
    choice.commit(node);
  }

  private serve(queue: Queue): void {
    const { room } = this;
    const opening = this.firstOpening(queue);
    if (opening > room.now && opening < Infinity && this.mayPostpone()) return room.sleep(queue, opening);
    const retry = this.offerMachines(this.policy.setupAversion > 0 ? this.takeBySetup(queue) : room.take(queue));
    this.misses = retry > room.now ? this.misses + 1 : 0;
    if (this.misses > this.mostMisses) room.sleep(queue, retry);
    else room.wake(queue);
  }

  private mayPostpone(): boolean {
    if (this.mayBook && this.postponements > MOST_POSTPONEMENTS * (this.placed + 2000)) return false;
    this.postponements++;
    return true;
  }

  /** No operation of the queue can start earlier. Notes some machines that are idle now. */
  private firstOpening({ machines, sample }: Queue): number {
    const { timing } = this.timetable;
    const { now } = this.room;
    const from = this.timetable.resourcesFrom(sample, now, 0);
    if (from > now) return from;
    let opening = machines.length === 0 ? timing.nextOpen(sample, NO_MACHINE, now) : Infinity;
    const enough = this.policy.setupAversion > 0 && this.shop.hasSetups(machines[0] ?? NO_MACHINE) ? IDLE_SAMPLE : 1;
    this.idleCount = 0;
    for (let place = 0; place < machines.length && this.idleCount < enough; place++) {
      const free = this.timetable.freeFrom(machines[place], now);
      if (free > now && free >= opening) continue;
      const open = timing.nextOpen(sample, machines[place], free);
      if (open === now) this.idle[this.idleCount++] = machines[place];
      if (open < opening) opening = open;
    }
    return opening;
  }

  private takeBySetup(queue: Queue): number {
    const { room, candidates } = this;
    let best = -1;
    let bestPriority = Infinity;
    let count = 0;
    while (count < SETUP_CANDIDATES) {
      const node = room.take(queue);
      if (node < 0) break;
      candidates[count++] = node;
      const plain = room.priorityOf(node);
      if (best >= 0 && plain >= bestPriority) break;
      const priority = plain + this.policy.setupAversion * this.leastSetup(node);
      if (best >= 0 && priority >= bestPriority) continue;
      best = node;
      bestPriority = priority;
      if (priority === plain) break;
    }
    while (count-- > 0) if (candidates[count] !== best) room.putBack(queue, candidates[count]);
    return best;
  }

  private leastSetup(node: number): number {
    const { lanes, timing } = this.timetable;
    let least = this.idleCount > 0 ? Infinity : 0;
    for (let place = 0; place < this.idleCount; place++) {
      const lane = lanes[this.idle[place]];
      least = Math.min(least, timing.setup(this.idle[place], lane.at(lane.slotAfter(this.room.now) - 1), node));
    }
    return least;
  }

  /** Starts the operation, or its setup, now; where that cannot be, it comes back when it might. Gives either time. */
  private offerMachines(node: number): number {
    const { shop, placer, room } = this;
    room.leave(node);
    if (this.goesWhole[shop.job[node]] === 1) {
      this.placeWhole(shop.job[node], room.now);
      return room.now;
    }
    const retry = this.policy.patient ? Infinity : this.startNow(node);
    if (retry > room.now && retry < Infinity && this.mayPostpone()) {
      this.arrivals.push(node, retry);
      return retry;
    }
    if (retry > room.now) placer.placeNode(node, room.now, 0);
    this.passOn(node);
    return room.now;
  }

  /** Gives the present time if it was placed, and otherwise the next time at which to try. */
  private startNow(node: number): number {
    const { timetable } = this;
    const { modeStart, modeEnd } = this.shop.instance.operations;
    const { machine: machines, duration } = this.shop.instance.modes;
    const { choice } = this.placer;
    const { now } = this.room;
    const wanted = this.placer.wanted[node];
    let retry = Infinity;
    choice.begin();
    for (let mode = modeStart[node], last = modeEnd[node], looks = 0; mode < last; mode++) {
      const machine = machines[mode];
      const free = machine === NO_MACHINE || duration[mode] === 0 ? now : timetable.freeFrom(machine, now);
      if (free > now) {
        if (free < retry) retry = free;
        continue;
      }
      if (machine === wanted) choice.begin();
      retry = Math.min(retry, choice.consider(node, mode, now, 0, true));
      if (!choice.found) continue;
      if (machine === wanted || (wanted === NO_MACHINE && (++looks > ENOUGH_CHOICE || choice.isUnbeatable(node, now))))
        break;
    }
    if (!choice.found) return retry;
    choice.commit(node);
    return now;
  }

  private placeWhole(job: number, from: number): void {
    const { firstOperation } = this.shop.instance.jobs;
    this.placer.place(job, from);
    this.placed += firstOperation[job + 1] - firstOperation[job];
    this.passOn(this.shop.finalNode[job]);
  }

  private passOn(node: number): void {
    const { start, target } = this.shop.successors;
    this.placed++;
    for (let link = start[node]; link < start[node + 1]; link++) {
      if (--this.openPredecessors[target[link]] === 0) this.announce(target[link]);
    }
  }
}
