import { defineRule } from '../rules/rule.js';
import { scheduleInOrder } from '../support/flow-shop.js';
import { johnsonOnSums, orderKeepsNonDelay, plainFlowShopOf, stageOf } from './johnson-order.js';

export const johnson3 = defineRule({
  id: 'johnson-3',
  classes: ['F3||Cmax', 'F3|prmu|Cmax'],
  method: "Johnson's rule on (p1 + p2, p2 + p3).",
  guarantee: 'Optimal if min p1 or min p3 is at least max p2 and no duration is 0. Else a heuristic.',
  cost: 'O(n log n)',
  plan(instance) {
    const shop = plainFlowShopOf(instance, orderKeepsNonDelay(instance));
    if (shop?.stageCount !== 3) return undefined;
    return () => {
      const stage = (index: number) => stageOf(shop, shop.time, index);
      const longestMiddle = stage(1).reduce((most, time) => Math.max(most, time));
      const dominated = [0, 2].some((outer) => stage(outer).every((time) => time >= longestMiddle));
      const schedule = scheduleInOrder(instance, johnsonOnSums(shop, 2, 2));
      return { schedule, proved: dominated && !instance.features.has('zeroDurations') };
    };
  },
});
