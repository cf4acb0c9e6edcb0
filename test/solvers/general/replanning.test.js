import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/model/compile/compile.js';
import { scoreOf } from '../../../src/model/objective.js';
import { dispatchRules } from '../../../src/solvers/general/dispatch/rules.js';
import { localSearch } from '../../../src/solvers/general/solvers.js';
import { stabilise } from '../../../src/solvers/general/stabilise.js';
import { findViolations } from '../../../src/verify/violations.js';
import { sample } from '../../support/claims.js';
import { anyProblem } from '../../support/problems.js';
import { runSolver, solve } from '../../support/solve.js';
import { workshop } from './support.js';

const search = (problem, options) => solve(problem, { algorithm: 'local-search', iterationLimit: 8000, ...options });

function moved(before, after) {
  const place = new Map(before.map((entry) => [`${entry.job}/${entry.operation}`, entry]));
  return after.filter(({ job, operation, startAt, machine }) => {
    const old = place.get(`${job}/${operation}`);
    return old && (old.startAt !== startAt || old.machine !== machine);
  });
}

/** One order gone, and a rush order added. */
function changed(problem, due) {
  const rush = { ...problem.jobs[0], id: 'rush', due, weight: 10 };
  return { ...problem, jobs: [...problem.jobs.slice(1), rush] };
}

describe('replanning', () => {
  const relaxed = workshop(30, { slack: 60 });

  test('moves nothing where an order goes and a new one fits the gaps', () => {
    const old = search(relaxed);
    const { value, schedule } = search(changed(relaxed, 100_000), { initial: old.schedule });
    expect([old.value, value]).toEqual([0, 0]);
    expect(moved(old.schedule, schedule)).toEqual([]);
  });

  test('makes room for a rush order, and leaves most operations where they were', () => {
    const old = search(relaxed).schedule;
    const problem = changed(relaxed, 250);
    const { value, schedule } = search(problem, { initial: old });
    expect(value).toBe(0);
    expect(moved(old, schedule).length).toBeLessThan(old.length / 3);
  });

  test('starts from a stale schedule that is better than its own first one', () => {
    const problem = workshop(40);
    const old = search(problem, { iterationLimit: 20_000 });
    const next = { ...problem, jobs: [...problem.jobs.slice(1), { ...problem.jobs[0], id: 'new', due: 50_000 }] };
    const hinted = search(next, { initial: old.schedule, iterationLimit: 1 });
    expect(hinted.value).toBeLessThanOrEqual(old.value);
    expect(search(next, { iterationLimit: 1 }).value).toBeGreaterThan(old.value);
  });

  test('keeps the dates of what is left when the clock has moved', () => {
    const old = search(relaxed).schedule;
    const begun = new Set(old.filter(({ start }) => start < 1440).map(({ job }) => job));
    const problem = {
      ...relaxed,
      clock: { ...relaxed.clock, start: '2027-01-05T06:00' },
      jobs: relaxed.jobs.filter(({ id }) => !begun.has(id)),
    };
    const { schedule } = search(problem, { initial: old });
    expect(schedule.length).toBeGreaterThan(9);
    expect(moved(old, schedule)).toEqual([]);
  });

  test('leaves work where it was when preemption is allowed but not needed', () => {
    const job = (id, duration, due) => ({ id, due, operations: [{ machine: 'M', duration }] });
    const jobs = [job('A', 2, 50), job('B', 2, 50), job('rush', 1, 1)];
    const initial = [
      { job: 'A', operation: '1', start: 4 },
      { job: 'B', operation: '1', start: 10 },
    ];
    const problem = { machines: [{ id: 'M' }], jobs, preemption: true, objective: 'totalTardiness' };
    expect(solve(problem, { initial }).schedule.map(({ start }) => start)).toEqual([4, 10, 0]);
  });

  test('takes a stale hint where work may be cut, whatever else the problem has', () => {
    for (const problem of sample(anyProblem({ cut: true, maxOperations: 6 }), 50)) {
      if (!problem.preemption && !problem.splitting) continue;
      const { schedule } = solve(problem, { iterationLimit: 10 });
      const initial = schedule.slice(1).map(({ job, operation, machine, start }) => {
        return { job, operation, machine, start: start + 2 };
      });
      expect(() => solve(problem, { initial, iterationLimit: 10 }), JSON.stringify(problem)).not.toThrow();
    }
  });

  test('stabilising keeps a schedule valid and as good, and brings operations back', () => {
    let [awayBefore, awayAfter] = [0, 0];
    sample(anyProblem({ maxOperations: 20, maxJobs: 7 }), 150).forEach((problem, index) => {
      const { instance, schedule, score } = runSolver(localSearch, problem, { iterationLimit: 30 });
      const hint = runSolver(dispatchRules[index % 9], problem).schedule;
      if (!schedule || !hint) return;
      if (index % 2 === 0) hint.start.fill(NaN, 0, 2);
      if (index % 3 === 0) hint.start.forEach((start, operation) => (hint.start[operation] = start + (index % 5) - 2));
      const stable = stabilise(instance, schedule, hint);
      expect(findViolations(instance, stable), JSON.stringify(problem)).toEqual([]);
      expect(scoreOf(instance, stable)).toBeLessThanOrEqual(score);
      const away = ({ start }) => start.filter((own, operation) => own !== hint.start[operation]).length;
      awayBefore += away(schedule);
      awayAfter += away(stable);
    });
    expect(awayAfter).toBeLessThan(0.95 * awayBefore);
  });
});

test('stabilising lets no setup take the crew that a job which stays has', () => {
  const crew = [{ resource: 'crew', amount: 1 }];
  const { instance } = compile({
    objective: 'totalTardiness',
    resources: [{ id: 'crew', capacity: 1 }],
    machines: [{ id: 'mill', setups: { initial: 'red', default: 3, needs: crew } }, { id: 'bench' }, { id: 'saw' }],
    jobs: [
      { id: 'milled', due: 20, operations: [{ machine: 'mill', duration: 10, family: 'blue' }] },
      { id: 'fitted', due: 5, operations: [{ machine: 'bench', duration: 5, needs: crew }] },
      { id: 'sawn', operations: [{ machine: 'saw', duration: 1 }] },
    ],
  });
  const scheduleAt = (...starts) => ({
    start: Float64Array.from(starts),
    end: Float64Array.from(starts, (start, job) => start + [10, 5, 1][job]),
    machine: Int32Array.of(0, 1, 2),
    setupStart: Float64Array.of(starts[0] - 3, NaN, NaN),
  });
  const stable = stabilise(instance, scheduleAt(10, 0, 0), scheduleAt(50, 70, 30));
  expect(findViolations(instance, stable)).toEqual([]);
  expect([...stable.start]).toEqual([10, 0, 30]);
});
