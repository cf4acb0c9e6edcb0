import type { Flow } from '../../../model/primitives.js';
import type { Random } from '../../random.js';
import type { Steps } from '../../solver.js';
import type { Costs } from '../costs.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { Passage, RISKED_DELAYS } from './passages.js';
import { Periods } from './periods.js';
import { UnitSets } from './pools.js';
import { PoolPrices, StockPrices } from './prices.js';
import { stagesOf, type Stage } from './stages.js';

/** The horizon, as a multiple of a known plan's length in working time. */
const HORIZON = 1.15;
/** How many sweeps, and the multipliers' first and last step: for the first plan, and for each later one. */
const FIRST_ROUND = { sweeps: 30, firstStep: 0.4, lastStep: 0.06 };
const LATER_ROUND = { sweeps: 10, firstStep: 0.12, lastStep: 0.04 };
/** The newest sweep's share in the planned starts. A job that wavers between two shifts ends up between them. */
const RECENCY = 0.2;
/** What finishing later costs even a job that has time, as a share of a typical job's rate. */
const IMPATIENCE = 0.01;
/** A tick past a deadline costs this many times a typical job's rate. */
const DEADLINE_RATE = 50;
/** Stages times periods between yields. */
const SLICE = 50_000;

/** What the rough cut assumes of the detailed plan. */
export interface Allowances {
  /** The share of capacity that can be used. */
  readonly efficiency: number;
  /** The wait between two operations, in mean operations. */
  readonly queueing: number;
  /** The share of the avoidable setups that is paid. */
  readonly setupShare: number;
  /** The chance that a job ends later than planned. With it, the jobs that have most to lose keep away from a break. */
  readonly risk: number;
}

interface Step {
  readonly stage: Stage;
  readonly passage: Passage;
  /** Where the periods of each of its pools begin among the prices, and how much of the pool it holds while it works. */
  readonly rows: Int32Array;
  readonly amounts: Float64Array;
  readonly firstPeriod: number;
  period: number;
  /** In the shop's working time, averaged over the last sweeps. */
  start: number;
}

/**
 * Rough-cut capacity planning: puts operations into periods, so that the pools of machines and people and the stocks
 * about suffice. Job after job takes its cheapest way through the periods at the present prices. That settles which jobs
 * make which shift, a knapsack that neither a dispatching rule nor small moves can solve.
 */
export class RoughCut {
  private readonly periods: Periods;
  private readonly pools: PoolPrices;
  private readonly stocks: StockPrices;
  private readonly routes: Step[][];
  private readonly order: number[];
  /** By job, and within it by the period in which its last stage starts. */
  private readonly endCosts: Float64Array;
  /** By stage of the job in hand, and within it by period: where the stage before it starts on the cheapest way. */
  private readonly cameFrom: Uint16Array;
  private readonly priceBefore: Float64Array;
  private readonly arrival: Float64Array;
  private readonly departure: Float64Array;
  private readonly credit: Float64Array;
  private planned: number[] = [];
  private rounds = 0;

