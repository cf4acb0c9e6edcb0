import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { CATALOGUE } from '../../../src/solvers/catalogue.js';
import { Random } from '../../../src/solvers/random.js';
import { JobInsertion } from '../../../src/solvers/shop/blocking/job-insertion.js';
import { findViolations } from '../../../src/verify/violations.js';
import { bruteForceFloor } from '../../support/brute-force.js';
import { floorProblems } from '../../support/problems.js';
import { runSolver, solve } from '../../support/solve.js';

const solver = CATALOGUE.find(({ id }) => id === 'job-reinsertion');
const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const NO_LIMIT = 2 ** 29;

/** Even seeds block everywhere and visit each machine once; odd ones mix in buffers, revisits, lags and releases. */
function randomShop(seed, jobCount, machineCount) {
  const random = new Random(seed);
  const sometimes = () => seed % 2 === 1 && random.below(4) === 0;
  const machines = Array.from({ length: machineCount }, (_, index) => ({ id: `M${index}` }));
  const jobs = Array.from({ length: jobCount }, (_, job) => {
    const route = machines.map(({ id }) => id);
    random.shuffle(route);
    const operations = route.map((machine, step) => ({
      machine: sometimes() ? route[0] : machine,
      duration: 1 + random.below(20),
      ...(step + 1 < machineCount && !sometimes() && { blocking: true }),
      ...(step > 0 && sometimes() && { minLag: random.below(9) }),
    }));
    return { id: `J${job}`, release: sometimes() ? random.below(30) : 0, operations };
  });
  return { machines, jobs };
}

/** By Bellman and Ford, for a list of operations on each machine. Infinity in a deadlock. */
function makespanOf({ jobs, operations }, queues) {
  const { minDuration, minLag, blocksUntil, job, count } = operations;
  const start = Array.from(job, (own) => jobs.release[own]);
  for (let pass = 0; pass <= count; pass++) {
    const before = start.join();
    for (const queue of queues) {
      queue.forEach((operation, place) => {
        const ahead = queue[place - 1];
        const free = place === 0 ? 0 : (start[blocksUntil[ahead]] ?? start[ahead] + minDuration[ahead]);
        const follows = job[operation - 1] === job[operation];
        const ready = follows ? start[operation - 1] + minDuration[operation - 1] + minLag[operation] : 0;
        start[operation] = Math.max(start[operation], free, ready);
      });
    }
    if (start.join() === before) return Math.max(...queues.flat().map((at) => start[at] + minDuration[at]));
  }
  return Infinity;
}

/** Tries every place for each of these operations. */
function bestInsertion(instance, queues, [operation, ...others]) {
  if (operation === undefined) return makespanOf(instance, queues);
  const machine = instance.modes.machine[instance.operations.modeStart[operation]];
  const withIt = (place) => queues.with(machine, queues[machine].toSpliced(place, 0, operation));
  const places = Array.from({ length: queues[machine].length + 1 }, (_, place) => place);
  return Math.min(...places.map((place) => bestInsertion(instance, withIt(place), others)));
}

it('inserts a job as well as any choice of places does, and not at all below that limit', () => {
  for (let seed = 0; seed < 30; seed++) {
    const { instance } = compile(randomShop(seed, 5, 3));
    const shop = new JobInsertion(instance);
    for (let job = 0; job < 5; job++) shop.insert(job, NO_LIMIT, Infinity);
    for (let job = 0; job < 5; job++) {
      const schedule = shop.schedule();
      expect(findViolations(instance, schedule)).toEqual([]);
      const own = [0, 1, 2].map((step) => 3 * job + step);
      const others = [...schedule.start.keys()].filter((operation) => !own.includes(operation));
      others.sort((first, second) => schedule.start[first] - schedule.start[second]);
      const queues = [0, 1, 2].map((machine) => others.filter((at) => schedule.machine[at] === machine));
      shop.remove(job);
      expect(shop.makespan()).toBe(makespanOf(instance, queues));
      const through = shop.insert(job, NO_LIMIT, Infinity);
      expect(shop.makespan()).toBe(bestInsertion(instance, queues, own));
      shop.remove(job);
      expect(shop.insert(job, through - 1, Infinity)).toBe(Infinity);
      expect(shop.insert(job, through, Infinity)).toBe(through);
    }
  }
});

describe('job-reinsertion', () => {
  it('finds the optimum of tiny shops with every feature that it fits', () => {
    const shops = floorProblems({
      environment: ['F', 'J'],
      objective: 'makespan',
      features: ['releases', 'revisits', 'minLags'],
      floor: [],
      always: ['blocking'],
      maxOperations: 6,
    });
    const isOptimal = (problem) => {
      fc.pre(solver.fits(compile(problem).instance));
      const optimum = bruteForceFloor(problem);
      fc.pre(optimum !== undefined);
      expect(runSolver(solver, problem, { seed: 1, iterationLimit: 300 }).value).toBe(optimum.ranks[0]);
    };
    fc.assert(fc.property(shops, isOptimal), { numRuns: RUNS, seed: 1, endOnFailure: true });
  });

  it('repeats exactly', () => {
    const run = () => runSolver(solver, randomShop(1, 10, 6), { seed: 5, iterationLimit: 1000 }).schedule;
    expect(run()).toEqual(run());
  });

  it('goes on from a given schedule', () => {
    const problem = randomShop(2, 15, 6);
    const good = solve(problem, { algorithm: solver.id, seed: 1, iterationLimit: 3000 });
    const initial = good.schedule.map((entry) => ({ ...entry, start: entry.start * 2, end: entry.end * 2 }));
    expect(runSolver(solver, problem, { iterationLimit: 1 }).value).toBeGreaterThan(good.value);
    expect(runSolver(solver, problem, { iterationLimit: 1, initial }).value).toBeLessThanOrEqual(good.value);
  });
});
