import { NO_MACHINE } from '../../../model/instance.js';
import type { TimedList } from './timed-list.js';

/** Tells whether a list is a permutation schedule: "comes just before, on some machine at some step" has no cycle. */
export class OneOrder {
  private readonly steps: number;
  private readonly latest: Int32Array;
  private readonly next: Int32Array;
  private readonly waitingFor: Int32Array;
  private readonly ordered: Int32Array;

  constructor(private readonly timed: TimedList) {
    const { jobs, machines, operations } = timed.shop.instance;
    this.steps = jobs.firstOperation[1];
    this.latest = new Int32Array(this.steps * machines.count);
    this.next = new Int32Array(operations.count);
    this.waitingFor = new Int32Array(jobs.count);
    this.ordered = new Int32Array(jobs.count);
  }

  holds(): boolean {
    const { steps, latest, next, waitingFor, ordered } = this;
    const { shop, plan, list } = this.timed;
    latest.fill(-1);
    next.fill(-1);
    waitingFor.fill(0);
    for (const node of list.order) {
      if (plan.duration[node] === 0 || plan.machine[node] === NO_MACHINE) continue;
      const queue = plan.machine[node] * steps + (node % steps);
      if (latest[queue] >= 0) waitingFor[(next[latest[queue]] = shop.job[node])]++;
      latest[queue] = node;
    }
    let count = 0;
    for (let job = 0; job < ordered.length; job++) if (waitingFor[job] === 0) ordered[count++] = job;
    for (let index = 0; index < count; index++) {
      for (let node = ordered[index] * steps; node < (ordered[index] + 1) * steps; node++) {
        if (next[node] >= 0 && --waitingFor[next[node]] === 0) ordered[count++] = next[node];
      }
    }
    return count === ordered.length;
  }
}
