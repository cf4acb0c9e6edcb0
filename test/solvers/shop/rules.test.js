import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { verifyRequest } from '../../../src/engine/verify-request.js';
import { shopRules } from '../../../src/solvers/shop/rules.js';
import { expectSettles, flowShop, sample, withDuration, withJobs } from '../../support/claims.js';
import { problems, REGULAR_OBJECTIVES } from '../../support/problems.js';
import { runSolver, solve } from '../../support/solve.js';

const rule = (id) => shopRules.find((solver) => solver.id === id);
const open = withJobs(() => ({ routing: 'open' }));
const table = (machines, most) =>
  fc.array(fc.array(fc.nat(12), { minLength: machines, maxLength: machines }), { minLength: 2, maxLength: most });

describe('each shop method settles its class', () => {
  const project = [
    'zeroDurations',
    'releases',
    'deadlines',
    'jobPrecedences',
    'networkRouting',
    'openRouting',
    'minLags',
    'nonDelay',
  ];
  it.each([
    [
      'jackson',
      problems({
        environment: 'J',
        machines: 2,
        objective: 'makespan',
        features: ['zeroDurations', 'nonDelay', 'revisits'],
        maxOperations: 7,
      }),
    ],
    ['cpm', problems({ environment: 'PS', objective: REGULAR_OBJECTIVES, features: project })],
    [
      'cpm',
      problems({ environment: 'FJ', objective: REGULAR_OBJECTIVES, features: ['minLags', 'maxLags'], maxJobs: 1 }),
    ],
  ])('%s (%#)', (id, arbitrary) => expectSettles(rule(id), arbitrary, 30));

  it.each([
    ['gonzalez-sahni', table(2, 6).map((rows) => open(flowShop(rows)))],
    ['open-matchings', table(4, 7).map((rows) => open(flowShop(rows, { preemption: true })))],
    ['open-matchings', table(3, 5).map((rows) => withDuration(2)(open(flowShop(rows))))],
  ])('%s reaches the largest load of a machine or job (%#)', (id, arbitrary) => {
    for (const problem of sample(arbitrary, 50)) {
      const rows = problem.jobs.map(({ operations }) => operations.map(({ duration }) => duration));
      const lines = [...rows, ...rows[0].map((_, machine) => rows.map((row) => row[machine]))];
      const value = Math.max(...lines.map((line) => line.reduce((sum, time) => sum + time)));
      expect(runSolver(rule(id), problem)).toMatchObject({ value, proved: true });
    }
  });
});

it('giffler-thompson builds active schedules', () => {
  const features = ['zeroDurations', 'releases', 'jobPrecedences', 'revisits', 'machineless', 'minLags'];
  for (const problem of sample(
    problems({ environment: ['J', 'F'], objective: REGULAR_OBJECTIVES, features, maxOperations: 20 }),
    40,
  )) {
    const { schedule } = solve(problem, { algorithm: 'giffler-thompson' });
    expect(verifyRequest({ problem, schedule }), JSON.stringify(problem)).toMatchObject({ valid: true, active: true });
  }
});
