import { latenessDates, termsBesideMakespan } from '../rules/goals.js';
import { defineRule, optimal } from '../rules/rule.js';
import { sortBy } from '../support/sort.js';
import { queuesReleasedTogether, scheduleQueues, UNINTERRUPTED } from './queues.js';

export const edd = defineRule({
  id: 'edd',
  classes: ['1|avail|Lmax', '1|avail|Tmax', '1|avail|Umax'],
  method: "Jackson's rule: earliest due date first.",
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    const queues = queuesReleasedTogether(instance, [...UNINTERRUPTED, 'calendars']);
    const dates = queues && latenessDates(instance, termsBesideMakespan(instance));
    if (!dates) return undefined;
    const orderOf = (jobs: Int32Array) =>
      sortBy(instance.features.has('deadlines') ? sortBy(jobs, instance.jobs.deadline) : jobs, dates);
    return () => optimal(scheduleQueues(instance, queues, ({ jobs }) => orderOf(jobs.slice())));
  },
});
