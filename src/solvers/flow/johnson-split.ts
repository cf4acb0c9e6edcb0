import { defineRule, feasible } from '../rules/rule.js';
import { bestOfSums, orderKeepsNonDelay, plainFlowShopOf } from './johnson-order.js';

export const johnsonSplit = defineRule({
  id: 'johnson-split',
  classes: ['F||Cmax', 'F|prmu|Cmax'],
  method: "For each r < m, Johnson's rule on the first r machines summed and all the others summed; the best wins.",
  guarantee: 'A heuristic.',
  cost: 'O(m²n + mn log n)',
  heuristic: true,
  plan(instance) {
    const shop = plainFlowShopOf(instance, orderKeepsNonDelay(instance));
    return shop && (() => feasible(bestOfSums(instance, shop, (leading) => shop.stageCount - leading)));
  },
});
