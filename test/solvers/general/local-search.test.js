import { describe, expect, test } from 'vitest';
import { tight } from '../../../bench/generators/tight.js';
import { localSearch } from '../../../src/solvers/general/solvers.js';
import { bruteForce, bruteForceFloor } from '../../support/brute-force.js';
import { sample } from '../../support/claims.js';
import { anyProblem, floorProblems } from '../../support/problems.js';
import { knownCases } from '../../support/cases.js';
import { runSolver, solve } from '../../support/solve.js';
import { beyondFirst, until, workshop } from './support.js';

// `runSolver` throws on any schedule that the verifier rejects.
function expectReaches(problem, optimum) {
  const feasible = optimum !== undefined;
  const { value } = runSolver(until(optimum), problem, { iterationLimit: feasible ? 100_000 : 300 });
  if (feasible) expect(value, JSON.stringify(problem)).toBeCloseTo(optimum, 6);
  else expect(value, JSON.stringify(problem)).toBeUndefined();
}

describe('local-search', () => {
  test('finds the optimum of tiny problems drawn from all features at once', () => {
    for (const problem of sample(anyProblem(), 250)) expectReaches(problem, bruteForce(problem));
  });

  test('finds the optimum of tiny shop floors, but where a tank must be filled and emptied in step', () => {
    for (const problem of sample(floorProblems(), 150)) {
      const best = problem.materials?.some(({ capacity }) => capacity !== undefined)
        ? undefined
        : bruteForceFloor(problem, 2000);
      if (best) expectReaches(problem, best.ranks?.[0]);
    }
  });

  test.each([
    ['long enough for annealing', 1000, 3000, 10],
    ['so short that it only descends', 1, 150, 40],
  ])('finds a schedule for every larger problem that has one, in a search %s', (_, budgetMs, moves, runs) => {
    for (const problem of sample(anyProblem({ maxOperations: 80, maxJobs: 25 }), runs)) {
      if (solve({ ...problem, objective: 'anyTardy', objectives: undefined }, { gapLimit: 1 }).status === 'infeasible')
        continue;
      const { schedule } = runSolver(beyondFirst(moves, budgetMs), problem, { iterationLimit: 300_000 });
      expect(schedule, JSON.stringify(problem)).toBeDefined();
    }
  });

  test('repairs its way to a schedule of a crowded shop with deadlines and shelf lives', () => {
    expect(runSolver(beyondFirst(0, 1000), tight(200, 4).problem, { iterationLimit: 500_000 }).schedule).toBeDefined();
  });

  const cases = [
    'factory',
    'random-factory',
    'random-textbook',
    'random-orders',
    'random-floor',
    'random-choices',
    'random-ovens',
  ]
    .flatMap(knownCases)
    .filter(({ problem }) => !problem.preemption && !problem.splitting);
  test('reaches the value of every known case by itself', () => {
    for (const { problem, expect: expected } of cases) expectReaches(problem, expected.value);
  });

  test('improves much on its first schedule', () => {
    const problem = workshop(60);
    const searched = runSolver(localSearch, problem, { iterationLimit: 20_000 });
    const first = runSolver(localSearch, problem, { iterationLimit: 1 });
    expect(searched.value).toBeLessThan(0.9 * first.value);
  });

  test('repeats itself for a seed and an iteration limit', () => {
    const run = (seed) => runSolver(localSearch, workshop(20), { iterationLimit: 3000, seed }).schedule;
    expect(run(5)).toEqual(run(5));
    expect(run(5)).not.toEqual(run(6));
  });

  test('names the jobs whose deadlines resist', () => {
    const job = (id, duration, deadline) => ({ id, deadline, operations: [{ machine: 'M', duration }] });
    const problem = { machines: [{ id: 'M' }], jobs: [job('A', 4, 4), job('B', 4, 7), job('C', 1, 20)] };
    const { schedule, resisting } = runSolver(localSearch, problem, { iterationLimit: 2000 });
    expect(schedule).toBeUndefined();
    expect(resisting).toEqual([1]);
  });

  test('joins two pins by an operation between them where the direct setup is too long', () => {
    const job = (id, pin) => ({ id, operations: [{ machine: 'M', duration: 1, family: id, ...pin }] });
    const problem = {
      machines: [{ id: 'M', setups: { changes: [{ from: 'A', to: 'C', duration: 9 }] } }],
      jobs: [job('A', { pin: { start: 0 } }), job('C', { pin: { start: 2 } }), job('B')],
    };
    expect([...runSolver(until(3), problem, { iterationLimit: 10_000 }).schedule.start]).toEqual([0, 2, 1]);
  });
});

test('leaves out of a large shop the jobs that cost more than they are worth, and no others', () => {
  const problem = workshop(40);
  problem.jobs.slice(0, 6).forEach((job, at) => Object.assign(job, { due: 0, skipCost: at < 3 ? 1 : 1e7 }));
  const { skipped } = solve(problem, { algorithm: 'local-search', iterationLimit: 20_000 });
  expect(skipped).toEqual(['O0', 'O1', 'O2']);
});
