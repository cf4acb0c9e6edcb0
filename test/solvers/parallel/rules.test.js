import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parallelRules } from '../../../src/solvers/parallel/rules.js';
import { Random } from '../../../src/solvers/random.js';
import { bruteForceSlots } from '../../support/brute-force.js';
import { expectSettles, parallel, sample, withDuration, withJobs } from '../../support/claims.js';
import { problems } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const rule = (id) => parallelRules.find((solver) => solver.id === id);
const valueBy = (id, problem) => runSolver(rule(id), problem).value;
const LATENESS = ['maxLateness', 'maxTardiness', 'anyTardy'];
const ANY = ['P', 'Q', 'R'];
const drawn = (environment, objective, always = [], features = ['zeroDurations']) =>
  problems({ environment, objective, always, features, maxOperations: 5 });
const cut = (environment, objective, always, features = ['zeroDurations']) =>
  problems({ environment, objective, always, features, maxOperations: 4, maxDuration: 2, machines: 2 });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const durations = (most, longest) =>
  fc.array(fc.integer({ min: 1, max: longest }), { minLength: 3, maxLength: most, size: 'max' });

describe('each method for parallel machines settles its class', () => {
  it.each([
    ['assignment', drawn(ANY, ['totalCompletion', 'totalLateness'])],
    ['parallel-dp', drawn(ANY, ['makespan', 'weightedTardyJobs', ...LATENESS])],
    ['parallel-dp', drawn(['P', 'Q'], ['weightedCompletion', 'weightedLateness'])],
    [
      'equal-times',
      drawn('P', ['weightedCompletion', 'weightedTardiness', 'totalCost', 'maxLateness'], ['releases']).map(
        withDuration(1),
      ),
    ],
    [
      'equal-times',
      drawn('Q', ['weightedCompletion', 'weightedTardyJobs', 'makespan'], ['deadlines']).map(withDuration(2)),
    ],
    ['mcnaughton', cut('P', 'makespan', ['preemption'])],
    ['sahni', cut('P', 'anyTardy', ['preemption'], ['deadlines', 'zeroDurations'])],
    ['sahni', cut('P', 'makespan', ['preemption', 'releases'])],
    ['horn-flow', cut('P', LATENESS, ['preemption', 'releases'], ['deadlines', 'zeroDurations'])],
    ['split-spt', cut('P', 'weightedCompletion', ['splitting'])],
    ['split-spt', cut('P', 'totalCompletion', ['splitting', 'releases'])],
    ['split-edd', cut('P', LATENESS, ['splitting', 'releases'])],
    ['srpt-fastest', cut('Q', 'totalLateness', ['preemption'])],
    ['composite-machines', cut('Q', 'makespan', ['preemption'])],
  ])('%s (%#)', (id, arbitrary) => expectSettles(rule(id), arbitrary, 16));

  it('sahni reaches the least lateness, also between steps', () => {
    for (const problem of sample(cut('P', 'maxLateness', ['preemption'], []), 15)) {
      expect(valueBy('sahni', problem)).toBeCloseTo(bruteForceSlots(problem, 2), 9);
    }
  });

  it('sahni and horn-flow, which share nothing, agree where both fit', () => {
    for (const seed of sample(fc.nat(), 30)) {
      const random = new Random(seed);
      const [field, objective] = seed % 2 ? ['due', 'maxLateness'] : ['release', 'makespan'];
      const jobs = Array.from({ length: 14 }, () => ({ p: 1 + random.below(20), [field]: random.below(30) }));
      const problem = parallel(2 + (seed % 3), jobs, { preemption: true, objective });
      expect(valueBy('horn-flow', problem)).toBeCloseTo(valueBy('sahni', problem), 9);
    }
  });

  it('mcnaughton interrupts fewer jobs than there are machines', () => {
    for (const times of sample(durations(20, 30), 30)) {
      const { value, schedule } = runSolver(rule('mcnaughton'), parallel(4, times, { preemption: true }));
      expect(value).toBe(Math.max(sum(times) / 4, ...times));
      expect(schedule.pieces.length).toBeLessThanOrEqual(2 * 3);
    }
  });

  it('composite-machines meets the bound of the longest jobs on the fastest machines', () => {
    for (const [times, speeds] of sample(
      fc.tuple(durations(25, 40), fc.array(fc.constantFrom(1, 2, 4, 5), { minLength: 2, maxLength: 5 })),
      30,
    )) {
      const problem = parallel(speeds.length, times, { preemption: true });
      problem.machines.forEach((machine, index) => (machine.speed = speeds[index]));
      const largest = (values, count) => sum(values.toSorted((a, b) => b - a).slice(0, count));
      const bound = Math.max(...times.map((_, last) => largest(times, last + 1) / largest(speeds, last + 1)));
      expect(valueBy('composite-machines', problem)).toBeCloseTo(bound, 6);
    }
  });
});

