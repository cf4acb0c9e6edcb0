import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { verifyRequest } from '../../src/engine/verify-request.js';
import { bruteForce } from '../support/brute-force.js';
import { anyProblem } from '../support/problems.js';
import { jobShop } from '../support/shops.js';
import { solve } from '../support/solve.js';

const hard = jobShop(20, 20);
const runs = (count) => ({ seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? count) });

describe('auto', () => {
  it('proves the optimum or infeasibility of tiny problems with every feature', () => {
    const property = fc.property(anyProblem({ maxOperations: 5 }), (problem) => {
      const { status, value } = solve(problem);
      const optimum = bruteForce(problem);
      expect(status).toBe(optimum === undefined ? 'infeasible' : 'optimal');
      if (optimum !== undefined) expect(value).toBeCloseTo(optimum, 9);
    });
    fc.assert(property, runs(300));
  });

  it('answers with schedules that verify once sent back, preemptive ones too', () => {
    const property = fc.property(anyProblem({ cut: true, maxOperations: 10 }), (problem) => {
      const solution = JSON.parse(JSON.stringify(solve(problem, { iterationLimit: 200 })));
      if (solution.value === undefined) return;
      const verdict = verifyRequest({ problem, schedule: solution.schedule });
      expect(verdict.violations).toEqual([]);
      expect(verdict.value).toBeCloseTo(solution.value, 6);
      expect(solution.lowerBound).toBeLessThanOrEqual(solution.value);
    });
    fc.assert(property, runs(200));
  });
});

describe('options', () => {
  it('repeats with a seed and an iteration limit, whatever the time limit', () => {
    const [first, again, other] = [
      [1, 20_000],
      [1, 50_000],
      [2, 20_000],
    ].map(([seed, timeLimitMs]) => solve(hard, { seed, timeLimitMs, iterationLimit: 3000 }));
    expect(first.stopReason).toBe('iterationLimit');
    expect({ ...again, elapsedMs: 0 }).toEqual({ ...first, elapsedMs: 0 });
    expect(other.schedule).not.toEqual(first.schedule);
  });

  it('finishes a first schedule even without any time', () => {
    expect(solve(hard, { timeLimitMs: 0 })).toMatchObject({ status: 'feasible', stopReason: 'timeLimit' });
  });

  it('stops at the gap limit', () => {
    const { stopReason, gap } = solve(hard, { gapLimit: 0.3 });
    expect(stopReason).toBe('gapLimit');
    expect(gap).toBeLessThanOrEqual(0.3);
  });

  it('never answers worse than a valid initial schedule, and warns of jobs that are gone', () => {
    const good = solve(hard, { iterationLimit: 5000 });
    const initial = [...good.schedule, { job: 'gone', operation: '1', start: 0, end: 1 }];
    const { value, warnings } = solve(hard, { initial, timeLimitMs: 0 });
    expect(value).toBeLessThanOrEqual(good.value);
    expect(warnings).toMatchObject([{ code: 'unknownJob', job: 'gone' }]);
  });

  it('leaves operations where they were unless moving them gains', () => {
    const problem = {
      machines: [{ id: 'M1' }],
      objective: 'totalTardiness',
      jobs: ['A', 'B', 'rush'].map((id) => ({
        id,
        due: id === 'rush' ? 2 : 50,
        operations: [{ machine: 'M1', duration: 2 }],
      })),
    };
    const initial = [
      { job: 'A', operation: '1', start: 20, end: 22 },
      { job: 'B', operation: '1', start: 10, end: 12 },
    ];
    expect(solve(problem, { initial }).schedule.map(({ start }) => start)).toEqual([20, 10, 0]);
  });

  it('refuses an algorithm that does not fit, naming those that do', () => {
    expect(() => solve(hard, { algorithm: 'johnson' })).toThrow(/does not fit.*tabu-search/);
    expect(() => solve(hard, { algorithm: 'dispatch-spt', initial: [] })).toThrow(/cannot start from a schedule/);
  });
});
