import { remembered } from '../../../model/memo.js';
import type { Shop } from '../shop.js';

/** A period's working time, in mean operations, unless that would make too many. */
const WIDTH = 1.2;
const MOST_PERIODS = 120;

/** Cuts time into periods of about equal working time. Where jobs end at the close of a shift, so does a period. */
export class Periods {
  readonly count: number;
  /** One longer than `count`. */
  readonly edges: Float64Array;
  /** The working time of the shop's calendar before each edge. */
  readonly worked: Float64Array;
  private readonly openByTimeline = new Map<number, Float64Array>();

  constructor(
    private readonly shop: Shop,
    horizon: number,
    finishing: Iterable<number>,
  ) {
    const { calendar } = shop;
    const total = Math.max(calendar.workBefore(horizon), 1);
    const width = Math.max(WIDTH * shop.meanDuration, total / MOST_PERIODS);
    const closings = [...finishing].flatMap((index) =>
      shop.instance.timelines
        .at(index)
        .stretches(0, horizon)
        .map(([, close]) => calendar.workBefore(close)),
    );
    const worked = [0];
    for (const cut of [...(closings.length < MOST_PERIODS ? closings : []), total].sort((a, b) => a - b)) {
      const from = worked.at(-1)!;
      const pieces = Math.max(Math.round((cut - from) / width), Number(worked.length === 1 && cut === total));
      for (let piece = 1; piece <= pieces; piece++) worked.push(from + ((cut - from) * piece) / pieces);
    }
    this.count = worked.length - 1;
    this.worked = Float64Array.from(worked);
    this.edges = this.worked.map((work) => (work > 0 ? Math.min(calendar.startOfWork(work), horizon) : 0));
  }

  /** A timeline's working time in each period. */
  open(timeline: number): Float64Array {
    return remembered(this.openByTimeline, timeline, () => {
      const before = this.edges.map((edge) => this.shop.instance.timelines.at(timeline).workBefore(edge));
      return before.subarray(1).map((work, period) => work - before[period]);
    });
  }

  /** The period whose start is nearest to a time, in the shop's working time. */
  nearest(time: number): number {
    const { worked, count } = this;
    const work = this.shop.calendar.workBefore(Math.max(time, 0));
    let period = 0;
    while (period < count - 1 && 2 * work >= worked[period] + worked[period + 1]) period++;
    return period;
  }

  /** The first period that starts at a time or later; `count` where none does. */
  firstFrom(time: number): number {
    return this.edges[this.count] < time ? this.count : this.edges.findIndex((edge) => edge >= time);
  }
}
