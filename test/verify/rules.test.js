import { describe, expect, test } from 'vitest';
import { compile } from '../../src/model/compile/compile.js';
import { emptySchedule } from '../../src/model/schedule.js';
import { findViolations } from '../../src/verify/violations.js';
import { check, on, shop } from './support.js';

const DOWN = { downtime: [{ start: 2, end: 4 }] };
const crew = (amount) => ({ needs: [{ resource: 'crew', amount }] });
const either = { alternatives: [on('M1', 2), on('M2', 4)] };
const colours = { initial: 'red', default: 2, changes: [{ from: 'blue', to: 'red', duration: 3 }] };

/** A problem, a schedule that just keeps a rule, and schedules that just break it with the code they earn. */
const RULES = {
  duration: [shop([[on('M1', 2)]]), 'A1 0-2', { 'A1 0-1.999': 'wrongDuration', 'A1 0-3': 'wrongDuration' }],
  'time 0': [shop([[on('M1', 2)]]), 'A1 0-2', { 'A1 -1-1': 'negativeStart', 'A1 2-0': 'invalidTime' }],
  'choice of machine': [
    shop([[either]]),
    'A1 0-4@M2',
    {
      'A1 0-2@M2': 'wrongDuration',
      'A1 0-2@M3': 'wrongMachine',
      'A1 0-2@X': 'unknownMachine',
      'A1 0-2': 'missingMachine',
    },
  ],
  machine: [shop([[on('M1', 2)], [on('M1', 2)]]), 'A1 0-2, B1 2-4', { 'A1 0-2, B1 1-3': 'machineOverlap' }],
  completeness: [
    shop([[on('M1', 2)], [on('M2', 2)]]),
    'A1 0-2, B1 0-2',
    {
      'A1 0-2': 'missingOperation',
      'A1 0-2, B1 0-2, C1 0-2': 'unknownJob',
      'A1 0-2, B1 0-2, B2 0-2': 'unknownOperation',
      'A1 0-2, B1 0-2, B1 2-4': 'duplicateOperation',
    },
  ],
  'release and deadline': [
    shop([{ operations: [on('M1', 0.2)], release: 0.1, deadline: 0.3 }]),
    'A1 0.1-0.3',
    { 'A1 0-0.2': 'release', 'A1 0.101-0.301': 'deadline' },
  ],
  'times past 32 bits': [
    shop([{ operations: [on('M1', 0.001)], release: 9e11 }]),
    'A1 900000000000-900000000000.001',
    { 'A1 899999999999.999-900000000000': 'release' },
  ],
  lags: [
    shop([[on('M1', 2), on('M2', 1, { minLag: 1, maxLag: 2 })]]),
    'A1 0-2, A2 4-5',
    { 'A1 0-2, A2 1-2': 'precedence', 'A1 0-2, A2 2-3': 'minLag', 'A1 0-2, A2 5-6': 'maxLag' },
  ],
  'no wait': [shop([[on('M1', 2), on('M2', 1)]], { noWait: true }), 'A1 1-3, A2 3-4', { 'A1 0-2, A2 3-4': 'maxLag' }],
  'job precedence': [
    shop([{ operations: [on('M1', 1)], after: ['B'] }, [on('M2', 2)]]),
    'A1 2-3, B1 0-2',
    { 'A1 1-2, B1 0-2': 'jobPrecedence' },
  ],
  network: [
    shop([{ routing: 'network', operations: [on('M1', 1, { after: ['2', '3'] }), on('M2', 2), on('M3', 3)] }]),
    'A1 3-4, A2 0-2, A3 0-3',
    { 'A1 2-3, A2 0-2, A3 0-3': 'precedence' },
  ],
  'open routing': [
    shop([{ routing: 'open', operations: [on('M1', 2), on('M2', 2), on('M3', 0)] }]),
    'A1 2-4, A2 0-2, A3 1-1',
    { 'A1 1-3, A2 0-2, A3 1-1': 'jobOverlap' },
  ],
  'zero duration': [
    shop([[on('M1', 3)], [on('M1', 0)]], { M1: DOWN }),
    'A1 0-5, B1 3-3',
    { 'A1 0-5, B1 5-6': 'wrongDuration' },
  ],
  pauses: [
    shop([[on('M1', 2)]], { M1: DOWN }),
    'A1 1-2+4-5',
    {
      'A1 3-6': 'outsideWorkingTime',
      'A1 0-4': 'outsideWorkingTime',
      'A1 1-6': 'wrongDuration',
      'A1 1-3+4-5': 'segmentMismatch',
    },
  ],
  'one piece': [shop([[on('M1', 2, { resumable: false })]], { M1: DOWN }), 'A1 0-2', { 'A1 1-5': 'interrupted' }],
  'setups in working time': [
    shop([[on('M1', 1, { family: 'blue' })], [on('M1', 1, { family: 'red' })]], { M1: { setups: colours, ...DOWN } }),
    'B1 0-1, A1 5-6',
    { 'B1 0-1, A1 4-5': 'setup', 'A1 1-2, B1 9-10': 'setup', 'A1 4-5, B1 7-8': 'setup' },
  ],
  'resources through a pause': [
    shop([[on('M1', 3, crew(2))], [on('M2', 1, crew(1))]], { M1: DOWN, resources: [{ id: 'crew', capacity: 2 }] }),
    'A1 0-5, B1 5-6',
    { 'A1 0-5, B1 2-3': 'resourceCapacity' },
  ],
  'capacity windows': [
    shop([[on('M1', 3, crew(2))]], {
      resources: [{ id: 'crew', capacity: 2, capacities: [{ start: 1, end: 2, capacity: 1 }] }],
    }),
    'A1 2-5',
    { 'A1 0-3': 'resourceCapacity' },
  ],
  "a resource's downtime": [
    shop([[on('M1', 3, crew(1))]], { resources: [{ id: 'crew', capacity: 1, ...DOWN }] }),
    'A1 0-5',
    { 'A1 2-7': 'outsideWorkingTime' },
  ],
  pins: [
    shop([[{ ...either, pin: { start: 1, machine: 'M2' } }]]),
    'A1 1-5@M2',
    { 'A1 2-6@M2': 'pin', 'A1 1-3@M1': 'pin' },
  ],
  lots: [
    shop([{ transferLots: 3, operations: [on('M1', 3), on('M2', 6, { minLag: 1 }), on('M3', 3)] }]),
    'A1 0-3, A2 2-8, A3 6-9',
    { 'A1 0-3, A2 1-7, A3 6-9': 'transferLot', 'A1 0-3, A2 2-8, A3 5-8': 'transferLot' },
  ],
  'a middle lot over breaks': [
    shop([{ transferLots: 3, operations: [on('M1', 3), on('M2', 3)] }], {
      M1: { downtime: [{ start: 1, end: 3 }] },
      M2: { downtime: [{ start: 3, end: 6 }] },
    }),
    'A1 0-5, A2 2-8',
    { 'A1 0-5, A2 1-7': 'transferLot' },
  ],
  'a million lots': [
    shop([{ transferLots: 1e6, operations: [on('M1', 2e6), on('M2', 1e6)] }]),
    'A1 0-2000000, A2 1000001-2000001',
    { 'A1 0-2000000, A2 1000000-2000000': 'transferLot' },
  ],
  permutation: [
    shop(
      [
        [on('M1', 1), on('M2', 1)],
        [on('M1', 1), on('M2', 1)],
      ],
      { permutation: true },
    ),
    'A1 0-1, B1 1-2, A2 3-4, B2 4-5',
    { 'A1 0-1, B1 1-2, A2 3-4, B2 2-3': 'permutation' },
  ],
  'non-delay': [
    shop([[either], [on('M1', 2), { duration: 1 }]], { nonDelay: true }),
    'A1 0-4@M2, B1 0-2, B2 2-3',
    { 'A1 2-4@M1, B1 0-2, B2 2-3': 'nonDelay', 'A1 0-4@M2, B1 0-2, B2 3-4': 'nonDelay' },
  ],
  'non-delay on resuming': [
    shop([[on('M1', 2)], [on('M1', 1)]], { nonDelay: true, preemption: true }),
    'A1 0-1+2-3, B1 1-2',
    { 'A1 0-1+3-4, B1 1-2': 'nonDelay' },
  ],
  preemption: [
    shop([[either]], { preemption: true, M1: DOWN }),
    'A1 0-1@M1+1-3@M2',
    {
      'A1 0-1@M1+1-2@M2': 'wrongDuration',
      'A1 0-1@M1+0-2@M2': 'segmentOverlap',
      'A1 0-2@M2+2-3@M1': 'outsideWorkingTime',
      'A1 0-2@M1+2-2@M2': 'invalidSegment',
      'A1 0-1@M1+1-3@M3': 'wrongMachine',
    },
  ],
  'unbroken work under preemption': [
    shop([[on('M1', 2, { resumable: false })], [on('M2', 2)]], { preemption: true }),
    'A1 0-2, B1 0-1+2-3',
    { 'A1 0-1+2-3, B1 0-2': 'interrupted' },
  ],
  'a setup for each segment': [
    shop([[on('M1', 2, { family: 'red' })], [on('M1', 1, { family: 'blue' })]], {
      preemption: true,
      M1: { setups: colours },
    }),
    'A1 0-1+7-8, B1 3-4',
    { 'A1 0-1+6-7, B1 3-4': 'setup' },
  ],
  'one part at a time without a machine': [
    shop([[{ duration: 2 }]], { splitting: true }),
    'A1 0-1+2-3',
    { 'A1 0-1+0-1': 'segmentOverlap' },
  ],
  'full needs for each part': [
    shop([[{ ...either, ...crew(1) }], [on('M3', 1, crew(1))]], {
      splitting: true,
      resources: [{ id: 'crew', capacity: 2 }],
    }),
    'A1 0-1@M1+0-2@M2, B1 1-2',
    { 'A1 0-1@M1+0-2@M2, B1 0-1': 'resourceCapacity' },
  ],
};

