import { widestFan } from '../../analysis/classify.js';
import type { Instance } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import { wantsMakespan } from '../rules/goals.js';
import { place, startSchedule } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';
import { Heap } from '../support/heap.js';
import { bankReleasedTogether, type Bank } from './bank.js';

/** The successor sets take n²/8 bytes. */
const MOST_JOBS_TO_LABEL = 5_000;

/** Identical machines and jobs of one length, with precedences, for the makespan. */
function unitBankOf(instance: Instance): Bank | undefined {
  const linked = instance.features.has('jobPrecedences');
  const bank = linked ? bankReleasedTogether(instance, 'P', ['jobPrecedences', 'nonDelay']) : undefined;
  return bank && bank.work === bank.longest * instance.jobs.count && wantsMakespan(instance) ? bank : undefined;
}

export const hu = defineRule({
  id: 'hu',
  classes: ['P|pj=1,tree|Cmax'],
  method: 'In each period, the ready jobs with the longest chains of successors.',
  guarantee: 'Optimal.',
  cost: 'O(n log n)',
  plan(instance) {
    const bank = unitBankOf(instance);
    const { predecessors, successors, topologicalOrder, count } = instance.jobs;
    if (!bank || (widestFan(predecessors) > 1 && widestFan(successors) > 1)) return undefined;
    return () => {
      const level = new Int32Array(count);
      for (const job of topologicalOrder.toReversed()) {
        for (const next of neighbours(successors, job)) level[job] = Math.max(level[job], level[next] + 1);
      }
      return optimal(highestFirst(instance, bank, level));
    };
  },
});

export const coffmanGraham = defineRule({
  id: 'coffman-graham',
  classes: ['P2|pj=1,prec|Cmax'],
  method: "Label the jobs from the back, in the dictionary order of their successors' labels; run the highest first.",
  guarantee: 'Optimal.',
  cost: 'O(n²) beside finding the direct successors; up to 5,000 jobs',
  plan(instance) {
    const bank = unitBankOf(instance);
    if (bank?.machines.length !== 2 || instance.jobs.count > MOST_JOBS_TO_LABEL) return undefined;
    return () => optimal(highestFirst(instance, bank, labelsOf(instance)));
  },
});

const neighbours = ({ start, target }: Instance['jobs']['successors'], job: number) =>
  target.subarray(start[job], start[job + 1]);

function labelsOf({ jobs: { count, successors, predecessors } }: Instance): Int32Array {
  const label = new Int32Array(count);
  const below: Int32Array[] = [];
  const words: number[][] = [];
  const unlabelled = label.map((_, job) => neighbours(successors, job).length);
  const ready: number[] = [];
  const admit = (job: number) => {
    // By falling label, a successor that another one leads to is already marked, and is not direct.
    const reached = (below[job] = new Int32Array((count >> 5) + 1));
    words[job] = [];
    for (const next of neighbours(successors, job).toSorted((a, b) => label[b] - label[a])) {
      if (reached[next >> 5] & (1 << next)) continue;
      words[job].push(label[next]);
      for (let word = 0; word < reached.length; word++) reached[word] |= below[next][word];
      reached[next >> 5] |= 1 << next;
    }
    return job;
  };
  const compare = (a: number, b: number) => {
    const place = words[a].findIndex((letter, index) => letter !== words[b][index]);
    return place < 0 ? words[a].length - words[b].length : words[a][place] - (words[b][place] ?? -1);
  };
  for (let job = 0; job < count; job++) if (unlabelled[job] === 0) ready.push(admit(job));
  // The jobs that a label frees have it as their first letter, so they follow all that were ready before.
  for (let next = 0; next < count; next++) {
    label[ready[next]] = next;
    const freed = neighbours(predecessors, ready[next]).filter((job) => --unlabelled[job] === 0);
    ready.push(...freed.map(admit).sort(compare));
  }
  return label;
}

function highestFirst(instance: Instance, { machines, origin, longest }: Bank, priority: Int32Array): Schedule {
  const { predecessors, successors } = instance.jobs;
  const schedule = startSchedule(instance);
  const waitingFor = priority.map((_, job) => neighbours(predecessors, job).length);
  const ready = new Heap(priority.length);
  waitingFor.forEach((count, job) => count === 0 && ready.push(job, -priority[job]));
  for (let now = origin; ready.size > 0; now += longest) {
    const running = Array.from({ length: Math.min(machines.length, ready.size) }, () => ready.pop());
    running.forEach((job, lane) => {
      place(schedule, job, machines[lane], now, longest);
      for (const next of neighbours(successors, job)) if (--waitingFor[next] === 0) ready.push(next, -priority[next]);
    });
  }
  return schedule;
}
