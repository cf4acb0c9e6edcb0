import type { Schedule } from '../../../model/schedule.js';
import type { SolverContext, Steps } from '../../solver.js';
import { geometric, phase } from '../../support/cooling.js';
import { indices, orderBy } from '../../support/sort.js';
import { LONGEST_SPAN } from './fit.js';
import { JobInsertion } from './job-insertion.js';

/** Operations timed in about a millisecond. */
const WORK_PER_MS = 40_000;
/** One insertion may time each operation so often. */
const MOST_PASSES = 200;
/** First and last temperatures, in mean times. */
const HOT = 0.45;
const COLD = 0.12;
/** A cooling takes this much work for each cube of the operations. Small shops freeze early, and gain more from many. */
const COOLING_WORK = 20;
const MOST_REMOVED = 3;
/** How often the jobs removed are neighbours in time, and within about how many mean times they are equally near. */
const NEARBY_CHANCE = 0.5;
const NEARBY = 3;
/** How often an insertion passes over a place. Greedy choices alone cannot reach every schedule. */
const BLINK_CHANCE = 0.03;
/** From this share of the budget on, all threads go on from the best schedule. */
const MEETING = 0.85;

export function searchByReinsertion(context: SolverContext): Steps {
  return new ReinsertionSearch(context).run();
}

/** Ruin and recreate under annealing: a few jobs are taken out, and each goes back in the best way that is left. */
class ReinsertionSearch {
  private readonly shop: JobInsertion;
  /** The orders of the last schedule accepted, its makespan, and when each job's middle operation starts in it. */
  private readonly accepted: Int32Array;
  private makespan = Infinity;
  private readonly middle: Float64Array;
  private offered = Infinity;
  private readonly jobs: Int32Array;
  private readonly key: Float64Array;
  private readonly meanTime: number;
  private readonly insertionWork: number;

  constructor(private readonly context: SolverContext) {
    const { instance, random } = context;
    const { jobs, operations } = instance;
    this.shop = new JobInsertion(instance, () => random.next() < BLINK_CHANCE);
    this.accepted = this.shop.links.slice();
    this.middle = new Float64Array(jobs.count);
    this.jobs = indices(jobs.count);
    this.key = new Float64Array(jobs.count);
    this.meanTime = operations.minDuration.reduce((sum, time) => sum + time) / operations.count;
    this.insertionWork = MOST_PASSES * operations.count;
  }

  *run(): Steps {
    const { context } = this;
    const { operations } = context.instance;
    this.load(indices(operations.count));
    if (context.hint) this.follow(context.hint);
    yield* this.construct(this.makespan);
    if (context.score < this.makespan) this.follow(context.best()!);
    const slices = (COOLING_WORK * operations.count ** 3) / WORK_PER_MS;
    for (;;) {
      for (const share of phase(context, MEETING, slices)) yield this.anneal(geometric(HOT, COLD, share));
      if (context.progress() >= MEETING) break;
      yield* this.construct(LONGEST_SPAN);
    }
    for (let best = Infinity; ; best = Math.min(best, this.makespan)) {
      if (context.score < best) this.follow(context.best()!);
      yield this.anneal(COLD);
    }
  }

  /** Inserts the jobs in a random order, and accepts the result if it is within the limit. */
  private *construct(limit: number): Steps {
    const { shop, jobs } = this;
    const { firstOperation } = this.context.instance.jobs;
    this.context.random.shuffle(jobs);
    shop.clear();
    shop.work = 0;
    for (const job of jobs) {
      if (shop.insert(job, LONGEST_SPAN, this.insertionWork) === Infinity) {
        for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++)
          shop.append(operation);
      }
      if (shop.work < WORK_PER_MS) continue;
      shop.work = 0;
      yield 0;
    }
    this.settle(limit);
  }

  private follow({ start }: Schedule): void {
    this.load(orderBy(start.map((time) => (Number.isNaN(time) ? Infinity : time))));
  }

  /** Each machine takes its operations in this order, unless that ends in a deadlock. */
  private load(order: Int32Array): void {
    this.shop.clear();
    for (const operation of order) this.shop.append(operation);
    this.settle(LONGEST_SPAN);
  }

  /** One slice, at a temperature in mean times. Returns the number of moves. */
  private anneal(temperature: number): number {
    const { shop, jobs } = this;
    const { random } = this.context;
    const slice = Math.min(WORK_PER_MS, 2 * this.insertionWork);
    let moves = 0;
    for (shop.work = 0; shop.work < slice; moves++) {
      const limit = Math.floor(this.makespan - temperature * this.meanTime * Math.log(1 - random.next()));
      const count = this.drawJobs();
      for (let index = 0; index < count; index++) shop.remove(jobs[index]);
      let back = 0;
      while (back < count && shop.insert(jobs[back], limit, this.insertionWork) <= limit) back++;
      if (back === count) this.settle(limit);
      else shop.links.set(this.accepted);
      shop.work += jobs.length;
    }
    return moves;
  }

  /** Brings the jobs to remove to the front of `jobs`, in a random order, and returns their number. */
  private drawJobs(): number {
    const { jobs, key, middle } = this;
    const { random } = this.context;
    const count = Math.min(jobs.length, 2 + random.below(MOST_REMOVED - 1));
    const centre = middle[random.below(jobs.length)];
    const pull = random.next() < NEARBY_CHANCE ? 1 / (NEARBY * this.meanTime) : 0;
    for (let job = 0; job < jobs.length; job++) key[job] = (1 + pull * Math.abs(middle[job] - centre)) * random.next();
    for (let index = 0; index < count; index++) {
      let least = index;
      for (let other = index + 1; other < jobs.length; other++) if (key[jobs[other]] < key[jobs[least]]) least = other;
      [jobs[index], jobs[least]] = [jobs[least], jobs[index]];
    }
    random.shuffle(jobs.subarray(0, count));
    return count;
  }

  /** Accepts the shop's orders if their makespan is within the limit, and else brings back the last that were. */
  private settle(limit: number): void {
    const { shop, context, middle } = this;
    const { firstOperation } = context.instance.jobs;
    const makespan = shop.makespan();
    if (makespan > limit) return shop.links.set(this.accepted);
    this.makespan = makespan;
    this.accepted.set(shop.links);
    for (let job = 0; job < middle.length; job++)
      middle[job] = shop.startTime((firstOperation[job] + firstOperation[job + 1]) >> 1);
    if (makespan >= Math.min(this.offered, context.score)) return;
    this.offered = makespan;
    const schedule = shop.schedule();
    context.offerLater(makespan, () => schedule);
  }
}