  /** The guide is any plan: it tells how far to look. */
  constructor(
    private readonly shop: Shop,
    private readonly costs: Costs,
    private readonly random: Random,
    guide: Plan,
  ) {
    const { calendar } = shop;
    const length = guide.end.reduce((latest, end) => (end < Infinity ? Math.max(latest, end) : latest), 1);
    const reach = calendar.endOfWork(HORIZON * calendar.workBefore(length) + shop.meanDuration);
    const horizon = reach < Infinity ? reach : length;
    const sets = new UnitSets(shop);
    const chains = stagesOf(shop, sets, horizon);
    const finishing = new Set(chains.flatMap((chain) => chain.at(-1)?.timeline ?? []));
    const periods = (this.periods = new Periods(shop, horizon, finishing));
    const rate = costs.coarseStep / shop.meanDuration;
    const lateShare = chains.filter((_, job) => costs.ofJobIn(guide, job) > costs.ofJob(job, 0)).length / chains.length;
    this.pools = new PoolPrices(sets.pools(periods), periods, rate * (1 + lateShare * chains.length));
    this.stocks = new StockPrices(shop, chains.flat(), periods, rate);
    const passages = new Map<string, Passage>();
    this.routes = chains.map((chain) =>
      chain.map((stage, at): Step => {
        const shape = [stage.timeline, Math.round(stage.duration), chain[at + 1]?.lag ?? 0] as const;
        const key = shape.join();
        if (!passages.has(key)) passages.set(key, new Passage(shop, periods, ...shape));
        const pools = new Set(stage.uses.flatMap(({ set }) => set.pools));
        return {
          stage,
          passage: passages.get(key)!,
          rows: Int32Array.from(pools, (pool) => pool * periods.count),
          amounts: new Float64Array(pools.size),
          firstPeriod: periods.nearest(calendar.workBefore(Math.max(stage.release, 0))),
          period: 0,
          start: 0,
        };
      }),
    );
    this.order = [...chains.keys()].filter((job) => chains[job].length > 0);
    this.endCosts = new Float64Array(chains.length * periods.count);
    this.cameFrom = new Uint16Array(chains.reduce((most, own) => Math.max(most, own.length + 1), 0) * periods.count);
    [this.priceBefore, this.arrival, this.departure, this.credit] = Array.from(
      { length: 4 },
      () => new Float64Array(periods.count + 1),
    );
  }

  /** Plans the jobs that are not left out, going on from the last plan's prices. */
  *plan(allowances: Allowances, skipped: Uint8Array): Steps {
    const { pools, stocks, routes, periods } = this;
    const { sweeps, firstStep, lastStep } = this.rounds++ === 0 ? FIRST_ROUND : LATER_ROUND;
    const wasPlanned = new Set(this.planned);
    for (const job of this.planned) this.book(job, -1);
    this.planned = this.order.filter((job) => skipped[job] === 0);
    yield* this.allowFor(allowances);
    for (const job of this.planned) if (wasPlanned.has(job)) this.book(job, 1);
    for (let sweep = 0, work = 0; sweep < sweeps; sweep++) {
      this.random.shuffle(this.planned);
      for (const job of this.planned) {
        const isNew = sweep === 0 && !wasPlanned.has(job);
        if (!isNew) this.book(job, -1);
        this.route(job, isNew ? 1 : RECENCY);
        this.book(job, 1);
        if ((work += routes[job].length * periods.count) < SLICE) continue;
        work = 0;
        yield 0;
      }
      const step = firstStep * (lastStep / firstStep) ** (sweep / sweeps);
      pools.adjust(step);
      stocks.adjust(step);
    }
  }

  /** By node: its planned start, in the shop's working time. */
  starts(): Float64Array {
    const starts = new Float64Array(this.shop.nodeCount);
    for (const route of this.routes)
      for (const { stage, start } of route) for (const node of stage.nodes) starts[node] = start;
    return starts;
  }

  private *allowFor({ efficiency, queueing, setupShare, risk }: Allowances): Steps {
    const { shop, periods, pools } = this;
    pools.efficiency = efficiency;
    pools.adjust(0);
    const passages = new Set<Passage>();
    for (const [count, job] of this.planned.entries()) {
      for (const { stage, passage, rows, amounts } of this.routes[job]) {
        passages.add(passage);
        amounts.fill(0);
        for (const { set, work, avoidable } of stage.uses) {
          const amount = (work + setupShare * avoidable) / stage.duration;
          for (const pool of set.pools) amounts[rows.indexOf(pool * periods.count)] += amount;
        }
      }
      this.priceEnds(job, risk);
      if (count % 200 === 199) yield 0;
    }
    for (const passage of passages) passage.allowForQueue(queueing * shop.meanDuration);
  }

