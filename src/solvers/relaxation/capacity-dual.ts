import type { Instance } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import type { JobCosts } from './job-costs.js';
import { NO_PARENT, type JobTrees } from './job-trees.js';
import { MoveTables, type Move } from './moves.js';
import type { Periods } from './periods.js';
import type { Stations } from './stations.js';
import { Tariff, type Use } from './tariff.js';

/** Finding a charge takes as long as visiting this many cells. */
const CELLS_PER_CHARGE = 3;
export const CELLS_PER_SLICE = 400_000;

/** What stays the same as the periods get finer. */
export interface Relaxation {
  readonly instance: Instance;
  readonly costs: JobCosts;
  readonly shop: Stations;
  readonly trees: JobTrees;
}

/** By node of a job: its way, and when it starts. */
export interface Route {
  readonly ways: readonly number[];
  readonly starts: readonly number[];
}

/** One schedule of a job that is alone in the shop. */
export interface Column extends Route, Use {
  /** Without what it pays for capacity. */
  readonly cost: number;
}

/**
 * Fisher's relaxation: capacities give way to a price for each station in each period, and each job is scheduled alone
 * at its least cost. The jobs' costs less the worth of all capacity are a lower bound.
 */
export class CapacityDual {
  readonly tariff: Tariff;
  /** The work that each station can do, at `station * priced.count + period` like the prices. */
  readonly capacity: Float64Array;
  /** From the last evaluation: each job's least cost, each node's way and period, and the cells visited. */
  readonly jobValue: Float64Array;
  readonly chosenWay: Int32Array;
  readonly chosenPeriod: Int32Array;
  work = 0;
  private readonly tables: MoveTables;
  /** By node. They take long to build, so that is left to the first use, between slices. */
  private readonly moves: Move[][] = [];
  private builtJobs = 0;
  /** For the job at hand, by node and period: the least cost of the node's children if it starts then. */
  private readonly below: Float64Array;
  /** By node and its parent's period: the best choice that ends just in time for it, as `way * stride + period`. */
  private readonly choice: Int32Array;
  private readonly reach: Float64Array;
  private readonly childrenSeen: Uint8Array;

  constructor(
    private readonly relaxation: Relaxation,
    /** Those in which jobs are scheduled. An operation may overlap its successor by up to two, so they must be fine. */
    readonly periods: Periods,
    /** Those with one price each. They may be coarser. */
    readonly priced = periods,
  ) {
    const { instance, shop, trees, costs } = relaxation;
    const stride = periods.count + 1;
    this.tariff = new Tariff(shop, periods, priced, instance.integral ? 1 : 0);
    this.capacity = new Float64Array(shop.stations.length * priced.count);
    periods.capacities(shop).forEach((work, cell) => {
      this.capacity[this.tariff.cellOf(Math.floor(cell / periods.count), cell % periods.count)] += work;
    });
    this.tables = new MoveTables(instance, shop, periods, costs);
    this.jobValue = new Float64Array(instance.jobs.count);
    this.chosenWay = new Int32Array(trees.operation.length);
    this.chosenPeriod = new Int32Array(trees.operation.length);
    this.below = new Float64Array(trees.largest * stride);
    this.choice = new Int32Array(this.below.length);
    this.reach = new Float64Array(stride);
    this.childrenSeen = new Uint8Array(trees.largest);
  }

  /** By price: the work of a station at its peak capacity that never closes. */
  fullLoads(): Float64Array {
    const { count, width } = this.priced;
    const loads = new Float64Array(this.capacity.length);
    this.relaxation.shop.stations.forEach(({ capacity }, station) => {
      const peak = Array.from(capacity).reduce((most, each) => Math.max(most, each), 1);
      loads.fill(peak * width, station * count, (station + 1) * count);
    });
    return loads;
  }

