import fc from 'fast-check';
import { expect } from 'vitest';
import { compile } from '../../src/model/compile/compile.js';
import { CATALOGUE } from '../../src/solvers/catalogue.js';
import { Random } from '../../src/solvers/random.js';
import { bruteForce } from './brute-force.js';
import { runSolver } from './solve.js';

/** Set RUNS to multiply the number of random problems, and SEED to draw others. */
export const runs = (count) => ({
  numRuns: count * Number(process.env.RUNS ?? 1),
  seed: Number(process.env.SEED ?? 1),
});

export const solverCalled = (id) => CATALOGUE.find((solver) => solver.id === id);
export const fits = (solver, problem) => solver.fits(compile(problem).instance);
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Checks `count` problems that `make` draws from a seeded generator. */
export function forRandom(count, make, check) {
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => void check(make(new Random(seed)))),
    runs(count),
  );
}

/** On those of the problems that it fits, the solver ends at the optimum, and no bound of its lies above it. */
export function expectOptimal(solver, arbitrary, count, { proves = false, ...options }) {
  const check = (problem) => {
    fc.pre(fits(solver, problem));
    const optimum = bruteForce(problem);
    const { value, lowerBound, proved } = runSolver(solver, problem, options);
    expect(value).toBeCloseTo(optimum, 6);
    expect(lowerBound ?? -Infinity).toBeLessThanOrEqual(optimum + 1e-6);
    if (proves) expect(proved).toBe(true);
  };
  fc.assert(fc.property(arbitrary, check), runs(count));
}

export function flowShop(random, jobCount, stageCount, longest, extra = {}, jobFields = () => ({})) {
  return {
    machines: times(stageCount, (stage) => ({ id: `M${stage}` })),
    jobs: times(jobCount, (job) => ({
      id: `J${job}`,
      operations: times(stageCount, (stage) => ({ machine: `M${stage}`, duration: 1 + random.below(longest) })),
      ...jobFields(),
    })),
    ...extra,
  };
}

/** Gives every operation one of `familyCount` families, and every machine random changeovers between them. */
export function withSetups(random, problem, familyCount, longest) {
  for (const machine of problem.machines) {
    const pairs = times(familyCount ** 2, (cell) => [Math.floor(cell / familyCount), cell % familyCount]);
    const changes = pairs
      .filter(([from, to]) => from !== to)
      .map(([from, to]) => ({ from: `F${from}`, to: `F${to}`, duration: random.below(longest + 1) }));
    machine.setups = { initial: 'F0', changes };
  }
  for (const job of problem.jobs) for (const step of job.operations) step.family = `F${random.below(familyCount)}`;
  return problem;
}

/** The least value of `finish` over all orders, where `extend` gives the state after one more job. */
export function bestOverOrders(jobs, state, extend, finish) {
  if (jobs.length === 0) return finish(state);
  return Math.min(
    ...jobs.map((job, index) => bestOverOrders(jobs.toSpliced(index, 1), extend(state, job), extend, finish)),
  );
}

export function entriesOf({ instance, schedule }) {
  const { jobs, operations, machines } = instance;
  return times(operations.count, (operation) => ({
    job: jobs.id[operations.job[operation]],
    operation: operations.id[operation],
    machine: machines.id[schedule.machine[operation]],
    start: schedule.start[operation],
    end: schedule.end[operation],
  }));
}
