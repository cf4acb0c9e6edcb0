import { johnsonOrder } from '../flow/johnson-order.js';
import { defineRule, optimal } from '../rules/rule.js';
import { indices } from '../support/sort.js';
import { twoMachinesOf, Visits } from './two-machines.js';

export const jackson = defineRule({
  id: 'jackson',
  classes: ['J2|mj<=2,rcrc|Cmax', 'J2|pmtn,mj<=2|Cmax', 'J2|mj<=2,non-delay|Cmax'],
  method:
    "Each machine does the jobs that begin on it, those that use it alone, then those that end on it, in Johnson's order.",
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    const shop = twoMachinesOf(instance, ['nonDelay']);
    if (!shop) return undefined;
    const { time, sideOf } = shop;
    const { count } = instance.jobs;
    const firstSide = new Int8Array(count).fill(-1);
    const changed = new Uint8Array(count);
    for (let operation = 0; operation < sideOf.length; operation++) {
      const job = instance.operations.job[operation];
      if (sideOf[operation] < 0) continue;
      if (firstSide[job] < 0) firstSide[job] = sideOf[operation];
      if (sideOf[operation] !== firstSide[job]) changed[job] = 1;
      else if (changed[job]) return undefined;
    }
    return () => {
      const visits = new Visits(instance, shop);
      const orders = [0, 1].map((side) => {
        const beginning = indices(count).filter((job) => firstSide[job] === side);
        const order = johnsonOrder(
          beginning.filter((job) => changed[job]),
          time[side],
          time[1 - side],
        );
        visits.add(order, side);
        visits.add(
          beginning.filter((job) => !changed[job]),
          side,
        );
        return order;
      });
      orders.forEach((order, side) => visits.add(order, 1 - side));
      return optimal(visits.finish());
    };
  },
});
