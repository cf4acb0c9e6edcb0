import { expect, test } from 'vitest';
import { compile } from '../../src/model/compile/compile.js';
import { readSchedule } from '../../src/model/read-schedule.js';
import { entriesOf, on, shop } from '../verify/support.js';

const clock = { start: '2027-03-01T06:00', unit: 'minute' };
const read = (problem, entries) => readSchedule(compile(problem).instance, entries, '/options/initial');
const readOne = (problem, fields) => read(problem, [{ job: 'A', operation: '1', ...fields }]).schedule;
const spanOf = ({ start, end }) => [start[0], end[0]];

test('leaves missing operations open and points at entries that fit nothing', () => {
  const { schedule, notices } = read(shop([[on('M1', 2)], [on('M1', 2)]]), entriesOf('Z1 0-2, B1 3-5@M2'));
  expect([[...schedule.start], [...schedule.machine]]).toEqual([
    [NaN, 3],
    [0, 0],
  ]);
  expect(notices.map(({ pointer }) => pointer)).toEqual(['/options/initial/0/job', '/options/initial/1/machine']);
});

test('lets dates win over numbers, and moves the segments along', () => {
  const [entry] = entriesOf('A1 100-101+103-104');
  const dates = { startAt: '2027-03-01T06:10:00Z', endAt: '2027-03-01T06:14' };
  const schedule = readOne(shop([[on('M1', 2)]], { clock, preemption: true }), { ...entry, ...dates });
  expect(spanOf(schedule)).toEqual([10, 14]);
  expect(schedule.pieces.map(({ start }) => start)).toEqual([10, 13]);
});

test('does not judge the pauses of work that began before the clock', () => {
  const [entry] = entriesOf('A1 0-1+3-4');
  const problem = shop([[on('M1', 2)]], { clock, M1: { downtime: [{ start: 0, end: 1 }] } });
  expect(read(problem, [{ ...entry, startAt: '2027-03-01T05:58' }]).notices).toEqual([]);
});

test("keeps a number's finer precision where the date agrees", () => {
  const fields = { start: 1 / 7, startAt: '2027-03-01T06:00:08.571Z' };
  expect(readOne(shop([[on('M1', 2)]], { clock, preemption: true }), fields).start[0]).toBeCloseTo(1 / 7, 12);
});

test('rounds to the quantum, and works out a missing end', () => {
  const problem = shop([[on('M1', 2)]], { M1: { downtime: [{ start: 2, end: 4 }] } });
  expect(spanOf(readOne(problem, { start: 0.9999 }))).toEqual([1, 5]);
});

test.each([
  [{ clock }, { startAt: '2027-02-30' }, 'startAt', 'invalidDate'],
  [{}, { start: 0, endAt: '2027-03-01' }, 'endAt', 'clockRequired'],
  [{}, { end: 2 }, 'start', 'required'],
  [{}, { start: 1e300 }, 'start', 'timeOutOfRange'],
])('refuses times it cannot read: %j %j', (more, fields, field, code) => {
  const errors = [expect.objectContaining({ pointer: `/options/initial/0/${field}`, code })];
  expect(() => readOne(shop([[on('M1', 2)]], more), fields)).toThrow(expect.objectContaining({ errors }));
});
