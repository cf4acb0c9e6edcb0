import fc from 'fast-check';
import { expect } from 'vitest';
import { compile } from '../../src/model/compile/compile.js';
import { bruteForce, bruteForceSlots } from './brute-force.js';
import { runSolver } from './solve.js';

/** RULE_RUNS=20 makes a big run by hand. */
const SCALE = Number(process.env.RULE_RUNS ?? 1);
const SEED = Number(process.env.RULE_SEED ?? 7);

export const sample = (arbitrary, runs) => fc.sample(arbitrary, { numRuns: Math.ceil(runs * SCALE), seed: SEED });

export const cutsWork = (problem) => Boolean(problem.preemption || problem.splitting);

/** The optimum; where work may be cut, the best with cuts at whole steps, which is at least the optimum. */
export const referenceValue = (problem) => (cutsWork(problem) ? bruteForceSlots(problem) : bruteForce(problem));

/**
 * Holds every claim of each solver that fits a problem against brute force, and returns the ids of those that proved
 * something. `runSolver` verifies their schedules.
 */
export function checkClaims(solvers, problem, reference = referenceValue) {
  const { instance } = compile(problem);
  const fitting = solvers.filter((solver) => solver.fits(instance));
  const best = fitting.length > 0 ? reference(problem) : undefined;
  const proving = fitting.filter((solver) => {
    const note = `${solver.id} on ${JSON.stringify(problem)}`;
    let result;
    expect(() => (result = runSolver(solver, problem)), note).not.toThrow();
    if (result.infeasible) expect(best, note).toBeUndefined();
    if (best !== undefined) expect(result.lowerBound ?? -Infinity, note).toBeLessThanOrEqual(best + 1e-6);
    if (solver.role === 'proof' || solver.suits(instance)) expect(result.proved, note).toBe(true);
    return result.proved;
  });
  return proving.map(({ id }) => id);
}

/** The solver proves the optimum of every problem drawn from its class. */
export function expectSettles(solver, arbitrary, runs = 40, reference = referenceValue) {
  let taken = 0;
  const drawn = sample(arbitrary, runs);
  for (const problem of drawn) {
    const fits = solver.fits(compile(problem).instance);
    if (fits) expect(checkClaims([solver], problem, reference), JSON.stringify(problem)).toEqual([solver.id]);
    taken += Number(fits);
  }
  // The rest are too small to show the class, such as a shop of one operation.
  expect(taken).toBeGreaterThan(drawn.length / 2);
}

/** A problem of one-operation jobs on `count` identical machines. A job is its duration, or has it as `p`. */
export function parallel(count, jobs, rest = {}) {
  return {
    machines: Array.from({ length: count }, (_, index) => ({ id: `M${index}`, workCenter: 'all' })),
    jobs: jobs.map((job, index) => {
      const { p, ...fields } = typeof job === 'number' ? { p: job } : job;
      return { id: `J${index}`, operations: [{ workCenter: 'all', duration: p }], ...fields };
    }),
    ...rest,
  };
}

export const single = (jobs, rest) => parallel(1, jobs, rest);

/** A flow shop from one row of durations a job. */
export function flowShop(rows, rest = {}) {
  return {
    machines: rows[0].map((_, stage) => ({ id: `M${stage}` })),
    jobs: rows.map((row, index) => ({
      id: `J${index}`,
      operations: row.map((duration, stage) => ({ machine: `M${stage}`, duration })),
    })),
    ...rest,
  };
}

/** The problem with `change` applied to a copy of each job. */
export const withJobs = (change) => (problem) => ({
  ...problem,
  jobs: problem.jobs.map((job, index) => ({ ...job, ...change(job, index, problem) })),
});

export const withDuration = (duration) =>
  withJobs(({ operations }) => ({ operations: operations.map((operation) => ({ ...operation, duration })) }));
