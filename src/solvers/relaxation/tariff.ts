import type { Periods } from './periods.js';
import type { Stations } from './stations.js';

/**
 * What each way of working costs at given prices, by the period in which it starts: the least over all starts within
 * that period. Work is laid out exactly, in working time, so coarse periods never overcharge.
 */
export class Tariff {
  /** At `way * stride + period`; Infinity where it cannot start in the period. */
  readonly charge: Float64Array;
  readonly stride: number;
  /** The most that any lane charges over the whole horizon, which bounds the rounding error of a charge. */
  dearest = 0;
  /** Parallel to `charge`: the working time before the cheapest start. */
  private readonly offset: Float64Array;
  private readonly worked: Float64Array[];
  private readonly rate: Float64Array[];
  private readonly total: Float64Array[];

  constructor(
    private readonly shop: Stations,
    private readonly periods: Periods,
    /** The last start in a period is this much before its end. */
    private readonly step: number,
  ) {
    this.stride = periods.count + 1;
    this.charge = new Float64Array(shop.ways.length * this.stride);
    this.offset = new Float64Array(this.charge.length);
    this.worked = shop.lanes.map(({ timeline }) => periods.worked(timeline));
    this.rate = shop.lanes.map(() => new Float64Array(this.stride));
    this.total = shop.lanes.map(() => new Float64Array(this.stride));
  }

  setPrices(prices: Float64Array): void {
    const { count } = this.periods;
    this.dearest = 0;
    this.shop.lanes.forEach(({ stations, amounts }, lane) => {
      const [worked, rate, total] = [this.worked[lane], this.rate[lane].fill(0), this.total[lane]];
      stations.forEach((station, need) => {
        for (let period = 0; period < count; period++) rate[period] += amounts[need] * prices[station * count + period];
      });
      for (let period = 0; period < count; period++) {
        total[period + 1] = total[period] + rate[period] * (worked[period + 1] - worked[period]);
      }
      this.dearest = Math.max(this.dearest, total[count]);
    });
    this.shop.ways.forEach(({ lane, duration }, way) => duration > 0 && this.chargeWay(way, lane, duration));
  }

  /** Adds the work of a way that starts in a period, at its cheapest there, to `use` by station and period. */
  addUse(way: number, firstPeriod: number, use: Float64Array): void {
    const { lane, duration } = this.shop.ways[way];
    const { stations, amounts } = this.shop.lanes[lane];
    const { count } = this.periods;
    const worked = this.worked[lane];
    const from = this.offset[way * this.stride + firstPeriod];
    for (let period = firstPeriod; period < count && worked[period] < from + duration && duration > 0; period++) {
      const work = Math.min(from + duration, worked[period + 1]) - Math.max(from, worked[period]);
      for (let need = 0; need < stations.length; need++) use[stations[need] * count + period] += amounts[need] * work;
    }
  }

  /** Within a period the charge is linear in the start, but for a bend wherever the end crosses an edge. */
  private chargeWay(way: number, lane: number, duration: number): void {
    const { charge, offset, step } = this;
    const worked = this.worked[lane];
    const rate = this.rate[lane];
    const total = this.total[lane];
    const { count } = this.periods;
    const row = way * this.stride;
    for (let period = 0, ending = 0; period < count; period++) {
      const first = worked[period];
      if (worked[period + 1] === first) {
        charge[row + period] = Infinity;
        continue;
      }
      while (worked[ending + 1] < first + duration) ending++;
      let least = total[ending] + rate[ending] * (first + duration - worked[ending]) - total[period];
      let cheapest = first;
      const last = worked[period + 1] - step;
      for (let start = first; start < last;) {
        while (worked[ending + 1] <= start + duration) ending++;
        start = Math.min(last, worked[ending + 1] - duration);
        const upToEnd = total[ending] + rate[ending] * (start + duration - worked[ending]);
        const cost = upToEnd - total[period] - rate[period] * (start - first);
        if (cost >= least) continue;
        least = cost;
        cheapest = start;
      }
      charge[row + period] = least;
      offset[row + period] = cheapest;
    }
  }
}
