import { remembered } from '../../../model/memo.js';
import type { Address } from '../../support/wasm.js';
import type { Shop } from '../shop.js';
import type { Kernel } from './kernel.js';
import type { Periods } from './periods.js';
import type { Pool } from './pools.js';
import type { Stage } from './stages.js';

/** First multipliers fall with this power of a pool's load. */
const BOTTLENECK_POWER = 3;
/** A stock's usual multiplier, for what one operation takes: this share of what a period's delay costs a job. */
const STOCK_WORTH = 0.05;

export interface Lowered {
  readonly route: Address;
  readonly stages: Address[];
}

/** What a tick's delay costs: of a typical job, and of all that are late. */
export interface Rates {
  readonly job: number;
  readonly all: number;
}

/** States the chains of stages in the kernel's memory, and gives each one's addresses. */
export function lower(
  kernel: Kernel,
  shop: Shop,
  { chains, periods, pools }: { chains: readonly Stage[][]; periods: Periods; pools: readonly Pool[] },
  rates: Rates,
): Lowered[] {
  const numbers = (values: Float64Array) => {
    const address = kernel.newNumbers(values.length);
    new Float64Array(kernel.memory.buffer, address, values.length).set(values);
    return address;
  };
  const longest = chains.reduce((most, { length }) => Math.max(most, length), 0);
  kernel.begin(numbers(periods.edges), numbers(periods.worked), longest);
  const usual = rates.all / pools.reduce((most, { breadth }) => Math.max(most, breadth), 1);
  const priced = pools.map(({ capacity, breadth, load }) =>
    kernel.newPool(numbers(capacity), Math.sqrt(breadth), (load ** BOTTLENECK_POWER * rates.all) / breadth, usual),
  );
  const stocks = stocksOf(kernel, shop, chains.flat(), periods, rates.job);
  const timelines = new Map<number, { open: Address; passages: Map<string, Address> }>();
  const passageOf = ({ timeline, duration }: Stage, lag: number) => {
    const { open, passages } = remembered(timelines, timeline, () => ({
      open: numbers(periods.open(timeline)),
      passages: new Map<string, Address>(),
    }));
    return remembered(passages, `${duration} ${lag}`, () => kernel.newPassage(open, duration, lag));
  };
  return chains.map((chain) => {
    const route = kernel.newRoute();
    const stages = chain.map((stage, at) => {
      const address = kernel.newStage(route, passageOf(stage, chain[at + 1]?.lag ?? 0), periods.nearest(stage.release));
      for (const { set, work, avoidable } of stage.uses)
        for (const pool of set.pools)
          kernel.addUse(address, priced[pool], work / stage.duration, avoidable / stage.duration);
      for (const { material, amount } of stage.consumes) kernel.addFlow(address, stocks[material], amount, false);
      for (const { material, amount } of stage.produces) kernel.addFlow(address, stocks[material], amount, true);
      return address;
    });
    return { route, stages };
  });
}

function stocksOf(kernel: Kernel, { instance }: Shop, stages: Stage[], periods: Periods, rate: number): Address[] {
  const { materials, jobs, operations } = instance;
  const total = new Float64Array(materials.length + jobs.predecessors.target.length);
  const users = total.slice();
  for (const { material, amount } of stages.flatMap(({ consumes }) => consumes)) {
    total[material] += amount;
    users[material]++;
  }
  const stocks = Array.from(total, (own, stock) =>
    kernel.newStock(
      periods.firstFrom(materials[stock]?.leadTime ?? Infinity),
      own / Math.sqrt(users[stock]) || 1,
      (STOCK_WORTH * rate * periods.worked[1]) / (own / users[stock] || 1),
    ),
  );
  materials.forEach(({ changeAt, change }, stock) =>
    change.forEach((amount, at) => kernel.supply(stocks[stock], periods.firstFrom(changeAt[at]), amount)),
  );
  operations.factEnd.forEach((end, node) => {
    for (const { material, amount } of Number.isNaN(end) ? [] : operations.produces[node])
      kernel.supply(stocks[material], periods.firstFrom(end), amount);
  });
  return stocks;
}
