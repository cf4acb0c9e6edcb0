import { describe, expect, it } from 'vitest';
import { Incumbent } from '../../src/engine/incumbent.js';
import { compile } from '../../src/model/compile/compile.js';
import { scoreOf } from '../../src/model/objective.js';

const jobs = [0.1, 0.3].map((weight, index) => ({
  id: `J${index}`,
  weight,
  operations: [{ machine: 'M1', duration: 2 }],
}));
const fresh = (objective = 'makespan') =>
  new Incumbent(compile({ machines: [{ id: 'M1' }], jobs, objective }).instance);
const startingAt = (...starts) => ({
  start: Float64Array.from(starts),
  end: Float64Array.from(starts, (start) => start + 2),
  machine: new Int32Array(2),
});

describe('the incumbent', () => {
  it('keeps the best schedule that passed, and logs one that did not', () => {
    const incumbent = fresh();
    incumbent.offer(startingAt(0, 3), 'sound');
    incumbent.offerOptimal(startingAt(0, 1), 'faulty');
    expect(incumbent).toMatchObject({ score: 5, source: 'sound', proved: false });
    expect([...incumbent.defects]).toEqual([expect.stringMatching(/^faulty .* fails verification/)]);
  });

  it('withdraws a bound that a schedule refutes', () => {
    const incumbent = fresh();
    incumbent.raiseBound(3, 'sound');
    incumbent.raiseBound(5, 'faulty');
    incumbent.offer(startingAt(0, 2), 'search');
    expect(incumbent).toMatchObject({ score: 4, bound: 3, proved: false });
    expect(incumbent.defects.size).toBe(1);
  });

  it('withdraws a claim of infeasibility that a schedule refutes', () => {
    const incumbent = fresh();
    incumbent.offer(startingAt(0, 2), 'search');
    incumbent.record({ type: 'infeasible', source: 'faulty' });
    expect(incumbent.proved).toBe(false);
  });

  it('rounds a bound up to a score that can occur, but not past rounding noise', () => {
    const incumbent = fresh('weightedCompletion');
    incumbent.offer(startingAt(2, 0), 'search');
    incumbent.raiseBound(0.9 + 1e-12, 'relaxation');
    expect(incumbent.proved).toBe(false);
    incumbent.raiseBound(0.91, 'relaxation');
    expect(incumbent.proved).toBe(true);
  });

  it.each([
    ['tiny weights', { objective: 'weightedCompletion', jobs: jobs.map((job) => ({ ...job, weight: 1e-12 })) }],
    [
      'a tiny term that breaks ties',
      {
        objectives: [
          { name: 'tardyJobs', weight: 1 },
          { name: 'makespan', weight: 1e-9 },
        ],
        jobs: jobs.map((job) => ({ ...job, due: 0 })),
      },
    ],
  ])('tells scores a tick apart under %s', (_, problem) => {
    const { instance } = compile({ machines: [{ id: 'M1' }], ...problem });
    const incumbent = new Incumbent(instance);
    incumbent.offer(startingAt(0, 3), 'search');
    incumbent.raiseBound(scoreOf(instance, startingAt(0, 2)), 'relaxation');
    expect(incumbent.proved).toBe(false);
    incumbent.offer(startingAt(0, 2), 'search');
    expect(incumbent.schedule.start[1]).toBe(2);
    expect(incumbent.proved).toBe(true);
  });
});
