import { describe, expect, it } from 'vitest';
import { solve } from '../support/solve.js';

const on = (machine, duration, fields) => ({ machine, duration, ...fields });
const clock = { start: '2027-03-26T09:00:00', unit: 'hour', timeZone: 'Europe/Budapest' };
const calendars = [{ id: 'days', weekly: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '09:00', to: '17:00' }] }];
const first = (operation) => ({ id: 'A', operations: [{ ...operation, pin: { start: 0 } }] });
const delaysOfLast = (jobs, fields) =>
  solve({ machines: [{ id: 'M1' }, { id: 'M2' }], jobs, objective: 'totalTardiness', ...fields }).jobs.at(-1).delays;

describe('the report', () => {
  it('shows pauses, setups and dates across a daylight-saving change', () => {
    const machines = [{ id: 'M1', calendar: 'days', setups: { initial: 'red', default: 2 } }, { id: 'M2' }];
    const solution = solve({
      clock,
      calendars,
      machines,
      jobs: [{ id: 'A', operations: [on('M1', 8, { family: 'blue' })] }],
    });
    expect(solution.schedule).toEqual([
      {
        ...{ job: 'A', operation: '1', machine: 'M1', start: 2, end: 73, setup: { start: 0, end: 2 } },
        ...{ startAt: '2027-03-26T11:00:00+01:00', endAt: '2027-03-29T11:00:00+02:00' },
        segments: [
          { machine: 'M1', start: 2, end: 8 },
          { machine: 'M1', start: 71, end: 73 },
        ],
      },
    ]);
    expect(solution.machines).toEqual([
      { id: 'M1', load: 8, setup: 2, idle: 0, utilization: 1 },
      { id: 'M2', load: 0, setup: 0, idle: 73, utilization: 0 },
    ]);
    expect(solution.bottleneck).toBe('M1');
  });

  it('follows the critical path through jobs and machines', () => {
    const jobs = [
      { id: 'A', operations: [on('M1', 3), on('M2', 1)] },
      { id: 'B', operations: [on('M1', 1), on('M2', 1)] },
    ];
    const { criticalPath } = solve({ machines: [{ id: 'M1' }, { id: 'M2' }], jobs }, { algorithm: 'dispatch-spt' });
    expect(criticalPath.map(({ job, operation }) => job + operation)).toEqual(['B1', 'A1', 'A2']);
  });

  describe('says that a late job was held up by', () => {
    it('its release', () => {
      expect(delaysOfLast([{ id: 'B', release: 4, due: 5, operations: [on('M1', 3)] }])).toMatchObject([
        { code: 'release', duration: 2 },
      ]);
    });

    it("a machine's queue", () => {
      const delays = delaysOfLast([first(on('M1', 5)), { id: 'B', due: 3, operations: [on('M2', 1), on('M1', 2)] }]);
      expect(delays).toMatchObject([
        {
          code: 'machine',
          machine: 'M1',
          jobs: ['A'],
          duration: 4,
          message: 'Waited 4 in the queue for M1, behind A.',
        },
      ]);
    });

    it('a resource', () => {
      const needs = [{ resource: 'crew', amount: 1 }];
      const delays = delaysOfLast(
        [first(on('M1', 5, { needs })), { id: 'B', due: 3, operations: [on('M2', 2, { needs })] }],
        { resources: [{ id: 'crew', capacity: 1 }] },
      );
      expect(delays).toMatchObject([{ code: 'resource', resource: 'crew', jobs: ['A'], duration: 5 }]);
    });

    it('a calendar', () => {
      const delays = delaysOfLast([{ id: 'B', due: 12, operations: [on('M1', 9)] }], {
        clock,
        calendars,
        machines: [{ id: 'M1', calendar: 'days' }],
      });
      expect(delays).toMatchObject([{ code: 'calendar', duration: 63 }]);
    });

    it('a predecessor', () => {
      const delays = delaysOfLast([first(on('M1', 5)), { id: 'B', after: ['A'], due: 3, operations: [on('M2', 2)] }]);
      expect(delays).toMatchObject([{ code: 'predecessor', jobs: ['A'], duration: 5 }]);
    });
  });
});
