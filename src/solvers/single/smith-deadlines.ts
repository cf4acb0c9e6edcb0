import { linearWeights, termsBesideMakespan } from '../rules/goals.js';
import { defineRule } from '../rules/rule.js';
import { largestLast } from './backwards.js';
import { queuesReleasedTogether, UNINTERRUPTED } from './queues.js';

export const smithDeadlines = defineRule({
  id: 'smith-deadlines',
  classes: ['1|deadline,avail|ΣCj'],
  method: 'From the back: the longest job whose deadline allows it to be last.',
  guarantee: 'Optimal, or a proof that the deadlines cannot be met.',
  cost: 'O(n log n)',
  keepsDeadlines: true,
  plan(instance) {
    const queues = queuesReleasedTogether(instance, [...UNINTERRUPTED, 'calendars']);
    const weights = queues && linearWeights(instance, termsBesideMakespan(instance));
    if (!weights || !queues.all.every(({ jobs }) => jobs.every((job) => weights[job] === weights[jobs[0]])))
      return undefined;
    return () => largestLast(instance, queues, queues.duration);
  },
});
