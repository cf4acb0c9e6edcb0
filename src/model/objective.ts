import type { CostCurve, Instance, Jobs } from './instance.js';
import { MEASURES, type Objective, type ObjectiveName } from './measures.js';
import type { Schedule } from './schedule.js';
import { setupSpansOf } from './setup-spans.js';
import { holdingTimeOf, machinesUsedBy, movesIn, operatingCostOf, skipCostOf } from './shop-measures.js';

export type { Objective, ScoreCap, Term } from './measures.js';

/** Work that falls between ticks carries rounding noise, which must not make a job late. */
const LATE_BEYOND = 1e-7;

export function costAt({ time, cost }: CostCurve, completion: number): number {
  const last = time.length - 1;
  if (last === 0 || completion <= time[0]) return cost[0];
  let next = 1;
  for (let high = last; next < high;) {
    const middle = (next + high) >> 1;
    if (time[middle] < completion) next = middle + 1;
    else high = middle;
  }
  return (
    cost[next - 1] + ((cost[next] - cost[next - 1]) * (completion - time[next - 1])) / (time[next] - time[next - 1])
  );
}

/** Whether a job has the due date or cost curve that a measure needs. */
export const countsIn = (name: ObjectiveName, jobs: Jobs, job: number): boolean =>
  hasDataFor(MEASURES[name], jobs, job);

function hasDataFor({ needs, kind }: (typeof MEASURES)[ObjectiveName], jobs: Jobs, job: number): boolean {
  if (needs === 'due') return jobs.due[job] < Infinity;
  return needs === 'cost' ? jobs.cost[job] !== undefined : kind !== 'shop';
}

/** A job's share of a measure that it counts in. */
export function jobShare(name: ObjectiveName, jobs: Jobs, job: number, completion: number): number {
  const lateness = completion - jobs.due[job];
  switch (name) {
    case 'makespan':
    case 'totalCompletion':
      return completion;
    case 'weightedCompletion':
      return jobs.weight[job] * completion;
    case 'maxLateness':
    case 'totalLateness':
      return lateness;
    case 'weightedLateness':
      return jobs.weight[job] * lateness;
    case 'maxTardiness':
    case 'totalTardiness':
      return Math.max(lateness, 0);
    case 'weightedTardiness':
      return jobs.weight[job] * Math.max(lateness, 0);
    case 'anyTardy':
    case 'tardyJobs':
      return lateness > LATE_BEYOND ? 1 : 0;
    case 'weightedTardyJobs':
      return lateness > LATE_BEYOND ? jobs.weight[job] : 0;
    case 'maxCost':
    case 'totalCost':
      return costAt(jobs.cost[job]!, completion);
    case 'totalEarliness':
      return Math.max(-lateness, 0);
    case 'earlinessTardiness':
      return lateness > 0 ? jobs.weight[job] * lateness : jobs.earlinessWeight[job] * -lateness;
    case 'totalSetup':
    case 'machinesUsed':
    case 'skipCost':
    case 'operatingCost':
    case 'holdingTime':
    case 'movedOperations':
    case 'totalShift':
      return 0;
  }
}

/** A `max` or `sum` measure over the jobs whose completion is not NaN; 0 where none counts in it. */
export function measureOfCompletions(name: ObjectiveName, jobs: Jobs, completion: ArrayLike<number>): number {
  const measure = MEASURES[name];
  const isMax = measure.kind === 'max';
  let total = isMax ? -Infinity : 0;
  for (let job = 0; job < jobs.count; job++) {
    if (!hasDataFor(measure, jobs, job) || Number.isNaN(completion[job])) continue;
    const share = jobShare(name, jobs, job, completion[job]);
    total = isMax ? Math.max(total, share) : total + share;
  }
  return total === -Infinity ? 0 : total;
}

/** NaN for a job that is left out. A job that is done may be complete before 0. */
export function completionsOf({ jobs, operations }: Instance, { end, skipped }: Schedule): Float64Array {
  const completion = new Float64Array(jobs.count).fill(-Infinity);
  for (let operation = 0; operation < operations.count; operation++) {
    const job = operations.job[operation];
    completion[job] = Math.max(completion[job], end[operation]);
  }
  skipped?.forEach((isOut, job) => isOut && (completion[job] = NaN));
  return completion;
}

export function measureOf(
  name: ObjectiveName,
  instance: Instance,
  schedule: Schedule,
  completion = completionsOf(instance, schedule),
): number {
  switch (name) {
    case 'totalSetup':
      return setupSpansOf(instance, schedule).reduce((total, { duration }) => total + duration, 0);
    case 'machinesUsed':
      return machinesUsedBy(instance, schedule);
    case 'skipCost':
      return skipCostOf(instance, schedule);
    case 'operatingCost':
      return operatingCostOf(instance, schedule);
    case 'holdingTime':
      return holdingTimeOf(instance, schedule, completion);
    case 'movedOperations':
      return movesIn(instance, schedule).moved;
    case 'totalShift':
      return movesIn(instance, schedule).shift;
    default:
      return measureOfCompletions(name, instance.jobs, completion);
  }
}

/** The score under the instance's objective, or under another rank's or a cap's. */
export function scoreOf(instance: Instance, schedule: Schedule, objective: Objective = instance.objective): number {
  const completion = completionsOf(instance, schedule);
  let score = 0;
  for (const { name, weight } of objective.terms) score += weight * measureOf(name, instance, schedule, completion);
  return score;
}
