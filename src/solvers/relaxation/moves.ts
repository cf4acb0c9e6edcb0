import { earliestTimes } from '../../analysis/windows.js';
import type { Instance } from '../../model/instance.js';
import type { JobCosts } from './job-costs.js';
import { NO_PARENT, type JobTrees } from './job-trees.js';
import type { Periods } from './periods.js';
import type { Stations } from './stations.js';

/** One way to do a node, with what follows from starting it in each period. None of it depends on prices. */
export interface Move {
  readonly way: number;
  readonly firstPeriod: number;
  readonly lastPeriod: number;
  /** Below the root: the first period in which the parent can then start. */
  readonly leadsTo: Int32Array;
  /** At the root: the least that the job then costs. */
  readonly cost: Float64Array;
}

const NO_PERIODS = new Int32Array(0);
const NO_COSTS = new Float64Array(0);

/** Builds moves, and shares the tables of those that are alike. */
export class MoveTables {
  private readonly endsByWay: Float64Array[] = [];
  private readonly leadsToByKey = new Map<string, Int32Array>();

  constructor(
    private readonly instance: Instance,
    private readonly shop: Stations,
    private readonly periods: Periods,
    private readonly costs: JobCosts,
  ) {}

  movesOf(trees: JobTrees, job: number, node: number): Move[] {
    const { instance, periods, shop } = this;
    const operation = trees.operation[node];
    const firstPeriod = operation < 0 ? 0 : periods.holding(earliestTimes(instance).start[operation]);
    const isPinned = operation >= 0 && !Number.isNaN(instance.operations.pinStart[operation]);
    const lastPeriod = isPinned ? firstPeriod : periods.count;
    return (operation < 0 ? [0] : shop.waysOf[operation]).map((way) => {
      const isRoot = trees.parent[node] === NO_PARENT;
      const leadsTo = isRoot ? NO_PERIODS : this.leadsTo(way, trees.lag[node]);
      return { way, firstPeriod, lastPeriod, leadsTo, cost: isRoot ? this.costOf(job, way, operation < 0) : NO_COSTS };
    });
  }

  /** When a way that starts with each period ends; the last entry is Infinity. */
  endsOf(way: number): Float64Array {
    if (this.endsByWay[way]) return this.endsByWay[way];
    const { lane, duration } = this.shop.ways[way];
    const index = this.shop.lanes[lane].timeline;
    const timeline = this.instance.timelines.at(index);
    const end = (worked: number) => (timeline.alwaysOpen ? worked + duration : timeline.endOfWork(worked + duration));
    return (this.endsByWay[way] = this.periods.worked(index).map(end));
  }

  private leadsTo(way: number, lag: number): Int32Array {
    const key = `${way} ${lag}`;
    let leadsTo = this.leadsToByKey.get(key);
    if (leadsTo) return leadsTo;
    const { edges, count } = this.periods;
    const ends = this.endsOf(way);
    leadsTo = new Int32Array(count + 1);
    for (let period = 0, next = 0; period <= count; period++) {
      while (next < count && edges[next + 1] <= ends[period] + lag) next++;
      leadsTo[period] = next;
    }
    this.leadsToByKey.set(key, leadsTo);
    return leadsTo;
  }

  /** A closing node may stand later than its job's true end, so it cannot be charged for being early. */
  private costOf(job: number, way: number, isClosing: boolean): Float64Array {
    const ends = this.endsOf(way);
    const bounded = this.shop.ways[way].exact && !isClosing;
    const step = this.instance.integral ? 1 : 0;
    const cost = new Float64Array(this.periods.count + 1);
    for (let period = 0; period < cost.length; period++) {
      cost[period] = this.costs.least(job, ends[period], bounded ? ends[period + 1] - step : Infinity);
    }
    return cost;
  }
}
