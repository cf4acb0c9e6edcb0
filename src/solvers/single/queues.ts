import { binds, bindsOnly } from '../../analysis/binding.js';
import { NO_MACHINE, type Feature, type Instance } from '../../model/instance.js';
import { Memo } from '../../model/memo.js';
import type { Schedule } from '../../model/schedule.js';
import type { Timeline } from '../../model/timeline.js';
import { arrivalOf, fastestMode, startSchedule } from '../rules/placing.js';
import type { Tasks } from '../rules/priority-run.js';
import { valuesOf } from '../rules/values-of.js';

/** The jobs that compete for one machine and for nothing else. */
export interface Queue {
  /** Each after its predecessors. Jobs that take no time are here only where there are precedences. */
  readonly jobs: Int32Array;
  /** The last release, and whether all jobs are as good as released then. */
  readonly origin: number;
  readonly startsTogether: boolean;
  readonly timeline: Timeline;
}

/** An instance that falls apart into one-machine problems, usually just one. */
export interface Queues {
  readonly all: readonly Queue[];
  /** By job: all its operations in a row. */
  readonly duration: Float64Array;
}

const ALWAYS_ALLOWED: readonly Feature[] = [
  'releases',
  'deadlines',
  'zeroDurations',
  'alternatives',
  'machineless',
  'resources',
  'permutation',
];

/** Doing a job's operations in a row loses nothing where an interruption would gain nothing. */
export const WHOLE_JOBS: readonly Feature[] = ['multiOperation', 'revisits', 'openRouting', 'networkRouting'];
/** Freedoms that a method may leave unused, and a rule that it keeps by never waiting. */
export const UNINTERRUPTED: readonly Feature[] = [...WHOLE_JOBS, 'preemption', 'splitting', 'unbroken', 'nonDelay'];

const known = new Memo<Instance, Queues | undefined>();

/** Undefined unless the instance is made of one-machine problems with no features but the `allowed` ones. */
export function queuesOf(instance: Instance, allowed: readonly Feature[]): Queues | undefined {
  if (!bindsOnly(instance, [...ALWAYS_ALLOWED, ...allowed])) return undefined;
  if (!known.has(instance)) known.set(instance, findQueues(instance));
  return known.get(instance);
}

/** As `queuesOf`, where releases only move the origin. */
export function queuesReleasedTogether(instance: Instance, allowed: readonly Feature[]): Queues | undefined {
  const queues = queuesOf(instance, allowed);
  return queues?.all.every((queue) => queue.startsTogether) ? queues : undefined;
}

function findQueues(instance: Instance): Queues | undefined {
  const { jobs, operations, features } = instance;
  if (binds(instance, 'calendars') && (features.has('unbroken') || operations.timeline.some(Boolean))) return undefined;
  if (features.has('nonDelay') && (features.has('openRouting') || features.has('networkRouting'))) return undefined;
  const byResource = binds(instance, 'resources');
  const duration = new Float64Array(jobs.count);
  const members = new Map<number, number[]>();
  for (const job of jobs.topologicalOrder) {
    let server: number | undefined;
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      if (operations.minDuration[operation] === 0) continue;
      const own = byResource ? soleResourceOf(instance, operation) : soleMachineOf(instance, operation);
      if (own < 0 || (server ??= own) !== own) return undefined;
      duration[job] += operations.minDuration[operation];
    }
    if (server === undefined) continue;
    const list = members.get(server);
    if (list) list.push(job);
    else members.set(server, [job]);
  }
  const linked = features.has('jobPrecedences');
  if (linked && members.size !== 1) return undefined;
  const all = [...members].map(([server, list]) => {
    const timeline = byResource || !binds(instance, 'calendars') ? 0 : instance.machines.timeline[server];
    return queueOf(instance, linked ? jobs.topologicalOrder : new Int32Array(list), instance.timelines.at(timeline));
  });
  const work = duration.reduce((sum, time) => sum + time, 0);
  return all.every(({ timeline, origin }) => timeline.finish(origin, work) < Infinity) ? { all, duration } : undefined;
}

