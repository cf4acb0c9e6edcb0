import type { Instance } from '../../../model/instance.js';
import { MEASURES } from '../../../model/measures.js';
import { countsIn } from '../../../model/objective.js';
import type { Pull } from '../constraints/tension.js';
import type { Point } from '../learning/literals.js';
import type { Job } from './jobs.js';

/** Past this many jobs, pairing them at every step costs more than it can prove. */
const MOST_JOBS = 20;

/** The score of each tick by which a job is early. */
export function earlinessSlope({ jobs, objective }: Instance, job: number): number {
  let slope = 0;
  for (const { name, weight } of jobs.due[job] < Infinity ? objective.terms : []) {
    if (name === 'totalEarliness') slope += weight;
    else if (name === 'earlinessTardiness') slope += weight * jobs.earlinessWeight[job];
  }
  return slope;
}

/** Whether some job gains by ending later, in a problem small enough to weigh that against the others' losses. */
export const hasTension = (instance: Instance): boolean =>
  instance.jobs.count <= MOST_JOBS && instance.jobs.id.some((_, job) => earlinessSlope(instance, job) > 0);

/** The linear parts of the score: those that fall until a due date, and those that rise from one or throughout. */
export function pullsOf(instance: Instance, encoded: readonly Job[], makespan: Point): { early: Pull[]; late: Pull[] } {
  const { jobs, objective } = instance;
  const early = encoded.map(({ completion }, job) => ({
    point: completion,
    edge: jobs.due[job],
    slope: earlinessSlope(instance, job),
  }));
  const late = objective.terms.flatMap(({ name, weight }): Pull[] => {
    if (name === 'makespan') return [{ point: makespan, edge: -Infinity, slope: weight }];
    const { kind, unit, weighted } = MEASURES[name];
    if (kind !== 'sum' || unit !== 'time' || name === 'totalEarliness') return [];
    return encoded.map(({ completion }, job) => ({
      point: completion,
      edge: name.endsWith('Tardiness') ? jobs.due[job] : -Infinity,
      slope: countsIn(name, jobs, job) ? weight * (weighted ? jobs.weight[job] : 1) : 0,
    }));
  });
  return { early: early.filter(({ slope }) => slope > 0), late: late.filter(({ slope }) => slope > 0) };
}
