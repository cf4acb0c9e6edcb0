import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyProblem } from '../support/problems.js';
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

  describe('keeps the critical path to what sets the makespan', () => {
    const pathOf = (jobs, fields, options) =>
      solve({ machines: [{ id: 'M1' }, { id: 'M2' }, { id: 'M3' }], jobs, ...fields }, options).criticalPath.map(
        ({ job, operation }) => job + operation,
      );

    it('without waiting', () => {
      const jobs = ['A', 'B'].map((id) => ({ id, operations: [on('M1', 1), on('M2', 5)] }));
      expect(pathOf(jobs, { noWait: true })).toEqual(['A1', 'A2', 'B2']);
    });

    it('where a later operation holds back an earlier one', () => {
      const jobs = [
        { id: 'A', operations: [on('M2', 5, { pin: { start: 0 } })] },
        { id: 'B', operations: [on('M1', 1), on('M2', 1, { maxLag: 0 })], deadline: 6 },
        { id: 'C', operations: [on('M1', 9)] },
      ];
      expect(pathOf(jobs)).toEqual(['A1', 'B1', 'B2', 'C1']);
    });

    it('through the work that interrupts an operation', () => {
      const jobs = [
        { id: 'A', operations: [on('M1', 5)] },
        { id: 'B', release: 1, deadline: 3, operations: [on('M1', 2)] },
      ];
      expect(pathOf(jobs, { preemption: true })).toEqual(['A1', 'B1']);
    });

    it('where downtime alone sets a start', () => {
      const jobs = [first(on('M1', 1)), { id: 'B', operations: [on('M1', 5, { resumable: false })] }];
      expect(pathOf(jobs, { machines: [{ id: 'M1', downtime: [{ start: 3, end: 9 }] }] })).toEqual(['B1']);
    });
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

    it('the resource that was short, not the one given back last', () => {
      const [crew, power] = ['crew', 'power'].map((resource) => ({ resource, amount: 1 }));
      const jobs = [
        first({ duration: 5, needs: [crew] }),
        { id: 'P', operations: [{ duration: 5, needs: [power], pin: { start: 0 } }] },
        { id: 'Q', release: 20, operations: [{ duration: 1, needs: [{ ...power, amount: 2 }] }] },
        { id: 'B', due: 3, operations: [on('M2', 2, { needs: [power, crew] })] },
      ];
      const resources = [
        { id: 'power', capacity: 2 },
        { id: 'crew', capacity: 1 },
      ];
      expect(delaysOfLast(jobs, { resources })).toMatchObject([{ resource: 'crew', jobs: ['A'], duration: 5 }]);
    });

    it('the work that interrupted it', () => {
      const jobs = [
        { id: 'A', release: 1, deadline: 3, operations: [on('M1', 2)] },
        { id: 'B', due: 5, operations: [on('M1', 5)] },
      ];
      expect(delaysOfLast(jobs, { preemption: true, objective: 'makespan' })).toMatchObject([
        { code: 'machine', jobs: ['A'], duration: 2 },
      ]);
    });

    it('its own work, counting lots that overlap once', () => {
      const streamed = { id: 'B', due: 9, transferLots: 4, operations: [on('M1', 8), on('M2', 8)] };
      expect(delaysOfLast([streamed])).toMatchObject([{ code: 'work', duration: 1 }]);
      expect(delaysOfLast([first(on('M2', 5)), { ...streamed, due: 10 }])).toMatchObject([
        { code: 'machine', jobs: ['A'], duration: 3 },
      ]);
    });

    it('an operation that must follow at once', () => {
      const jobs = [first(on('M2', 5)), { id: 'B', due: 2, operations: [on('M1', 1), on('M2', 1, { maxLag: 0 })] }];
      expect(delaysOfLast(jobs)).toMatchObject([
        { code: 'maxLag', message: 'Held back 4, as operation 2 must follow at once and starts only at time 5.' },
      ]);
    });

    it('causes that cover its tardiness and count no time twice, whatever the features', () => {
      const property = fc.property(anyProblem({ cut: true, maxOperations: 5 }), (problem) => {
        const { jobs } = solve(problem, { iterationLimit: 20, seed: 1 });
        for (const { delays, due, completion } of jobs) {
          if (!delays) continue;
          const total = delays.reduce((sum, { duration }) => sum + duration, 0);
          expect(total).toBeGreaterThanOrEqual(completion - due - 1e-6);
          expect(total).toBeLessThanOrEqual(completion - Math.min(due, 0) + 1e-6);
        }
      });
      fc.assert(property, { seed: 5, numRuns: 150 });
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
