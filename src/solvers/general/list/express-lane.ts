import { NO_MACHINE, setupTime } from '../../../model/instance.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import type { Appender } from './appender.js';

/** In place of a predecessor: it has none, or it is not an ordinary operation. */
const FIRST = -1;
const UNUSUAL = -2;

/**
 * Times a stretch of a list. Ordinary operations (a machine, at most one predecessor and one steady resource, and no
 * limit but a deadline) are nearly all the search's work, so they take a flat loop; the rest go to the appender.
 */
export class ExpressLane {
  private readonly predecessor: Int32Array;
  private readonly resource: Int32Array;
  private readonly amount: Float64Array;
  private readonly deadline: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly plan: Plan,
    private readonly appender: Appender,
  ) {
    const { operations, jobs, resources } = shop.instance;
    const { needs, needAmount } = operations;
    const { start, target } = shop.predecessors;
    this.predecessor = new Int32Array(shop.nodeCount).fill(UNUSUAL);
    this.resource = new Int32Array(shop.nodeCount).fill(-1);
    this.amount = new Float64Array(shop.nodeCount);
    this.deadline = Float64Array.from(shop.completes, (job) => (job < 0 ? Infinity : jobs.deadline[job]));
    for (let node = 0; node < operations.count; node++) {
      const job = shop.job[node];
      const need = needs.start[node];
      const needCount = needs.start[node + 1] - need;
      if (needCount > 1 || (needCount === 1 && resources[needs.target[need]].capacity.length > 1)) continue;
      if (shop.isRigid[job] === 1 || shop.openIndex[job] >= 0 || shop.isPinned(node) || shop.lots[node] > 1) continue;
      if (start[node + 1] - start[node] > 1) continue;
      const predecessor = start[node] === start[node + 1] ? FIRST : target[start[node]];
      if (predecessor !== FIRST && shop.job[predecessor] !== job) continue;
      this.predecessor[node] = predecessor;
      if (needCount === 0) continue;
      this.resource[node] = needs.target[need];
      this.amount[node] = needAmount[need];
    }
  }

  /** Answers as `Appender.append` does. */
  run(order: Int32Array, position: Int32Array, from: number, to: number): number {
    const { appender, predecessor, resource, amount, deadline } = this;
    const { frontier, timing, hold, setup, fault } = appender;
    const { values, familySlot } = frontier;
    const { start: starts, end: ends, machine: machines, duration: durations } = this.plan;
    const { release, minLag, instance } = this.shop;
    const { family } = instance.operations;
    const { setups, timeline } = instance.machines;
    const { known } = timing;
    for (let place = from; place < to; place++) {
      const node = order[place];
      const before = predecessor[node];
      const machine = machines[node];
      const duration = durations[node];
      if (before !== UNUSUAL && machine !== NO_MACHINE && duration > 0 && hold[node] === 0) {
        let start = before === FIRST ? release[node] : ends[before] + minLag[node];
        let free = values[machine];
        const slot = familySlot[machine];
        const change = slot < 0 ? 0 : setupTime(setups[machine]!, values[slot] | 0, family[node]);
        const from = known[3 * node];
        const until = known[3 * node + 2] === timeline[machine] ? known[3 * node + 1] : -1;
        if (change > 0)
          free = free >= from && free + change <= until ? free + change : timing.afterSetup(machine, free, change);
        if (free > start) start = free;
        const needed = resource[node];
        if (needed >= 0) start = Math.max(start, frontier.freeFrom(needed, amount[node]));
        let end = start + duration;
        if (start < from || end > until) {
          start = timing.fit(node, machine, duration, start);
          end = timing.end;
        }
        if (start < Infinity && end <= deadline[node]) {
          starts[node] = start;
          ends[node] = values[machine] = end;
          setup[node] = change;
          fault[node] = 0;
          if (slot >= 0) values[slot] = family[node];
          if (needed >= 0) frontier.take(needed, amount[node], start, end);
          continue;
        }
      }
      const back = appender.append(node, position);
      if (back >= 0) return back;
    }
    return -1;
  }
}
