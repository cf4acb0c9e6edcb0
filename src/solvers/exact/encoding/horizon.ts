import { NO_MACHINE, workingTime, type Instance } from '../../../model/instance.js';
import type { Timeline } from '../../../model/timeline.js';

/** How far into time the search looks. */
export interface Horizon {
  /** If any schedule exists, a best one ends by then. Infinity where no such time is known. */
  readonly safe: number;
  /** Where `safe` is Infinity: how far to look at first, and how far at the most. */
  readonly first: number;
  readonly reach: number;
}

/** Calendars are never expanded over more of their cycles, which last a year or so. */
const MOST_CYCLES = 40;

/** A way to do an operation, as far as its timing goes. */
interface Work {
  readonly machineTime: Timeline;
  readonly time: Timeline;
  readonly resumable: boolean;
  duration: number;
}

/**
 * From `settledFrom` on nothing makes it worth waiting. If no calendar repeats, any later instant that lies in no
 * operation, lag or setup can be cut out of a schedule. If one does, later operations can instead be moved up one by
 * one, in their order; but that may break a `maxLag`, so with both no horizon is safe. See docs/proofs.md.
 */
export function horizonOf(instance: Instance): Horizon {
  const { operations, features } = instance;
  const works = worksOf(instance, 0, operations.count);
  const settled = settledFrom(instance, works);
  const cycle = cycleOf(works);
  let total = 0;
  let longestLag = 0;
  let longestSetup = 0;
  for (let operation = 0; operation < operations.count; operation++) {
    const { duration, setup } = longestOf(instance, operation);
    total += duration + Math.max(operations.minLag[operation], setup);
    longestLag = Math.max(longestLag, operations.minLag[operation]);
    longestSetup = Math.max(longestSetup, setup);
  }
  if (cycle === 0) return { safe: settled + total, first: settled + total, reach: settled + total };

  const reach = MOST_CYCLES * cycle;
  let end = settled <= reach / 2 ? settled : 0;
  for (let placed = 0; placed <= operations.count && end <= reach; placed++) {
    end = latestEndAfter(works, end + longestLag, longestSetup, reach);
  }
  const isSafe = settled <= reach / 2 && end <= reach && !features.has('maxLags') && !features.has('noWait');
  return { safe: isSafe ? end : Infinity, first: end <= reach ? end : Math.ceil(cycle / 16), reach };
}

/**
 * If a job alone fits its calendars at all, it does by this time; Infinity where that is not known. A cycle shows all
 * that calendars ever do, so each of the job's runs of linked operations finds its place within one, if it is short.
 */
export function horizonOfJob(instance: Instance, job: number): number {
  const { jobs, operations } = instance;
  const [first, end] = [jobs.firstOperation[job], jobs.firstOperation[job + 1]];
  const works = worksOf(instance, first, end);
  const settled = settledFrom(instance, works);
  const cycle = cycleOf(works);
  const reach = MOST_CYCLES * cycle;
  if (settled > reach / 2) return Infinity;
  let done = settled;
  let runs = 0;
  for (let operation = first; operation < end && done <= reach; operation++) {
    const isLinked = operations.maxLag[operation] < Infinity;
    if (!isLinked) runs++;
    done = latestEndAfter(works, done + (isLinked ? operations.maxLag : operations.minLag)[operation], 0, reach);
  }
  const horizon = settled + (runs + 1) * (cycle + 2 * (done - settled));
  return done - settled <= cycle / 12 && horizon <= reach ? horizon : Infinity;
}

const cycleOf = (works: Work[]) => works.reduce((longest, { time }) => Math.max(longest, time.pattern.cycle), 0);

/** The last release, pin, change of capacity or exception in a calendar, or due date that rewards waiting. */
function settledFrom({ jobs, operations, resources, objective }: Instance, works: Work[]): number {
  let time = 0;
  for (const release of jobs.release) time = Math.max(time, release);
  for (const pin of operations.pinStart) if (pin > time) time = pin;
  for (const { capacityFrom } of resources) time = Math.max(time, capacityFrom[capacityFrom.length - 1]);
  for (const work of works) time = Math.max(time, work.time.pattern.regularFrom);
  if (objective.terms.some(({ name }) => name === 'totalEarliness' || name === 'earlinessTardiness')) {
    for (const due of jobs.due) if (due < Infinity) time = Math.max(time, due);
  }
  return Math.ceil(time);
}

function longestOf({ operations, modes, machines }: Instance, operation: number) {
  let duration = 0;
  let setup = 0;
  for (let mode = operations.modeStart[operation]; mode < operations.modeEnd[operation]; mode++) {
    duration = Math.max(duration, modes.duration[mode]);
    if (modes.machine[mode] !== NO_MACHINE) setup = Math.max(setup, machines.setups[modes.machine[mode]]?.longest ?? 0);
  }
  return { duration, setup };
}

/** Of work that may pause, the longest on each timeline stands for the rest. */
function worksOf(instance: Instance, firstOperation: number, endOperation: number): Work[] {
  const { operations, modes, machines, timelines, features } = instance;
  const works = new Map<string, Work>();
  for (let operation = firstOperation; operation < endOperation && features.has('calendars'); operation++) {
    for (let mode = operations.modeStart[operation]; mode < operations.modeEnd[operation]; mode++) {
      const machine = modes.machine[mode];
      const duration = modes.duration[mode];
      if (duration === 0) continue;
      const machineTimeline = machine === NO_MACHINE ? 0 : machines.timeline[machine];
      const resumable = operations.resumable[operation] === 1;
      const key = `${machineTimeline} ${operations.timeline[operation]} ${resumable || duration}`;
      const known = works.get(key);
      if (known) known.duration = Math.max(known.duration, duration);
      else {
        const time = workingTime(instance, operation, machine);
        works.set(key, { machineTime: timelines.at(machineTimeline), time, resumable, duration });
      }
    }
  }
  return [...works.values()];
}

/** By when any work that may be set up from `from` on is done. Work that no longer fits was begun before then. */
function latestEndAfter(works: Work[], from: number, setup: number, reach: number): number {
  let latest = from;
  for (const { machineTime, time, resumable, duration } of works) {
    if (from + setup + duration > reach) return Infinity;
    const ready = machineTime.finish(from, setup);
    const end = resumable ? time.finish(ready, duration) : time.nextFit(ready, duration) + duration;
    latest = Math.max(latest, end < Infinity ? end : from + duration);
  }
  return latest;
}
