import type { Instance } from '../../../model/instance.js';
import { MEASURES } from '../../../model/measures.js';
import { countsIn, jobShare, type Term } from '../../../model/objective.js';
import type { Rising } from '../constraints/monotone.js';
import type { Cost, Part } from '../constraints/score-limit.js';
import { mirrored, pointAt, type Point } from '../learning/literals.js';
import type { Model } from '../learning/model.js';
import type { Job } from './jobs.js';
import type { Machines } from './machines.js';
import { earlinessSlope } from './pulls.js';

const costOf = ({ side, offset }: Point, rising: Rising): Cost => ({ side, at: (value) => rising(value + offset) });

/** The score as a sum of parts that each rise with one variable, or are the largest of several that do. */
export function scoreParts(
  model: Model,
  instance: Instance,
  jobs: readonly Job[],
  machines: Machines,
  makespan: Point,
): Part[] {
  const { terms } = instance.objective;
  const parts = jobs.flatMap(({ completion }, job) => jobCosts(instance, job, completion)).map((cost): Part => [cost]);
  for (const { name, weight } of terms) {
    const weighed = (point: Point): Part => [costOf(point, (value) => weight * value)];
    if (name === 'makespan') parts.push(weighed(makespan));
    else if (name === 'totalSetup') for (const side of machines.setupTimes) parts.push(weighed(pointAt(side)));
    else if (name === 'machinesUsed') {
      for (const visits of machines.visits.filter(({ length }) => length > 0)) {
        const used = model.boolean();
        for (const { present } of visits) model.clause([present ^ 1, used]);
        parts.push(weighed(pointAt(used)));
      }
    } else if (MEASURES[name].kind === 'max') {
      const costs = jobs.flatMap(({ completion }, job) =>
        countsIn(name, instance.jobs, job)
          ? [costOf(completion, (time) => weight * jobShare(name, instance.jobs, job, time))]
          : [],
      );
      if (costs.length > 0) parts.push(costs);
    }
  }
  return parts;
}

/** A job's share of all the sums: what rises with its completion, and what falls with it. */
function jobCosts(instance: Instance, job: number, completion: Point): Cost[] {
  const { jobs, objective } = instance;
  const rising = objective.terms
    .filter(({ name }) => MEASURES[name].kind === 'sum' && name !== 'totalEarliness' && countsIn(name, jobs, job))
    .map((term): Term => (term.name === 'earlinessTardiness' ? { ...term, name: 'weightedTardiness' } : term));
  const earlinessWeight = earlinessSlope(instance, job);
  const late: Rising = (time) => {
    let total = 0;
    for (const { name, weight } of rising) total += weight * jobShare(name, jobs, job, time);
    return total;
  };
  const early: Rising = (mirror) => earlinessWeight * Math.max(0, jobs.due[job] - (1 - mirror));
  return [
    ...(rising.length > 0 ? [costOf(completion, late)] : []),
    ...(earlinessWeight > 0 ? [costOf(mirrored(completion), early)] : []),
  ];
}
