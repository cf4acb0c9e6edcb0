import type { Instance } from '../../model/instance.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { latenessDates, linearWeights, onlyZeroOrOne, termsBesideMakespan } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { runByPriority } from '../rules/priority-run.js';
import { byRisingRatio } from '../rules/ratios.js';
import { defineRule, optimal } from '../rules/rule.js';
import { valuesOf } from '../rules/values-of.js';
import { bankOf, speedsOf, type Bank } from './bank.js';

const splitBankOf = (instance: Instance) =>
  instance.features.has('splitting') ? bankOf(instance, 'PQ', ['splitting', 'nonDelay']) : undefined;

export const splitSpt = defineRule({
  id: 'split-spt',
  classes: ['Q|overlap|ΣwjCj', 'Q|rj,overlap|ΣCj'],
  method: 'All machines work on one job at a time, side by side: the one with the least work left for its weight.',
  guarantee: 'Optimal.',
  cost: 'O(n log n + nm)',
  plan(instance) {
    const bank = splitBankOf(instance);
    const weights = bank && linearWeights(instance, termsBesideMakespan(instance));
    if (!weights) return undefined;
    if (bank.startsTogether)
      return () => optimal(sideBySide(instance, bank, byRisingRatio(bank.jobs, bank.duration, weights), () => 0));
    if (!onlyZeroOrOne(weights, bank.jobs)) return undefined;
    return () => optimal(sideBySide(instance, bank, bank.jobs, (job, left) => (weights[job] > 0 ? left : Infinity)));
  },
});

export const splitEdd = defineRule({
  id: 'split-edd',
  classes: ['Q|rj,overlap|Lmax', 'Q|rj,overlap|Cmax'],
  method: 'All machines work on one job at a time, side by side: the released one that is due first.',
  guarantee: 'Optimal.',
  cost: 'O(n log n + nm)',
  plan(instance) {
    const bank = splitBankOf(instance);
    const terms = termsBesideMakespan(instance);
    const dates = bank && (terms.length === 0 ? instance.jobs.deadline : latenessDates(instance, terms));
    return dates && (() => optimal(sideBySide(instance, bank, bank.jobs, (job) => dates[job])));
  },
});

/** The machines act as one with the sum of their speeds. Of jobs with equal keys, the earlier in `jobs` goes first. */
function sideBySide(
  instance: Instance,
  bank: Bank,
  jobs: Int32Array,
  keyOf: (job: number, left: number) => number,
): Schedule {
  const speed = speedsOf(instance, bank).reduce((sum, own) => sum + own, 0);
  const release = valuesOf(jobs, instance.jobs.release).map((time) => time * speed);
  const duration = valuesOf(jobs, bank.duration);
  const pieces: Piece[] = [];
  runByPriority(
    { release, duration },
    (task, left) => keyOf(jobs[task], left),
    (task, start, end) => {
      for (const machine of bank.machines)
        pieces.push({ operation: jobs[task], machine, start: start / speed, end: end / speed });
    },
  );
  return scheduleOfPieces(instance, pieces);
}
