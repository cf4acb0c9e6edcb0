import { modeOn, type Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import type { Schedule } from '../../model/schedule.js';
import { Heap } from '../support/heap.js';
import { ANY_MODE, type Portion } from './portion.js';

const freePortion = (operation: number, mode = ANY_MODE): Portion => ({
  operation,
  share: 1,
  mode,
  whole: false,
  notBefore: 0,
});

/** Of the operations whose predecessors are listed, always the one with the least key. */
export function orderByKey({ jobs, operations }: Instance, key: Float64Array): number[] {
  const degrees = ({ start }: Instance['jobs']['predecessors']) =>
    start.subarray(1).map((end, node) => end - start[node]);
  const [jobsAhead, operationsAhead] = [degrees(jobs.predecessors), degrees(operations.predecessors)];
  const unlisted = jobs.firstOperation.subarray(1).map((end, job) => end - jobs.firstOperation[job]);
  const ready = new Heap(operations.count);
  const open = (job: number) => {
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      if (operationsAhead[operation] === 0) ready.push(operation, key[operation]);
    }
  };
  jobsAhead.forEach((count, job) => count === 0 && open(job));
  const order: number[] = [];
  while (ready.size > 0) {
    const operation = ready.pop();
    const job = operations.job[operation];
    order.push(operation);
    for (let link = operations.successors.start[operation]; link < operations.successors.start[operation + 1]; link++) {
      const next = operations.successors.target[link];
      if (--operationsAhead[next] === 0) ready.push(next, key[next]);
    }
    if (--unlisted[job] > 0) continue;
    for (let link = jobs.successors.start[job]; link < jobs.successors.start[job + 1]; link++) {
      if (--jobsAhead[jobs.successors.target[link]] === 0) open(jobs.successors.target[link]);
    }
  }
  return order;
}

/** By operation: the longest path from its start to the end of all work that waits for it. */
function tailsOf({ jobs, operations }: Instance): Float64Array {
  const tail = new Float64Array(operations.count);
  const jobTail = new Float64Array(jobs.count);
  for (const job of jobs.topologicalOrder.toReversed()) {
    let beyond = 0;
    for (let link = jobs.successors.start[job]; link < jobs.successors.start[job + 1]; link++) {
      beyond = Math.max(beyond, jobTail[jobs.successors.target[link]]);
    }
    for (let operation = jobs.firstOperation[job + 1] - 1; operation >= jobs.firstOperation[job]; operation--) {
      tail[operation] = beyond;
      for (
        let link = operations.successors.start[operation];
        link < operations.successors.start[operation + 1];
        link++
      ) {
        const next = operations.successors.target[link];
        tail[operation] = Math.max(tail[operation], operations.minLag[next] + tail[next]);
      }
      jobTail[job] = Math.max(jobTail[job], (tail[operation] += operations.minDuration[operation]));
    }
  }
  return tail;
}

/** Lists from the usual priority rules, the one that suits the objective first. */
export function* priorityLists(instance: Instance): Generator<Portion[]> {
  const { jobs, operations, objective, features } = instance;
  const tail = tailsOf(instance);
  const work = new Float64Array(jobs.count);
  operations.job.forEach((job, operation) => (work[job] += operations.minDuration[operation]));
  const measures = objective.terms.map(({ name }) => MEASURES[name]);
  const weightOf = (job: number) => (measures.some(({ weighted }) => weighted) ? jobs.weight[job] : 1);
  const dateOf = (job: number) => Math.min(jobs.due[job], jobs.deadline[job], 2 ** 52);
  const rules: [wanted: boolean, key: (job: number, operation: number) => number][] = [
    [features.has('deadlines'), (job) => jobs.deadline[job]],
    [measures.some(({ kind }) => kind === 'sum'), (job) => (work[job] + 0.5) / weightOf(job)],
    [measures.some(({ needs }) => needs === 'due'), dateOf],
    [
      measures.some(({ needs }) => needs === 'due'),
      (job, operation) => dateOf(job) - tail[operation] + operations.minDuration[operation],
    ],
    [true, (_, operation) => -tail[operation]],
    [features.has('releases'), (job) => jobs.release[job] + work[job]],
  ];
  for (const [wanted, keyOf] of rules) {
    if (!wanted) continue;
    const key = tail.map((_, operation) => keyOf(operations.job[operation], operation));
    yield orderByKey(instance, key).map((operation) => freePortion(operation));
  }
}

