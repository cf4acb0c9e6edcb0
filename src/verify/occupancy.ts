import { NO_MACHINE, OPEN, type Instance } from '../model/instance.js';
import { countBelow, orderBy } from '../model/sort.js';
import type { Holds } from './holds.js';
import { exceeds } from './tolerance.js';

/** A step function: `free[i]` holds from `from[i]` on. */
interface Profile {
  from: number[];
  free: number[];
}

/** What a valid schedule leaves free of each machine, resource and open job. */
export class Occupancy {
  /** Each machine's holds in order, and their starts. */
  readonly queues: { holds: number[]; starts: number[] }[];
  /** Steps taken by look-ups so far. */
  effort = 0;
  private readonly resources: Profile[];
  private readonly openJobs = new Map<number, Profile>();

  constructor(
    private readonly instance: Instance,
    holds: Holds,
  ) {
    const { machines, resources, operations, jobs } = instance;
    this.queues = Array.from({ length: machines.count }, () => ({ holds: [], starts: [] }));
    const changes = resources.map(({ capacityFrom, capacity }) => ({
      from: [...capacityFrom],
      free: Array.from(capacity, (level, index) => level - (index > 0 ? capacity[index - 1] : 0)),
    }));
    const take = (profile: Profile, hold: number, amount: number) => {
      profile.from.push(holds.start[hold], holds.end[hold]);
      profile.free.push(-amount, amount);
    };
    for (const hold of holds.byStart) {
      const operation = holds.operation[hold];
      const job = operations.job[operation];
      if (holds.machine[hold] !== NO_MACHINE) {
        this.queues[holds.machine[hold]].holds.push(hold);
        this.queues[holds.machine[hold]].starts.push(holds.start[hold]);
      }
      for (let need = operations.needs.start[operation]; need < operations.needs.start[operation + 1]; need++) {
        take(changes[operations.needs.target[need]], hold, operations.needAmount[need]);
      }
      if (jobs.routing[job] !== OPEN) continue;
      if (!this.openJobs.has(job)) this.openJobs.set(job, { from: [0], free: [1] });
      take(this.openJobs.get(job)!, hold, 1);
    }
    this.resources = changes.map(accumulate);
    for (const [job, profile] of this.openJobs) this.openJobs.set(job, accumulate(profile));
  }

  /** `start` if the operation's resources and job are free from there to `end`, or at that instant; else a later time. */
  freeFrom(operation: number, start: number, end: number): number {
    const { needs, needAmount, job } = this.instance.operations;
    const openJob = this.openJobs.get(job[operation]);
    let time = openJob ? this.pastShortage(openJob, 1, start, end) : start;
    for (let need = needs.start[operation]; need < needs.start[operation + 1]; need++) {
      time = Math.max(time, this.pastShortage(this.resources[needs.target[need]], needAmount[need], start, end));
    }
    return time;
  }

  private pastShortage({ from, free }: Profile, amount: number, start: number, end: number): number {
    let step = countBelow(from, start);
    if (from[step] !== start) step = Math.max(0, step - 1);
    for (const first = step; step < from.length && (step === first || exceeds(end, from[step])); step++) {
      this.effort++;
      if (free[step] >= amount) continue;
      for (; step < from.length && free[step] < amount; step++) this.effort++;
      return from[step] ?? Infinity;
    }
    return start;
  }
}

/** Turns unordered changes into levels. */
function accumulate(changes: Profile): Profile {
  const profile: Profile = { from: [], free: [] };
  let level = 0;
  for (const index of orderBy(changes.from)) {
    if (profile.from.at(-1) !== changes.from[index]) profile.from.push(changes.from[index]);
    profile.free[profile.from.length - 1] = level += changes.free[index];
  }
  return profile;
}
