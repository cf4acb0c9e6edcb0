import { wantsMakespan } from '../rules/goals.js';
import { defineRule, feasible } from '../rules/rule.js';
import { bankReleasedTogether, scheduleList } from './bank.js';

export const list = defineRule({
  id: 'list',
  classes: ['P||Cmax', 'P|non-delay|Cmax'],
  method: 'In the given order, each job to the machine that is free first.',
  guarantee: 'Within 2 − 1/m of the optimum.',
  cost: 'O(n log m)',
  heuristic: true,
  plan(instance) {
    const bank = bankReleasedTogether(instance, 'P', ['nonDelay']);
    return bank && wantsMakespan(instance) ? () => feasible(scheduleList(instance, bank, bank.jobs)) : undefined;
  },
});
