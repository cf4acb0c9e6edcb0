import type { Instance } from '../../model/instance.js';
import { INFEASIBLE, optimalUnlessLate, type Outcome } from '../rules/rule.js';
import { Heap } from '../support/heap.js';
import { scheduleQueues, type Queue, type Queues } from './queues.js';

/** Builds a queue's order from the back, and knows which jobs may take the last place that is still open. */
export class Backwards {
  readonly order: Int32Array;
  open: number;
  private work: number;
  /** Jobs with no successor left that have not been handed out, the latest deadline first. */
  private readonly unblocked = new Heap();
  private readonly successorsLeft: Int32Array | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly queue: Queue,
    private readonly duration: Float64Array,
  ) {
    const { start, target } = instance.jobs.successors;
    this.order = new Int32Array((this.open = queue.jobs.length));
    this.work = queue.jobs.reduce((sum, job) => sum + duration[job], 0);
    if (target.length > 0) this.successorsLeft = start.subarray(1).map((end, job) => end - start[job]);
    for (const job of queue.jobs) if (!this.successorsLeft?.[job]) this.unblock(job);
  }

  /** When the job in the last open place ends. */
  get end(): number {
    return this.queue.timeline.finish(this.queue.origin, this.work);
  }

  /** A job that may now come last and was not handed out before, or -1. */
  nextCandidate(): number {
    return this.unblocked.size > 0 && -this.unblocked.topKey >= this.end ? this.unblocked.pop() : -1;
  }

  putLast(job: number): void {
    const { start, target } = this.instance.jobs.predecessors;
    this.order[--this.open] = job;
    this.work -= this.duration[job];
    for (let link = start[job]; link < start[job + 1]; link++) {
      if (--this.successorsLeft![target[link]] === 0) this.unblock(target[link]);
    }
  }

  /** Fills every place with the candidate of the largest key. False if the deadlines leave none. */
  fillByLargest(key: Float64Array): boolean {
    const candidates = new Heap();
    while (this.open > 0) {
      for (let job = this.nextCandidate(); job >= 0; job = this.nextCandidate()) candidates.push(-job, -key[job]);
      if (candidates.size === 0) return false;
      this.putLast(-candidates.pop());
    }
    return true;
  }

  private unblock(job: number): void {
    this.unblocked.push(job, -this.instance.jobs.deadline[job]);
  }
}

/** From the back, always the job with the largest key that its successors and its deadline allow there. */
export function largestLast(instance: Instance, queues: Queues, key: Float64Array): Outcome {
  const builders = queues.all.map((queue) => new Backwards(instance, queue, queues.duration));
  if (!builders.every((builder) => builder.fillByLargest(key))) return INFEASIBLE;
  return optimalUnlessLate(
    instance,
    scheduleQueues(instance, queues, (_, index) => builders[index].order),
  );
}
