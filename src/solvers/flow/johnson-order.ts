import { bindsOnly } from '../../analysis/binding.js';
import { allEqual } from '../../analysis/classify.js';
import { shapeOf } from '../../analysis/shape.js';
import type { Feature, Instance } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import { wantsMakespan } from '../rules/goals.js';
import { flowShopOf, scheduleInOrder, type FlowShop } from '../support/flow-shop.js';
import { indices, sortBy } from '../support/sort.js';

/** A flow shop whose jobs are released together and whose makespan counts, with no features but the `allowed` ones. */
export function plainFlowShopOf(instance: Instance, allowed: readonly Feature[]): FlowShop | undefined {
  if (
    shapeOf(instance).environment !== 'F' ||
    !bindsOnly(instance, ['multiOperation', 'releases', 'deadlines', 'permutation', ...allowed])
  )
    return undefined;
  return allEqual(instance.jobs.release) && wantsMakespan(instance) ? flowShopOf(instance) : undefined;
}

/** By job: the values of its operation at a stage. */
export const stageOf = ({ jobCount, stageCount }: FlowShop, values: Float64Array, stage: number): Float64Array =>
  new Float64Array(jobCount).map((_, job) => values[job * stageCount + stage]);

/** The jobs that are shorter at first by rising first time, then the others by falling second time. */
export function johnsonOrder(jobs: Int32Array, first: Float64Array, second: Float64Array): Int32Array {
  const opening = sortBy(
    jobs.filter((job) => first[job] < second[job]),
    first,
  );
  const order = new Int32Array(jobs.length);
  order.set(opening);
  order.set(
    sortBy(
      jobs.filter((job) => first[job] >= second[job]),
      second,
      -1,
    ),
    opening.length,
  );
  return order;
}

/** Johnson's order for two made-up machines: the first `leading` stages summed, and the last `trailing`. */
export function johnsonOnSums({ jobCount, stageCount, time }: FlowShop, leading: number, trailing: number): Int32Array {
  const first = new Float64Array(jobCount);
  const second = new Float64Array(jobCount);
  for (let job = 0; job < jobCount; job++) {
    for (let stage = 0; stage < leading; stage++) first[job] += time[job * stageCount + stage];
    for (let stage = 1; stage <= trailing; stage++) second[job] += time[(job + 1) * stageCount - stage];
  }
  return johnsonOrder(indices(jobCount), first, second);
}

/** The best of Johnson's orders for each number of leading stages, with `trailingFor` it. */
export function bestOfSums(instance: Instance, shop: FlowShop, trailingFor: (leading: number) => number): Schedule {
  let best: Schedule | undefined;
  for (let leading = 1, least = Infinity; leading < shop.stageCount; leading++) {
    const schedule = scheduleInOrder(instance, johnsonOnSums(shop, leading, trailingFor(leading)));
    const makespan = schedule.end.reduce((last, end) => Math.max(last, end), 0);
    if (makespan < least) [best, least] = [schedule, makespan];
  }
  return best!;
}

/** One order on all machines never leaves a machine idle while work waits, unless a job skips one. */
export const orderKeepsNonDelay = ({ features }: Instance): Feature[] =>
  features.has('zeroDurations') ? ['zeroDurations'] : ['nonDelay'];
