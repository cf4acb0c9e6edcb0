import type { Shop } from '../shop.js';
import type { Periods } from './periods.js';
import type { Pool } from './pools.js';
import type { Stage } from './stages.js';

/** The logarithm of a price rises by this much where a single machine's load doubles, or a stock falls by its spread. */
const [POOL_STIFFNESS, STOCK_STIFFNESS] = [0.5, 0.3];
/** The most by which the logarithm of a price may differ from its multiplier's. */
const MOST_SURCHARGE = 3;
/** No multiplier falls below this share of the first ones, from where it can soon come back. */
const LEAST_MULTIPLIER = 1e-4;
/** A stock's multipliers move this much faster than a machine's. */
const STOCK_PACE = 2;
/** First multipliers fall with this power of a pool's load. */
const BOTTLENECK_POWER = 3;

/**
 * What a tick of each pool costs in each period, by the exponential method of multipliers (Tseng and Bertsekas 1993):
 * a price follows its load at once, which keeps jobs from crowding into the same cheap period, and its multiplier follows
 * the overload from sweep to sweep. Being multiplicative, it finds its own scale.
 */
export class PoolPrices {
  /** By pool, and within it by period. */
  readonly price: Float64Array;
  /** The share of its capacity that a pool can really use. */
  efficiency = 1;
  private readonly multiplier: Float64Array;
  private readonly load: Float64Array;
  private readonly capacity: Float64Array;
  /** A broad pool's load varies less by chance, so the same overload says more. */
  private readonly sensitivity: Float64Array;
  private readonly least: number;

  /** `rate` is what a tick's delay of all jobs costs. */
  constructor(pools: readonly Pool[], { count }: Periods, rate: number) {
    const cells = (of: (pool: Pool, period: number) => number) =>
      new Float64Array(pools.length * count).map((_, cell) => of(pools[Math.floor(cell / count)], cell % count));
    this.capacity = cells(({ capacity }, period) => capacity[period]);
    this.sensitivity = cells(({ breadth }) => Math.sqrt(breadth));
    this.multiplier = cells(({ breadth, load }, at) => (load ** BOTTLENECK_POWER * rate * (1 - at / count)) / breadth);
    this.least = (LEAST_MULTIPLIER * rate) / pools.reduce((most, { breadth }) => Math.max(most, breadth), 1);
    this.load = new Float64Array(this.capacity.length);
    this.price = new Float64Array(this.capacity.length);
    this.adjust(0);
  }

  add(cell: number, work: number): void {
    this.load[cell] += work;
    this.reprice(cell);
  }

  adjust(step: number): void {
    const { multiplier, capacity, sensitivity } = this;
    for (let cell = 0; cell < multiplier.length; cell++) {
      const overload = capacity[cell] > 0 ? Math.min(this.overload(cell), 1) : 0;
      multiplier[cell] = Math.max(multiplier[cell] * Math.exp(step * sensitivity[cell] * overload), this.least);
      this.reprice(cell);
    }
  }

  private overload(cell: number): number {
    return this.capacity[cell] > 0 ? this.load[cell] / (this.efficiency * this.capacity[cell]) - 1 : Infinity;
  }

  private reprice(cell: number): void {
    const surcharge = Math.min(POOL_STIFFNESS * this.sensitivity[cell] * this.overload(cell), MOST_SURCHARGE);
    this.price[cell] = this.multiplier[cell] * Math.exp(surcharge);
  }
}

/** The same for stocks. What is taken in one period is missing in all later ones, and pays for each of them. */
export class StockPrices {
  private readonly count: number;
  /** By stock, and within it by period. */
  private readonly multiplier: Float64Array;
  /** The price as a multiple of the multiplier, before it is limited. */
  private readonly scarcity: Float64Array;
  private readonly least: Float64Array;
  /** By stock: by how much its level varies by chance, and the periods in which it cannot be bought. */
  private readonly spread: Float64Array;
  private readonly bindingPeriods: Int32Array;

  /** `rate` is what a tick's delay of one job costs. */
  constructor({ instance }: Shop, stages: readonly Stage[], { count, edges, worked }: Periods, rate: number) {
    const stocks = instance.materials.length + instance.jobs.predecessors.target.length;
    const [total, users] = [new Float64Array(stocks), new Float64Array(stocks)];
    for (const { material, amount } of stages.flatMap(({ consumes }) => consumes)) {
      total[material] += amount;
      users[material]++;
    }
    this.count = count;
    this.spread = total.map((own, stock) => own / Math.sqrt(users[stock]) || 1);
    this.bindingPeriods = new Int32Array(stocks).fill(count);
    this.multiplier = new Float64Array(stocks * count);
    this.scarcity = new Float64Array(stocks * count).fill(1);
    this.least = new Float64Array(stocks);
    for (let stock = 0; stock < stocks; stock++) {
      const first = (0.05 * rate * worked[1]) / (total[stock] / users[stock] || 1);
      this.multiplier.fill(first, stock * count, (stock + 1) * count);
      this.least[stock] = 30 * LEAST_MULTIPLIER * first;
    }
    const firstFrom = (time: number) => (edges[count] < time ? count : edges.findIndex((edge) => edge >= time));
    instance.materials.forEach(({ changeAt, change, leadTime }, stock) => {
      this.bindingPeriods[stock] = firstFrom(leadTime);
      change.forEach((amount, at) => this.add(stock, firstFrom(changeAt[at]), amount));
    });
    const { produces, factEnd } = instance.operations;
    factEnd.forEach((end, node) => {
      for (const { material, amount } of end === end ? produces[node] : []) this.add(material, firstFrom(end), amount);
    });
  }

  add(stock: number, from: number, amount: number): void {
    // A stock that dwarfs its demand must not round to a scarcity of 0.
    const factor = Math.exp(Math.max(Math.min((-STOCK_STIFFNESS * amount) / this.spread[stock], 50), -50));
    const end = stock * this.count + this.bindingPeriods[stock];
    for (let cell = stock * this.count + from; cell < end; cell++) this.scarcity[cell] *= factor;
  }

  /** Adds to each period's entry what taking the amount then costs. */
  charge(stock: number, amount: number, costs: Float64Array): void {
    const { multiplier, scarcity } = this;
    const most = Math.exp(MOST_SURCHARGE);
    for (let period = this.bindingPeriods[stock] - 1, sum = 0; period >= 0; period--) {
      const cell = stock * this.count + period;
      sum += multiplier[cell] * Math.min(scarcity[cell], most);
      costs[period] += amount * sum;
    }
  }

  adjust(step: number): void {
    const { multiplier, scarcity, count, least } = this;
    for (let stock = 0; stock < least.length; stock++) {
      for (let cell = stock * count, end = cell + this.bindingPeriods[stock]; cell < end; cell++) {
        const shortage = Math.max(Math.min(Math.log(scarcity[cell]) / STOCK_STIFFNESS, 1), -1);
        multiplier[cell] = Math.max(multiplier[cell] * Math.exp(STOCK_PACE * step * shortage), least[stock]);
      }
    }
  }
}
