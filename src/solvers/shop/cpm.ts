import { bindsOnly } from '../../analysis/binding.js';
import { NO_MACHINE, OPEN, type Feature, type Instance } from '../../model/instance.js';
import { emptySchedule, type Schedule } from '../../model/schedule.js';
import { areRegular, liveTerms } from '../rules/goals.js';
import { arrivalOf, fastestMode, place } from '../rules/placing.js';
import { defineRule, optimalUnlessLate } from '../rules/rule.js';

const MODELLED: readonly Feature[] = [
  ...([
    'releases',
    'deadlines',
    'jobPrecedences',
    'multiOperation',
    'openRouting',
    'networkRouting',
    'alternatives',
  ] as const),
  ...([
    'machineless',
    'zeroDurations',
    'revisits',
    'preemption',
    'unbroken',
    'permutation',
    'nonDelay',
    'minLags',
  ] as const),
];

export const cpm = defineRule({
  id: 'cpm',
  classes: ['PS|rj,prec,deadline|Σfj', 'PS|rj,prec,deadline|fmax'],
  method:
    'Longest paths: every operation at its earliest start. It fits where no two operations compete for a machine.',
  guarantee: 'Optimal for every regular objective, or a proof that the deadlines cannot be met.',
  cost: 'Linear in operations and precedences',
  keepsDeadlines: true,
  plan(instance) {
    // In a plain sequence every lag comes out at its least.
    const lags: Feature[] = instance.features.has('networkRouting') ? [] : ['maxLags', 'noWait'];
    if (!bindsOnly(instance, [...MODELLED, ...lags]) || !areRegular(liveTerms(instance))) return undefined;
    const schedule = earliestWithoutQueues(instance);
    return schedule && (() => optimalUnlessLate(instance, schedule));
  },
});

/** Every operation at its earliest, on a fastest machine that is free by then; undefined as soon as one finds none. */
function earliestWithoutQueues(instance: Instance): Schedule | undefined {
  const { jobs, operations, modes, machines } = instance;
  const { predecessors, minLag, minDuration } = operations;
  const schedule = emptySchedule(operations.count);
  const completion = new Float64Array(jobs.count);
  const free = new Float64Array(machines.count);
  for (const job of jobs.topologicalOrder) {
    const arrival = (completion[job] = arrivalOf(instance, completion, job));
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      const duration = minDuration[operation];
      let start = jobs.routing[job] === OPEN && duration > 0 ? completion[job] : arrival;
      for (let link = predecessors.start[operation]; link < predecessors.start[operation + 1]; link++) {
        start = Math.max(start, schedule.end[predecessors.target[link]] + minLag[operation]);
      }
      const takes = (mode: number) =>
        modes.duration[mode] === duration && !(duration > 0 && free[modes.machine[mode]] > start);
      let mode = fastestMode(instance, operation);
      while (mode < operations.modeEnd[operation] && !takes(mode)) mode++;
      if (mode === operations.modeEnd[operation]) return undefined;
      const machine = modes.machine[mode];
      const end = place(schedule, operation, machine, start, duration);
      completion[job] = Math.max(completion[job], end);
      if (duration > 0 && machine !== NO_MACHINE) free[machine] = end;
    }
  }
  return schedule;
}