  /**
   * The bound at prices of 0 or more, already lowered by any rounding error. `ceilings` are guesses of what each job
   * costs at most; they save time where they hold, and change nothing where they do not.
   */
  *evaluate(prices: Float64Array, ceilings?: Float64Array): Generator<number, number, void> {
    const { capacity, tariff, jobValue, periods } = this;
    tariff.setPrices(prices);
    this.work = tariff.charge.length * CELLS_PER_CHARGE;
    let worth = 0;
    for (let cell = 0; cell < capacity.length; cell++) worth += prices[cell] * capacity[cell];
    let total = -worth;
    let magnitude = worth + (this.chosenWay.length * tariff.dearest) / 100;
    for (let job = 0, sliceEnd = CELLS_PER_SLICE; job < jobValue.length; job++) {
      if (this.work >= sliceEnd) {
        sliceEnd = this.work + CELLS_PER_SLICE;
        yield 0;
      }
      this.buildMovesUpTo(job);
      const ceiling = ceilings ? ceilings[job] + 1e-9 * (Math.abs(ceilings[job]) + tariff.dearest) : Infinity;
      jobValue[job] = this.scheduleAlone(job, this.lastPeriodWithin(job, ceiling));
      if (jobValue[job] > ceiling) jobValue[job] = this.scheduleAlone(job, periods.count);
      if (jobValue[job] === Infinity) return Infinity;
      this.traceBack(job);
      total += jobValue[job];
      magnitude += Math.abs(jobValue[job]);
    }
    return total - 1e-11 * magnitude;
  }

  /** The job's schedule in the last evaluation. */
  chosenColumn(job: number): Column {
    const { firstNode } = this.relaxation.trees;
    const { chosenWay, chosenPeriod } = this;
    const root = firstNode[job + 1] - 1;
    const [ways, starts, cells, work]: number[][] = [[], [], [], []];
    for (let node = firstNode[job]; node <= root; node++) {
      ways.push(chosenWay[node]);
      starts.push(this.tariff.book(chosenWay[node], chosenPeriod[node], { cells, work }));
    }
    return { cost: this.chosenMove(root).cost[chosenPeriod[root]], ways, starts, cells, work };
  }

  /** The route with each node put off until it follows its children in these periods, if the job can then be done. */
  nearestColumn(job: number, { ways, starts }: Route): Column | undefined {
    const { firstNode, parent } = this.relaxation.trees;
    const { chosenWay, chosenPeriod, periods, tariff } = this;
    this.buildMovesUpTo(job);
    chosenWay.set(ways, firstNode[job]);
    starts.forEach((start, place) => (chosenPeriod[firstNode[job] + place] = periods.holding(start)));
    for (let node = firstNode[job]; node < firstNode[job + 1]; node++) {
      const { way, firstPeriod, lastPeriod, leadsTo } = this.chosenMove(node);
      let period = Math.max(chosenPeriod[node], firstPeriod);
      while (tariff.charge[way * tariff.stride + period] === Infinity) period++;
      if (period > lastPeriod) return undefined;
      chosenPeriod[node] = period;
      if (parent[node] !== NO_PARENT)
        chosenPeriod[parent[node]] = Math.max(chosenPeriod[parent[node]], leadsTo[period]);
    }
    const column = this.chosenColumn(job);
    return column.cost < Infinity ? column : undefined;
  }

  /** A job's part of a real schedule. */
  routeIn({ start, machine }: Schedule, job: number): Route {
    const { trees, shop } = this.relaxation;
    const operations = trees.operation.slice(trees.firstNode[job], trees.firstNode[job + 1]);
    return {
      ways: operations.map((operation) => (operation < 0 ? 0 : shop.wayOn(operation, machine[operation]))),
      starts: operations.map((operation) => (operation < 0 ? 0 : start[operation])),
    };
  }

  /**
   * Prices that fall over time, are highest on the busiest stations and make all capacity worth `worth`. At no price at
   * all, jobs have so many equally cheap schedules that they teach little.
   */
  *guessPrices(worth: number): Generator<number, Float64Array, void> {
    const { capacity, jobValue } = this;
    const { count } = this.priced;
    const [prices, use] = [0, 0].map(() => new Float64Array(capacity.length));
    if ((yield* this.evaluate(prices)) === Infinity) return prices;
    for (let job = 0; job < jobValue.length; job++) {
      const { cells, work } = this.chosenColumn(job);
      cells.forEach((cell, entry) => (use[cell] += work[entry]));
    }
    const sumOf = (values: Float64Array, row: number) => values.subarray(row, row + count).reduce((a, b) => a + b);
    let total = 0;
    for (let row = 0; row < capacity.length; row += count) {
      const available = sumOf(capacity, row);
      const level = available > 0 ? Math.min(1, sumOf(use, row) / available) ** 4 : 0;
      for (let period = 0; period < count; period++) {
        prices[row + period] = level * (1 - (0.5 * period) / count);
        total += prices[row + period] * capacity[row + period];
      }
    }
    return total > 0 ? prices.map((price) => (price * Math.max(0, worth)) / total) : prices;
  }

