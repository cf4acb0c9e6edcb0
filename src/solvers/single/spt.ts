import type { Instance } from '../../model/instance.js';
import { linearWeights, onlyZeroOrOne, tardinessWeights, termsBesideMakespan } from '../rules/goals.js';
import { defineRule, optimal } from '../rules/rule.js';
import { sortBy } from '../support/sort.js';
import { queuesOf, scheduleQueues, UNINTERRUPTED, type Queue } from './queues.js';

export const spt = defineRule({
  id: 'spt',
  classes: ['1|avail|ΣCj', '1|avail|ΣLj', '1|dj=d|ΣTj'],
  method: 'Shortest job first.',
  guarantee: 'Optimal, also with releases, or for ΣTj, where shorter jobs are never released or due later.',
  cost: 'O(n log n)',
  plan(instance) {
    const queues = queuesOf(instance, [...UNINTERRUPTED, 'calendars']);
    if (!queues) return undefined;
    const terms = termsBesideMakespan(instance);
    const linear = linearWeights(instance, terms);
    const weights = linear ?? tardinessWeights(instance, terms);
    if (!weights || !queues.all.every(({ jobs }) => onlyZeroOrOne(weights, jobs))) return undefined;
    const key = queues.duration.map((duration, job) => (weights[job] > 0 ? duration : Infinity));
    const orders = queues.all.map((queue) => agreeableOrder(instance, queue, key, !linear));
    if (orders.includes(undefined)) return undefined;
    return () => optimal(scheduleQueues(instance, queues, (_, index) => orders[index]!));
  },
});

/** The jobs by rising key, if their releases and, where they matter, their due dates can rise along with it. */
function agreeableOrder({ jobs }: Instance, queue: Queue, key: Float64Array, dueMatters: boolean) {
  const order = queue.jobs.slice();
  if (dueMatters) sortBy(order, jobs.due);
  if (!queue.startsTogether) sortBy(order, jobs.release);
  sortBy(order, key);
  for (let place = 1; place < order.length; place++) {
    const [before, job] = [order[place - 1], order[place]];
    if (jobs.release[job] < jobs.release[before]) return undefined;
    if (dueMatters && key[job] < Infinity && jobs.due[job] < jobs.due[before]) return undefined;
  }
  return order;
}