/** The fewest periods for unit jobs, by a breadth-first search over the sets that are done. */
function fewestPeriods(after, machines) {
  const needs = after.map((list) => sum(list.map((job) => 1 << job)));
  for (let periods = 0, sets = new Set([0]); ; periods++) {
    if (sets.has(2 ** after.length - 1)) return periods;
    const next = new Set();
    const extend = (done, chosen, from, room) => {
      next.add(done | chosen);
      for (let job = from; job < needs.length && room > 0; job++) {
        if (!(done & (1 << job)) && (needs[job] & done) === needs[job])
          extend(done, chosen | (1 << job), job + 1, room - 1);
      }
    };
    for (const done of sets) extend(done, 0, 0, machines);
    sets = next;
  }
}

describe('unit jobs with precedences', () => {
  const jobs = Array.from({ length: 11 }, (_, job) => job);
  const parents = (random) => jobs.map((job) => random.below(job + 1) - 1);
  it.each([
    ['hu', 3, (random) => parents(random).map((parent) => (parent < 0 ? [] : [parent]))],
    ['hu', 3, (random, parent = parents(random)) => jobs.map((job) => jobs.filter((child) => parent[child] === job))],
    ['coffman-graham', 2, (random) => jobs.map((job) => jobs.slice(0, job).filter(() => random.next() < 0.35))],
  ])('%s is optimal (%#)', (id, machines, draw) => {
    for (const seed of sample(fc.nat(), 30)) {
      const after = draw(new Random(seed));
      const problem = parallel(
        machines,
        after.map((list) => ({ p: 1, after: list.map((job) => `J${job}`) })),
      );
      expect(runSolver(rule(id), problem)).toMatchObject({ value: fewestPeriods(after, machines), proved: true });
    }
  });
});

/** The least makespan, by trying every machine for every job. */
function leastMakespan([time, ...rest], loads) {
  if (time === undefined) return Math.max(...loads);
  const distinct = loads.flatMap((load, lane) => (loads.indexOf(load) === lane ? [lane] : []));
  return Math.min(...distinct.map((lane) => leastMakespan(rest, loads.with(lane, loads[lane] + time))));
}

describe('ratio guarantees', () => {
  it('hold for the makespan, and no heuristic calls a miss optimal', () => {
    for (const [times, machines] of sample(fc.tuple(durations(9, 20), fc.integer({ min: 2, max: 4 })), 50)) {
      const least = leastMakespan(times, Array(machines).fill(0));
      const ratios = { list: 2 - 1 / machines, lpt: 4 / 3 - 1 / (3 * machines), multifit: 1.22, 'parallel-dp': 1 };
      for (const [id, ratio] of Object.entries(ratios)) {
        const { value, proved } = runSolver(rule(id), parallel(machines, times));
        expect(value).toBeLessThanOrEqual((proved ? 1 : ratio) * least + 1e-9);
      }
    }
  });

  it('hold for bin packing', () => {
    for (const times of sample(durations(7, 12), 30)) {
      const fewest = 1 + times.findIndex((_, index) => leastMakespan(times, Array(index + 1).fill(0)) <= 12);
      const problem = withJobs(() => ({ deadline: 12 }))(parallel(times.length, times, { objective: 'machinesUsed' }));
      const limits = { 'first-fit': 1.7 * fewest, 'first-fit-decreasing': (11 * fewest + 6) / 9 };
      for (const [id, limit] of Object.entries(limits)) {
        const { value, proved } = runSolver(rule(id), problem);
        expect(value).toBeLessThanOrEqual(proved ? fewest : limit);
      }
    }
  });

  it.each([2, 3, 6])('is tight for lpt on %i machines', (machines) => {
    const pairs = Array.from({ length: machines }, (_, index) => 2 * machines - 1 - index).flatMap((time) => [
      time,
      time,
    ]);
    expect(valueBy('lpt', parallel(machines, [...pairs, machines]))).toBe(4 * machines - 1);
  });
});

describe('parallel-dp, when it cannot finish', () => {
  const random = new Random(1);
  const problem = parallel(
    4,
    Array.from({ length: 30 }, () => 1e6 + random.below(1e6)),
  );

  it.each([
    ['memoryLimit', { memoryBudgetBytes: 2 ** 20 }],
    ['iterationLimit', { iterationLimit: 5000 }],
  ])('stops with a schedule and a bound at its %s', (stopReason, options) => {
    const result = runSolver(rule('parallel-dp'), problem, options);
    const mean = sum(problem.jobs.map(({ operations }) => operations[0].duration)) / 4;
    expect(result).toMatchObject({ stopReason, proved: false, lowerBound: Math.ceil(mean) });
    expect(result.value).toBeGreaterThan(mean);
  });
});
