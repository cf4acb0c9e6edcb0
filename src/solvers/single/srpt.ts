import { linearWeights, onlyZeroOrOne, termsBesideMakespan } from '../rules/goals.js';
import { defineRule, optimal } from '../rules/rule.js';
import { interruptibleQueuesOf, scheduleInterrupting } from './interrupting.js';

export const srpt = defineRule({
  id: 'srpt',
  classes: ['1|rj,pmtn|ΣCj', '1|rj,pmtn|ΣLj'],
  method: 'Always the job with the least work left, reviewed at each release and completion.',
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    const queues = interruptibleQueuesOf(instance, false);
    const weights = queues && linearWeights(instance, termsBesideMakespan(instance));
    if (!weights || !queues.all.every(({ jobs }) => onlyZeroOrOne(weights, jobs))) return undefined;
    const keyOf = (weight: number, remaining: number) => (weight > 0 ? remaining : Infinity);
    return () => optimal(scheduleInterrupting(instance, queues, weights, keyOf));
  },
});
