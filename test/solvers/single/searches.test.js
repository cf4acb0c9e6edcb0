import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { scoreOf } from '../../../src/model/objective.js';
import { TimedOrder } from '../../../src/solvers/single/insertion/timed-order.js';
import { Chain } from '../../../src/solvers/support/sequencing/chain.js';
import { JobCosts } from '../../../src/solvers/support/sequencing/job-costs.js';
import { indices } from '../../../src/solvers/support/sort.js';
import { problems, REGULAR_OBJECTIVES } from '../../support/problems.js';
import {
  bestOverOrders,
  expectOptimal,
  fits,
  flowShop,
  forRandom,
  solverCalled,
  times,
  withSetups,
} from '../../support/sequencing.js';
import { runSolver } from '../../support/solve.js';

describe('block-search', () => {
  const solver = solverCalled('block-search');
  const objective = [...REGULAR_OBJECTIVES, 'weighted', 'totalSetup'];

  it('finds the optimum on one machine', () => {
    const shops = problems({ environment: '1', objective, features: ['setups', 'releases'] });
    expectOptimal(solver, shops, 100, { iterationLimit: 1000 });
  });

  it('finds the optimum in no-wait flow shops', () => {
    const features = ['setups', 'releases'];
    const shops = problems({ environment: 'F', objective, always: ['noWait'], features, maxOperations: 8 });
    expectOptimal(solver, shops, 50, { iterationLimit: 1000 });
  });

  it('times every move exactly, and its bound discards none below the limit', () => {
    const make = (random) => {
      const names = ['weightedTardiness', 'weightedTardyJobs', 'weightedLateness', 'totalCost', 'makespan'];
      random.shuffle(names);
      const objectives = names.slice(0, 1 + random.below(2)).map((name) => ({ name, weight: 2 }));
      const spread = 80 * random.below(2);
      const problem = flowShop(random, 12, 1, 9, { objectives }, () => ({
        release: random.below(spread),
        due: random.below(80),
        weight: random.below(4),
        cost: times(1 + random.below(3), (point) => ({
          time: 30 * point + 10 * random.below(2),
          cost: 5 + 600 * point,
        })),
      }));
      return [random, compile(random.below(2) ? withSetups(random, problem, 5, 9) : problem).instance];
    };
    forRandom(100, make, ([random, instance]) => {
      const chain = new Chain(instance);
      const timed = new TimedOrder(chain, new JobCosts(instance));
      timed.jobAt.set(indices(12), 1);
      timed.retime(1);
      for (let move = 0; move < 30; move++) {
        const cuts = times(4, () => 1 + random.below(13)).sort((a, b) => a - b);
        if (cuts[0] === cuts[1] || cuts[2] === cuts[3]) continue;
        const before = timed.score;
        const change = timed.changeOf(...cuts, Infinity);
        expect(timed.changeOf(...cuts, change + 1e-3)).toBeCloseTo(change, 6);
        timed.exchange(...cuts);
        expect(before + change).toBeCloseTo(scoreOf(instance, chain.scheduleOf(timed.jobAt.subarray(1, -1))), 6);
      }
    });
  });
});

describe('v-shape-search', () => {
  const solver = solverCalled('v-shape-search');

  function commonDueDate(random) {
    const dates = { release: 7 * random.below(2), due: random.below(35) - 3 };
    return flowShop(random, 1 + random.below(6), 1, 9, { objective: 'earlinessTardiness' }, () => ({
      ...dates,
      weight: random.below(6),
      earlinessWeight: random.below(6),
    }));
  }

  function optimum({ jobs }) {
    const [{ release, due }] = jobs;
    const extend = ([now, cost], { operations, weight, earlinessWeight }) => {
      const end = now + operations[0].duration;
      return [end, cost + Math.max(weight * (end - due), earlinessWeight * (due - end))];
    };
    const starts = times(Math.max(0, due - release) + 1, (wait) => release + wait);
    return Math.min(...starts.map((start) => bestOverOrders(jobs, [start, 0], extend, ([, cost]) => cost))) + 0;
  }

  it('finds the optimum, with tight and past due dates and zero weights', () => {
    forRandom(120, commonDueDate, (problem) => {
      if (fits(solver, problem))
        expect(runSolver(solver, problem, { iterationLimit: 30_000 }).value).toBe(optimum(problem));
    });
  });

  it('leaves differing due dates to others', () => {
    const jobs = [4, 5].map((due) => ({ id: `J${due}`, due, operations: [{ machine: 'M', duration: 2 }] }));
    expect(fits(solver, { machines: [{ id: 'M' }], jobs, objective: 'earlinessTardiness' })).toBe(false);
  });
});
