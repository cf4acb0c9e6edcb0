import { notationOf } from '../../analysis/classify.js';
import type { Conflict, JobResult, Notice, Solution } from '../../model/schema/solution.js';
import { gapBetween, metricsOf, valueOf } from '../../model/values.js';
import { orderByFalling } from '../../solvers/support/sort.js';
import type { Progress } from '../runner-types.js';
import type { Session } from '../session.js';
import { criticalPath } from './critical-path.js';
import { DelayFinder } from './delays.js';
import { jobResults, scheduleEntries } from './entries.js';
import { bottleneckOf, machineResults } from './machine-use.js';
import { Occupancy } from './occupancy.js';
import { JobLinks } from './readiness.js';

/** Beyond this, explanations would be most of the answer's size and time. */
const MOST_JOBS_EXPLAINED = 5000;

const NOTHING_FOUND = {
  code: 'noScheduleFound',
  message:
    'No valid schedule was found, and none was ruled out. Search longer, or relax deadlines, pins or maximum lags.',
};

const elapsedMsOf = ({ budget }: Session) => Math.round(budget.elapsedMs() * 10) / 10;

export function progressOf(session: Session): Progress {
  const { instance, incumbent } = session;
  const elapsedMs = elapsedMsOf(session);
  if (incumbent.infeasible) return { elapsedMs };
  const value = incumbent.schedule && valueOf(instance, incumbent.score);
  const bound = incumbent.bound > -Infinity ? valueOf(instance, incumbent.bound) : undefined;
  const lowerBound = incumbent.proved ? value : bound;
  const gap = value === undefined || lowerBound === undefined ? undefined : gapBetween(value, lowerBound);
  return { value, lowerBound, gap, elapsedMs };
}

/** The incumbent as the caller's Solution. Ids, dates and units come back here. */
export function report(session: Session, stopReason: string, conflicts: Conflict[]): Solution {
  const { instance, incumbent } = session;
  const { schedule, infeasible, proved } = incumbent;
  const solution: Solution = {
    status: schedule ? (proved ? 'optimal' : 'feasible') : infeasible ? 'infeasible' : 'unknown',
    ...progressOf(session),
    notation: notationOf(instance),
    algorithm: incumbent.source ?? infeasible?.source ?? session.named?.id ?? 'auto',
    stopReason,
    warnings: session.warnings,
    schedule: [],
    jobs: [],
    machines: [],
    metrics: {},
    criticalPath: [],
    conflicts,
  };
  if (!schedule) {
    const resisted = infeasible ? [] : conflicts.map(({ code, message }) => ({ code, message }));
    if (!infeasible && resisted.length === 0) resisted.push(NOTHING_FOUND);
    return { ...solution, warnings: [...solution.warnings, ...resisted] };
  }
  const { jobs, operations } = instance;
  const occupancy = new Occupancy(instance, schedule);
  const links = new JobLinks(instance, schedule);
  solution.schedule = scheduleEntries(occupancy);
  solution.jobs = jobResults(occupancy, links);
  solution.warnings = [...solution.warnings, ...explainLateJobs(solution.jobs, new DelayFinder(occupancy, links))];
  solution.machines = machineResults(occupancy);
  solution.bottleneck = bottleneckOf(solution.machines);
  solution.metrics = metricsOf(instance, schedule);
  solution.criticalPath = criticalPath(occupancy, links).map((operation) => ({
    job: jobs.id[operations.job[operation]],
    operation: operations.id[operation],
  }));
  solution.elapsedMs = elapsedMsOf(session);
  return solution;
}

function explainLateJobs(results: JobResult[], finder: DelayFinder): Notice[] {
  const tardiness = Float64Array.from(results, (result) => result.tardiness ?? 0);
  const late = orderByFalling(tardiness).filter((job) => tardiness[job] > 0);
  for (const job of late.subarray(0, MOST_JOBS_EXPLAINED)) results[job].delays = finder.delaysOf(job);
  if (late.length <= MOST_JOBS_EXPLAINED) return [];
  return [
    {
      code: 'delaysOmitted',
      message: `Of ${late.length} late jobs, only the ${MOST_JOBS_EXPLAINED} latest list their delays.`,
    },
  ];
}
