import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { flowRules } from '../../../src/solvers/flow/rules.js';
import { expectSettles, flowShop, sample } from '../../support/claims.js';
import { problems } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const rule = (id) => flowRules.find((solver) => solver.id === id);
const two = (always, features, size) =>
  problems({ environment: 'F', machines: 2, objective: 'makespan', always, features, maxOperations: 8, ...size });
const time = (min, max) => fc.integer({ min, max });
const rows = (cells, minLength, maxLength) => fc.array(fc.tuple(...cells), { minLength, maxLength });

describe('each flow-shop method settles its class', () => {
  it.each([
    ['johnson', two([], ['zeroDurations', 'permutation', 'nonDelay'])],
    ['johnson', two(['permutation', 'minLags'], [])],
    ['johnson', two(['preemption'], [], { maxOperations: 4, maxDuration: 3 })],
    ['johnson-3', rows([time(4, 7), time(1, 4), time(1, 9)], 2, 3).map(flowShop)],
    ['johnson-3', rows([time(1, 9), time(1, 4), time(4, 7)], 2, 3).map(flowShop)],
  ])('%s (%#)', (id, arbitrary) => expectSettles(rule(id), arbitrary, 20));

  it('gilmore-gomory', () => {
    const shortest = (rest, before) =>
      rest.length === 0
        ? before
        : Math.min(
            ...rest.map(
              ([first, second], index) => Math.max(first, before) + shortest(rest.toSpliced(index, 1), second),
            ),
          );
    const arbitrary = rows([time(1, 30), time(1, 30)], 5, 7).map((table) => flowShop(table, { noWait: true }));
    const reference = ({ jobs }) =>
      shortest(
        jobs.map(({ operations }) => operations.map(({ duration }) => duration)),
        0,
      );
    expectSettles(rule('gilmore-gomory'), fc.noBias(arbitrary), 40, reference);
  });
});

it('johnson-3 claims nothing where a job skips the middle machine', () => {
  expect(
    runSolver(
      rule('johnson-3'),
      flowShop([
        [2, 2, 2],
        [2, 0, 1],
      ]),
    ).proved,
  ).toBe(false);
});

it.each(['cds', 'johnson-split'])('%s keeps the best of its orders', (id) => {
  for (const table of sample(rows(Array(4).fill(time(1, 20)), 3, 8), 20)) {
    const total = (times) => times.reduce((sum, value) => sum + value, 0);
    const makespans = [1, 2, 3].map((leading) => {
      const first = (row) => total(row.slice(0, leading));
      const second = (row) => total(row.slice(id === 'cds' ? -leading : leading));
      const key = (row) => (first(row) < second(row) ? first(row) : 1000 - second(row));
      const free = [0, 0, 0, 0];
      for (const row of table.toSorted((a, b) => key(a) - key(b))) {
        row.forEach((duration, stage) => (free[stage] = Math.max(free[stage], free[stage - 1] ?? 0) + duration));
      }
      return free[3];
    });
    expect(runSolver(rule(id), flowShop(table))).toMatchObject({ value: Math.min(...makespans), proved: false });
  }
});