  private buildMovesUpTo(lastJob: number): void {
    const { trees } = this.relaxation;
    for (; this.builtJobs <= lastJob; this.builtJobs++) {
      for (let node = trees.firstNode[this.builtJobs]; node < trees.firstNode[this.builtJobs + 1]; node++)
        this.moves.push(this.tables.movesOf(trees, this.builtJobs, node));
    }
  }

  private chosenMove(node: number): Move {
    return this.moves[node].find(({ way }) => way === this.chosenWay[node])!;
  }

  /** Charges are never negative, so a job costs more than the ceiling wherever its own cost does. */
  private lastPeriodWithin(job: number, ceiling: number): number {
    let last = 0;
    for (const { cost } of this.moves[this.relaxation.trees.firstNode[job + 1] - 1]) {
      let period = this.periods.count;
      while (period > last && cost[period] > ceiling) period--;
      last = period;
    }
    return last;
  }

  /** The job's least cost where none of its nodes starts after the period `last`. */
  private scheduleAlone(job: number, last: number): number {
    const { firstNode, parent } = this.relaxation.trees;
    const { stride } = this.tariff;
    const first = firstNode[job];
    const root = firstNode[job + 1] - 1;
    this.childrenSeen.fill(0, 0, root - first + 1);
    for (let node = first; node <= root; node++) {
      const row = (node - first) * stride;
      if (this.childrenSeen[node - first] === 0) this.below.fill(0, row, row + last + 1);
      if (node < root) this.passUp(node, row, parent[node] - first, last);
      this.work += (this.moves[node].length + 1) * (last + 1);
    }
    return this.finish(root, (root - first) * stride, last);
  }

  private passUp(node: number, row: number, parent: number, last: number): void {
    const { below, choice, reach } = this;
    const { charge, stride } = this.tariff;
    reach.fill(Infinity, 0, last + 1);
    for (const { way, firstPeriod, lastPeriod, leadsTo } of this.moves[node]) {
      const wayRow = way * stride;
      // A later start can only help if it is cheaper.
      for (let period = firstPeriod, end = Math.min(lastPeriod, last), least = Infinity; period <= end; period++) {
        const cost = below[row + period] + charge[wayRow + period];
        if (cost >= least) continue;
        least = cost;
        const next = leadsTo[period];
        if (cost >= reach[next]) continue;
        reach[next] = cost;
        choice[row + next] = wayRow + period;
      }
    }
    const parentRow = parent * stride;
    const isFirstChild = this.childrenSeen[parent] === 0;
    this.childrenSeen[parent] = 1;
    for (let period = 0, least = Infinity, best = 0; period <= last; period++) {
      if (reach[period] < least) {
        least = reach[period];
        best = choice[row + period];
      }
      choice[row + period] = best;
      below[parentRow + period] = isFirstChild ? least : below[parentRow + period] + least;
    }
  }

  private finish(root: number, row: number, last: number): number {
    const { below } = this;
    const { charge, stride } = this.tariff;
    let least = Infinity;
    for (const { way, firstPeriod, lastPeriod, cost } of this.moves[root]) {
      for (let period = firstPeriod, end = Math.min(lastPeriod, last); period <= end; period++) {
        const total = below[row + period] + charge[way * stride + period] + cost[period];
        if (total >= least) continue;
        least = total;
        this.chosenWay[root] = way;
        this.chosenPeriod[root] = period;
      }
    }
    return least;
  }

  private traceBack(job: number): void {
    const { firstNode, parent } = this.relaxation.trees;
    const { chosenWay, chosenPeriod, tariff } = this;
    for (let node = firstNode[job + 1] - 2; node >= firstNode[job]; node--) {
      const chosen = this.choice[(node - firstNode[job]) * tariff.stride + chosenPeriod[parent[node]]];
      chosenWay[node] = Math.floor(chosen / tariff.stride);
      chosenPeriod[node] = chosen % tariff.stride;
    }
  }
}

export const cellsPerPeriod = ({ shop, trees }: Relaxation): number =>
  shop.choiceCount + trees.operation.length + CELLS_PER_CHARGE * shop.ways.length + shop.lanes.length;
