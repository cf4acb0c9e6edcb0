import { binds } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';
import { latenessDates, liveTerms, wantsMakespan } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { defineRule, INFEASIBLE, meetsDeadlines, optimal, type Outcome } from '../rules/rule.js';
import { valuesOf } from '../rules/values-of.js';
import { sortBy } from '../support/sort.js';
import { bankOf, type Bank } from './bank.js';
import { raiseLateness, staysWhole } from './horn-flow.js';

// Times in this file count m-ths of a tick from the origin, in which the least lateness is whole.

const MOST_JOBS_TO_REFINE = 200;

export const sahni = defineRule({
  id: 'sahni',
  classes: ['P|pmtn,deadline|Umax', 'P|pmtn|Lmax', 'P|rj,pmtn|Cmax'],
  method: 'By rising date, each job fills the fullest machine that cannot hold it and ends on the next.',
  guarantee:
    'Optimal, or a proof that the deadlines cannot be met. Past 200 jobs, a Cmax or Lmax that deadlines push up is within 1/m of a step.',
  cost: 'O(n log n + nm)',
  keepsDeadlines: true,
  plan(instance) {
    const bank = instance.features.has('preemption') ? bankOf(instance, 'P', ['preemption']) : undefined;
    const dates = bank && latenessDates(instance, liveTerms(instance));
    if (!bank || !dates) return undefined;
    if (!staysWhole(instance, dates, bank.machines.length)) return undefined;
    if (bank.startsTogether) return () => meetDates(instance, bank, dates);
    return wantsMakespan(instance) && !binds(instance, 'deadlines') ? () => mirrorReleases(instance, bank) : undefined;
  },
});

function meetDates(instance: Instance, bank: Bank, dates: Float64Array): Outcome {
  const { origin } = bank;
  const lanes = bank.machines.length;
  const due = dates.map((date) => (date - origin) * lanes);
  const deadline = instance.jobs.deadline.map((date) => (date - origin) * lanes);
  const attempt = (lateness: number) =>
    pack(
      bank,
      due.map((date, job) => Math.min(date + lateness, deadline[job])),
    );
  const least = leastLateness(bank, due);
  let lateness = least;
  let pieces = attempt(least);
  if (!pieces) {
    pieces = pack(bank, deadline);
    if (!pieces) return INFEASIBLE;
    lateness = pieces.reduce((most, { operation, end }) => Math.max(most, end - due[operation]), least);
    for (let low = least + 1; low < lateness;) {
      const middle = Math.floor((low + lateness) / 2);
      const packed = attempt(middle);
      if (packed) [pieces, lateness] = [packed, middle];
      else low = middle + 1;
    }
  }
  for (const piece of pieces) [piece.start, piece.end] = [origin + piece.start / lanes, origin + piece.end / lanes];
  const schedule = scheduleOfPieces(instance, pieces);
  if (!meetsDeadlines(instance, schedule)) return INFEASIBLE;
  // Where deadlines push the lateness up, its least value may lie between the steps that were tried.
  const proved = lateness === least || liveTerms(instance).every(({ name }) => name === 'anyTardy');
  if (proved || bank.jobs.length > MOST_JOBS_TO_REFINE || !staysWhole(instance, dates, lanes * bank.jobs.length))
    return { schedule, proved };
  for (const steps = raiseLateness(instance, bank, dates); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** With time running backwards, releases are due dates and the makespan is their lateness. */
function mirrorReleases(instance: Instance, bank: Bank): Outcome {
  const lanes = bank.machines.length;
  const due = instance.jobs.release.map((release) => -release * lanes);
  const makespan = leastLateness(bank, due);
  const pieces = pack(
    bank,
    due.map((date) => date + makespan),
  )!.reverse();
  for (const piece of pieces)
    [piece.start, piece.end] = [(makespan - piece.end) / lanes, (makespan - piece.start) / lanes];
  return optimal(scheduleOfPieces(instance, pieces));
}

/** Horn's condition: each job fits before its date, and the work that cannot come after a date fits before it. */
function leastLateness({ jobs, duration, machines }: Bank, due: Float64Array): number {
  const lanes = machines.length;
  const dated = jobs.filter((job) => due[job] < Infinity);
  const ends = valuesOf(dated, due).map((date) => date / lanes);
  const starts = valuesOf(dated, duration)
    .map((time, place) => ends[place] - time)
    .sort();
  ends.sort();
  let lateness = dated.length > 0 ? -starts[0] * lanes : 0;
  for (let ended = 0, started = 0, now = starts[0], work = 0; ended < ends.length;) {
    const begins = started < starts.length && starts[started] < ends[ended];
    const next = begins ? starts[started] : ends[ended];
    work += (started - ended) * (next - now);
    now = next;
    if (begins) started++;
    else lateness = Math.max(lateness, work - lanes * ends[ended++]);
  }
  return lateness;
}

/** Undefined if and only if no schedule meets all the dates. */
function pack(bank: Bank, date: Float64Array): Piece[] | undefined {
  const order = sortBy(bank.jobs.slice(), date);
  return packInOrder(bank, order, date, false) ?? packInOrder(bank, order, date, true);
}

/** Unless it `mayCut`, each job simply goes to the emptiest machine, which is enough where the dates are loose. */
function packInOrder(
  { duration, machines }: Bank,
  order: Int32Array,
  date: Float64Array,
  mayCut: boolean,
): Piece[] | undefined {
  const lanes = machines.map((machine) => ({ machine, load: 0 }));
  const pieces: Piece[] = [];
  /** Keeps the lanes by rising load. */
  const extend = (lane: number, operation: number, end: number) => {
    const extended = lanes[lane];
    pieces.push({ operation, machine: extended.machine, start: extended.load, end });
    extended.load = end;
    for (; lane + 1 < lanes.length && lanes[lane + 1].load < end; lane++) lanes[lane] = lanes[lane + 1];
    lanes[lane] = extended;
  };
  for (const job of order) {
    const time = duration[job] * lanes.length;
    if (lanes[0].load + time > date[job]) return undefined;
    const cuts = mayCut && date[job] < Infinity;
    let roomy = 0;
    while (cuts && roomy + 1 < lanes.length && lanes[roomy + 1].load + time <= date[job]) roomy++;
    const tail = cuts && roomy + 1 < lanes.length ? date[job] - lanes[roomy + 1].load : 0;
    if (tail > 0) extend(roomy + 1, job, date[job]);
    extend(roomy, job, lanes[roomy].load + time - tail);
  }
  return pieces;
}
