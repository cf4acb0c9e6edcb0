import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exactSolvers } from '../../../src/solvers/exact/solvers.js';
import { bruteForce } from '../../support/brute-force.js';
import { anyProblem, problems, UNCUT_FEATURES } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const [branchAndLearn, disjunctive] = exactSolvers;
/** Raise both for a long run by hand. */
const SCALE = Number(process.env.EXACT_SCALE ?? 1);
const SEED = Number(process.env.EXACT_SEED ?? 1);

function agreesWithBruteForce(solver, arbitrary, runs, seed = SEED) {
  const agrees = (problem) => {
    const optimum = bruteForce(problem);
    const { infeasible, proved, value } = runSolver(solver, problem);
    expect({ proved, infeasible }).toEqual({ proved: true, infeasible: optimum === undefined });
    if (optimum !== undefined) expect(value).toBeCloseTo(optimum, 6);
  };
  fc.assert(fc.property(arbitrary, agrees), { numRuns: runs * SCALE, seed, endOnFailure: true });
}

describe('alone and without a starting schedule, against brute force', { timeout: 120_000 * SCALE }, () => {
  it('settles problems drawn from all features at once', () =>
    agreesWithBruteForce(branchAndLearn, anyProblem({ maxOperations: 5 }), 400));

  it.each(UNCUT_FEATURES)('settles problems with %s', (feature) => {
    const environment = feature === 'permutation' ? { environment: 'F' } : {};
    const seed = 100 * SEED + UNCUT_FEATURES.indexOf(feature);
    agreesWithBruteForce(branchAndLearn, anyProblem({ always: [feature], ...environment }), 20, seed);
  });

  it('settles transfer lots over calendars', () => {
    const options = { always: ['transferLots', 'calendars'], environment: ['F', 'J', 'FJ'], maxOperations: 4 };
    agreesWithBruteForce(branchAndLearn, anyProblem(options), 60);
  });

  it('settles earliness, alone and in sums', () => {
    const objective = ['earlinessTardiness', 'totalEarliness', 'weighted'];
    agreesWithBruteForce(branchAndLearn, anyProblem({ objective }), 100);
  });

  it('settles job shops as disjunctive-bnb', () => {
    const features = ['releases', 'revisits', 'zeroDurations'];
    const shops = problems({ environment: ['J', 'F'], objective: 'makespan', features, maxOperations: 8 });
    agreesWithBruteForce(disjunctive, shops, 60);
  });
});
