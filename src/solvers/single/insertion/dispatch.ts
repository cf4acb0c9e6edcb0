import type { Chain } from '../../support/sequencing/chain.js';
import { WORK_PER_MS } from '../../support/sequencing/iterated-search.js';
import type { JobCosts } from '../../support/sequencing/job-costs.js';

/**
 * Apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo 1997), in logarithms: the next job is the one with
 * most cost for its time, discounted by its slack and by the time lost before it. Scales are in mean durations.
 */
export class Dispatch {
  private readonly logRate: Float64Array;
  private readonly ownTime: Float64Array;
  private readonly meanTime: number;
  private now = 0;

  constructor(
    private readonly chain: Chain,
    private readonly costs: JobCosts,
  ) {
    const { release } = chain.instance.jobs;
    this.ownTime = release.map((time, job) => chain.earliestEnd[job] - time);
    this.meanTime = this.ownTime.reduce((sum, time) => sum + time) / chain.instance.operations.count;
    const late = (job: number) => Math.min(costs.due[job], 1e15) + this.meanTime;
    this.logRate = this.ownTime.map((time, job) => Math.log((costs.mostFall(job, late(job)) + 1e-9) / time));
  }

  /** Rearranges the order, with pauses. */
  *arrange(order: Int32Array, slackScale: number, lossScale: number): Generator<number, void, void> {
    const perSlice = Math.ceil(WORK_PER_MS / 2 / this.chain.instance.operations.count);
    this.now = 0;
    for (let place = 0; place < order.length; place++) {
      this.pick(order, place, 1 / (slackScale * this.meanTime), 1 / (lossScale * this.meanTime));
      if (place % perSlice === perSlice - 1) yield perSlice;
    }
  }

  private pick(order: Int32Array, place: number, slackRate: number, lossRate: number): void {
    const { chain, costs, now } = this;
    const previous = place > 0 ? order[place - 1] : chain.count;
    let best = place;
    let highest = -Infinity;
    for (let other = place; other < order.length; other++) {
      const job = order[other];
      const completion = Math.max(now + chain.gap(previous, job), chain.earliestEnd[job]);
      const slack =
        costs.perTick[job] > 0 || costs.due[job] === Infinity ? 0 : Math.max(0, costs.due[job] - completion);
      const loss = completion - now - this.ownTime[job] / (chain.instance.operations.count / chain.count);
      const priority = this.logRate[job] - slack * slackRate - loss * lossRate;
      if (priority <= highest) continue;
      highest = priority;
      best = other;
      this.now = completion;
    }
    [order[place], order[best]] = [order[best], order[place]];
  }
}