  private priceEnds(job: number, risk: number): void {
    const { shop, costs, periods, endCosts } = this;
    const { passage } = this.routes[job].at(-1)!;
    const rate = costs.coarseStep / shop.meanDuration;
    const deadline = shop.latestEnd[shop.finalNode[job]];
    const row = job * periods.count;
    for (let period = 0; period < periods.count; period++)
      endCosts[row + period] = IMPATIENCE * rate * periods.worked[period];
    for (const ends of [passage.end, ...passage.delayedEnds()]) {
      const chance = ends === passage.end ? 1 - risk : risk / RISKED_DELAYS.length;
      for (let period = 0; period < periods.count; period++) {
        const overdue = Math.max(ends[period] - deadline, 0);
        endCosts[row + period] += chance * (costs.ofJob(job, ends[period]) + DEADLINE_RATE * rate * overdue);
      }
    }
  }

  /** A shortest path through stages and periods. */
  private route(job: number, recency: number): void {
    const { cameFrom, arrival, departure, endCosts } = this;
    const { count, worked } = this.periods;
    const route = this.routes[job];
    let from = 0;
    arrival.fill(0);
    for (let at = 0; at < route.length; at++) {
      from = Math.max(from, route[at].firstPeriod);
      this.priceStarts(route[at], from);
      if (at === route.length - 1) break;
      const { next } = route[at].passage;
      const row = (at + 1) * count;
      // Later starts arrive no sooner, so one pass finds the cheapest way to be ready by each period.
      for (let period = next[from], start = from, best = from; period < count; period++) {
        for (; start < count && next[start] <= period; start++) if (departure[start] < departure[best]) best = start;
        arrival[period] = departure[best];
        cameFrom[row + period] = best;
      }
      from = next[from];
    }
    let best = from;
    for (let period = from, row = job * count; period < count; period++) {
      if (departure[period] + endCosts[row + period] < departure[best] + endCosts[row + best]) best = period;
    }
    for (let at = route.length - 1; at >= 0; at--) {
      route[at].period = best;
      route[at].start += recency * (worked[best] - route[at].start);
      best = cameFrom[at * count + best];
    }
  }

  /** Fills `departure` with the cost of the job so far, by the period in which this step starts. */
  private priceStarts({ stage, passage, rows, amounts }: Step, from: number): void {
    const { priceBefore, arrival, departure, credit } = this;
    const { count } = this.periods;
    const { price } = this.pools;
    const { open, lastPeriod, lastShare, next } = passage;
    priceBefore[from] = 0;
    for (let period = from, sum = 0; period < count; period++) {
      let rate = 0;
      for (let at = 0; at < rows.length; at++) rate += amounts[at] * price[rows[at] + period];
      priceBefore[period + 1] = sum += rate * (open[period + 1] - open[period]);
    }
    for (let period = from; period < count; period++) {
      const last = lastPeriod[period];
      const paid = priceBefore[last] + lastShare[period] * (priceBefore[last + 1] - priceBefore[last]);
      const isClosed = open[period + 1] === open[period] && period < count - 1;
      departure[period] = isClosed ? Infinity : arrival[period] + paid - priceBefore[period];
    }
    this.chargeFlows(stage.consumes, departure);
    if (stage.produces.length === 0) return;
    this.chargeFlows(stage.produces, credit.fill(0));
    for (let period = from; period < count; period++) departure[period] -= credit[next[period]];
  }

  private chargeFlows(flows: readonly Flow[], costs: Float64Array): void {
    for (const { material, amount } of flows) this.stocks.charge(material, amount, costs);
  }

  private book(job: number, sign: number): void {
    for (const { stage, passage, rows, amounts, period: first } of this.routes[job]) {
      const { open, lastPeriod, lastShare, next } = passage;
      for (let period = first; period <= lastPeriod[first]; period++) {
        const work = sign * (open[period + 1] - open[period]) * (period < lastPeriod[first] ? 1 : lastShare[first]);
        for (let at = 0; at < rows.length; at++) this.pools.add(rows[at] + period, work * amounts[at]);
      }
      for (const { material, amount } of stage.consumes) this.stocks.add(material, first, -sign * amount);
      for (const { material, amount } of stage.produces) this.stocks.add(material, next[first], sign * amount);
    }
  }
}
