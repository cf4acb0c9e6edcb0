import { describe, expect, it } from 'vitest';
import { exactSolvers } from '../../../src/solvers/exact/solvers.js';
import { Random } from '../../../src/solvers/random.js';
import { runSolver } from '../../support/solve.js';

const [branchAndLearn] = exactSolvers;
const SEEDS = Array.from({ length: 25 * Number(process.env.EXACT_SCALE ?? 1) }, (_, seed) => seed);

/** Too many for brute force, and tight enough for edge finding, time-tables and learning to matter. */
function drawJobs(seed, count, machineCount) {
  const random = new Random(seed);
  const span = Math.ceil((count * 11) / machineCount);
  return Array.from({ length: count }, (_, index) => {
    const duration = 1 + random.below(20);
    const release = random.below(span / 2);
    return { id: `J${index}`, release, due: release + duration + random.below(span / 2), duration };
  });
}

/** By subset of the jobs: the earliest that one machine finishes it with no job more than `lateness` late. */
function finishTimes(jobs, lateness) {
  const finish = new Float64Array(1 << jobs.length).fill(Infinity);
  finish[0] = 0;
  for (let set = 1; set < finish.length; set++) {
    jobs.forEach(({ release, due, duration }, last) => {
      const end = set & (1 << last) ? Math.max(release, finish[set ^ (1 << last)]) + duration : Infinity;
      if (end <= due + lateness) finish[set] = Math.min(finish[set], end);
    });
  }
  return finish;
}

function fitsWithin(jobs, machineCount, lateness) {
  const finish = finishTimes(jobs, lateness);
  const all = finish.length - 1;
  if (machineCount === 1) return finish[all] < Infinity;
  return finish.some((end, set) => end < Infinity && finish[all ^ set] < Infinity);
}

const FORMS = {
  machines: (count) => ({
    shop: { machines: Array.from({ length: count }, (_, index) => ({ id: `M${index}`, workCenter: 'cell' })) },
    operation: { workCenter: 'cell' },
  }),
  'units of a resource': (count) => ({
    shop: { machines: [], resources: [{ id: 'crew', capacity: count }] },
    operation: { needs: [{ resource: 'crew', amount: 1 }] },
  }),
};

describe.each(Object.entries(FORMS))('the least lateness on %s', { timeout: 120_000 }, (_, formOf) => {
  it.each([1, 2])('is that of a dynamic program, with %i', (count) => {
    const { shop, operation } = formOf(count);
    for (const seed of SEEDS) {
      const drawn = drawJobs(seed, 11, count);
      const jobs = drawn.map(({ duration, ...job }) => ({ ...job, operations: [{ ...operation, duration }] }));
      const { value, proved } = runSolver(branchAndLearn, { ...shop, jobs, objective: 'maxLateness' }, { seed });
      expect([proved, fitsWithin(drawn, count, value), fitsWithin(drawn, count, value - 1)]).toEqual([
        true,
        true,
        false,
      ]);
    }
  });
});

describe('a job shop', { timeout: 120_000 }, () => {
  function drawShop(seed, size) {
    const random = new Random(seed);
    const machines = Array.from({ length: size }, (_, index) => ({ id: `M${index}` }));
    const jobs = machines.map((_, index) => {
      const operations = machines.map(({ id }) => ({ machine: id, duration: 1 + random.below(99) }));
      random.shuffle(operations);
      return { id: `J${index}`, operations };
    });
    return { machines, jobs };
  }

  it('has the optimum of its mirror image, which a wrong clause would hardly cut off as well', () => {
    for (const seed of SEEDS.slice(0, SEEDS.length / 5)) {
      const shop = drawShop(seed, 9);
      const jobs = shop.jobs.map((job) => ({ ...job, operations: job.operations.toReversed() }));
      const [forwards, backwards] = [shop, { ...shop, jobs }].map((problem) => runSolver(branchAndLearn, problem));
      expect([forwards.proved, backwards.proved, forwards.value]).toEqual([true, true, backwards.value]);
    }
  });

  it('gets a valid bound and the same answer twice when it is stopped', () => {
    const shop = drawShop(1, 11);
    const optimum = runSolver(branchAndLearn, shop).value;
    const [first, second] = [1, 2].map(() => runSolver(branchAndLearn, shop, { seed: 3, iterationLimit: 40 }));
    expect(first.stopReason).toBe('iterationLimit');
    expect(first.lowerBound).toBeLessThanOrEqual(optimum);
    expect(first.lowerBound).toBeGreaterThan(0.6 * optimum);
    expect([second.schedule, second.bound]).toEqual([first.schedule, first.bound]);
  });

  it('is declined where the memory budget cannot hold it', () => {
    const result = runSolver(branchAndLearn, drawShop(1, 11), { memoryBudgetBytes: 100_000 });
    expect(result).toMatchObject({ stopReason: 'memoryLimit', proved: false });
  });
});
