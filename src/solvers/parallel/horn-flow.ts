import { bindingOf } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';
import { latenessDates, liveTerms } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { defineRule, INFEASIBLE, optimalUnlessLate, type Outcome } from '../rules/rule.js';
import { valuesOf } from '../rules/values-of.js';
import { orderBy } from '../support/sort.js';
import { bankOf, type Bank } from './bank.js';
import { IntervalFlow } from './interval-flow.js';

const MOST_JOBS_FOR_AUTO = 1_000;

/** By task. */
type Windows = Record<'release' | 'duration' | 'due' | 'deadline', Float64Array>;

export const hornFlow = defineRule({
  id: 'horn-flow',
  classes: ['P|rj,pmtn,deadline|Lmax'],
  method: 'A maximum flow shares out the time between dates; each set of jobs that does not fit raises the lateness.',
  guarantee: 'Optimal, or a proof that the deadlines cannot be met.',
  cost: 'A few maximum flows over O(n²) arcs',
  keepsDeadlines: true,
  plan(instance) {
    const bank = instance.features.has('preemption') ? bankOf(instance, 'P', ['preemption']) : undefined;
    const dates = bank && latenessDates(instance, liveTerms(instance));
    if (!bank || !dates) return undefined;
    if (!staysWhole(instance, dates, bank.machines.length * bank.jobs.length)) return undefined;
    return { endsSoon: bank.jobs.length <= MOST_JOBS_FOR_AUTO, steps: () => raiseLateness(instance, bank, dates) };
  },
});

/** Whether every time that can occur is still exact when multiplied by `scale`. */
export function staysWhole(instance: Instance, dates: Float64Array, scale: number): boolean {
  const reach = dates.reduce((most, date) => Math.max(most, date < Infinity ? Math.abs(date) : 0), 0);
  return 4 * (bindingOf(instance).horizon + reach) * scale <= 2 ** 53;
}

/** Newton's method on the minimum cut. The lateness is `steps / scale`, and times are scaled so that all stay whole. */
export function* raiseLateness(instance: Instance, bank: Bank, dates: Float64Array): Generator<number, Outcome, void> {
  const { horizon } = bindingOf(instance);
  const [release, duration, due, deadline] = [instance.jobs.release, bank.duration, dates, instance.jobs.deadline].map(
    (field) => valuesOf(bank.jobs, field),
  );
  const windows = { release, duration, due, deadline: deadline.map((date) => Math.min(date, horizon)) };
  if (release.some((time, task) => time + duration[task] > deadline[task])) return INFEASIBLE;
  const earliestDue = due.reduce((least, date) => Math.min(least, date), horizon);
  let steps = due.reduce((most, date, task) => Math.max(most, release[task] + duration[task] - date), -(2 ** 52));
  for (let scale = 1; ;) {
    const limit = due.map((date, task) => Math.min(date * scale + steps, windows.deadline[task] * scale));
    const flow = new IntervalFlow(
      release.map((time) => time * scale),
      limit,
      bank.machines.length,
    );
    for (const task of orderBy(limit)) {
      flow.add(task, duration[task] * scale);
      if (limit.length > 100) yield 0;
    }
    if (flow.crowded.size === 0)
      return optimalUnlessLate(instance, scheduleOfPieces(instance, piecesOf(flow, bank, scale)));

    // The room of a set of tasks grows linearly from one whole lateness to the next.
    const excess = (lateness: number) => excessOf([...flow.crowded], windows, lateness, bank.machines.length);
    let [low, high] = [Math.floor(steps / scale), horizon - earliestDue];
    if (excess(high) > 0) return INFEASIBLE;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (excess(middle) > 0) low = middle;
      else high = middle;
    }
    scale = excess(low) - excess(high);
    steps = low * scale + excess(low);
  }
}

/** By how much the work of some tasks exceeds the machine time that they can use. */
function excessOf(
  tasks: number[],
  { release, duration, due, deadline }: Windows,
  lateness: number,
  machines: number,
): number {
  const opens = Float64Array.from(tasks, (task) => release[task]).sort();
  const closes = Float64Array.from(tasks, (task) => Math.min(due[task] + lateness, deadline[task])).sort();
  let excess = tasks.reduce((sum, task) => sum + duration[task], 0);
  for (let opened = 0, closed = 0, now = 0; closed < closes.length;) {
    const next = Math.min(opens[opened] ?? Infinity, closes[closed]);
    excess -= Math.min(machines, opened - closed) * (next - now);
    now = next;
    if (opens[opened] === next) opened++;
    else closed++;
  }
  return excess;
}

/** In each interval, tasks that fill it stay on their machines, and the others wrap around the rest (McNaughton). */
function piecesOf({ edges, work }: IntervalFlow, { jobs, machines }: Bank, scale: number): Piece[] {
  const pieces: Piece[] = [];
  const lastTask = new Map<number, number>();
  work.forEach((shares, interval) => {
    const [from, to] = [edges[interval], edges[interval + 1]];
    const put = (task: number, machine: number, start: number, end: number) => {
      pieces.push({ operation: jobs[task], machine, start: start / scale, end: end / scale });
      lastTask.set(machine, task);
    };
    const free = machines.filter((machine) => {
      const task = lastTask.get(machine)!;
      if (shares.get(task) !== to - from) return true;
      put(task, machine, from, to);
      return !shares.delete(task);
    });
    let [lane, now] = [0, from];
    const fillsIt = (task: number) => Number(shares.get(task) === to - from);
    for (const task of [...shares.keys()].sort((a, b) => fillsIt(b) - fillsIt(a))) {
      for (let left = shares.get(task)!; left > 0;) {
        const end = Math.min(now + left, to);
        put(task, free[lane], now, end);
        left -= end - now;
        [lane, now] = end < to ? [lane, end] : [lane + 1, from];
      }
    }
  });
  return pieces;
}
