import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import { compile } from '../../src/model/compile/compile.js';
import { WEEKDAYS } from '../../src/model/schema/problem.js';
import { Zone } from '../../src/model/zone.js';

function timelineOf(calendar, downtime = [], timeZone = 'UTC') {
  const { instance } = compile({
    clock: { start: '2027-03-22T00:00:00', unit: 'hour', timeZone },
    calendars: [{ id: 'shifts', ...calendar }],
    machines: [{ id: 'M1', calendar: 'shifts', downtime }],
    jobs: [],
  });
  return instance.timelines.at(instance.machines.timeline[0]);
}
const hour = (value) => `${String(value).padStart(2, '0')}:00`;
const office = { weekly: [{ days: WEEKDAYS.slice(0, 5), from: '09:00', to: '17:00' }] };

describe('timelines', () => {
  it('agree with an hour-by-hour count', () => {
    const shift = fc.record({ days: fc.subarray([...WEEKDAYS], { minLength: 1 }), from: fc.nat(23), to: fc.nat(23) });
    const downtime = fc.array(fc.tuple(fc.nat(3000), fc.integer({ min: 1, max: 200 })), { maxLength: 3 });
    const property = fc.property(
      fc.array(shift, { minLength: 1, maxLength: 3 }),
      downtime,
      fc.nat(3000),
      fc.integer({ min: 1, max: 12 }),
      (shifts, down, time, duration) => {
        const weekly = shifts.map(({ days, from, to }) => ({ days, from: hour(from), to: hour(to) }));
        const timeline = timelineOf(
          { weekly },
          down.map(([start, length]) => ({ start, end: start + length })),
        );
        const inShift = (at, { days, from, to }) =>
          days.some((day) => (at + 168 - 24 * WEEKDAYS.indexOf(day) - from) % 168 < ((to - from + 23) % 24) + 1);
        const isOpen = (at) =>
          shifts.some((one) => inShift(at, one)) && !down.some(([start, length]) => start <= at && at < start + length);
        const open = [...Array(6000).keys()].filter(isOpen);
        const before = open.filter((at) => at < time).length;
        const fits = open.filter((at, index) => open[index + duration - 1] === at + duration - 1);
        expect(timeline.workBefore(time)).toBe(before);
        expect(timeline.nextOpen(time)).toBe(open[before]);
        expect(timeline.finish(time, duration)).toBe(open[before + duration - 1] + 1);
        expect(timeline.latestStart(time, duration)).toBe(open[before - duration] ?? -Infinity);
        expect(timeline.nextFit(time, duration)).toBe(fits.find((at) => at >= time) ?? Infinity);
        expect(timeline.previousFit(time, duration)).toBe(fits.findLast((at) => at + duration <= time) ?? -Infinity);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('step over downtime that lasts until the year 9999', () => {
    const timeline = timelineOf(office, [{ start: 12, endAt: '9999-01-01' }]);
    expect(timeline.finish(0, 3)).toBe(12);
    expect(timeline.finish(0, 4)).toBeGreaterThan(7900 * 8766);
  });

  it('treat the closed days of a round-the-clock calendar as downtime', () => {
    const timeline = timelineOf(
      { weekly: [{ days: [...WEEKDAYS], from: '06:00', to: '06:00' }], closed: ['2027-03-27'] },
      [],
      'Europe/Berlin',
    );
    expect(timeline.stretches(0, 1000)).toEqual([
      [0, 126],
      [149, 1000],
    ]);
    expect(timeline.nextFit(100, 1e6)).toBe(149);
  });

  it('know at once that a calendar without shifts never opens', () => {
    expect(timelineOf({ weekly: [] }).finish(0, 1)).toBe(Infinity);
  });
});

describe('zones', () => {
  it.each(['Europe/Budapest', 'America/Santiago', 'Australia/Lord_Howe'])(
    "read local times in %s by Temporal's compatible rule",
    (name) => {
      let moment = Temporal.ZonedDateTime.from(`2027-01-01T00:00[${name}]`);
      for (let change = 0; change < 4; change++) {
        moment = moment.getTimeZoneTransition('next');
        for (let minutes = -150; minutes <= 150; minutes += 15) {
          const local = moment.toPlainDateTime().add({ minutes });
          const wall = local.toZonedDateTime('UTC').epochMilliseconds / 1000;
          expect(Zone.named(name).toEpoch(wall) * 1000).toBe(local.toZonedDateTime(name).epochMilliseconds);
        }
      }
    },
  );
});
