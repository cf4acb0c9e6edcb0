import { Pattern, type Span } from '../pattern.js';
import type { Machine, Problem } from '../schema/problem.js';
import type { Timelines } from '../timeline.js';
import { WeeklyCalendar } from './calendars.js';
import { quote, type Findings } from './findings.js';
import type { Ticks, TimeReader } from './time-reader.js';

/** When a machine or resource works, in quanta. */
export interface Availability {
  calendar: number | undefined;
  downtime: Span[];
}

/** Reads calendars and downtime, and gives equal availabilities one timeline. */
export class AvailabilityReader {
  private readonly calendars: WeeklyCalendar[];
  private readonly calendarIndex: Map<string, number>;
  private readonly patterns: Pattern[] = [];
  private readonly timelineOf = new Map<string, number>();

  constructor(
    problem: Problem,
    private readonly times: TimeReader,
    private readonly findings: Findings,
  ) {
    const calendars = problem.calendars ?? [];
    if (calendars.length > 0 && !problem.clock) {
      findings.fault('/problem/calendars', 'clockRequired', 'Calendars need the problem to have a `clock`.');
    }
    this.calendarIndex = findings.indexIds(
      calendars.map(({ id }) => id),
      'calendar',
      (index) => `/problem/calendars/${index}/id`,
    );
    const used = new Set(
      calendars.length > 0 ? [...problem.machines, ...(problem.resources ?? [])].map(({ calendar }) => calendar) : [],
    );
    this.calendars = calendars.map((calendar, index) => {
      const pointer = `/problem/calendars/${index}`;
      if (!used.has(calendar.id))
        findings.warn(pointer, 'unusedCalendar', `No machine or resource uses the calendar ${quote(calendar.id)}.`);
      return new WeeklyCalendar(calendar, pointer, times, findings);
    });
  }

  read(owner: Pick<Machine, 'calendar' | 'downtime'>, pointer: string): Availability {
    const calendar = owner.calendar === undefined ? undefined : this.calendarIndex.get(owner.calendar);
    if (owner.calendar !== undefined && calendar === undefined) {
      this.findings.fault(`${pointer}/calendar`, 'unknownCalendar', `There is no calendar ${quote(owner.calendar)}.`);
    }
    const downtime = (owner.downtime ?? []).map((window, index) =>
      this.times.window(window, `${pointer}/downtime/${index}`),
    );
    return { calendar, downtime };
  }

  timeline({ calendar, downtime }: Availability, ticks: Ticks, timelines: Timelines): number {
    if (calendar === undefined && downtime.length === 0) return 0;
    const key = `${calendar}:${downtime.join()}`;
    let index = this.timelineOf.get(key);
    if (index === undefined) {
      let pattern = new Pattern(
        [],
        downtime.map((span) => ticks.span(span)),
      );
      if (calendar !== undefined)
        pattern = pattern.and((this.patterns[calendar] ??= this.calendars[calendar].toPattern(ticks)));
      index = pattern.cycle === 0 && pattern.regularFrom === 0 ? 0 : timelines.add(pattern);
      this.timelineOf.set(key, index);
    }
    return index;
  }
}