function soleMachineOf({ operations, modes }: Instance, operation: number): number {
  const mode = operations.modeStart[operation];
  return operations.modeEnd[operation] === mode + 1 ? modes.machine[mode] : -1;
}

/** A resource of which every operation needs more than half is a machine by another name. */
function soleResourceOf({ operations, modes, resources }: Instance, operation: number): number {
  const need = operations.needs.start[operation];
  if (
    modes.machine[operations.modeStart[operation]] !== NO_MACHINE ||
    operations.needs.start[operation + 1] !== need + 1
  )
    return -1;
  const { capacity } = resources[operations.needs.target[need]];
  const amount = operations.needAmount[need];
  return capacity.length === 1 && amount <= capacity[0] && 2 * amount > capacity[0]
    ? operations.needs.target[need]
    : -1;
}

function queueOf({ jobs: { release, predecessors } }: Instance, jobs: Int32Array, timeline: Timeline): Queue {
  const origin = jobs.reduce((last, job) => Math.max(last, release[job]), 0);
  const startsTogether = jobs.every(
    (job) => release[job] === origin || predecessors.start[job + 1] > predecessors.start[job],
  );
  return { jobs, origin, startsTogether, timeline };
}

/** Each queue's jobs in the order that `orderOf` gives, as early as they can go. */
export function scheduleQueues(
  instance: Instance,
  { all }: Queues,
  orderOf: (queue: Queue, index: number) => Int32Array,
): Schedule {
  const schedule = startSchedule(instance);
  const completion = new Float64Array(instance.jobs.count);
  all.forEach((queue, index) => {
    let free = 0;
    for (const job of orderOf(queue, index)) {
      completion[job] = placeJob(instance, schedule, job, arrivalOf(instance, completion, job), free, queue.timeline);
      free = Math.max(free, completion[job]);
    }
  });
  return schedule;
}

/** Places a job's operations in a row and returns its completion. Those that take no time do not wait for `free`. */
export function placeJob(
  instance: Instance,
  schedule: Schedule,
  job: number,
  ready: number,
  free: number,
  timeline: Timeline,
): number {
  const { jobs, operations, modes } = instance;
  for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
    const duration = operations.minDuration[operation];
    if (duration > 0) ready = timeline.nextOpen(Math.max(ready, free));
    schedule.machine[operation] = modes.machine[fastestMode(instance, operation)];
    schedule.start[operation] = ready;
    schedule.end[operation] = ready = timeline.finish(ready, duration);
  }
  return ready;
}

/**
 * A queue by place, on the machine's working time, with precedences worked into the dates: a job is released after
 * its predecessors can be done, and is as urgent as its successors. Taking the most urgent task then keeps them.
 */
export function tasksOf(
  { jobs }: Instance,
  queue: Queue,
  duration: Float64Array,
  dates: Float64Array,
): Tasks & { date: Float64Array } {
  const { predecessors } = jobs;
  const release = valuesOf(queue.jobs, jobs.release).map((time) => queue.timeline.workBefore(time));
  const tasks = { release, duration: valuesOf(queue.jobs, duration), date: valuesOf(queue.jobs, dates) };
  if (predecessors.target.length === 0) return tasks;
  const placeOf = new Int32Array(jobs.count);
  queue.jobs.forEach((job, place) => {
    placeOf[job] = place;
    for (let link = predecessors.start[job]; link < predecessors.start[job + 1]; link++) {
      const before = placeOf[predecessors.target[link]];
      release[place] = Math.max(release[place], release[before] + tasks.duration[before]);
    }
  });
  for (let place = jobs.count - 1; place >= 0; place--) {
    const job = queue.jobs[place];
    for (let link = predecessors.start[job]; link < predecessors.start[job + 1]; link++) {
      const before = placeOf[predecessors.target[link]];
      tasks.date[before] = Math.min(tasks.date[before], tasks.date[place]);
    }
  }
  return tasks;
}
