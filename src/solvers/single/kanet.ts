import type { Instance } from '../../model/instance.js';
import { liveTerms } from '../rules/goals.js';
import { startSchedule } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';
import { sortBy } from '../support/sort.js';
import { placeJob, queuesOf, type Queue } from './queues.js';

export const kanet = defineRule({
  id: 'kanet',
  classes: ['1|dj=d|Σ(Ej+Tj)'],
  method: 'Deal the jobs, longest first, to the places before and after the due date; one job ends on it.',
  guarantee: 'Optimal. It fits where the early jobs have room before the due date, as they do when d ≥ Σp.',
  cost: 'O(n log n)',
  plan(instance) {
    const terms = liveTerms(instance);
    const queues = terms.length === 1 && terms[0].name === 'earlinessTardiness' ? queuesOf(instance, []) : undefined;
    if (!queues) return undefined;
    const { jobs } = instance;
    const schedule = startSchedule(instance);
    for (const queue of queues.all) {
      const dealt = deal(instance, queue, queues.duration);
      if (!dealt) return undefined;
      let now = dealt.start;
      for (const job of dealt.order) {
        if (jobs.due[job] === Infinity) now = Math.max(now, jobs.release[job]);
        if (now < jobs.release[job]) return undefined;
        now = placeJob(instance, schedule, job, now, now, queue.timeline);
      }
    }
    for (let job = 0; job < jobs.count; job++) {
      if (queues.duration[job] > 0 || jobs.due[job] === Infinity) continue;
      schedule.start[job] = schedule.end[job] = Math.max(jobs.release[job], jobs.due[job]);
    }
    return () => optimal(schedule);
  },
});

/**
 * A job's duration counts once for each early job before it, or for itself and each late job after it, so the longest
 * jobs get the places that count least. Undefined unless the jobs with a due date agree on it and on both weights.
 */
function deal({ jobs: { due, weight, earlinessWeight } }: Instance, { jobs }: Queue, duration: Float64Array) {
  const dated = jobs.filter((job) => due[job] < Infinity);
  const [model] = dated;
  if (![due, weight, earlinessWeight].every((field) => dated.every((job) => field[job] === field[model])))
    return undefined;
  const order = new Int32Array(jobs.length);
  order.set(
    jobs.filter((job) => due[job] === Infinity),
    dated.length,
  );
  let start = dated.length > 0 ? due[model] : 0;
  let early = 0;
  let late = 0;
  for (const job of sortBy(dated, duration, -1)) {
    if (early * earlinessWeight[model] < (late + 1) * weight[model]) {
      order[early++] = job;
      start -= duration[job];
    } else order[dated.length - ++late] = job;
  }
  return { order, start };
}
