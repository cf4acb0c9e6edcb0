import { shapeOf } from '../../analysis/shape.js';
import { defineRule, optimal } from '../rules/rule.js';
import { indices } from '../support/sort.js';
import { twoMachinesOf, Visits } from './two-machines.js';

export const gonzalezSahni = defineRule({
  id: 'gonzalez-sahni',
  classes: ['O2||Cmax', 'O2|pmtn|Cmax'],
  method:
    'The job whose shorter step is longest goes first on one machine and last on the other; the rest flow the other way.',
  guarantee: 'Optimal.',
  cost: 'O(n)',
  plan(instance) {
    const shop = shapeOf(instance).environment === 'O' ? twoMachinesOf(instance, ['openRouting']) : undefined;
    if (!shop) return undefined;
    return () => {
      const { time } = shop;
      const jobs = indices(instance.jobs.count);
      const shorter = (job: number) => Math.min(time[0][job], time[1][job]);
      const pivot = jobs.reduce((best, job) => (shorter(job) > shorter(best) ? job : best));
      const lead = time[0][pivot] <= time[1][pivot] ? 0 : 1;
      const opens = (job: number) => time[lead][job] <= time[1 - lead][job];
      const others = jobs.filter((job) => job !== pivot);
      const order = [...others.filter(opens), ...others.filter((job) => !opens(job))];
      const visits = new Visits(instance, shop);
      visits.add([pivot], 1 - lead);
      visits.add([...order, pivot], lead);
      visits.add(order, 1 - lead);
      return optimal(visits.finish());
    };
  },
});
