import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boundsOf } from '../../src/analysis/bounds/bounds.js';
import { compile } from '../../src/model/compile/compile.js';
import { valueOf } from '../../src/model/values.js';
import { bruteForce, bruteForceSlots } from '../support/brute-force.js';
import { anyProblem, problems, UNCUT_FEATURES } from '../support/problems.js';
import { on, shop } from '../verify/support.js';

const RUNS = Number(process.env.RUNS ?? 1);
const seed = Number(process.env.SEED ?? 1);

function boundsFor(problem, effort = 'full') {
  const { instance } = compile(problem);
  return Object.fromEntries(boundsOf(instance, effort).map(({ name, score }) => [name, valueOf(instance, score)]));
}

function expectValid(arbitrary, optimumOf, numRuns) {
  const property = fc.property(arbitrary, (problem) => {
    const optimum = optimumOf(problem) ?? Infinity;
    for (const effort of ['quick', 'full']) {
      const bounds = Object.entries(boundsFor(problem, effort));
      expect(bounds.length).toBeGreaterThan(0);
      expect(bounds.filter(([, bound]) => !(bound <= optimum + 1e-8) || !Number.isFinite(bound))).toEqual([]);
    }
  });
  fc.assert(property, { seed, numRuns: numRuns * RUNS });
}

describe('no bound exceeds the optimum', () => {
  test('with any features', () => expectValid(anyProblem({ maxOperations: 5 }), bruteForce, 400));
  test('on flow shops', () => {
    const options = { environment: 'F', objective: 'makespan', features: UNCUT_FEATURES, maxOperations: 8 };
    expectValid(problems({ ...options, machines: 4, maxDuration: 9 }), bruteForce, 60);
  });
  test.each(['preemption', 'splitting'])('with %s', (cut) => {
    const environment = cut === 'splitting' ? ['P', 'Q', 'R'] : undefined;
    const options = { environment, always: [cut], maxOperations: 3, maxDuration: 3 };
    expectValid(anyProblem(options), (problem) => bruteForceSlots(problem), 60);
  });
  test('where lots pass a slow machine sooner than one that takes no time', () => {
    const problem = {
      machines: ['A', 'B', 'C', 'D'].map((id) => ({ id })),
      jobs: [
        { id: 'J', transferLots: 4, operations: [on('A', 8), { alternatives: [on('B', 0), on('C', 4)] }, on('D', 8)] },
      ],
    };
    expect(bruteForce(problem)).toBe(14);
    expectValid(fc.constant(problem), () => 14, 1);
  });
});

describe('each argument gives its known value', () => {
  const inCentre = (duration, more) => ({ operations: [{ workCenter: 'cell', duration }], ...more });
  const centre = { M1: { workCenter: 'cell' }, M2: { workCenter: 'cell' } };
  const task = (release, duration, tail) => ({ release, operations: [on('M1', duration), { duration: tail }] });
  const alone = (duration, more) => ({ operations: [on('M1', duration)], ...more });
  const crew = (amount) => [{ duration: 3, needs: [{ resource: 'crew', amount }] }];
  const flow = (rows, more) => ({
    machines: rows[0].map((_, stage) => ({ id: `M${stage}` })),
    jobs: rows.map((row, job) => ({ id: `J${job}`, operations: row.map((time, stage) => on(`M${stage}`, time)) })),
    ...more,
  });
  const overtaking = [
    [1, 10, 10, 1],
    [5, 1, 1, 5],
  ];

  test.each([
    [
      'the disjunctive graph',
      shop([task(0, 1, 1), task(4, 3, 6), task(4, 3, 7)]),
      {
        'longest-path': 14,
        'machine-based': 8,
        'falling-tails': 12,
        'falling-heads': 11,
        'preemptive-one-machine': 16,
      },
    ],
    ['one order', flow(overtaking, { permutation: true }), { 'job-based': 27 }],
    ['an open job', shop([{ routing: 'open', operations: [on('M1', 2), on('M2', 3)] }]), { 'longest-path': 5 }],
    ['downtime', shop([alone(2), alone(2)], { M1: { downtime: [{ start: 3, end: 9 }] } }), { 'machine-based': 10 }],
    [
      'a work centre',
      shop([inCentre(5), inCentre(5), inCentre(5)], centre),
      { 'work-center-load': 8, 'bin-packing': 10 },
    ],
    [
      'speeds',
      shop([inCentre(6), inCentre(6), inCentre(6)], { ...centre, M2: { workCenter: 'cell', speed: 2 } }),
      { 'work-center-load': 6 },
    ],
    [
      'a resource',
      shop([crew(3), crew(3), crew(2)], { resources: [{ id: 'crew', capacity: 4 }] }),
      { 'resource-energy': 6, 'resource-exclusion': 6 },
    ],
    [
      'setups',
      shop(
        ['a', 'b', 'c'].map((family) => [on('M1', 1, { family })]),
        { M1: { setups: { default: 4 } } },
      ),
      { setups: 11 },
    ],
    [
      'bins',
      shop(
        [6, 6, 6].map((size) => inCentre(size, { deadline: 10 })),
        { ...centre, M3: centre.M1, objective: 'machinesUsed' },
      ),
      { 'bin-packing': 3 },
    ],
    [
      'total completion',
      shop([alone(4), alone(1, { release: 1 })], { objective: 'totalCompletion' }),
      { 'shortest-remaining-time': 7 },
    ],
    [
      'weighted completion',
      shop([alone(4, { weight: 8 }), alone(2)], { objective: 'weightedCompletion' }),
      { 'mean-busy-time': expect.closeTo(38) },
    ],
    [
      'late jobs',
      shop(
        [1, 2, 3].map(() => alone(2, { due: 2 })),
        { objective: 'tardyJobs' },
      ),
      { backlog: expect.closeTo(2) },
    ],
  ])('%s', (_, problem, expected) => expect(boundsFor(problem)).toMatchObject(expected));

  test('the job-based bound is left out where jobs may overtake', () => {
    expect(boundsFor(flow(overtaking))).not.toHaveProperty('job-based');
  });
});
