import { describe, expect, test } from 'vitest';
import { factory } from '../../../bench/generators/factory.js';
import { Constructor } from '../../../src/solvers/general/construction/constructor.js';
import { Dispatcher } from '../../../src/solvers/general/dispatch/dispatcher.js';
import { PlanRecord } from '../../../src/solvers/general/record.js';
import { newKernel } from '../../../src/solvers/general/rough-cut/kernel.js';
import { RoughCut } from '../../../src/solvers/general/rough-cut/rough-cut.js';
import { sample } from '../../support/claims.js';
import { floorProblems } from '../../support/problems.js';
import { dispatched } from './support.js';

const EXACT = { efficiency: 1, queueing: 0, setupShare: 0.5, risk: 0 };

const finish = (steps) => [...steps];

/** By operation: its planned start, in the request's units of working time. */
function planned(problem, rounds = 1) {
  const { shop, costs, plan, random } = dispatched(problem);
  const roughCut = new RoughCut(newKernel(), shop, costs, random, plan);
  for (let round = 0; round < rounds; round++) finish(roughCut.plan(EXACT, plan.skipped));
  return Array.from(roughCut.starts(), (start) => shop.instance.scale.toUnits(start));
}

/** Forty orders of 10 minutes on two machines that stop at 100, for long. The first twenty are worth far more. */
function twoShifts(operation = () => ({}), rest = {}) {
  return {
    machines: ['A', 'B'].map((id) => ({ id, workCenter: 'cell', downtime: [{ start: 100, end: 5000 }] })),
    jobs: Array.from({ length: 40 }, (_, job) => ({
      id: `J${job}`,
      due: 100,
      weight: job < 20 ? 5 : 1,
      operations: [{ workCenter: 'cell', duration: 10, ...operation(job) }],
    })),
    objective: 'weightedTardiness',
    ...rest,
  };
}

const before = (starts, time) => starts.flatMap((start, job) => (start < time ? job : []));

describe('the rough cut', () => {
  test('fills a shift with the jobs that have most to lose', () => {
    const early = before(planned(twoShifts(), 3), 95);
    expect(early.filter((job) => job < 20).length).toBeGreaterThanOrEqual(18);
    expect(early.length).toBeLessThanOrEqual(23);
  });

  test('counts the people with a rare skill', () => {
    const resources = [
      { id: 'expert', capacity: 1, skills: ['plain', 'rare'] },
      { id: 'helper', capacity: 1, skills: ['plain'] },
    ];
    const needs = (job) => ({ needs: [{ skill: job < 20 ? 'rare' : 'plain', amount: 1 }] });
    const early = before(planned(twoShifts(needs, { resources }), 3), 95);
    expect(early.filter((job) => job < 20).length).toBeLessThanOrEqual(12);
    expect(early.filter((job) => job >= 20).length).toBeGreaterThanOrEqual(7);
  });

  test('gives a scarce stock to the jobs that take least of it', () => {
    const materials = [{ id: 'bar', stock: 12, receipts: [{ time: 5000, amount: 1000 }] }];
    const consumes = (job) => (job < 20 ? { consumes: [{ material: 'bar', amount: job < 10 ? 1 : 10 }] } : {});
    const early = before(planned(twoShifts(consumes, { materials }), 3), 95);
    expect(early.filter((job) => job < 10).length).toBeGreaterThanOrEqual(9);
    expect(early.filter((job) => job >= 10 && job < 20).length).toBeLessThanOrEqual(1);
  });

  test('gives every operation a start, whatever the rules', () => {
    for (const problem of sample(floorProblems({ maxOperations: 60, maxJobs: 20 }), 150))
      expect(
        planned(problem, 2).filter((start) => !(start >= 0 && start < Infinity)),
        JSON.stringify(problem),
      ).toEqual([]);
  });

  test('leads to a better first plan of a busy factory than many tries of the other constructions', () => {
    const bestOf = (tries, prepare) => {
      const { shop, costs, placer, plan, random } = dispatched(factory(200, 4).problem);
      const record = new PlanRecord(shop, costs);
      const builder = new Constructor(new Dispatcher(placer), costs, random, record, plan);
      builder.first();
      prepare(builder);
      for (let count = 0; count < tries; count++) finish(builder.next());
      return record.score;
    };
    expect(bestOf(1, (builder) => builder.useRoughCut())).toBeLessThan(0.9 * bestOf(30, () => {}));
  });
});
