import { wantsMakespan } from '../rules/goals.js';
import { defineRule } from '../rules/rule.js';
import { bankReleasedTogether, scheduleLanes } from './bank.js';
import { leastMakespan, longestFirst } from './lpt.js';
import { packFirstFit } from './packing.js';

export const multifit = defineRule({
  id: 'multifit',
  classes: ['P||Cmax'],
  method: 'Bisect a capacity, packing the machines by first fit decreasing.',
  guarantee: 'Within 1.22 of the optimum.',
  cost: 'O(n log n + n log m log Σp)',
  plan(instance) {
    const bank = bankReleasedTogether(instance, 'P');
    if (!bank || !wantsMakespan(instance)) return undefined;
    return () => {
      const order = longestFirst(bank);
      const mean = bank.work / bank.machines.length;
      let high = Math.max(Math.ceil(2 * mean), bank.longest);
      let best = packFirstFit(bank, order, high)!;
      for (let low = Math.max(Math.ceil(mean), bank.longest); low < high;) {
        const middle = Math.floor((low + high) / 2);
        const packed = packFirstFit(bank, order, middle);
        if (packed) [best, high] = [packed, middle];
        else low = middle + 1;
      }
      return { schedule: scheduleLanes(instance, bank, order, best), proved: high <= leastMakespan(bank, order) };
    };
  },
});
