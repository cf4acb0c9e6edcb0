import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { valueOf } from '../../../src/model/values.js';
import { Ascent } from '../../../src/solvers/relaxation/ascent.js';
import { CapacityDual } from '../../../src/solvers/relaxation/capacity-dual.js';
import { JobCosts } from '../../../src/solvers/relaxation/job-costs.js';
import { JobTrees } from '../../../src/solvers/relaxation/job-trees.js';
import { Periods } from '../../../src/solvers/relaxation/periods.js';
import { SequenceDual } from '../../../src/solvers/relaxation/sequence-dual.js';
import { lagrangian, priceDispatch } from '../../../src/solvers/relaxation/solvers.js';
import { Stations } from '../../../src/solvers/relaxation/stations.js';
import { bruteForce } from '../../support/brute-force.js';
import { anyProblem, OBJECTIVES, problems } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const RUNS = Number(process.env.RUNS ?? 1);
const seed = Number(process.env.SEED ?? 1);
const SUMS = OBJECTIVES.filter((name) => /^(total|weighted.|tardy|earliness)/.test(name) && name !== 'totalSetup');

/** Climbs towards a value above the optimum, so that a dual that can overshoot does. */
function expectNoOvershoot(problem, dualOf) {
  const { instance } = compile(problem);
  const optimum = bruteForce(problem);
  fc.pre(optimum !== undefined && instance.objective.terms.length > 0);
  const dual = dualOf(instance);
  const ascent = new Ascent(dual, new Float64Array(dual.multiplierCount), 0.3);
  const target = (optimum + 3) / valueOf(instance, 1);
  for (let step = 0; step < 80 && ascent.value < target; step++) ascent.step(target);
  expect(valueOf(instance, ascent.value)).toBeLessThanOrEqual(optimum + 1e-9);
}

test('capacity prices never bound above the optimum, whatever the periods and the horizon', () => {
  const grids = fc.record({ horizon: fc.integer({ min: 1, max: 40 }), width: fc.integer({ min: 1, max: 6 }) });
  const property = fc.property(
    anyProblem({ objective: SUMS, maxOperations: 5 }),
    grids,
    (problem, { horizon, width }) =>
      expectNoOvershoot(problem, (instance) => {
        const shop = new Stations(instance);
        const relaxation = { instance, shop, costs: new JobCosts(instance), trees: new JobTrees(instance) };
        return new CapacityDual(relaxation, new Periods(instance, shop, horizon, width));
      }),
  );
  fc.assert(property, { seed, numRuns: 250 * RUNS });
});

test('job rewards on one machine never bound above the optimum, whatever the horizon', () => {
  const features = ['releases', 'deadlines', 'jobPrecedences', 'setups'];
  const arbitrary = problems({ environment: '1', objective: SUMS, features, maxOperations: 5 });
  const property = fc.property(arbitrary, fc.integer({ min: 1, max: 50 }), (problem, horizon) =>
    expectNoOvershoot(problem, (instance) => new SequenceDual(instance, new JobCosts(instance), horizon)),
  );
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
