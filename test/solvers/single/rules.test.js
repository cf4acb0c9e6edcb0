import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/solvers/random.js';
import { singleRules } from '../../../src/solvers/single/rules.js';
import { expectSettles, sample, single, withDuration, withJobs } from '../../support/claims.js';
import { problems } from '../../support/problems.js';
import { runSolver } from '../../support/solve.js';

const rule = (id) => singleRules.find((solver) => solver.id === id);
const LATENESS = ['maxLateness', 'maxTardiness', 'anyTardy'];
const drawn = (objective, always = [], features = [], size = {}) =>
  problems({ environment: '1', objective, always, features: ['zeroDurations', ...features], ...size });
const cut = { maxOperations: 4, maxDuration: 3 };
const inTree = (job, index, { jobs }) => ({
  after: jobs.filter((_, other) => other > 0 && (other - 1) >> 1 === index).map(({ id }) => id),
});
const outTree = (job, index, { jobs }) => ({ after: index > 1 ? [jobs[(index >> 1) - 1].id] : [] });

describe('each one-machine method settles its class', () => {
  it.each([
    ['spt', drawn(['totalCompletion', 'totalLateness'], [], ['calendars'])],
    ['spt', drawn('totalTardiness').map(withJobs(() => ({ due: 6 })))],
    ['wspt', drawn(['weightedCompletion', 'weightedLateness'], [], ['nonDelay'])],
    ['edd', drawn(LATENESS, [], ['calendars'])],
    ['extended-jackson', drawn('makespan', ['releases'], ['jobPrecedences', 'calendars', 'nonDelay'])],
    ['extended-jackson', drawn(LATENESS, ['releases']).map(withJobs(({ release = 0 }) => ({ due: 2 * release })))],
    ['extended-jackson', drawn(LATENESS, ['releases', 'jobPrecedences']).map(withDuration(1))],
    ['lawler', drawn(['maxCost', ...LATENESS], ['jobPrecedences'], ['deadlines', 'calendars'])],
    ['smith-deadlines', drawn('totalCompletion', ['deadlines'], ['calendars'])],
    ['moore-hodgson', drawn('tardyJobs', [], ['calendars'])],
    ['horn', drawn('weightedCompletion').map(withJobs(inTree))],
    ['horn', drawn('weightedCompletion').map(withJobs(outTree))],
    [
      'kanet',
      drawn('earlinessTardiness', [], [], { maxOperations: 4, maxDuration: 3 }).map(
        withJobs(() => ({ due: 12, weight: 1, earlinessWeight: 1 })),
      ),
    ],
    [
      'kanet',
      drawn('earlinessTardiness', [], [], cut).map(withJobs(() => ({ due: 12, weight: 3, earlinessWeight: 2 }))),
    ],
    ['srpt', drawn('totalCompletion', ['releases', 'preemption'], [], cut)],
    ['preemptive-edd', drawn(LATENESS, ['releases', 'preemption'], ['deadlines', 'jobPrecedences'], cut)],
    ['carlier', drawn(LATENESS, ['releases'])],
  ])('%s (%#)', (id, arbitrary) => expectSettles(rule(id), arbitrary, 15));
});

/** The least maximum lateness, by the earliest end of each set of jobs under a trial lateness. */
function leastLateness(jobs) {
  for (let lateness = Math.max(...jobs.map(({ release, p, due }) => release + p - due)); ; lateness++) {
    const end = new Float64Array(1 << jobs.length).fill(Infinity).fill(0, 0, 1);
    end.forEach((free, set) => {
      if (free === Infinity) return;
      jobs.forEach(({ release, p, due }, job) => {
        const done = Math.max(free, release) + p;
        if (!(set & (1 << job)) && done <= due + lateness)
          end[set | (1 << job)] = Math.min(end[set | (1 << job)], done);
      });
    });
    if (end.at(-1) < Infinity) return lateness;
  }
}

it('carlier finds the optimum where it has to branch', () => {
  for (const seed of sample(fc.nat(), 40)) {
    const random = new Random(seed);
    const jobs = Array.from({ length: 10 }, () => {
      const [release, p] = [random.below(80), 1 + random.below(random.below(2) ? 6 : 25)];
      return { release, p, due: release + p + random.below(p < 6 ? 5 : 80) };
    });
    expect(runSolver(rule('carlier'), single(jobs, { objective: 'maxLateness' }))).toMatchObject({
      value: leastLateness(jobs),
      proved: true,
    });
  }
});

it('wspt tells apart ratios that round to the same double', () => {
  const jobs = [
    { p: 999_999_999, weight: 999_999_998 },
    { p: 1e9, weight: 999_999_999 },
  ];
  expect(jobs[0].p / jobs[0].weight).toBe(jobs[1].p / jobs[1].weight);
  const { schedule } = runSolver(rule('wspt'), single(jobs, { objective: 'weightedCompletion' }));
  expect(schedule.start[1]).toBe(0);
});

it('min-slack orders by due date minus duration and claims nothing', () => {
  const result = runSolver(
    rule('min-slack'),
    single(
      [
        { p: 1, due: 4 },
        { p: 5, due: 6 },
      ],
      { objective: 'maxLateness' },
    ),
  );
  expect(result).toMatchObject({ value: 2, proved: false });
});

it('extended-jackson claims nothing where waiting pays', () => {
  const problem = single(
    [
      { p: 2, due: 4 },
      { p: 2, release: 1, due: 2 },
    ],
    { objective: 'maxLateness' },
  );
  expect(runSolver(rule('extended-jackson'), problem)).toMatchObject({ value: 2, proved: false });
});
