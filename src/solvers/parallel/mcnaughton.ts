import type { Instance } from '../../model/instance.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { wantsMakespan } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';
import { bankReleasedTogether, type Bank } from './bank.js';
import { binSizeOf } from './first-fit.js';

export const mcnaughton = defineRule({
  id: 'mcnaughton',
  classes: ['P|pmtn|Cmax', 'P|overlap|Cmax', 'P|pmtn|machinesUsed'],
  method: 'Fill machine after machine up to max(Σp/m, max p), carrying over the job that does not fit.',
  guarantee: 'Optimal, with at most m − 1 interruptions.',
  cost: 'O(n)',
  plan(instance) {
    const bank = bankReleasedTogether(instance, 'P', ['preemption', 'splitting']);
    if (!bank || instance.integral) return undefined;
    const lanes = bank.machines.length;
    const shortest = instance.features.has('splitting') ? 1 / lanes : bank.longest;
    if (wantsMakespan(instance))
      return () => optimal(wrapAround(instance, bank, Math.max(bank.work, shortest * lanes)));
    const size = binSizeOf(instance, bank) ?? 0;
    return size >= shortest && size * lanes >= bank.work
      ? () => optimal(wrapAround(instance, bank, size * lanes))
      : undefined;
  },
});

/** Counts in m-ths of a tick, in which the level of each machine is whole. */
function wrapAround(instance: Instance, { machines, jobs, duration, origin }: Bank, level: number): Schedule {
  const lanes = machines.length;
  const pieces: Piece[] = [];
  let lane = 0;
  let filled = 0;
  for (const job of jobs) {
    for (let left = duration[job] * lanes; left > 0;) {
      const part = lane === lanes - 1 ? left : Math.min(left, level - filled);
      pieces.push({
        operation: job,
        machine: machines[lane],
        start: origin + filled / lanes,
        end: origin + (filled + part) / lanes,
      });
      left -= part;
      filled += part;
      if (filled < level || lane === lanes - 1) continue;
      lane++;
      filled = 0;
    }
  }
  return scheduleOfPieces(instance, pieces);
}
