import { binds } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import { countsIn, jobShare, type Term } from '../../model/objective.js';
import { areRegular, latenessDates, linearWeights, termsBesideMakespan } from '../rules/goals.js';
import { place, startSchedule } from '../rules/placing.js';
import { defineRule, INFEASIBLE, optimal, optimalUnlessLate } from '../rules/rule.js';
import { valuesOf } from '../rules/values-of.js';
import { Heap } from '../support/heap.js';
import { sortBy } from '../support/sort.js';
import { bankOf, pacesOf, type Bank } from './bank.js';
import { SlotAssignment } from './slot-assignment.js';

const MOST_JOBS_FOR_AUTO = 700;

/** The places that jobs of equal length fill in some optimal schedule, by rising end. Each is as early as can be. */
interface Slots {
  readonly machine: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
}

export const equalTimes = defineRule({
  id: 'equal-times',
  classes: ['P|rj,pj=1,deadline|Σfj', 'P|rj,pj=1|Lmax', 'Q|pj=1,deadline|Σfj'],
  method:
    'Jobs of equal length fill the earliest places: by weight or due date where that is enough, else by assignment.',
  guarantee: 'Optimal for any sum of regular costs, or a proof that the deadlines cannot be met.',
  cost: 'O(n log n) for ΣwjCj and Lmax, else O(n³)',
  keepsDeadlines: true,
  plan(instance) {
    const bank = bankOf(instance, 'P', ['nonDelay']) ?? bankOf(instance, 'PQ');
    if (!bank || bank.work !== bank.longest * bank.jobs.length) return undefined;
    const inStep = (job: number) => (instance.jobs.release[job] - bank.origin) % bank.longest === 0;
    if (!bank.startsTogether && !(bank.kind === 'P' && bank.jobs.every(inStep))) return undefined;
    // The slots have the least makespan, whichever job goes where.
    const terms = termsBesideMakespan(instance);
    if (terms.length === 0) return () => optimalUnlessLate(instance, fillByKey(instance, bank, instance.jobs.deadline));
    const key = latenessDates(instance, terms) ?? linearWeights(instance, terms)?.map((weight) => -weight);
    if (key && !binds(instance, 'deadlines')) return () => optimal(fillByKey(instance, bank, key));
    if (!areRegular(terms) || terms.some(({ name }) => MEASURES[name].kind !== 'sum')) return undefined;
    return { endsSoon: bank.jobs.length <= MOST_JOBS_FOR_AUTO, steps: () => fillByCost(instance, bank, terms) };
  },
});

function slotsOf(instance: Instance, bank: Bank): Slots {
  const count = bank.jobs.length;
  const slots = { machine: new Int32Array(count), start: new Float64Array(count), end: new Float64Array(count) };
  const releases = valuesOf(bank.jobs, instance.jobs.release).sort();
  const paces = pacesOf(instance, bank);
  const ends = new Heap(paces.length);
  paces.forEach((pace, lane) => ends.push(lane, releases[0] + pace));
  for (let slot = 0; slot < count; slot++) {
    const lane = ends.top;
    slots.machine[slot] = bank.machines[lane];
    slots.start[slot] = Math.max(ends.topKey - paces[lane], releases[slot]);
    slots.end[slot] = slots.start[slot] + paces[lane];
    ends.replaceTop(lane, slots.end[slot] + paces[lane]);
  }
  return slots;
}

function scheduleSlots(instance: Instance, { machine, start, end }: Slots, jobOf: Int32Array) {
  const schedule = startSchedule(instance);
  jobOf.forEach((job, slot) => place(schedule, job, machine[slot], start[slot], end[slot] - start[slot]));
  return schedule;
}

/** Each slot takes the released job with the least key. */
function fillByKey(instance: Instance, bank: Bank, key: Float64Array) {
  const { release } = instance.jobs;
  const slots = slotsOf(instance, bank);
  const arrivals = sortBy(bank.jobs.slice(), release);
  const waiting = new Heap(arrivals.length);
  let arrived = 0;
  const jobOf = arrivals.map((_, slot) => {
    for (; release[arrivals[arrived]] <= slots.start[slot]; arrived++)
      waiting.push(arrivals[arrived], key[arrivals[arrived]]);
    return waiting.pop();
  });
  return scheduleSlots(instance, slots, jobOf);
}

function* fillByCost(instance: Instance, bank: Bank, terms: readonly Term[]) {
  const { jobs } = instance;
  const slots = slotsOf(instance, bank);
  const costsOf = (job: number) =>
    slots.end.map((end, slot) => {
      if (slots.start[slot] < jobs.release[job] || end > jobs.deadline[job]) return Infinity;
      return terms.reduce(
        (sum, { name, weight }) => sum + (countsIn(name, jobs, job) ? weight * jobShare(name, jobs, job, end) : 0),
        0,
      );
    });
  // A row is needed again and again, but past this size all of them would not fit in memory.
  const rows: Float64Array[] | undefined = bank.jobs.length <= 4 * MOST_JOBS_FOR_AUTO ? [] : undefined;
  const assigned = new SlotAssignment(jobs.count, bank.jobs.length, (job, costs) =>
    costs.set(rows ? (rows[job] ??= costsOf(job)) : costsOf(job)),
  );
  assigned.columns = bank.jobs.length;
  for (const job of bank.jobs) {
    if (assigned.add(job) < 0) return INFEASIBLE;
    if (assigned.columns > 100) yield 0;
  }
  return optimalUnlessLate(instance, scheduleSlots(instance, slots, assigned.rowOf));
}
