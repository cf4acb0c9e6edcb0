import { emptySchedule } from '../../model/schedule.js';
import { place } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';
import { indices, orderBy } from '../support/sort.js';
import { plainFlowShopOf } from './johnson-order.js';

export const gilmoreGomory = defineRule({
  id: 'gilmore-gomory',
  classes: ['F2|no-wait|Cmax', 'F2|no-wait,prmu|Cmax'],
  method: "Match each job's second time with the next job's first by rank, then join the cycles by the cheapest swaps.",
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    const shop = instance.features.has('noWait') ? plainFlowShopOf(instance, ['noWait']) : undefined;
    if (shop?.stageCount !== 2) return undefined;
    return () => {
      const { jobCount, time, machines } = shop;
      // One more job, of no length, closes the tour.
      const [first, second] = [0, 1].map((stage) =>
        new Float64Array(jobCount + 1).map((_, job) => time[2 * job + stage] ?? 0),
      );
      const next = shortestTour(first, second);
      const schedule = emptySchedule(2 * jobCount);
      let handover = instance.jobs.release[0];
      for (let before = jobCount, job = next[before]; job !== jobCount; before = job, job = next[job]) {
        handover += Math.max(first[job], second[before]);
        place(schedule, 2 * job, machines[0], handover - first[job], first[job]);
        place(schedule, 2 * job + 1, machines[1], handover, second[job]);
      }
      return optimal(schedule);
    };
  },
});

/** Each job's successor in a tour that minimises Σ max(second of a job, first of the next). */
function shortestTour(first: Float64Array, second: Float64Array): Int32Array {
  const from = orderBy(second);
  const to = orderBy(first);
  const cycleOf = indices(first.length);
  const find = (job: number) => {
    for (; cycleOf[job] !== job; job = cycleOf[job]) cycleOf[job] = cycleOf[cycleOf[job]];
    return job;
  };
  from.forEach((job, rank) => (cycleOf[find(job)] = find(to[rank])));
  const swapCost = first.subarray(1).map((_, rank) => {
    return Math.max(
      0,
      Math.min(second[from[rank + 1]], first[to[rank + 1]]) - Math.max(second[from[rank]], first[to[rank]]),
    );
  });
  const swaps = orderBy(swapCost).filter((rank) => {
    const [one, other] = [find(from[rank]), find(from[rank + 1])];
    cycleOf[one] = other;
    return one !== other;
  });
  // Only in this order do the swaps' costs add up.
  const rises = (rank: number) => first[to[rank]] >= second[from[rank]];
  swaps.sort();
  for (const rank of [...swaps.filter(rises).reverse(), ...swaps.filter((rank) => !rises(rank))]) {
    [to[rank], to[rank + 1]] = [to[rank + 1], to[rank]];
  }
  const next = new Int32Array(first.length);
  from.forEach((job, rank) => (next[job] = to[rank]));
  return next;
}
