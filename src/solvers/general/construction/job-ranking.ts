import { orderBy, sortBy } from '../../support/sort.js';
import type { Costs } from '../costs.js';
import { remaining } from '../dispatch/rules.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import type { Dials } from './dials.js';

/** From one window's width to the next. */
const NARROWING = 1.5;

/**
 * Ranks jobs as if the shop were one machine. A known plan tells when each share of the total work is done, nights and
 * holidays included. Ever narrower windows of the order are then sorted by what a job loses, for each unit of its work,
 * if it comes at the window's end instead of its beginning.
 */
export class JobRanking {
  private readonly leastTime: Float64Array;
  private readonly loss: Float64Array;
  private readonly penalty: number;

  constructor(
    private readonly shop: Shop,
    private readonly costs: Costs,
  ) {
    const { firstOperation, count } = shop.instance.jobs;
    const timeLeft = remaining(shop, (node) => shop.minDuration[node] + shop.minLag[node]);
    this.leastTime = Float64Array.from({ length: count }, (_, job) => timeLeft[firstOperation[job]]);
    this.loss = new Float64Array(count);
    this.penalty = (50 * costs.coarseStep) / shop.meanDuration;
  }

  rank(plan: Plan, dials: Dials, pricedWork: Float64Array): Int32Array {
    const { shop } = this;
    const work = new Float64Array(shop.finalNode.length).fill(1e-9);
    pricedWork.forEach((priced, node) => (work[shop.job[node]] += priced));
    const completion = Float64Array.from(shop.finalNode, (node) => plan.end[node]);
    const order = orderBy(completion);
    const curve = new WorkCurve(order, completion, work);
    const blur = dials.blur * shop.meanDuration * curve.pace;
    const bias = dials.bias * shop.meanDuration * curve.pace;
    for (let width = order.length; width > 1; width = Math.min(width - 1, Math.ceil(width / NARROWING))) {
      const stride = Math.ceil(width / 2);
      let before = -bias;
      for (let from = 0; from + width - stride < order.length; from += stride) {
        const window = order.subarray(from, from + width);
        let inside = 0;
        for (const job of window) inside += work[job];
        if (inside < blur) return order;
        const early = before + inside / 4;
        const late = before + (3 * inside) / 4;
        this.sortWindow(
          window,
          work,
          dials.leadTime,
          [early - blur, early, late, late + blur].map((done) => curve.timeOf(done)),
        );
        for (let place = 0; place < stride; place++) before += work[window[place]];
      }
    }
    return order;
  }

  private sortWindow(window: Int32Array, work: Float64Array, leadTime: number, times: number[]): void {
    const { release } = this.shop.instance.jobs;
    for (const job of window) {
      const least = release[job] + leadTime * this.leastTime[job];
      let loss = 0;
      for (let at = 0; at < 4; at++) loss += (at < 2 ? -1 : 1) * this.costAt(job, Math.max(times[at], least));
      this.loss[job] = loss / work[job];
    }
    sortBy(window, this.loss, -1);
  }

  private costAt(job: number, completion: number): number {
    const overdue = completion - this.shop.latestEnd[this.shop.finalNode[job]];
    return this.costs.ofJob(job, completion) + (overdue > 0 ? this.penalty * overdue : 0);
  }
}

/** When a plan has completed each amount of work. */
class WorkCurve {
  /** Work for each tick, at the median. */
  readonly pace: number;
  private readonly done: Float64Array;
  private readonly time: Float64Array;

  constructor(order: Int32Array, completion: Float64Array, work: Float64Array) {
    let sum = 0;
    this.done = Float64Array.from(order, (job) => (sum += work[job]));
    this.time = Float64Array.from(order, (job) => completion[job]);
    const middle = order.length >> 1;
    this.pace = this.done[middle] / (this.time[middle] + 1);
  }

  timeOf(work: number): number {
    const { done, time } = this;
    let low = 0;
    for (let high = done.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (done[middle] < work) low = middle + 1;
      else high = middle;
    }
    return time[low] + Math.max(work - done[low], 0) / this.pace;
  }
}
