import { MEASURES } from '../../model/measures.js';
import { defineRule, feasible } from '../rules/rule.js';
import { sortBy } from '../support/sort.js';
import { queuesOf, scheduleQueues, UNINTERRUPTED } from './queues.js';

export const minSlack = defineRule({
  id: 'min-slack',
  classes: ['1|rj|Lmax', '1|rj|ΣwjTj', '1|rj|ΣwjUj', '1|rj|Σ(vjEj+wjTj)'],
  method: 'By rising due date minus duration.',
  guarantee: 'A heuristic. Without releases it maximises the least lateness among schedules with no idle time.',
  cost: 'O(n log n)',
  heuristic: true,
  plan(instance) {
    const queues = queuesOf(instance, [...UNINTERRUPTED, 'calendars']);
    if (!queues || !instance.objective.terms.some(({ name }) => MEASURES[name].needs === 'due')) return undefined;
    if (instance.features.has('nonDelay') && !queues.all.every((queue) => queue.startsTogether)) return undefined;
    return () => {
      const slack = queues.duration.map((duration, job) => instance.jobs.due[job] - duration);
      return feasible(scheduleQueues(instance, queues, ({ jobs }) => sortBy(jobs.slice(), slack)));
    };
  },
});
