import type { Periods } from './periods.js';
import type { Stations } from './stations.js';

/** Work that stations do, as parallel lists of the places of its prices and its amounts. A place may occur twice. */
export interface Use {
  readonly cells: number[];
  readonly work: number[];
}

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
  /** By period: the priced one that it begins in. */
  private readonly pricedAs: Int32Array;
  private readonly worked: Float64Array[];
  private readonly rate: Float64Array[];
  private readonly total: Float64Array[];

  constructor(
    private readonly shop: Stations,
    private readonly periods: Periods,
    private readonly priced: Periods,
    /** The last start in a period is this much before its end. */
    private readonly step: number,
  ) {
    this.stride = periods.count + 1;
    this.charge = new Float64Array(shop.ways.length * this.stride);
    this.offset = new Float64Array(this.charge.length);
    this.pricedAs = Int32Array.from(periods.edges, (edge) => Math.min(priced.count - 1, priced.holding(edge)));
    this.worked = shop.lanes.map(({ timeline }) => periods.worked(timeline));
    this.rate = shop.lanes.map(() => new Float64Array(this.stride));
    this.total = shop.lanes.map(() => new Float64Array(this.stride));
  }

  cellOf(station: number, period: number): number {
    return station * this.priced.count + this.pricedAs[period];
  }

  setPrices(prices: Float64Array): void {
    const { count } = this.periods;
    this.dearest = 0;
    this.shop.lanes.forEach(({ stations, amounts }, lane) => {
      const [worked, rate, total] = [this.worked[lane], this.rate[lane].fill(0), this.total[lane]];
      stations.forEach((station, need) => {
        for (let period = 0; period < count; period++)
          rate[period] += amounts[need] * prices[this.cellOf(station, period)];
      });
      for (let period = 0; period < count; period++) {
        total[period + 1] = total[period] + rate[period] * (worked[period + 1] - worked[period]);
      }
      this.dearest = Math.max(this.dearest, total[count]);
    });
    this.shop.ways.forEach(({ lane, duration }, way) => duration > 0 && this.chargeWay(way, lane, duration));
  }

  /** Adds the work of a way that starts in a period, at its cheapest there, and gives about that start. */
  book(way: number, firstPeriod: number, { cells, work }: Use): number {
    const { lane, duration } = this.shop.ways[way];
    const { stations, amounts } = this.shop.lanes[lane];
    const { count, edges } = this.periods;
    if (duration === 0 || firstPeriod === count) return edges[firstPeriod];
    const worked = this.worked[lane];
    const from = this.offset[way * this.stride + firstPeriod];
    stations.forEach((station, need) => {
      for (let period = firstPeriod; period < count && worked[period] < from + duration; period++) {
        const ticks = Math.min(from + duration, worked[period + 1]) - Math.max(from, worked[period]);
        const cell = this.cellOf(station, period);
        if (cell === cells.at(-1)) work[work.length - 1] += amounts[need] * ticks;
        else if (ticks > 0) work[cells.push(cell) - 1] = amounts[need] * ticks;
      }
    });
    return edges[firstPeriod] + from - worked[firstPeriod];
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
