import { bindsOnly } from '../../analysis/binding.js';
import { shapeOf } from '../../analysis/shape.js';
import { modeOn, type Feature, type Instance } from '../../model/instance.js';
import { Memo } from '../../model/memo.js';
import type { Schedule } from '../../model/schedule.js';
import { fastestMode, place, startSchedule } from '../rules/placing.js';
import { Heap } from '../support/heap.js';
import { indices } from '../support/sort.js';

/** One-operation jobs on parallel machines. A job's index is also its operation's, and a lane is a place in `machines`. */
export interface Bank {
  /** One machine counts as `P`, and machines that some job cannot use make an `R`. */
  readonly kind: 'P' | 'Q' | 'R';
  readonly machines: readonly number[];
  /** The jobs that take time wherever they run. The others are done at their release. */
  readonly jobs: Int32Array;
  /** By job, on its fastest machine. */
  readonly duration: Float64Array;
  readonly work: number;
  readonly longest: number;
  /** The last release, and whether all jobs have it. */
  readonly origin: number;
  readonly startsTogether: boolean;
}

const ALWAYS_ALLOWED: readonly Feature[] = ['releases', 'deadlines', 'zeroDurations', 'alternatives'];
const banks = new Memo<Instance, Bank>();

/** Undefined unless the machines are of one of the `kinds`, with no features but the `allowed` ones. */
export function bankOf(
  instance: Instance,
  kinds: 'P' | 'PQ' | 'PQR',
  allowed: readonly Feature[] = [],
): Bank | undefined {
  const { environment, machines, restricted } = shapeOf(instance);
  const kind = restricted ? 'R' : environment === '1' ? 'P' : environment;
  if (kind !== 'P' && kind !== 'Q' && kind !== 'R') return undefined;
  if (!kinds.includes(kind) || !bindsOnly(instance, [...ALWAYS_ALLOWED, ...allowed])) return undefined;
  if (!banks.has(instance)) {
    const { release } = instance.jobs;
    const duration = instance.operations.minDuration;
    const jobs = indices(duration.length).filter((job) => duration[job] > 0);
    const origin = jobs.reduce((last, job) => Math.max(last, release[job]), 0);
    const work = duration.reduce((sum, time) => sum + time, 0);
    const longest = duration.reduce((most, time) => Math.max(most, time), 0);
    const startsTogether = jobs.every((job) => release[job] === origin);
    banks.set(instance, { kind, machines, jobs, duration, work, longest, origin, startsTogether });
  }
  const bank = banks.get(instance)!;
  return bank.jobs.length > 0 ? bank : undefined;
}

/** As `bankOf`, where releases only move the origin. */
export function bankReleasedTogether(...view: Parameters<typeof bankOf>): Bank | undefined {
  const bank = bankOf(...view);
  return bank?.startsTogether ? bank : undefined;
}

/** Infinity where the job cannot use the machine. */
export function timeOn(instance: Instance, job: number, machine: number): number {
  const mode = modeOn(instance, job, machine);
  return mode < 0 ? Infinity : instance.modes.duration[mode];
}

export const fastestLane = (instance: Instance, { machines }: Bank, job: number): number =>
  machines.indexOf(instance.modes.machine[fastestMode(instance, job)]);

/** At `job * machines.length + lane`; Infinity where the job cannot use the machine. */
export function timeTableOf({ jobs, operations, modes, machines: all }: Instance, { machines }: Bank): Float64Array {
  const laneOf = new Int32Array(all.count);
  machines.forEach((machine, lane) => (laneOf[machine] = lane));
  const table = new Float64Array(jobs.count * machines.length).fill(Infinity);
  for (let job = 0; job < jobs.count; job++) {
    for (let mode = operations.modeStart[job]; mode < operations.modeEnd[job]; mode++) {
      table[job * machines.length + laneOf[modes.machine[mode]]] = modes.duration[mode];
    }
  }
  return table;
}

/** By lane, for `P` and `Q`: the time of one and the same job, to which all others are proportional. */
export const pacesOf = (instance: Instance, { machines, jobs }: Bank): Float64Array =>
  Float64Array.from(machines, (machine) => timeOn(instance, jobs[0], machine));

/** By lane, for `P` and `Q`: the speed as a share of the fastest machine's. */
export function speedsOf(instance: Instance, bank: Bank): Float64Array {
  return pacesOf(instance, bank).map((pace) => bank.duration[bank.jobs[0]] / pace);
}

/** Each machine does the jobs that `laneOf` gives it back to back from the origin, in `order`. */
export function scheduleLanes(instance: Instance, bank: Bank, order: Int32Array, laneOf: Int32Array): Schedule {
  const schedule = startSchedule(instance);
  const free = new Float64Array(bank.machines.length).fill(bank.origin);
  for (const job of order) {
    const lane = laneOf[job];
    const duration = bank.kind === 'P' ? bank.duration[job] : timeOn(instance, job, bank.machines[lane]);
    free[lane] = place(schedule, job, bank.machines[lane], free[lane], duration);
  }
  return schedule;
}

/** On identical machines: each job in turn to the machine that is free first. */
export function scheduleList(instance: Instance, bank: Bank, order: Int32Array): Schedule {
  const schedule = startSchedule(instance);
  const free = new Heap(bank.machines.length);
  for (const machine of bank.machines) free.push(machine, bank.origin);
  for (const job of order) free.replaceTop(free.top, place(schedule, job, free.top, free.topKey, bank.duration[job]));
  return schedule;
}
