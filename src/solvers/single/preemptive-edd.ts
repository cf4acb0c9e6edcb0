import { binds } from '../../analysis/binding.js';
import { latenessDates, latenessOf, termsBesideMakespan } from '../rules/goals.js';
import { defineRule, INFEASIBLE, meetsDeadlines, optimal } from '../rules/rule.js';
import { interruptibleQueuesOf, scheduleInterrupting } from './interrupting.js';

export const preemptiveEdd = defineRule({
  id: 'preemptive-edd',
  classes: ['1|rj,pmtn,prec,deadline|Lmax'],
  method: 'Always the released job that is due first. With deadlines too, it bisects the lateness.',
  guarantee: 'Optimal, or a proof that the deadlines cannot be met.',
  cost: 'O(n log n), times log Σp with both due dates and deadlines',
  keepsDeadlines: true,
  plan(instance) {
    const queues = interruptibleQueuesOf(instance, true);
    const dates = queues && latenessDates(instance, termsBesideMakespan(instance));
    if (!dates) return undefined;
    const { deadline } = instance.jobs;
    const byDates = (limits: Float64Array) => scheduleInterrupting(instance, queues, limits, (date) => date);
    return () => {
      const free = byDates(dates);
      if (!binds(instance, 'deadlines') || meetsDeadlines(instance, free)) return optimal(free);
      let best = byDates(deadline);
      if (!meetsDeadlines(instance, best)) return INFEASIBLE;
      // Work is cut only at releases, so the least lateness is whole.
      for (let low = latenessOf(instance, free, dates), high = latenessOf(instance, best, dates); low < high;) {
        const middle = Math.floor((low + high) / 2);
        const attempt = byDates(dates.map((date, job) => Math.min(date + middle, deadline[job])));
        if (meetsDeadlines(instance, attempt) && latenessOf(instance, attempt, dates) <= middle)
          [best, high] = [attempt, middle];
        else low = middle + 1;
      }
      return optimal(best);
    };
  },
});
