import { modeOn, NO_MACHINE } from '../../../model/instance.js';
import { sortBy } from '../../support/sort.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { NOISE } from '../timing.js';
import type { ModeChoice } from './mode-choice.js';
import type { Timetable } from './timetable.js';

/** Tries to meet a job's maximum lags between other reservations, and then as many again beyond them all. */
const LAG_ATTEMPTS = 300;
const LATE_ATTEMPTS = 40;

/** Puts whole jobs into the gaps of a timetable, around the pins. */
export class JobPlacer {
  /** By node: the machine that it must use if it can, or NO_MACHINE. */
  readonly wanted: Int32Array;
  /** By node: it starts no earlier, and it ends no earlier. */
  readonly notBefore: Float64Array;
  readonly hold: Float64Array;
  private readonly shop: Shop;
  private readonly endFrom: Float64Array;
  private readonly pins: Int32Array;
  private readonly inOneOrder: boolean;
  /** By node: a pin that the jobs placed before it have passed on its machine. */
  private readonly overtaken: Float64Array;

  constructor(
    readonly timetable: Timetable,
    readonly choice: ModeChoice,
  ) {
    const shop = (this.shop = timetable.shop);
    this.wanted = new Int32Array(shop.nodeCount).fill(NO_MACHINE);
    this.notBefore = new Float64Array(shop.nodeCount);
    this.hold = new Float64Array(shop.nodeCount);
    this.endFrom = new Float64Array(shop.nodeCount);
    this.overtaken = new Float64Array(shop.nodeCount);
    this.inOneOrder = shop.instance.features.has('permutation');
    const pins = sortBy(
      shop.topologicalOrder.filter((node) => shop.isPinned(node)),
      shop.pinStart,
    );
    this.pins = Int32Array.from(
      [false, true].flatMap((free) => [...pins].filter((node) => shop.isFlexible(node) === free)),
    );
  }

  /** Empties the timetable but for the pins. */
  reset(): void {
    this.timetable.clear();
    this.choice.front.fill(0);
    for (const node of this.pins) this.placePin(node);
  }

  /** The job's predecessors must be in the plan. */
  place(job: number, from = 0): void {
    const { shop, timetable, endFrom } = this;
    const { firstOperation } = shop.instance.jobs;
    const first = firstOperation[job];
    const last = firstOperation[job + 1];
    for (let node = first; node < last; node++) endFrom[node] = this.hold[node];
    for (let node = first, attempts = 0; node < last; node++) {
      if (!shop.isPinned(node)) this.placeNode(node, from, endFrom[node]);
      if (shop.maxLag[node] === Infinity || attempts >= LAG_ATTEMPTS + LATE_ATTEMPTS) continue;
      let back = this.delayPredecessors(node);
      if (back === node) continue;
      if (++attempts === LAG_ATTEMPTS) {
        from = Math.max(from, this.horizon());
        back = first;
      }
      for (; node >= back; node--) if (!shop.isPinned(node)) timetable.release(node);
    }
    this.close(job);
    if (this.inOneOrder) this.advanceFronts(first, last);
  }

  /** Places one operation in its best gap; where there is none it gets a time but no reservation. */
  placeNode(node: number, from: number, endFrom: number): void {
    const { choice, timetable } = this;
    const { instance } = this.shop;
    const mode = this.wanted[node] === NO_MACHINE ? -1 : modeOn(instance, node, this.wanted[node]);
    from = Math.max(from, this.notBefore[node]);
    choice.begin();
    if (mode >= 0) choice.consider(node, mode, from, endFrom);
    if (choice.found || choice.best(node, from, endFrom)) return choice.commit(node);
    this.noteUnplaced(node, timetable.timing.ready(node, NO_MACHINE, 0));
  }

  /** Times the job's closing node, if it has one. */
  close(job: number): void {
    const node = this.shop.finalNode[job];
    if (node < this.shop.instance.operations.count) return;
    const end = this.timetable.timing.ready(node, NO_MACHINE, 0);
    this.timetable.put(node, NO_MACHINE, 0, end, end);
  }

  remove(job: number): void {
    const { firstOperation } = this.shop.instance.jobs;
    for (let node = firstOperation[job + 1] - 1; node >= firstOperation[job]; node--) {
      if (!this.shop.isPinned(node)) this.timetable.release(node);
    }
  }

