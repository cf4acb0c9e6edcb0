import { binds } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import { latenessDates, termsBesideMakespan } from '../rules/goals.js';
import { orderByUrgency } from '../rules/priority-run.js';
import { defineRule } from '../rules/rule.js';
import { queuesOf, scheduleQueues, tasksOf, UNINTERRUPTED } from './queues.js';

export const extendedJackson = defineRule({
  id: 'extended-jackson',
  classes: ['1|rj,prec|Lmax', '1|rj,prec,avail|Cmax'],
  method: 'Whenever the machine is free, the released job that is due first.',
  guarantee:
    'Optimal if no job is released while a less urgent one runs: for Cmax, for unit times, and where releases and due dates agree. Else a heuristic.',
  cost: 'O(n log n)',
  plan(instance) {
    const queues = queuesOf(instance, [...UNINTERRUPTED, 'calendars', 'jobPrecedences']);
    const dates = queues && urgencyDates(instance);
    if (!dates) return undefined;
    return () => {
      // Deadlines that stand in for due dates leave the makespan least in any case.
      let proved = true;
      const schedule = scheduleQueues(instance, queues, (queue) => {
        const tasks = tasksOf(instance, queue, queues.duration, dates);
        const { order, undisturbed } = orderByUrgency(tasks, tasks.date);
        proved &&= undisturbed || dates === instance.jobs.deadline;
        return order.map((task) => queue.jobs[task]);
      });
      return { schedule, proved };
    };
  },
});

/** The dates of `latenessDates`, or the deadlines where only they and the makespan matter. */
export function urgencyDates(instance: Instance): Float64Array | undefined {
  const terms = termsBesideMakespan(instance);
  return terms.length === 0 && binds(instance, 'deadlines') ? instance.jobs.deadline : latenessDates(instance, terms);
}
