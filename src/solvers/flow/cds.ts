import { defineRule, feasible } from '../rules/rule.js';
import { bestOfSums, orderKeepsNonDelay, plainFlowShopOf } from './johnson-order.js';

export const cds = defineRule({
  id: 'cds',
  classes: ['F||Cmax', 'F|prmu|Cmax'],
  method:
    "Campbell, Dudek and Smith: for each r < m, Johnson's rule on the first r and the last r machines summed; the best wins.",
  guarantee: 'A heuristic.',
  cost: 'O(m²n + mn log n)',
  heuristic: true,
  plan(instance) {
    const shop = plainFlowShopOf(instance, orderKeepsNonDelay(instance));
    return shop && (() => feasible(bestOfSums(instance, shop, (leading) => leading)));
  },
});
