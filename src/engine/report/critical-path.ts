import { NO_MACHINE } from '../../model/instance.js';
import { countUpTo, endOf, type Occupancy } from './occupancy.js';
import type { JobLinks } from './readiness.js';

/** From the operation that ends last, back through whatever each one waited for last. */
export function criticalPath(occupancy: Occupancy, links: JobLinks): number[] {
  const { instance, schedule } = occupancy;
  if (instance.operations.count === 0) return [];
  const path = new Set<number>();
  let operation = links.lastOperation.reduce((last, other) =>
    schedule.end[other] > schedule.end[last] ? other : last,
  );
  while (operation >= 0 && !path.has(operation)) {
    path.add(operation);
    operation = Number.isNaN(instance.operations.pinStart[operation]) ? waitedFor(operation, occupancy, links) : -1;
  }
  return [...path].reverse();
}

function waitedFor(operation: number, occupancy: Occupancy, links: JobLinks): number {
  const { start, end, machine } = occupancy.schedule;
  let { time, previous } = links.readiness(operation);
  if (end[operation] === start[operation]) return previous;
  if (machine[operation] !== NO_MACHINE) {
    const before = occupancy.lastBefore(occupancy.work[machine[operation]], operation);
    const setups = occupancy.setups[machine[operation]];
    const setup = setups[countUpTo(setups, endOf, start[operation]) - 1];
    const free = before ? before.end + (setup?.operation === operation ? setup.duration : 0) : -Infinity;
    if (before && (free > time || (free === time && previous < 0))) [time, previous] = [free, before.operation];
  }
  const holder = occupancy.lastFreedResource(operation)?.holder;
  return holder && holder.end > time ? holder.operation : previous;
}