/** Lists that follow a schedule, which may be stale or lack operations: first closely, then ever more freely. */
export function* listsFrom(instance: Instance, schedule: Schedule): Generator<Portion[]> {
  const { objective, features } = instance;
  const known = (times: Float64Array) => times.map((time) => (Number.isFinite(time) ? time : Infinity));
  const [start, end] = [known(schedule.start), known(schedule.end)];
  const modeOf = (operation: number) =>
    start[operation] < Infinity ? modeOn(instance, operation, schedule.machine[operation]) : ANY_MODE;
  const keepsTimes =
    !features.has('nonDelay') && (!objective.regular || features.has('maxLags') || features.has('noWait'));
  const byStart = orderByKey(instance, start).map((operation) => {
    return {
      ...freePortion(operation, modeOf(operation)),
      whole: true,
      notBefore: keepsTimes && start[operation] < Infinity ? start[operation] : 0,
    };
  });
  yield schedule.pieces?.length ? withCuts(instance, schedule, byStart, keepsTimes) : byStart;
  // On a machine, the order of the ends is the order of priority that loses nothing.
  const byEnd = orderByKey(instance, end);
  yield byEnd.map((operation) => freePortion(operation, modeOf(operation)));
  if (features.has('alternatives')) yield byEnd.map((operation) => freePortion(operation));
  if (keepsTimes) yield byStart.map((portion) => ({ ...portion, notBefore: 0 }));
}

/** The list with a portion for each piece of the operations that are cut, where their pieces add up. */
function withCuts(instance: Instance, schedule: Schedule, byStart: Portion[], keepsTimes: boolean): Portion[] {
  const { jobs, operations, modes } = instance;
  const cuts = new Map<number, (Portion & { start: number })[]>();
  for (const { operation, machine, start, end } of schedule.pieces!.toSorted((a, b) => a.start - b.start)) {
    const mode = modeOn(instance, operation, machine);
    if (!cuts.has(operation)) cuts.set(operation, []);
    cuts.get(operation)!.push({
      operation,
      share: (end - start) / modes.duration[mode],
      mode,
      whole: true,
      notBefore: keepsTimes ? start : 0,
      start,
    });
  }
  // A portion's time is pushed back behind all that it depends on, so that sorting by time keeps the list valid.
  const listedUntil = new Float64Array(operations.count);
  const jobListedUntil = new Float64Array(jobs.count);
  const latestOf = ({ start, target }: Instance['jobs']['predecessors'], node: number, times: Float64Array) =>
    target.subarray(start[node], start[node + 1]).reduce((latest, other) => Math.max(latest, times[other]), 0);
  const timed = byStart.flatMap((portion) => {
    const { operation } = portion;
    const job = operations.job[operation];
    const own = cuts.get(operation) ?? [];
    const total = own.reduce((sum, { share }) => sum + share, 0);
    const usable =
      Math.abs(total - 1) < 1e-6 &&
      own.every(({ share }) => share > 1e-9) &&
      operations.resumable[operation] &&
      operations.minDuration[operation] > 0;
    const earliest = Math.max(
      latestOf(operations.predecessors, operation, listedUntil),
      latestOf(jobs.predecessors, job, jobListedUntil),
    );
    return (usable ? own : [{ ...portion, start: schedule.start[operation] || 0 }]).map(({ start, ...part }) => {
      const time = (listedUntil[operation] = Math.max(start, earliest));
      jobListedUntil[job] = Math.max(jobListedUntil[job], time);
      return { time, portion: usable ? { ...part, share: part.share / total } : portion };
    });
  });
  return timed.sort((a, b) => a.time - b.time).map(({ portion }) => portion);
}
