import { expect, it } from 'vitest';
import { flowShop, parallel, single, withJobs } from '../../support/claims.js';
import { solve } from '../../support/solve.js';

const TIMES = [5, 2, 8, 3];
const each = (fields) => TIMES.map((p, index) => ({ p, ...fields(index) }));
const sum = { objective: 'totalCompletion' };
const line = (slope) => [
  { time: 0, cost: 1 },
  { time: 1, cost: 1 + slope },
];
const spareMachine = single(TIMES, sum);
spareMachine.machines.push({ id: 'spare' });
const lateBreak = single(
  each((index) => ({ weight: index })),
  { objective: 'weightedCompletion' },
);
lateBreak.machines[0].downtime = [{ start: 100, end: 200 }];
const withCrew = (capacity, operation) =>
  withJobs((_, job) => ({
    operations: [{ ...operation, duration: TIMES[job], needs: [{ resource: 'crew', amount: 1 }] }],
  }))(single(TIMES, { ...sum, resources: [{ id: 'crew', capacity }] }));
const F2 = [
  [3, 6],
  [5, 2],
  [1, 2],
];

it.each([
  [
    'equal weights',
    'spt',
    70,
    single(
      each(() => ({ weight: 2 })),
      { objective: 'weightedCompletion' },
    ),
  ],
  [
    'equal releases',
    'spt',
    75,
    single(
      each(() => ({ release: 10 })),
      sum,
    ),
  ],
  ['useless preemption', 'spt', 35, single(TIMES, { ...sum, preemption: true })],
  ['an unused machine', 'spt', 35, spareMachine],
  [
    'deadlines that are met anyway',
    'spt',
    35,
    single(
      each((index) => ({ deadline: [10, 4, 18, 7][index] })),
      sum,
    ),
  ],
  ['a crew that never runs short', 'spt', 35, withCrew(1, { machine: 'M0' })],
  ['a crew as the machine', 'spt', 35, withCrew(1, {})],
  [
    'the makespan beside the sum',
    'spt',
    53,
    single(TIMES, { objectives: ['makespan', 'totalCompletion'].map((name) => ({ name, weight: 1 })) }),
  ],
  [
    'straight cost curves',
    'wspt',
    44,
    single(
      each((index) => ({ cost: line(index) })),
      { objective: 'totalCost' },
    ),
  ],
  [
    'jobs that are all overdue',
    'wspt',
    40,
    single(
      each((index) => ({ due: 0, weight: index })),
      { objective: 'weightedTardiness' },
    ),
  ],
  ['a break after all work', 'wspt', 40, lateBreak],
  [
    'Umax',
    'edd',
    1,
    single(
      each((index) => ({ due: 4 * index })),
      { objective: 'anyTardy' },
    ),
  ],
  [
    'a machine for each job',
    'spt',
    25,
    withJobs((_, job) => ({ operations: [{ machine: `M${job % 2}`, duration: TIMES[job] }] }))(parallel(2, TIMES, sum)),
  ],
  [
    'a common due date on parallel machines',
    'mcnaughton',
    4,
    parallel(
      2,
      each(() => ({ due: 5 })),
      { objective: 'maxLateness', preemption: true },
    ),
  ],
  ['a permutation flag', 'johnson', 12, flowShop(F2, { permutation: true })],
  ['a flow shop with preemption', 'johnson', 12, flowShop(F2, { preemption: true })],
])('auto sees through %s', (_, algorithm, value, problem) => {
  expect(solve(problem)).toMatchObject({ status: 'optimal', algorithm, value });
});
