import type { Instance } from '../../model/instance.js';
import { defineRule, INFEASIBLE, meetsDeadlines, type Outcome } from '../rules/rule.js';
import { bankReleasedTogether, scheduleLanes, type Bank } from './bank.js';
import { longestFirst } from './lpt.js';
import { packFirstFit } from './packing.js';

/** The working time up to the deadline that all jobs share, where only the number of machines counts. */
export function binSizeOf(
  { jobs: { deadline }, objective }: Instance,
  { jobs, origin, work }: Bank,
): number | undefined {
  const common = objective.sole === 'machinesUsed' && jobs.every((job) => deadline[job] === deadline[jobs[0]]);
  return common ? Math.min(deadline[jobs[0]] - origin, work) : undefined;
}

function planPacking(instance: Instance, orderOf: (bank: Bank) => Int32Array) {
  const bank = bankReleasedTogether(instance, 'P');
  const size = bank && binSizeOf(instance, bank);
  if (!bank || size === undefined) return undefined;
  return (): Outcome => {
    const overHalf = bank.jobs.filter((job) => 2 * bank.duration[job] > size).length;
    const fewest = Math.max(Math.ceil(bank.work / size), overHalf);
    if (bank.longest > size || fewest > bank.machines.length) return INFEASIBLE;
    const order = orderOf(bank);
    const laneOf = packFirstFit(bank, order, size);
    if (!laneOf) return { proved: false };
    const schedule = scheduleLanes(instance, bank, order, laneOf);
    // Only a job that takes no time can be late here, and it would be in any schedule.
    return meetsDeadlines(instance, schedule)
      ? { schedule, proved: laneOf.every((lane) => lane < fewest) }
      : INFEASIBLE;
  };
}

export const firstFit = defineRule({
  id: 'first-fit',
  classes: ['P|deadline|machinesUsed'],
  method: 'Under a common deadline: in the given order, each job to the first machine with room.',
  guarantee: 'At most 1.7 times the fewest machines, if there are that many.',
  cost: 'O(n log m)',
  heuristic: true,
  keepsDeadlines: true,
  plan: (instance) => planPacking(instance, (bank) => bank.jobs),
});

export const firstFitDecreasing = defineRule({
  id: 'first-fit-decreasing',
  classes: ['P|deadline|machinesUsed'],
  method: 'Under a common deadline: longest job first, each to the first machine with room.',
  guarantee: 'At most 11/9 of the fewest machines plus 2/3, if there are that many.',
  cost: 'O(n log n)',
  keepsDeadlines: true,
  plan: (instance) => planPacking(instance, longestFirst),
});
