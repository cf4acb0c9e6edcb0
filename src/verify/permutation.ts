import { NO_MACHINE, SEQUENCE } from '../model/instance.js';
import type { Audit } from './audit.js';
import type { Holds } from './holds.js';

/**
 * One order of the jobs fits every machine if "comes just before, somewhere" has no cycle. A machine that the route
 * visits twice is followed visit by visit, and steps that take no time stand in no queue.
 */
export function checkPermutation(audit: Audit, holds: Holds): void {
  const { jobs, operations, machines } = audit.instance;
  const jobOf = (hold: number) => operations.job[holds.operation[hold]];
  const latest = new Map<number, number>();
  const previous = new Int32Array(holds.start.length).fill(-1);
  const next = new Int32Array(holds.start.length).fill(-1);
  const waitingFor = new Int32Array(jobs.count);
  for (const hold of holds.byStart) {
    if (holds.machine[hold] === NO_MACHINE) continue;
    const job = jobOf(hold);
    const step = jobs.routing[job] === SEQUENCE ? holds.operation[hold] - jobs.firstOperation[job] : 0;
    const queue = step * machines.count + holds.machine[hold];
    const before = latest.get(queue);
    latest.set(queue, hold);
    if (before === undefined || jobOf(before) === job) continue;
    previous[hold] = before;
    next[before] = hold;
    waitingFor[job]++;
  }

  const firstHold = (job: number) => holds.first[jobs.firstOperation[job]];
  const ordered: number[] = [];
  for (let job = 0; job < jobs.count; job++) if (waitingFor[job] === 0) ordered.push(job);
  for (const job of ordered) {
    for (let hold = firstHold(job); hold < firstHold(job + 1); hold++) {
      if (next[hold] >= 0 && --waitingFor[jobOf(next[hold])] === 0) ordered.push(jobOf(next[hold]));
    }
  }
  if (ordered.length === jobs.count) return;

  // Each job that is left waits for another that is left, so walking back ends on a cycle.
  const waitingHold = new Map<number, number>();
  let job = waitingFor.findIndex((count) => count > 0);
  while (!waitingHold.has(job)) {
    let hold = firstHold(job);
    while (previous[hold] < 0 || waitingFor[jobOf(previous[hold])] === 0) hold++;
    waitingHold.set(job, hold);
    job = jobOf(previous[hold]);
  }
  const hold = waitingHold.get(job)!;
  const follows = `follows ${audit.job(jobOf(previous[hold]))} on ${audit.machine(holds.machine[hold])}`;
  audit.report('permutation', holds.operation[hold], `${follows}, against the order of the jobs elsewhere`);
}
