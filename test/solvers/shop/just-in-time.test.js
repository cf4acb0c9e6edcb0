import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { scoreOf } from '../../../src/model/objective.js';
import { CATALOGUE } from '../../../src/solvers/catalogue.js';
import { Random } from '../../../src/solvers/random.js';
import { TimedOrders } from '../../../src/solvers/shop/just-in-time/timed-orders.js';
import { indices, orderBy } from '../../../src/solvers/support/sort.js';
import { findViolations } from '../../../src/verify/violations.js';
import { bruteForce } from '../../support/brute-force.js';
import { problems } from '../../support/problems.js';
import { runSolver, solve } from '../../support/solve.js';

const solver = CATALOGUE.find(({ id }) => id === 'just-in-time');
const RUNS = Number(process.env.PROPERTY_RUNS ?? 120);

/** Chains of jobs with due dates of their own, and most of what the network models. */
function randomShop(seed, jobCount = 18) {
  const random = new Random(seed);
  const machines = ['A', 'B', 'C'].map((id) => ({ id }));
  if (seed % 2) machines[0].setups = { initial: 'F0', default: 1 + random.below(6) };
  const jobs = Array.from({ length: jobCount }, (_, job) => ({
    id: `J${job}`,
    ...(job % 3 > 0 && { after: [`J${job - 1}`] }),
    ...(random.below(8) > 0 && { due: random.below(10 * jobCount) }),
    release: random.below(4) === 0 ? random.below(40) : 0,
    weight: random.below(5),
    earlinessWeight: random.below(5),
    operations: Array.from({ length: 1 + random.below(2) }, (_, step) => ({
      ...(random.below(10) > 0 && { machine: machines[random.below(3)].id, family: `F${random.below(3)}` }),
      ...(step > 0 && { minLag: random.below(3) }),
      duration: 1 + random.below(15),
    })),
  }));
  return { machines, jobs, objective: 'earlinessTardiness' };
}

describe('timed orders', () => {
  it('cost after any shift what they cost when timed afresh, and are left alone by one that is refused', () => {
    const outcomes = { kept: 0, refused: 0 };
    for (let seed = 0; seed < 12; seed++) {
      const { instance } = compile(randomShop(seed));
      const random = new Random(seed);
      const [orders, fresh] = [new TimedOrders(instance), new TimedOrders(instance)];
      expect(orders.load(indices(instance.operations.count))).toBe(true);
      for (let move = 0; move < 400; move++) {
        const first = random.below(orders.sequence.length - 2);
        let last = first;
        while (orders.isJoined(last + 1) && (last === first || random.below(2))) last++;
        if (last === first) continue;
        const before = { cost: orders.cost, sequence: orders.sequence.slice(), schedule: orders.schedule() };
        const limit = orders.cost + random.below(150);
        const isKept = random.below(2) ? orders.tryShift(first, last, limit) : orders.tryShift(last, first, limit);
        outcomes[isKept ? 'kept' : 'refused']++;
        const after = { cost: orders.cost, sequence: orders.sequence, schedule: orders.schedule() };
        if (!isKept) expect(after).toEqual(before);
        expect(after.cost).toBeLessThanOrEqual(limit);
        expect(findViolations(instance, after.schedule)).toEqual([]);
        expect(scoreOf(instance, after.schedule)).toBe(after.cost * instance.objective.granularity);
        expect(fresh.load(orderBy(after.schedule.end))).toBe(true);
        expect([fresh.cost, fresh.sequence]).toEqual([after.cost, after.sequence]);
      }
    }
    expect(Math.min(outcomes.kept, outcomes.refused)).toBeGreaterThan(300);
  });

  it('refuse orders that run against a precedence', () => {
    const step = { machine: 'A', duration: 2 };
    const jobs = [{ id: 'J', due: 9, operations: [step, step] }];
    const { instance } = compile({ machines: [{ id: 'A' }], jobs, objective: 'earlinessTardiness' });
    expect(new TimedOrders(instance).load(Int32Array.of(1, 0))).toBe(false);
  });
});

describe('just-in-time', () => {
  it('finds the optimum of tiny shops with every feature that it fits', () => {
    const shops = problems({
      environment: ['1', 'F', 'J'],
      objective: ['earlinessTardiness', 'earlinessTardiness', 'totalEarliness', 'weighted'],
      features: ['releases', 'jobPrecedences', 'machineless', 'revisits', 'minLags', 'setups'],
    });
    const isOptimal = (problem) => {
      fc.pre(solver.fits(compile(problem).instance));
      expect(runSolver(solver, problem, { seed: 1, iterationLimit: 8000 }).value).toBeCloseTo(bruteForce(problem), 6);
    };
    fc.assert(fc.property(shops, isOptimal), { numRuns: RUNS, seed: 1, endOnFailure: true });
  });

  it('repeats exactly', () => {
    const run = () => runSolver(solver, randomShop(1), { seed: 5, iterationLimit: 20_000 }).schedule;
    expect(run()).toEqual(run());
  });

  it('takes the order of a stale schedule', () => {
    const problem = randomShop(2, 60);
    const good = solve(problem, { algorithm: solver.id, seed: 1, iterationLimit: 50_000 });
    const initial = good.schedule.map((entry) => ({ ...entry, start: entry.start * 2, end: entry.end * 2 + 1 }));
    expect(runSolver(solver, problem, { iterationLimit: 1 }).value).toBeGreaterThan(good.value);
    expect(runSolver(solver, problem, { iterationLimit: 1, initial }).value).toBeLessThanOrEqual(good.value);
  });

  it('copes with weights that are too fine for its whole numbers', () => {
    const problem = randomShop(3);
    const { value } = runSolver(solver, problem, { seed: 1, iterationLimit: 20_000 });
    for (const job of problem.jobs) [job.weight, job.earlinessWeight] = [job.weight * 1e5, job.earlinessWeight * 1e5];
    problem.jobs[0].weight += 0.001;
    expect(runSolver(solver, problem, { seed: 1, iterationLimit: 20_000 }).value / 1e5).toBeLessThan(1.1 * value);
  });
});
