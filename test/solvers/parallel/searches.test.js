import { describe, expect, it } from 'vitest';
import { problems } from '../../support/problems.js';
import { expectOptimal, forRandom, solverCalled, times } from '../../support/sequencing.js';
import { runSolver } from '../../support/solve.js';

const solver = solverCalled('ejection-search');

function unrelated(random) {
  const machines = times(2 + random.below(3), (index) => ({ id: `M${index}` }));
  const longest = [5, 100, 1e9][random.below(3)];
  const jobs = times(6 + random.below(3), (job) => {
    const usable = machines.filter((_, index) => index === job % machines.length || random.below(4) > 0);
    const alternatives = usable.map(({ id }) => ({ machine: id, duration: random.below(longest) }));
    return { id: `J${job}`, operations: [{ alternatives }] };
  });
  return { machines, jobs };
}

function leastMakespan([job, ...rest], loads = {}) {
  if (!job) return Math.max(...Object.values(loads));
  const after = ({ machine, duration }) =>
    leastMakespan(rest, { ...loads, [machine]: (loads[machine] ?? 0) + duration });
  return Math.min(...job.operations[0].alternatives.map(after));
}

describe('ejection-search', () => {
  it('finds the optimum on tiny identical, uniform and unrelated machines', () => {
    const features = ['zeroDurations', 'releases'];
    const shops = problems({ environment: ['P', 'Q', 'R'], objective: 'makespan', features });
    expectOptimal(solver, shops, 60, { iterationLimit: 20_000 });
  });

  it('finds the optimum on restricted machines at any scale, and bounds it from below', () => {
    forRandom(30, unrelated, (problem) => {
      const optimum = leastMakespan(problem.jobs);
      const { value, lowerBound } = runSolver(solver, problem, { iterationLimit: 100_000 });
      expect(value).toBe(optimum);
      expect(lowerBound).toBeLessThanOrEqual(optimum);
    });
  });

  it('proves what only unequal machine weights can show', () => {
    const alternatives = [1, 3].map((duration, index) => ({ machine: `M${index}`, duration }));
    const jobs = times(40, (job) => ({ id: `J${job}`, operations: [{ alternatives }] }));
    const problem = { machines: [{ id: 'M0' }, { id: 'M1' }], jobs };
    expect(runSolver(solver, problem)).toMatchObject({ value: 30, proved: true });
  });
});

describe('knapsack-bound', () => {
  const bound = solverCalled('knapsack-bound');

  it('never passes the optimum, and mostly meets it', () => {
    const met = [];
    forRandom(40, unrelated, (problem) => {
      const optimum = leastMakespan(problem.jobs);
      const { lowerBound, stopReason } = runSolver(bound, problem, { memoryBudgetBytes: 1e6 });
      expect(lowerBound).toBeLessThanOrEqual(optimum);
      if (stopReason !== 'memoryLimit') met.push(lowerBound === optimum);
    });
    expect(met.filter(Boolean).length).toBeGreaterThan(0.8 * met.length);
  });

  it('counts in the common divisor of the times, from the common release', () => {
    const machines = ['A', 'B'].map((id) => ({ id, workCenter: 'cell' }));
    const jobs = [45, 45, 60].map((duration, job) => ({
      id: `J${job}`,
      release: 7,
      operations: [{ workCenter: 'cell', duration }],
    }));
    expect(runSolver(bound, { machines, jobs })).toMatchObject({ value: 97, proved: true });
  });
});
