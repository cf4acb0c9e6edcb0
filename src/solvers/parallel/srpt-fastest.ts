import type { Instance } from '../../model/instance.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { linearWeights, liveTerms, onlyZeroOrOne } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';
import { orderByFalling, sortBy } from '../support/sort.js';
import { bankReleasedTogether, speedsOf, type Bank } from './bank.js';

export const srptFastest = defineRule({
  id: 'srpt-fastest',
  classes: ['Q|pmtn|ΣCj'],
  method: 'The shortest job on the fastest machine, the next on the second; all move up whenever one is done.',
  guarantee: 'Optimal.',
  cost: 'O(n log n + nm)',
  plan(instance) {
    const bank = instance.features.has('preemption')
      ? bankReleasedTogether(instance, 'PQ', ['preemption', 'nonDelay'])
      : undefined;
    const weights = bank && linearWeights(instance, liveTerms(instance));
    if (!weights || !onlyZeroOrOne(weights, bank.jobs)) return undefined;
    const key = bank.duration.map((duration, job) => (weights[job] > 0 ? duration : Infinity));
    return () => optimal(moveUp(instance, bank, sortBy(sortBy(bank.jobs.slice(), bank.duration), key)));
  },
});

function moveUp(instance: Instance, bank: Bank, order: Int32Array): Schedule {
  const speeds = speedsOf(instance, bank);
  const lanes = orderByFalling(speeds);
  const left = bank.duration.slice();
  const pieces: Piece[] = [];
  const running: number[] = [];
  for (let next = 0, start = bank.origin; next < order.length || running.length > 0;) {
    while (next < order.length && running.length < lanes.length) running.push(order[next++]);
    // A job that does not count may be shorter than those ahead of it, and end first.
    const times = running.map((job, rank) => Math.max(left[job], 0) / speeds[lanes[rank]]);
    const first = times.reduce((best, time, rank) => (time < times[best] ? rank : best), 0);
    const end = start + times[first];
    running.forEach((operation, rank) => {
      if (times[first] > 1e-9) pieces.push({ operation, machine: bank.machines[lanes[rank]], start, end });
      left[operation] -= times[first] * speeds[lanes[rank]];
    });
    running.splice(first, 1);
    start = end;
  }
  return scheduleOfPieces(instance, pieces);
}
