import { usesOnly, type Instance } from '../../../model/instance.js';

/** Timing recurses along paths, which must fit on the stack. */
const MOST_OPERATIONS = 2000;
/** Sums of a few times stay within 32 bits. */
export const LONGEST_SPAN = 2 ** 28;
/** Of the operations that have a successor. Each one with a buffer multiplies the places for its job. */
const LEAST_BLOCKING_SHARE = 0.5;

/** The makespan of a job shop in which operations may block their machines. */
export function isBlockingShop(instance: Instance): boolean {
  const { jobs, operations, objective } = instance;
  if (objective.sole !== 'makespan' || operations.count > MOST_OPERATIONS) return false;
  if (!usesOnly(instance, ['blocking', 'multiOperation', 'releases', 'revisits', 'minLags'])) return false;
  const release = jobs.release.reduce((latest, time) => Math.max(latest, time));
  return operations.minDuration.reduce((sum, time, at) => sum + time + operations.minLag[at], release) <= LONGEST_SPAN;
}

export function blocksMostly({ jobs, operations }: Instance): boolean {
  const blocking = operations.blocksUntil.filter((next) => next >= 0);
  return blocking.length > LEAST_BLOCKING_SHARE * (operations.count - jobs.count);
}
