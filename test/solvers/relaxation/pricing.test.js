import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { factory } from '../../../bench/generators/factory.js';
import { compile } from '../../../src/model/compile/compile.js';
import { readSchedule } from '../../../src/model/read-schedule.js';
import { valueOf } from '../../../src/model/values.js';
import { Ascent } from '../../../src/solvers/relaxation/ascent.js';
import { Bundle } from '../../../src/solvers/relaxation/bundle.js';
import { CapacityDual } from '../../../src/solvers/relaxation/capacity-dual.js';
import { JobCosts } from '../../../src/solvers/relaxation/job-costs.js';
import { JobTrees } from '../../../src/solvers/relaxation/job-trees.js';
import { firstRelease, Periods } from '../../../src/solvers/relaxation/periods.js';
import { SequenceDual } from '../../../src/solvers/relaxation/sequence-dual.js';
import { lagrangian, priceDispatch } from '../../../src/solvers/relaxation/solvers.js';
import { Stations } from '../../../src/solvers/relaxation/stations.js';
import { bruteForce, bruteForceFloor } from '../../support/brute-force.js';
import { anyProblem, FLOOR_FEATURES, floorProblems, OBJECTIVES, problems } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const RUNS = Number(process.env.RUNS ?? 1);
const seed = Number(process.env.SEED ?? 1);
const SUMS = OBJECTIVES.filter((name) => /^(total|weighted.|tardy|earliness)/.test(name) && name !== 'totalSetup');

function drain(steps) {
  for (let next = steps.next(); ; next = steps.next()) if (next.done) return next.value;
}

/** Two stages, whose periods and prices lie on any grids, and which may begin from a schedule. */
const grid = fc.record({ horizon: fc.integer({ min: 1, max: 40 }), width: fc.integer({ min: 1, max: 6 }) });
const stage = fc.record({ periods: grid, priced: grid, reaction: fc.constantFrom(0.1, 1, 10) });
const stages = fc.tuple(stage, stage);

function dualOn(instance, { periods, priced }) {
  const shop = new Stations(instance);
  const relaxation = { instance, shop, costs: new JobCosts(instance), trees: new JobTrees(instance) };
  const from = firstRelease(instance);
  const on = ({ horizon, width }) => new Periods(instance, shop, from + horizon, width);
  return new CapacityDual(relaxation, on(periods), on(priced));
}

function greatestBound(instance, plans, schedule) {
  let [bundle, greatest] = [undefined, -Infinity];
  for (const plan of plans) {
    const [dual, previous] = [dualOn(instance, plan), bundle];
    bundle = new Bundle(dual, drain(dual.guessPrices(10)), plan.reaction);
    drain(bundle.startFrom(schedule, previous));
    for (let step = 0; step < 20; step++) drain(bundle.step());
    greatest = Math.max(greatest, bundle.value);
  }
  return greatest;
}

describe('capacity prices never bound above the optimum, whatever the periods and the horizon', () => {
  test('with the features of a shop', () => {
    const property = fc.property(anyProblem({ objective: SUMS, maxOperations: 5 }), stages, (problem, plans) => {
      const { instance } = compile(problem);
      const optimum = bruteForce(problem);
      fc.pre(optimum !== undefined && instance.objective.terms.length > 0);
      expect(valueOf(instance, greatestBound(instance, plans))).toBeLessThanOrEqual(optimum + 1e-9);
    });
    fc.assert(property, { seed, numRuns: 250 * RUNS });
  });

  test('with those of a shop floor', () => {
    const floor = FLOOR_FEATURES.filter((name) => !/choices|skipCosts|floorObjectives|ranks/.test(name));
    const property = fc.property(floorProblems({ objective: SUMS, floor }), stages, (problem, plans) => {
      const { instance } = compile(problem);
      const { ranks, schedule: entries } = (lagrangian.fits(instance) && bruteForceFloor(problem, 1000)) || {};
      fc.pre(entries !== undefined);
      const { schedule } = readSchedule(instance, entries, '');
      expect(valueOf(instance, greatestBound(instance, plans, schedule))).toBeLessThanOrEqual(ranks[0] + 1e-9);
    });
    fc.assert(property, { seed, numRuns: 80 * RUNS });
  });
});

