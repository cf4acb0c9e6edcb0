import { readDate } from '../dates.js';
import { complement, merge, Pattern, type Shifts, type Span } from '../pattern.js';
import { WEEKDAYS, type Calendar } from '../schema/problem.js';
import { DAY, type Zone } from '../zone.js';
import { quote, type Findings } from './findings.js';
import type { Ticks, TimeReader } from './time-reader.js';

/** Two years and more, so that it holds every kind of daylight-saving change. */
const CYCLE = 800 * DAY;
/** 1 January 1970 was a Thursday. */
const weekdayOf = (day: number) => (((day + 3) % 7) + 7) % 7;

/** A calendar, in seconds from the clock's start. */
export class WeeklyCalendar {
  /** For each weekday, its shifts in seconds from local midnight. */
  private readonly shifts: Span[][] = WEEKDAYS.map(() => []);
  private readonly closed = new Set<number>();
  private readonly zone: Zone;
  private readonly origin: number;

  constructor(calendar: Calendar, pointer: string, times: TimeReader, findings: Findings) {
    const ownZone = calendar.timeZone === undefined ? undefined : times.zone(calendar.timeZone, `${pointer}/timeZone`);
    this.zone = ownZone ?? times.clock?.zone ?? times.zone('UTC', pointer);
    this.origin = times.clock?.origin ?? 0;
    const offsets = new Set<number>();
    for (let time = -2 * DAY; time < CYCLE; time += 20 * DAY) offsets.add(this.zone.offsetAt(this.origin + time));

    calendar.weekly.forEach((shift, index) => {
      const [from, to] = (['from', 'to'] as const).map((edge) => {
        const parts = /^(?:([01]\d|2[0-3]):([0-5]\d)|24:00)$/.exec(shift[edge]);
        if (!parts || (edge === 'from' && !parts[1])) {
          findings.fault(
            `${pointer}/weekly/${index}/${edge}`,
            'invalidTime',
            `${quote(shift[edge])} is not a time of day written as HH:MM.`,
          );
        }
        const seconds = parts?.[1] ? Number(parts[1]) * 3600 + Number(parts[2]) * 60 : 0;
        for (const offset of offsets) times.count(seconds - offset - this.origin);
        return seconds;
      });
      for (const day of shift.days) this.shifts[WEEKDAYS.indexOf(day)].push([from, to <= from ? to + DAY : to]);
    });
    this.shifts = this.shifts.map((shifts) => [...new Map(shifts.map((shift) => [shift.join(), shift])).values()]);
    calendar.closed?.forEach((text, index) => {
      const day = readDate(text);
      if (day !== undefined) this.closed.add(day);
      else
        findings.fault(
          `${pointer}/closed/${index}`,
          'invalidDate',
          `${quote(text)} is not a date that exists, written as YYYY-MM-DD.`,
        );
    });
  }

  toPattern(ticks: Ticks): Pattern {
    const closedDays = [...this.closed].map((day) => day * DAY - this.origin);
    const [first] = this.between(0, 15 * DAY, 'ignore');
    if (first?.[0] === 0 && first[1] === 15 * DAY) {
      // It runs round the clock, so its closed days are plain downtime.
      const gaps = closedDays.flatMap((day) =>
        complement(this.between(day - DAY, day + 3 * DAY, 'apply'), day - DAY, day + 3 * DAY),
      );
      return new Pattern(
        [],
        merge(gaps).map(([start, end]) => [Math.round(ticks.of(start)), Math.round(ticks.of(end))]),
      );
    }
    const shifts: Shifts = {
      cycle: ticks.of(CYCLE),
      regularFrom: Math.ceil(ticks.of(closedDays.reduce((last, day) => Math.max(last, day + 3 * DAY), 0))),
      between: (from, to, closed) =>
        this.between(ticks.toQuanta(from) - DAY, ticks.toQuanta(to) + DAY, closed)
          // Rounding inwards matters only if a zone later adopts an offset that the step does not divide.
          .map(([start, end]): Span => [
            Math.max(from, Math.ceil(ticks.of(start))),
            Math.min(to, Math.floor(ticks.of(end))),
          ])
          .filter(([start, end]) => start < end),
    };
    return new Pattern([shifts], []);
  }

  private between(from: number, to: number, closedDays: 'apply' | 'ignore'): Span[] {
    const spans: Span[] = [];
    for (let day = Math.floor((this.origin + from) / DAY) - 3; day * DAY < this.origin + to + DAY; day++) {
      if (closedDays === 'apply' && this.closed.has(day)) continue;
      for (const [opens, closes] of this.shifts[weekdayOf(day)]) {
        const start = Math.max(from, this.zone.toEpoch(day * DAY + opens) - this.origin);
        const end = Math.min(to, this.zone.toEpoch(day * DAY + closes) - this.origin);
        if (start < end) spans.push([start, end]);
      }
    }
    return merge(spans);
  }
}
