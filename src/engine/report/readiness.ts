import { OPEN, type Instance } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';

export interface Readiness {
  /** When its job let the operation start. */
  time: number;
  /** The operation, of this job or of one that it comes after, that it waited for last; -1 if only the release. */
  previous: number;
}

/** Follows a schedule backwards along the links of jobs. */
export class JobLinks {
  /** Each job's operation that ends last. */
  readonly lastOperation: Int32Array;
  /** In open jobs, the operation that the schedule puts just before. */
  private readonly doneBefore = new Map<number, number>();

  constructor(
    private readonly instance: Instance,
    private readonly schedule: Schedule,
  ) {
    const { jobs, operations } = instance;
    const { start, end } = schedule;
    this.lastOperation = jobs.firstOperation.slice(0, -1);
    operations.job.forEach((job, operation) => {
      if (end[operation] >= end[this.lastOperation[job]]) this.lastOperation[job] = operation;
    });
    jobs.routing.forEach((routing, job) => {
      if (routing !== OPEN) return;
      const first = jobs.firstOperation[job];
      const order = Array.from({ length: jobs.firstOperation[job + 1] - first }, (_, index) => first + index)
        .filter((operation) => end[operation] > start[operation])
        .sort((a, b) => end[a] - end[b]);
      order.slice(1).forEach((operation, index) => this.doneBefore.set(operation, order[index]));
    });
  }

  readiness(operation: number): Readiness {
    const { jobs, operations } = this.instance;
    const { start, end } = this.schedule;
    const job = operations.job[operation];
    const ready = { time: jobs.release[job], previous: -1 };
    const consider = (previous: number, time: number) => {
      if (time > ready.time || (time === ready.time && ready.previous < 0))
        [ready.time, ready.previous] = [time, previous];
    };
    const { predecessors } = operations;
    for (let link = predecessors.start[operation]; link < predecessors.start[operation + 1]; link++) {
      consider(predecessors.target[link], end[predecessors.target[link]] + operations.minLag[operation]);
    }
    const before = this.doneBefore.get(operation);
    if (before !== undefined) consider(before, end[before]);
    for (
      let link = jobs.predecessors.start[job];
      ready.previous < 0 || operations.job[ready.previous] !== job;
      link++
    ) {
      if (link >= jobs.predecessors.start[job + 1]) break;
      const last = this.lastOperation[jobs.predecessors.target[link]];
      consider(last, end[last]);
    }
    // Lots, and the segments of open jobs, may start before the previous operation has ended.
    ready.time = Math.min(ready.time, start[operation]);
    return ready;
  }
}
