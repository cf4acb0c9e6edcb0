import { InputError } from '../../model/errors.js';
import { workingTime, type Instance } from '../../model/instance.js';
import { completionsOf, jobShare } from '../../model/objective.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { setupSpansOf } from '../../model/setup-spans.js';
import { complement, type Span } from '../../model/pattern.js';
import type { Timeline } from '../../model/timeline.js';
import { tidy } from '../../model/values.js';
import { placementsOf } from '../placements.js';
import type { Bar, Chart } from './chart-types.js';

const MOST_STRETCHES = 2_000_000;
/** Charts show a little more than the schedule, and closed times must reach their edge. */
const MARGIN = 1.05;

export function chartOf(instance: Instance, schedule: Schedule): Chart {
  const { jobs, operations, machines, timelines, scale } = instance;
  const units = (ticks: number) => tidy(scale.toUnits(ticks));
  let stretchCount = 0;
  const inUnits = (spans: Span[]) => {
    stretchCount += spans.length;
    if (stretchCount <= MOST_STRETCHES)
      return spans.map(([start, end]): [number, number] => [units(start), units(end)]);
    throw InputError.of(
      'tooLarge',
      '/schedule',
      'chartTooLarge',
      `The chart would show more than ${MOST_STRETCHES} breaks.`,
    );
  };
  const barOf = ({ operation, machine, start, end }: Piece, timeline: Timeline): Bar => {
    const stretches = timeline.alwaysOpen ? [] : timeline.stretches(start, end);
    return {
      operation,
      machine,
      start: units(start),
      end: units(end),
      ...(stretches.length > 1 && { stretches: inUnits(stretches) }),
    };
  };

  const work = placementsOf(instance, schedule).map((piece) =>
    barOf(piece, workingTime(instance, piece.operation, piece.machine)),
  );
  const setups = setupSpansOf(instance, schedule).map((span): Bar => ({
    ...barOf(span, timelines.at(machines.timeline[span.machine])),
    setup: true,
  }));
  const completion = completionsOf(instance, schedule);
  const end = completion.reduce((latest, time) => Math.max(latest, time), 0);
  const edge = Math.ceil(end * MARGIN);
  const calendars = new Map([...new Set(machines.timeline)].map((timeline, index) => [timeline, index]));
  return {
    clock: scale.clock && {
      origin: scale.clock.origin,
      secondsPerUnit: scale.quantaPerUnit,
      timeZone: scale.clock.zone.name,
    },
    end: units(end),
    machines: machines.id.map((id, machine) => ({ id, closed: calendars.get(machines.timeline[machine])! })),
    closedTimes: [...calendars.keys()].map((timeline) =>
      inUnits(complement(timelines.at(timeline).stretches(0, edge), 0, edge)),
    ),
    jobs: jobs.id.map((id, job) => ({
      id,
      release: units(jobs.release[job]),
      due: jobs.due[job] < Infinity ? units(jobs.due[job]) : undefined,
      completion: units(completion[job]),
      late: jobShare('tardyJobs', jobs, job, completion[job]) > 0,
    })),
    operations: operations.id.map((id, operation) => ({
      job: operations.job[operation],
      id,
      start: units(schedule.start[operation]),
      end: units(schedule.end[operation]),
    })),
    bars: [...setups, ...work].sort((a, b) => a.start - b.start),
  };
}
