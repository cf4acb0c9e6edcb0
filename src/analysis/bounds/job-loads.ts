import { NETWORK } from '../../model/instance.js';
import type { ObjectiveName } from '../../model/measures.js';
import { countsIn } from '../../model/objective.js';
import type { Pool } from './pools.js';
import type { Supply } from './supply.js';
import type { Survey } from './survey.js';

/** What each job that counts in a measure needs of one pool. */
export interface JobLoads {
  readonly supply: Supply;
  readonly job: number[];
  /** The supply that has gone by when the job can first use it. */
  readonly release: number[];
  readonly work: number[];
  /** The most work that the job takes in a tick. */
  readonly pace: number[];
  /** From its last work here to its completion. */
  readonly tail: number[];
  readonly totalWork: number;
}

export function jobLoadsOf({ instance, times }: Survey, pool: Pool, name: ObjectiveName): JobLoads {
  const { jobs, operations, features } = instance;
  const { supply } = pool;
  const [job, release, work, pace, tail]: number[][] = [[], [], [], [], []];
  const placeOf = features.has('multiOperation') ? new Map<number, number>() : undefined;
  let totalWork = 0;
  pool.operations.forEach((operation, member) => {
    const owner = operations.job[operation];
    if (!countsIn(name, jobs, owner)) return;
    const ownRelease = supply.before(times.start[operation]);
    const ownPace = pool.work[member] / times.pace.fastest[operation];
    totalWork += pool.work[member];
    const place = placeOf?.get(owner);
    if (place === undefined) {
      placeOf?.set(owner, job.length);
      job.push(owner);
      release.push(ownRelease);
      work.push(pool.work[member]);
      pace.push(ownPace);
      tail.push(times.tail[operation]);
      return;
    }
    const overlaps = jobs.routing[owner] === NETWORK || jobs.transferLots[owner] > 1;
    release[place] = Math.min(release[place], ownRelease);
    work[place] += pool.work[member];
    pace[place] = overlaps ? pace[place] + ownPace : Math.max(pace[place], ownPace);
    tail[place] = Math.min(tail[place], times.tail[operation]);
  });
  return { supply, job, release, work, pace, tail, totalWork };
}

/** The pools that take longest over their work, which is where jobs wait. */
export function bottlenecksOf({ pools, effort, instance }: Survey): Pool[] {
  const most = (effort === 'quick' ? 2e4 : 4e5) / (1 + instance.jobs.count);
  return pools
    .map((pool) => ({ pool, busy: pool.supply.timeOf(pool.work.reduce((total, work) => total + work, 0)) }))
    .sort((a, b) => b.busy - a.busy || 0)
    .slice(0, Math.max(2, Math.min(most, 32)))
    .map(({ pool }) => pool);
}
