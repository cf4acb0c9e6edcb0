import type { Chain } from '../../support/sequencing/chain.js';

/** Finding the shortcuts takes the cube of this. */
const MOST_FAMILIES = 250;

/**
 * Groups of jobs that some optimum runs back to back. On one machine a family needs a second visit only where it is a
 * shortcut between two others, and then at most one for each family that is entered for the first time. A family with a
 * job for every leg of the tour stays one group all the same, which lends its jobs out as stepping stones.
 */
export function groupJobs(chain: Chain): number[][] {
  const { features, operations } = chain.instance;
  const singles = () => Array.from({ length: chain.count }, (_, job) => [job]);
  if (features.has('multiOperation')) return singles();
  const byFamily = new Map<number, number[]>();
  operations.family.forEach((family, job) => byFamily.get(family)?.push(job) ?? byFamily.set(family, [job]));
  const families = [...byFamily.values()];
  const { length } = families;
  if (length > MOST_FAMILIES || families.some((jobs) => jobs.length > 1 && chain.setupBetween(jobs[0], jobs[1]) > 0)) {
    return singles();
  }
  const setups = families.map(([from]) => Float64Array.from(families, ([to]) => chain.setupBetween(from, to)));
  const mostVisits = families.map((jobs, family) => (jobs.length > 1 && isShortcut(setups, family) ? length : 1));
  for (let legs = length; ;) {
    const groups = families.flatMap((jobs, family) => {
      const apart = jobs.length >= legs ? 0 : Math.min(jobs.length, mostVisits[family]) - 1;
      return [jobs.slice(apart), ...jobs.slice(0, apart).map((job) => [job])];
    });
    if (groups.length === legs) return groups;
    legs = groups.length;
  }
}

function isShortcut(setups: Float64Array[], via: number): boolean {
  return setups.some((row) => row.some((direct, to) => row[via] + setups[via][to] < direct));
}