test("a guess at the jobs' costs, right or wrong, does not change the value of prices", () => {
  const numbers = fc.array(fc.integer({ min: 0, max: 30 }), { minLength: 7, maxLength: 7 });
  const property = fc.property(anyProblem({ objective: SUMS }), stage, numbers, (problem, plan, drawn) => {
    const dual = dualOn(compile(problem).instance, plan);
    const prices = dual.capacity.map((_, cell) => drawn[cell % drawn.length] / 10);
    const value = drain(dual.evaluate(prices));
    const ceilings = dual.jobValue.map((cost, job) => cost + (drawn[job] % 5) - 2);
    expect(drain(dual.evaluate(prices, ceilings))).toBe(value);
  });
  fc.assert(property, { seed, numRuns: 200 * RUNS });
});

test('job rewards on one machine never bound above the optimum, whatever the horizon', () => {
  const features = ['releases', 'deadlines', 'jobPrecedences', 'setups'];
  const arbitrary = problems({ environment: '1', objective: SUMS, features, maxOperations: 5 });
  const property = fc.property(arbitrary, fc.integer({ min: 1, max: 50 }), (problem, horizon) => {
    const { instance } = compile(problem);
    const optimum = bruteForce(problem);
    fc.pre(optimum !== undefined && instance.objective.terms.length > 0);
    const dual = new SequenceDual(instance, new JobCosts(instance), horizon);
    const ascent = new Ascent(dual, new Float64Array(dual.multiplierCount), 0.3);
    // Above the optimum, so that a dual that can overshoot does.
    const target = (optimum + 3) / valueOf(instance, 1);
    for (let step = 0; step < 80 && ascent.value < target; step++) ascent.step(target);
    expect(valueOf(instance, ascent.value)).toBeLessThanOrEqual(optimum + 1e-9);
  });
  fc.assert(property, { seed, numRuns: 150 * RUNS });
});

describe.each([lagrangian, priceDispatch])('$id', (solver) => {
  test('gives valid schedules and bounds with any features', () => {
    const property = fc.property(anyProblem({ objective: [...SUMS, 'weighted'], maxOperations: 5 }), (problem) => {
      fc.pre(solver.fits(compile(problem).instance));
      const { value = Infinity, lowerBound = -Infinity } = runSolver(solver, problem, { iterationLimit: 200 });
      const optimum = bruteForce(problem) ?? Infinity;
      expect(lowerBound).toBeLessThanOrEqual(optimum + 1e-9);
      expect(value).toBeGreaterThanOrEqual(optimum - 1e-9);
    });
    fc.assert(property, { seed, numRuns: 60 * RUNS });
  });

  test('brackets the optimum closely on a long horizon', () => {
    const jobs = Array.from({ length: 12 }, (_, job) => ({
      id: `J${job}`,
      weight: 1 + (job % 4),
      operations: [{ machine: 'M', duration: 1_000_003 * (1 + (job % 5)) + job }],
    }));
    const byRatio = jobs.toSorted((a, b) => a.operations[0].duration / a.weight - b.operations[0].duration / b.weight);
    let time = 0;
    const optimum = byRatio.reduce((sum, job) => sum + job.weight * (time += job.operations[0].duration), 0);
    const problem = { machines: [{ id: 'M' }], jobs, objective: 'weightedCompletion' };
    const { value, lowerBound } = runSolver(solver, problem, { iterationLimit: 1500 });
    expect(lowerBound / optimum).toBeGreaterThan(0.95);
    expect(lowerBound).toBeLessThanOrEqual(optimum);
    expect(value / optimum).toBeLessThan(1.02);
  });
});

describe('beside a search', () => {
  const { instance } = compile(factory(20, 1).problem);
  /** The first slices of the bound, with the search in a given state. */
  function slicesWith(state) {
    const context = { instance, isAlone: false, budgetMs: 10_000, memoryBudgetBytes: 1e8, progress: () => 0, ...state };
    const heard = { rest: vi.fn(), raiseBound: vi.fn(), reportPromise() {}, best() {}, offer() {} };
    const steps = lagrangian.run({ ...context, ...heard });
    for (let slice = 0; slice < 20; slice++) steps.next();
    return { rests: heard.rest.mock.calls.length > 0, bounds: heard.raiseBound.mock.calls.length > 0 };
  }

  test.each([
    ['waits for its first schedule', { score: Infinity }, { rests: true, bounds: false }],
    ['does not wait for ever', { score: Infinity, progress: () => 0.9 }, { rests: false, bounds: true }],
    ['works once there is one', { score: 1e6 }, { rests: false, bounds: true }],
    ['leaves it a very short time limit', { score: 1e6, budgetMs: 10 }, { rests: false, bounds: false }],
  ])('it %s', (_name, state, expected) => expect(slicesWith(state)).toEqual(expected));
});
