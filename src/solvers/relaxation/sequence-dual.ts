import { shapeOf } from '../../analysis/shape.js';
import { earliestTimes } from '../../analysis/windows.js';
import { setupTime, usesOnly, type Instance } from '../../model/instance.js';
import { orderBy } from '../../model/sort.js';
import type { Dual } from './ascent.js';
import type { JobCosts } from './job-costs.js';

/** With setups, so many of a job's cheapest predecessors are told apart; all others get the next setup time. */
const NEIGHBOURS = 5;
const COMMON_BOOST = 10;
const NO_JOB = -1;

export function fitsSequenceDual(instance: Instance): boolean {
  const allowed = usesOnly(instance, ['releases', 'deadlines', 'jobPrecedences', 'setups', 'nonDelay', 'permutation']);
  return allowed && shapeOf(instance).environment === '1';
}

export const sequenceCells = ({ jobs, features }: Instance, horizon: number): number =>
  (horizon + 1) * jobs.count * (features.has('setups') ? 1 + NEIGHBOURS / 2 : 1);

/**
 * One machine, tick by tick, where a job may be done any number of times but not twice in a row, and earns its
 * multiplier each time (Ibaraki and Nakamura 1994). A job may also be left for after the horizon.
 */
export class SequenceDual implements Dual {
  readonly size: number;
  readonly multiplierCount: number;
  private readonly count: number;
  private readonly duration: Int32Array;
  /** At `time * count + job`: the cost of ending then. */
  private readonly cost: Float64Array;
  private readonly costAfterwards: Float64Array;
  /** By job: the setup as the first job, and the least after any job that is not its neighbour. */
  private readonly firstSetup: Int32Array;
  private readonly otherSetup: Int32Array;
  private readonly neighbourCount: number;
  private readonly neighbour: Int32Array;
  private readonly neighbourSetup: Int32Array;
  /** At `time * count + job`: the best sequence that is over by then and ends with that job. */
  private readonly endingWith: Float64Array;
  /** By time: the best such sequence, its last job, and the best with another last job. */
  private readonly best: Float64Array;
  private readonly bestJob: Int32Array;
  private readonly secondBest: Float64Array;

  constructor(
    instance: Instance,
    costs: JobCosts,
    private readonly horizon: number,
  ) {
    const { operations, machines, jobs } = instance;
    const count = (this.count = jobs.count);
    const table = machines.setups[shapeOf(instance).machines[0]];
    const within = (ticks: number) => Math.min(ticks, horizon + 1);
    const setup = (from: number, job: number) => (table ? within(setupTime(table, from, operations.family[job])) : 0);
    this.size = sequenceCells(instance, horizon);
    this.duration = Int32Array.from(operations.minDuration, within);
    this.multiplierCount = count;
    this.cost = new Float64Array((horizon + 1) * count).fill(Infinity);
    this.costAfterwards = jobs.due.map((_, job) => costs.least(job, horizon + 1, Infinity));
    this.firstSetup = this.duration.map((_, job) => setup(table?.initial ?? 0, job));
    this.otherSetup = new Int32Array(count);
    const near = (this.neighbourCount = table ? Math.min(NEIGHBOURS, count - 1) : 0);
    [this.neighbour, this.neighbourSetup] = [0, 0].map(() => new Int32Array(count * near));
    for (let job = 0; job < count; job++) {
      for (let time = earliestTimes(instance).end[job]; time <= horizon; time++) {
        this.cost[time * count + job] = costs.least(job, time, time);
      }
      if (!table) continue;
      const setups = operations.family.map((family, other) => (other === job ? horizon + 2 : setup(family, job)));
      const order = orderBy(setups);
      this.neighbour.set(order.subarray(0, near), job * near);
      this.neighbourSetup.set(
        order.subarray(0, near).map((other) => setups[other]),
        job * near,
      );
      this.otherSetup[job] = setups[order[near]];
    }
    this.endingWith = new Float64Array(this.cost.length).fill(Infinity, 0, count);
    [this.best, this.secondBest] = [0, 0].map(() => new Float64Array(horizon + 1).fill(Infinity));
    this.bestJob = new Int32Array(horizon + 1).fill(NO_JOB);
  }

  /** Rewards mostly rise and fall together, with the price of the machine's time. */
  precondition(slope: Float64Array): void {
    const { duration } = this;
    let along = 0;
    let norm = 0;
    for (let job = 0; job < slope.length; job++) {
      along += duration[job] * slope[job];
      norm += duration[job] ** 2;
    }
    for (let job = 0; job < slope.length; job++) slope[job] += (COMMON_BOOST * along * duration[job]) / norm;
  }

  evaluate(rewards: Float64Array, gradient: Float64Array): number {
    for (let time = 1; time <= this.horizon; time++) this.fill(time, rewards);
    let total = Math.min(0, this.best[this.horizon]);
    let magnitude = -total;
    for (let job = 0; job < this.count; job++) {
      const waits = this.costAfterwards[job] < rewards[job];
      gradient[job] = waits ? 0 : 1;
      total += waits ? this.costAfterwards[job] : rewards[job];
      magnitude += Math.abs(rewards[job]);
    }
    if (this.best[this.horizon] < 0) this.traceBack(gradient);
    return total - 1e-11 * magnitude;
  }

  private fill(time: number, rewards: Float64Array): void {
    const { count, cost, endingWith } = this;
    const row = time * count;
    let best = Infinity;
    let second = Infinity;
    let bestJob = NO_JOB;
    for (let job = 0; job < count; job++) {
      let value = endingWith[row - count + job];
      const candidate = cost[row + job] - rewards[job] + this.before(job, time - this.duration[job]);
      if (candidate < value) value = candidate;
      endingWith[row + job] = value;
      if (value >= second) continue;
      second = value < best ? best : value;
      if (value >= best) continue;
      best = value;
      bestJob = job;
    }
    this.best[time] = best;
    this.secondBest[time] = second;
    this.bestJob[time] = bestJob;
  }

  /** The best sequence after which the job can start at `start`. */
  private before(job: number, start: number): number {
    let least = start >= this.firstSetup[job] ? 0 : Infinity;
    const free = start - this.otherSetup[job];
    if (free > 0) {
      const value = this.bestJob[free] === job ? this.secondBest[free] : this.best[free];
      if (value < least) least = value;
    }
    for (let link = job * this.neighbourCount, end = link + this.neighbourCount; link < end; link++) {
      const time = start - this.neighbourSetup[link];
      if (time <= 0) break;
      const value = this.endingWith[time * this.count + this.neighbour[link]];
      if (value < least) least = value;
    }
    return least;
  }

  private traceBack(gradient: Float64Array): void {
    const { count, endingWith, neighbourCount } = this;
    for (let time = this.horizon, job = this.bestJob[time]; ;) {
      while (endingWith[(time - 1) * count + job] === endingWith[time * count + job]) time--;
      gradient[job]--;
      const start = time - this.duration[job];
      const value = this.before(job, start);
      if (value === 0 && start >= this.firstSetup[job]) return;
      const last = job;
      const matches = (other: number) => time > 0 && other !== last && endingWith[time * count + other] === value;
      job = NO_JOB;
      for (let link = last * neighbourCount; job === NO_JOB && link < (last + 1) * neighbourCount; link++) {
        time = start - this.neighbourSetup[link];
        if (matches(this.neighbour[link])) job = this.neighbour[link];
      }
      if (job !== NO_JOB) continue;
      time = start - this.otherSetup[last];
      for (job = 0; !matches(job);) job++;
    }
  }
}
