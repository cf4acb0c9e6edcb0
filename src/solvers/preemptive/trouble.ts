import type { Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import { countsIn, jobShare } from '../../model/objective.js';
import type { Random } from '../random.js';
import type { Decoder } from './decoder.js';
import { NOBODY } from './gaps.js';

const LONGEST_TRAIL = 200;
const JOBS_DRAWN = 3;

/** What the moves need to know of the schedule that they change. */
export class Trouble {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly completion: Float64Array;
  readonly cause: Int32Array;
  readonly cut: number[] = [];
  lagging = NOBODY;

  constructor(
    private readonly instance: Instance,
    private readonly random: Random,
  ) {
    [this.start, this.end] = [0, 0].map(() => new Float64Array(instance.operations.count));
    this.completion = new Float64Array(instance.jobs.count);
    this.cause = new Int32Array(instance.operations.count);
  }

  read(decoder: Decoder): void {
    this.start.set(decoder.start);
    this.end.set(decoder.end);
    this.completion.set(decoder.completion);
    this.cause.set(decoder.cause);
    this.lagging = decoder.lagging;
    this.cut.length = 0;
    for (let operation = 0; operation < this.end.length; operation++) {
      if (decoder.placer.log.isCut(operation)) this.cut.push(operation);
    }
  }

  /** The operation of a job that ends last. */
  lastOf(job: number): number {
    const { firstOperation } = this.instance.jobs;
    let last = firstOperation[job + 1] - 1;
    while (last > firstOperation[job] && this.end[last] < this.completion[job]) last--;
    return last;
  }

  /** An operation on the trail of waits that leads to a late or costly job. */
  pickDelayed(): number {
    let picked = this.lastOf(this.pickJob());
    for (let operation = picked, steps = 1, seen = 0; operation !== NOBODY && steps < LONGEST_TRAIL; steps++) {
      const cause = this.cause[operation];
      const isRival =
        cause !== NOBODY && this.instance.operations.job[cause] !== this.instance.operations.job[operation];
      if ((isRival || seen === 0) && this.random.below((seen += Number(isRival)) || steps) === 0) picked = operation;
      operation = cause;
    }
    return picked;
  }

  private pickJob(): number {
    const { jobs, objective } = this.instance;
    const { random, completion } = this;
    const term = objective.terms[random.below(objective.terms.length)];
    const first = random.below(jobs.count);
    const scanned = term && MEASURES[term.name].kind === 'max' ? jobs.count : JOBS_DRAWN;
    let worst = first;
    for (let offset = 0, most = -Infinity; offset < jobs.count; offset++) {
      const job = (first + offset) % jobs.count;
      if (completion[job] > jobs.deadline[job]) return job;
      if (offset >= scanned || !term || !countsIn(term.name, jobs, job)) continue;
      const share = jobShare(term.name, jobs, job, completion[job]);
      if (share > most) [worst, most] = [job, share];
    }
    return worst;
  }
}
