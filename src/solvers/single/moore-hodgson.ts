import type { Instance } from '../../model/instance.js';
import { tardyWeights, termsBesideMakespan } from '../rules/goals.js';
import { defineRule, optimal } from '../rules/rule.js';
import { Heap } from '../support/heap.js';
import { sortBy } from '../support/sort.js';
import { queuesReleasedTogether, scheduleQueues, UNINTERRUPTED, type Queue } from './queues.js';

export const mooreHodgson = defineRule({
  id: 'moore-hodgson',
  classes: ['1|avail|ΣUj', '1|pj=1|ΣwjUj'],
  method: 'Add jobs by due date; whenever one would be late, move the longest so far to the end.',
  guarantee: 'Optimal, also with weights where a longer job never weighs more.',
  cost: 'O(n log n)',
  plan(instance) {
    const queues = queuesReleasedTogether(instance, [...UNINTERRUPTED, 'calendars']);
    const weights = queues && tardyWeights(instance, termsBesideMakespan(instance));
    if (!weights) return undefined;
    // The higher a job's rank, the sooner it is given up.
    const rank = new Int32Array(instance.jobs.count);
    for (const { jobs } of queues.all) {
      const ranking = sortBy(
        sortBy(
          jobs.filter((job) => weights[job] > 0),
          weights,
          -1,
        ),
        queues.duration,
      );
      if (ranking.some((job, place) => place > 0 && weights[job] > weights[ranking[place - 1]])) return undefined;
      ranking.forEach((job, place) => (rank[job] = place + 1));
    }
    return () =>
      optimal(scheduleQueues(instance, queues, (queue) => onTimeFirst(instance, queue, queues.duration, rank)));
  },
});

/** Jobs of rank 0 cost nothing when late. */
function onTimeFirst(
  { jobs: { due } }: Instance,
  { jobs, origin, timeline }: Queue,
  duration: Float64Array,
  rank: Int32Array,
) {
  const byDue = sortBy(jobs.slice(), due);
  const onTime = new Heap(jobs.length);
  const givenUp = new Set<number>();
  let work = 0;
  for (const job of byDue) {
    if (rank[job] === 0) continue;
    onTime.push(job, -rank[job]);
    work += duration[job];
    if (timeline.finish(origin, work) <= due[job]) continue;
    work -= duration[onTime.top];
    givenUp.add(onTime.pop());
  }
  const isKept = (job: number) => rank[job] > 0 && !givenUp.has(job);
  const kept = byDue.filter(isKept);
  byDue.set(
    byDue.filter((job) => !isKept(job)),
    kept.length,
  );
  byDue.set(kept);
  return byDue;
}
