import { bindsOnly } from '../../analysis/binding.js';
import { allEqual } from '../../analysis/classify.js';
import { NO_MACHINE, type Feature, type Instance } from '../../model/instance.js';
import { emptySchedule, type Schedule } from '../../model/schedule.js';
import { wantsMakespan } from '../rules/goals.js';
import { fastestMode, place } from '../rules/placing.js';

/** A shop whose work all falls on two machines, side 0 and side 1, with jobs released together, for the makespan. */
export interface TwoMachines {
  /** By side and job: all its work there. */
  readonly time: readonly [Float64Array, Float64Array];
  /** By operation; -1 where it takes no time. */
  readonly sideOf: Int8Array;
}

const ALWAYS_ALLOWED: readonly Feature[] = [
  'multiOperation',
  'releases',
  'deadlines',
  'zeroDurations',
  'revisits',
  'preemption',
  'unbroken',
];

export function twoMachinesOf(instance: Instance, allowed: readonly Feature[]): TwoMachines | undefined {
  const { jobs, operations, modes, features } = instance;
  if (!features.has('multiOperation') || !bindsOnly(instance, [...ALWAYS_ALLOWED, ...allowed])) return undefined;
  const machines: number[] = [];
  const time = [new Float64Array(jobs.count), new Float64Array(jobs.count)] as const;
  const sideOf = new Int8Array(operations.count).fill(-1);
  for (let operation = 0; operation < operations.count; operation++) {
    if (operations.minDuration[operation] === 0) continue;
    const machine = modes.machine[operations.modeStart[operation]];
    if (machine === NO_MACHINE || (!machines.includes(machine) && machines.push(machine) > 2)) return undefined;
    sideOf[operation] = machines.indexOf(machine);
    time[sideOf[operation]][operations.job[operation]] += operations.minDuration[operation];
  }
  return allEqual(jobs.release) && wantsMakespan(instance) ? { time, sideOf } : undefined;
}

/** Builds a schedule from visits: all of a job's work on one side, in a row and as early as both are free. */
export class Visits {
  private readonly free = new Float64Array(2);
  private readonly schedule: Schedule;
  private readonly jobFree: Float64Array;

  constructor(
    private readonly instance: Instance,
    private readonly shop: TwoMachines,
  ) {
    this.schedule = emptySchedule(instance.operations.count);
    this.jobFree = instance.jobs.release.slice();
  }

  add(jobs: Iterable<number>, side: number): void {
    const {
      jobs: { firstOperation },
      operations,
      modes,
    } = this.instance;
    for (const job of jobs) {
      for (let operation = firstOperation[job]; operation < firstOperation[job + 1]; operation++) {
        if (this.shop.sideOf[operation] !== side) continue;
        const machine = modes.machine[operations.modeStart[operation]];
        const start = Math.max(this.free[side], this.jobFree[job]);
        this.free[side] = this.jobFree[job] = place(
          this.schedule,
          operation,
          machine,
          start,
          operations.minDuration[operation],
        );
      }
    }
  }

  /** Adds the operations that take no time, each as soon as the one before it is done. */
  finish(): Schedule {
    const { instance, schedule } = this;
    const { predecessors, job } = instance.operations;
    this.shop.sideOf.forEach((side, operation) => {
      if (side >= 0) return;
      const follows = predecessors.start[operation + 1] > predecessors.start[operation];
      const start = follows ? schedule.end[operation - 1] : instance.jobs.release[job[operation]];
      place(schedule, operation, instance.modes.machine[fastestMode(instance, operation)], start, 0);
    });
    return schedule;
  }
}
