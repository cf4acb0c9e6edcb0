import type { Instance } from '../../model/instance.js';
import { costAt } from '../../model/objective.js';
import { latenessDates, termsBesideMakespan } from '../rules/goals.js';
import { defineRule, INFEASIBLE, optimalUnlessLate } from '../rules/rule.js';
import { Backwards, largestLast } from './backwards.js';
import { queuesReleasedTogether, scheduleQueues, UNINTERRUPTED, type Queues } from './queues.js';

const COSTS_PER_SLICE = 50_000;
const MOST_JOBS_FOR_AUTO = 30_000;

export const lawler = defineRule({
  id: 'lawler',
  classes: ['1|prec,deadline,avail|fmax', '1|prec,deadline,avail|Lmax'],
  method: 'From the back: of the jobs with no successor left, the one that is cheapest at the current total time.',
  guarantee: 'Optimal, or a proof that the deadlines cannot be met.',
  cost: 'O(n²); O(n log n) for due dates',
  keepsDeadlines: true,
  plan(instance) {
    const queues = queuesReleasedTogether(instance, [...UNINTERRUPTED, 'calendars', 'jobPrecedences']);
    if (!queues) return undefined;
    const terms = termsBesideMakespan(instance);
    const dates = latenessDates(instance, terms);
    if (dates) return () => largestLast(instance, queues, dates);
    if (terms.length > 1 || terms[0].name !== 'maxCost') return undefined;
    return { endsSoon: instance.jobs.count <= MOST_JOBS_FOR_AUTO, steps: () => cheapestLast(instance, queues) };
  },
});

function* cheapestLast(instance: Instance, queues: Queues) {
  const orders: Int32Array[] = [];
  for (const queue of queues.all) {
    const chooser = new CheapestLast(instance, new Backwards(instance, queue, queues.duration));
    while (chooser.builder.open > 0) {
      if (!chooser.advance()) return INFEASIBLE;
      if (chooser.builder.open > 0) yield 0;
    }
    orders.push(chooser.builder.order);
  }
  return optimalUnlessLate(
    instance,
    scheduleQueues(instance, queues, (_, index) => orders[index]),
  );
}

class CheapestLast {
  private readonly candidates: number[] = [];
  /** The largest cost so far. Any job within it is as good as the cheapest. */
  private reached = -Infinity;

  constructor(
    private readonly instance: Instance,
    readonly builder: Backwards,
  ) {}

  /** Fills some places. False if the deadlines leave no job for one. */
  advance(): boolean {
    const { builder, candidates } = this;
    const { cost: curves } = this.instance.jobs;
    for (let effort = 0; effort < COSTS_PER_SLICE && builder.open > 0;) {
      for (let job = builder.nextCandidate(); job >= 0; job = builder.nextCandidate()) candidates.push(job);
      if (candidates.length === 0) return false;
      const { end } = builder;
      let cheapest = 0;
      let least = Infinity;
      for (let place = candidates.length - 1; place >= 0 && least > this.reached; place--, effort++) {
        const curve = curves[candidates[place]];
        const cost = curve ? costAt(curve, end) : -Infinity;
        if (cost >= least) continue;
        least = cost;
        cheapest = place;
      }
      this.reached = Math.max(this.reached, least);
      builder.putLast(candidates[cheapest]);
      candidates[cheapest] = candidates[candidates.length - 1];
      candidates.pop();
    }
    return true;
  }
}
