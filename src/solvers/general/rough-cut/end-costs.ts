import { remembered } from '../../../model/memo.js';
import type { Costs } from '../costs.js';
import type { Shop } from '../shop.js';
import type { Periods } from './periods.js';
import type { Stage } from './stages.js';

/** The delays, in mean operations, that a completion is taken to be at risk of. */
const RISKED_DELAYS = [1, 3, 6];
/** As shares of a typical job's rate: what ending later costs even a job that has time, and one past its deadline. */
const [IMPATIENCE, DEADLINE_RATE] = [0.01, 50];

/** What a job is expected to cost, by the period in which its last stage starts. */
export class EndCosts {
  /** By timeline and duration: its ends by period, and then the same after each risked delay. */
  private readonly ends = new Map<string, Float64Array[]>();

  constructor(
    private readonly shop: Shop,
    private readonly costs: Costs,
    private readonly periods: Periods,
  ) {}

  /** The least of them is 0. */
  write(job: number, last: Stage, risk: number, endCosts: Float64Array): void {
    const { shop, costs } = this;
    const { count, worked } = this.periods;
    const rate = costs.coarseStep / shop.meanDuration;
    const deadline = shop.latestEnd[shop.finalNode[job]];
    const outcomes = this.endsOf(last);
    let least = Infinity;
    for (let period = 0; period < count; period++) {
      let expected = IMPATIENCE * rate * worked[period];
      for (let at = 0; at < outcomes.length; at++) {
        const end = outcomes[at][period];
        const cost = costs.ofJob(job, end) + (end > deadline ? DEADLINE_RATE * rate * (end - deadline) : 0);
        expected += cost * (at === 0 ? 1 - risk : risk / RISKED_DELAYS.length);
      }
      endCosts[period] = expected;
      if (expected < least) least = expected;
    }
    for (let period = 0; period < count; period++) endCosts[period] -= least;
  }

  private endsOf({ timeline, duration }: Stage): Float64Array[] {
    const { instance, calendar, meanDuration } = this.shop;
    const { edges, count } = this.periods;
    return remembered(this.ends, `${timeline} ${duration}`, () => {
      const own = instance.timelines.at(timeline);
      // A calendar may run out.
      const finite = (time: number) => (time < Infinity ? time : 2 * edges[count]);
      const ends = edges.map((edge) => finite(own.finish(edge, duration)));
      const delayed = (delay: number) =>
        ends.map((end) => finite(own.nextOpen(calendar.finish(end, delay * meanDuration))));
      return [ends, ...RISKED_DELAYS.map(delayed)];
    });
  }
}
