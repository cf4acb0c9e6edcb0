import { linearWeights, termsBesideMakespan } from '../rules/goals.js';
import { byRisingRatio } from '../rules/ratios.js';
import { defineRule, optimal } from '../rules/rule.js';
import { queuesReleasedTogether, scheduleQueues, UNINTERRUPTED } from './queues.js';

export const wspt = defineRule({
  id: 'wspt',
  classes: ['1||ΣwjCj', '1||ΣwjLj'],
  method: "Smith's rule: by rising duration over weight.",
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    const queues = queuesReleasedTogether(instance, UNINTERRUPTED);
    const weights = queues && linearWeights(instance, termsBesideMakespan(instance));
    if (!weights) return undefined;
    return () => optimal(scheduleQueues(instance, queues, ({ jobs }) => byRisingRatio(jobs, queues.duration, weights)));
  },
});
