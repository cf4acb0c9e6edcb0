import { wantsMakespan } from '../rules/goals.js';
import { defineRule } from '../rules/rule.js';
import { sortBy } from '../support/sort.js';
import { bankReleasedTogether, scheduleList, type Bank } from './bank.js';

export const lpt = defineRule({
  id: 'lpt',
  classes: ['P||Cmax', 'P|non-delay|Cmax'],
  method: 'Longest job first, each to the machine that is free first.',
  guarantee: 'Within 4/3 − 1/(3m) of the optimum.',
  cost: 'O(n log n)',
  plan(instance) {
    const bank = bankReleasedTogether(instance, 'P', ['nonDelay']);
    if (!bank || !wantsMakespan(instance)) return undefined;
    return () => {
      const order = longestFirst(bank);
      const schedule = scheduleList(instance, bank, order);
      const end = bank.origin + leastMakespan(bank, order);
      return { schedule, proved: order.every((job) => schedule.end[job] <= end) };
    };
  },
});

export const longestFirst = (bank: Bank): Int32Array => sortBy(bank.jobs.slice(), bank.duration, -1);

/** The mean load, or: some machine gets k + 1 of the k·m + 1 longest jobs. */
export function leastMakespan({ machines, duration, work }: Bank, falling: Int32Array): number {
  const before = new Float64Array(falling.length + 1);
  falling.forEach((job, place) => (before[place + 1] = before[place] + duration[job]));
  let least = Math.ceil(work / machines.length);
  for (let rounds = 0, last = 0; last < falling.length; rounds++, last += machines.length) {
    least = Math.max(least, before[last + 1] - before[last - rounds]);
  }
  return least;
}
