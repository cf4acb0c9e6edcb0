import { allEqual } from '../../analysis/classify.js';
import { defineRule, optimal } from '../rules/rule.js';
import { scheduleInOrder } from '../support/flow-shop.js';
import { indices } from '../support/sort.js';
import { johnsonOrder, plainFlowShopOf, stageOf } from './johnson-order.js';

export const johnson = defineRule({
  id: 'johnson',
  classes: ['F2||Cmax', 'F2|pmtn|Cmax', 'F2|prmu|Cmax', 'F2|non-delay|Cmax'],
  method: 'Jobs that are shorter on the first machine by rising first time, then the rest by falling second time.',
  guarantee: 'Optimal, also with least lags that are all equal, or with any under `permutation` (Mitten).',
  cost: 'O(n log n)',
  plan(instance) {
    const { features, operations } = instance;
    const shop = plainFlowShopOf(instance, ['zeroDurations', 'preemption', 'unbroken', 'nonDelay', 'minLags']);
    if (shop?.stageCount !== 2) return undefined;
    const byJob = (values: Float64Array, stage: number) => stageOf(shop, values, stage);
    const lag = byJob(operations.minLag, 1);
    if (features.has('minLags') && (features.has('zeroDurations') || !(features.has('permutation') || allEqual(lag))))
      return undefined;
    return () => {
      const [first, second] = [0, 1].map((stage) => byJob(shop.time, stage).map((time, job) => time + lag[job]));
      return optimal(scheduleInOrder(instance, johnsonOrder(indices(shop.jobCount), first, second)));
    };
  },
});
