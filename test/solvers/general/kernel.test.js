import { describe, expect, test } from 'vitest';
import { factory } from '../../../bench/generators/factory.js';
import { plant } from '../../../bench/generators/plant.js';
import { compile } from '../../../src/model/compile/compile.js';
import { scoreOf } from '../../../src/model/objective.js';
import { fitsKernel } from '../../../src/solvers/general/kernel/fit.js';
import { KernelAnnealing } from '../../../src/solvers/general/kernel/kernel-annealing.js';
import { PlanRecord } from '../../../src/solvers/general/record.js';
import { Shop } from '../../../src/solvers/general/shop.js';
import { findViolations } from '../../../src/verify/violations.js';
import { sample } from '../../support/claims.js';
import { floorProblems } from '../../support/problems.js';
import { dispatched, workshop } from './support.js';

const AIMS = [
  [{ name: 'weightedTardiness', weight: 1 }],
  [{ name: 'weightedCompletion', weight: 1 }],
  [
    { name: 'tardyJobs', weight: 3 },
    { name: 'totalSetup', weight: 1 },
    { name: 'totalLateness', weight: 0.5 },
  ],
];

const withAim = (problem, at) => ({ ...problem, objective: undefined, objectives: AIMS[at % AIMS.length] });
const fits = (problem) => fitsKernel(new Shop(compile(problem).instance));

const drawn = sample(floorProblems({ maxOperations: 70, maxJobs: 20 }), 900).map(withAim);
const problems = [
  ...drawn.filter(fits),
  ...[factory(30, 1), plant(30, 1), plant(120, 2)].map(({ problem }) => problem),
];

/** The kernel from a dispatched plan; undefined where it has left that to the general list. */
function started(problem) {
  const { shop, costs, plan, violation, random } = dispatched(problem);
  if (violation > 0) return undefined;
  const record = new PlanRecord(shop, costs);
  record.consider(plan, 0, Number.MAX_VALUE);
  let isGeneral = false;
  const annealing = new KernelAnnealing(shop, costs, random, record, () => ({ startFrom: () => (isGeneral = true) }));
  annealing.startFrom(plan, 1);
  return isGeneral ? undefined : { shop, costs, plan, record, annealing, kernel: annealing.compiled.kernel };
}

describe('the list kernel', () => {
  test('has valid plans, with the scores that it claims, whatever it has tried', () => {
    const features = new Set();
    for (const problem of problems) {
      const note = JSON.stringify(problem);
      const run = started(problem);
      if (!run) continue;
      const { shop, costs, record, annealing, kernel } = run;
      for (const feature of shop.instance.features) features.add(feature);
      const constant = record.score - kernel.bestCost();
      for (let round = 0; round < 8; round++) {
        annealing.advance(10 * shop.nodeCount + 500, 4 * costs.coarseStep, round % 2 === 0 ? 3 : 0);
        // The present plan, after many edits, is the best since this call.
        kernel.forgetBest();
        const plan = annealing.readBest();
        expect(findViolations(shop.instance, plan.schedule()), note).toEqual([]);
        expect(kernel.bestCost() + constant, note).toBeCloseTo(scoreOf(shop.instance, plan.schedule()), 4);
        expect(kernel.differsAfresh(), note).toBe(0);
      }
    }
    const covered = ['alternatives', 'arcs', 'batches', 'calendars', 'deadlines', 'jobPrecedences', 'machineless'];
    covered.push('materials', 'minLags', 'modes', 'networkRouting', 'operationWindows', 'ownSetups', 'pins');
    covered.push('progress', 'resources', 'setupCrews', 'skills', 'unbroken', 'varyingCapacities', 'zeroDurations');
    covered.push('optionalJobs');
    expect(covered.filter((feature) => !features.has(feature))).toEqual([]);
  });

  test('keeps the most lags that stand in the way of a better score', () => {
    const problem = workshop(30);
    const { plan, shop } = dispatched(problem);
    for (const job of [3, 11, 17]) {
      problem.jobs[job].operations[1].maxLag =
        shop.instance.scale.toUnits(plan.start[3 * job + 1] - plan.end[3 * job]) + 30;
      problem.jobs[job].weight = 0;
    }
    const run = started(problem);
    const first = run.record.score;
    run.annealing.advance(200_000, run.costs.coarseStep, 0);
    run.annealing.flush();
    expect(run.record.score).toBeLessThan(first);
    expect(findViolations(run.shop.instance, run.record.plan.schedule())).toEqual([]);
  });

  test.each([
    ['earliness', (problem) => (problem.objective = 'earlinessTardiness')],
    ['the makespan', (problem) => (problem.objective = 'makespan')],
    ['many most lags', ({ jobs }) => jobs.forEach(({ operations }) => (operations[1].maxLag = 30))],
    ['a capacity that falls', ({ resources }) => (resources[0].capacities = [{ start: 100, end: 200, capacity: 1 }])],
    ['many jobs that may be left out', ({ jobs }) => jobs.forEach((job) => (job.skipCost = 5))],
  ])('leaves %s to the general list', (_, change) => {
    const problem = workshop(30);
    expect(fits(problem)).toBe(true);
    change(problem);
    expect(fits(problem)).toBe(false);
  });
});