describe.each(Object.entries(RULES))('%s', (_, [problem, kept, broken]) => {
  test(`passes ${kept}`, () => expect(check(problem, kept).violations).toEqual([]));
  test.each(Object.entries(broken))('refuses %s with %s', (schedule, code) => {
    const { valid, violations } = check(problem, schedule);
    expect([valid, violations.map((violation) => violation.code)]).toEqual([false, [code]]);
  });
});

test('refuses times that are not finite, and pieces where work may not be cut', () => {
  const { instance } = compile(shop([[on('M1', 2)]]));
  const codesOf = (start, end, pieces) => {
    const schedule = { start: Float64Array.of(start), end: Float64Array.of(end), machine: Int32Array.of(0), pieces };
    return findViolations(instance, schedule).map(({ code }) => code);
  };
  expect(codesOf(0, NaN)).toEqual(['invalidTime']);
  expect(codesOf(Infinity, Infinity)).toEqual(['invalidTime']);
  expect(codesOf(0, 2, [{ operation: 0, machine: 0, start: 0, end: 2 }])).toEqual(['interrupted']);
});

test('lists at most a hundred violations', () => {
  const { instance } = compile(shop([Array.from({ length: 500 }, () => on('M1', 1))]));
  expect(findViolations(instance, emptySchedule(500))).toHaveLength(100);
});

test("speaks in the caller's dates and units, and points at the entry", () => {
  const clock = { start: '2027-03-01T06:00', unit: 'minute', timeZone: 'Europe/Budapest' };
  expect(check(shop([[on('M1', 30)], [on('M1', 30)]], { clock }), 'B1 15-40, A1 0-30').violations).toEqual([
    {
      code: 'wrongDuration',
      message: 'Operation 1 of job B gets 25 min of working time, but takes 30 min.',
      ...{ job: 'B', operation: '1', pointer: '/schedule/0' },
    },
    expect.objectContaining({ message: expect.stringContaining('holds it until 2027-03-01 06:30') }),
  ]);
});
