import type { Shop } from '../shop.js';
import type { Periods } from './periods.js';

/** The delays, in mean operations, that a completion is taken to be at risk of. */
export const RISKED_DELAYS = [1, 2.5, 4, 6];

/** Where a stage gets to, by the period in which it starts. */
export class Passage {
  /** Its timeline's working time before each edge. */
  readonly open: Float64Array;
  /** The period in which it ends, and the share of that period's working time that it takes. */
  readonly lastPeriod: Uint16Array;
  readonly lastShare: Float64Array;
  readonly end: Float64Array;
  /** The period in which what follows can start. */
  readonly next: Uint16Array;
  /** The shop's working time when what follows is ready. */
  private readonly handover: Float64Array;
  private delayed: Float64Array[] | undefined;

  constructor(
    private readonly shop: Shop,
    private readonly periods: Periods,
    private readonly timeline: number,
    duration: number,
    lag: number,
  ) {
    const { count, edges, calendar } = periods;
    const open = (this.open = periods.open(timeline));
    const own = shop.instance.timelines.at(timeline);
    this.lastPeriod = new Uint16Array(count);
    this.lastShare = new Float64Array(count);
    this.end = new Float64Array(count);
    this.next = new Uint16Array(count);
    this.handover = new Float64Array(count);
    for (let period = 0, last = 0; period < count; period++) {
      const done = open[period] + duration;
      last = Math.max(last, period);
      while (last < count - 1 && open[last + 1] < done) last++;
      this.lastPeriod[period] = last;
      this.lastShare[period] = Math.min((done - open[last]) / (open[last + 1] - open[last]), 1) || 0;
      this.end[period] = this.finite(own.finish(edges[period], duration));
      this.handover[period] = calendar.workBefore(this.end[period] + lag);
    }
  }

  /** Lets so much working time pass before what follows. */
  allowForQueue(wait: number): void {
    const { periods, handover, next } = this;
    for (let period = 0; period < periods.count; period++)
      next[period] = periods.nearest(handover[period] + wait, period > 0 ? Math.max(next[period - 1], period) : 0);
  }

  /** For each of the risked delays, its ends. */
  delayedEnds(): Float64Array[] {
    const own = this.shop.instance.timelines.at(this.timeline);
    return (this.delayed ??= RISKED_DELAYS.map((delay) =>
      this.end.map((end) =>
        this.finite(own.nextOpen(this.periods.calendar.finish(end, delay * this.shop.meanDuration))),
      ),
    ));
  }

  /** A calendar may run out. */
  private finite(time: number): number {
    return time < Infinity ? time : 2 * this.periods.edges[this.periods.count];
  }
}