  /** Undoes `remove`, at the places that a plan gives. */
  restore(job: number, { machine, duration, start, end }: Plan): void {
    const { firstOperation } = this.shop.instance.jobs;
    for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) {
      if (!this.shop.isPinned(node)) this.timetable.put(node, machine[node], duration[node], start[node], end[node]);
    }
    this.close(job);
  }

  violation(): number {
    let violation = 0;
    for (let job = 0; job < this.shop.finalNode.length; job++) violation += this.violationOf(job);
    return violation;
  }

  /** By how many ticks a placed job breaks its hard limits. */
  violationOf(job: number): number {
    const { shop } = this;
    const { plan, timing, isReserved } = this.timetable;
    const { firstOperation, deadline } = shop.instance.jobs;
    let violation = Math.max(plan.end[shop.finalNode[job]] - deadline[job], 0);
    for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) {
      if (isReserved[node] === 0) violation += 4 * shop.meanDuration;
      violation += Math.max(plan.start[node] - timing.latestStart(node), 0);
      if (!shop.isPinned(node)) continue;
      const ready = timing.ready(node, plan.machine[node], plan.duration[node]);
      violation +=
        Math.max(ready - plan.start[node], 0) + Math.abs(plan.start[node] - shop.pinStart[node]) + this.overtaken[node];
    }
    return violation > NOISE ? violation : 0;
  }

  /** Makes the predecessors that ended too early end later, and gives the first of them; `node` if none can. */
  private delayPredecessors(node: number): number {
    const { shop, endFrom } = this;
    const { plan, isReserved } = this.timetable;
    const { start, target } = shop.predecessors;
    const needed = plan.start[node] - shop.maxLag[node];
    let first = node;
    for (let link = start[node]; link < start[node + 1]; link++) {
      const predecessor = target[link];
      if (plan.end[predecessor] >= needed || shop.isPinned(predecessor) || isReserved[predecessor] === 0) continue;
      endFrom[predecessor] = needed;
      first = Math.min(first, predecessor);
    }
    return first;
  }

  private placePin(node: number): void {
    const { timetable } = this;
    const { operations, modes } = this.shop.instance;
    const pin = this.shop.pinStart[node];
    let best = -1;
    let bestEnd = Infinity;
    for (let mode = operations.modeStart[node]; mode < operations.modeEnd[node]; mode++) {
      if (operations.pinMachine[node] !== NO_MACHINE && operations.pinMachine[node] !== modes.machine[mode]) continue;
      if (timetable.earliest(node, modes.machine[mode], modes.duration[mode], pin, pin) !== pin || pin < 0) continue;
      const isWanted = modes.machine[mode] === this.wanted[node];
      if (timetable.timing.end >= bestEnd && !isWanted) continue;
      best = mode;
      bestEnd = timetable.timing.end;
      if (isWanted) break;
    }
    if (best >= 0) timetable.put(node, modes.machine[best], modes.duration[best], pin, bestEnd);
    else this.noteUnplaced(node, Math.max(pin, 0));
  }

  private noteUnplaced(node: number, start: number): void {
    const { operations, modes } = this.shop.instance;
    const mode = operations.modeStart[node];
    this.timetable.note(node, modes.machine[mode], modes.duration[mode], start, start + modes.duration[mode]);
  }

  private advanceFronts(first: number, last: number): void {
    const { plan } = this.timetable;
    const { front } = this.choice;
    const holdsMachine = (node: number) => plan.duration[node] > 0 && plan.machine[node] !== NO_MACHINE;
    for (let node = first; node < last; node++) {
      this.overtaken[node] = holdsMachine(node) ? Math.max(front[plan.machine[node]] - plan.start[node], 0) : 0;
    }
    for (let node = first; node < last; node++) {
      if (holdsMachine(node)) front[plan.machine[node]] = Math.max(front[plan.machine[node]], plan.end[node]);
    }
  }

  private horizon(): number {
    let horizon = 0;
    for (const lane of this.timetable.lanes) if (lane.count > 0) horizon = Math.max(horizon, lane.end[lane.count - 1]);
    return horizon;
  }
}
