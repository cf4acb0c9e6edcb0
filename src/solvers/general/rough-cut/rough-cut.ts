import type { Random } from '../../random.js';
import type { Steps } from '../../solver.js';
import type { Costs } from '../costs.js';
import type { Plan } from '../plan.js';
import type { Shop } from '../shop.js';
import { EndCosts } from './end-costs.js';
import type { Kernel } from './kernel.js';
import { lower, type Lowered } from './lowering.js';
import { Periods } from './periods.js';
import { UnitSets } from './pools.js';
import { stagesOf, type Stage } from './stages.js';

/** The horizon, as a multiple of a known plan's length in working time. */
const HORIZON = 1.15;
/** How many sweeps, and the multipliers' first and last step: for the first plan, and for each later one. */
const FIRST_ROUND = { sweeps: 30, firstStep: 0.4, lastStep: 0.06 };
const LATER_ROUND = { sweeps: 12, firstStep: 0.12, lastStep: 0.04 };
/** The newest sweep's share in the planned starts. A job that wavers between two shifts ends up between them. */
const RECENCY = 0.2;
/** Stages that are planned between yields. */
const SLICE = 1000;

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

/**
 * Rough-cut capacity planning: puts operations into periods, so that the pools of machines and people and the stocks
 * about suffice. Job after job takes its cheapest way through the periods at the present prices. That settles which jobs
 * make which shift, a knapsack that neither a dispatching rule nor small moves can solve.
 */
export class RoughCut {
  private readonly chains: Stage[][];
  private readonly lowered: Lowered[];
  private readonly periods: Periods;
  private readonly endCosts: EndCosts;
  /** By job: the risk at which its end was priced; NaN where it has never been planned. */
  private readonly pricedAt: Float64Array;
  private sinceYield = 0;
  private rounds = 0;

  /** The guide is any plan: it tells how far to look, and how many jobs will be late. */
  constructor(
    private readonly kernel: Kernel,
    private readonly shop: Shop,
    costs: Costs,
    private readonly random: Random,
    guide: Plan,
  ) {
    const { calendar } = shop;
    const length = guide.end.reduce((latest, end) => (end < Infinity ? Math.max(latest, end) : latest), 1);
    const reach = calendar.endOfWork(HORIZON * calendar.workBefore(length) + shop.meanDuration);
    const horizon = reach < Infinity ? reach : length;
    const sets = new UnitSets(shop);
    const chains = (this.chains = stagesOf(shop, sets, horizon));
    const finishing = new Set(chains.flatMap((chain) => chain.at(-1)?.timeline ?? []));
    const periods = (this.periods = new Periods(shop, horizon, finishing));
    const rate = costs.coarseStep / shop.meanDuration;
    const late = shop.finalNode.filter((node, job) => costs.ofJob(job, guide.end[node]) > costs.ofJob(job, 0));
    const rates = { job: rate, all: rate * (1 + late.length) };
    this.lowered = lower(kernel, shop, { chains, periods, pools: sets.pools(periods) }, rates);
    this.endCosts = new EndCosts(shop, costs, periods);
    this.pricedAt = new Float64Array(chains.length).fill(NaN);
  }

  /** Plans the jobs that are not left out, going on from the last plan's prices. */
  *plan({ efficiency, queueing, setupShare, risk }: Allowances, skipped: Uint8Array): Steps {
    const { kernel, chains, lowered, pricedAt } = this;
    const { sweeps, firstStep, lastStep } = this.rounds++ === 0 ? FIRST_ROUND : LATER_ROUND;
    const jobs = [...chains.keys()].filter((job) => chains[job].length > 0 && skipped[job] === 0);
    const isNew = pricedAt.map((own) => Number(Number.isNaN(own)));
    kernel.allowFor(efficiency, queueing * this.shop.meanDuration, setupShare);
    for (const job of jobs) {
      const { route } = lowered[job];
      if (isNew[job] === 0) kernel.book(route);
      if (pricedAt[job] === risk) continue;
      const endCosts = new Float64Array(kernel.memory.buffer, kernel.endCostsOf(route), this.periods.count);
      this.endCosts.write(job, chains[job].at(-1)!, (pricedAt[job] = risk), endCosts);
      if (this.isSliceOver(job)) yield 0;
    }
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.random.shuffle(jobs);
      for (const job of jobs) {
        kernel.replan(lowered[job].route, sweep === 0 && isNew[job] === 1 ? 1 : RECENCY);
        if (this.isSliceOver(job)) yield 0;
      }
      kernel.adjust(firstStep * (lastStep / firstStep) ** (sweep / sweeps));
    }
  }

  /** By node: its planned start, in the shop's working time. */
  starts(): Float64Array {
    const starts = new Float64Array(this.shop.nodeCount);
    this.chains.forEach((chain, job) =>
      chain.forEach(({ nodes }, at) => {
        for (const node of nodes) starts[node] = this.kernel.startOf(this.lowered[job].stages[at]);
      }),
    );
    return starts;
  }

  private isSliceOver(job: number): boolean {
    if ((this.sinceYield += this.chains[job].length) < SLICE) return false;
    this.sinceYield = 0;
    return true;
  }
}
