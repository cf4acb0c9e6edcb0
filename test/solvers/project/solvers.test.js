import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { projectSolvers } from '../../../src/solvers/project/solvers.js';
import { bruteForce } from '../../support/brute-force.js';
import { problems } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const [openShop, forwardBackward] = projectSolvers;
const features = ['releases', 'jobPrecedences', 'networkRouting', 'zeroDurations', 'revisits', 'minLags'];

function expectOptimal(solver, arbitrary) {
  const fitting = arbitrary.filter((problem) => solver.fits(compile(problem).instance));
  const property = fc.property(fitting, (problem) => {
    expect(runSolver(solver, problem, { iterationLimit: 600 }).value).toBe(bruteForce(problem));
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
}

describe('forward-backward', () => {
  const withResources = problems({
    environment: ['PS', 'J', 'O'],
    objective: 'makespan',
    features,
    always: ['resources'],
  });

  it('finds the optimum of tiny projects', () => expectOptimal(forwardBackward, withResources));

  it('finds it too where durations are too long to walk tick by tick', () => {
    const stretched = withResources.map((problem) => {
      const jobs = problem.jobs.map((job) => ({
        ...job,
        operations: job.operations.map((step) => ({ ...step, duration: step.duration * 101 })),
      }));
      return { ...problem, jobs };
    });
    expectOptimal(forwardBackward, stretched);
  });
});

describe('open-shop-rebuild', () => {
  it('finds the optimum of tiny open shops', () => {
    expectOptimal(openShop, problems({ environment: 'O', objective: 'makespan', features: ['zeroDurations'] }));
  });
});
