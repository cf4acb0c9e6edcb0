import { workingTime } from '../../model/instance.js';
import { costAt } from '../../model/objective.js';
import type { JobResult, ScheduledOperation } from '../../model/schema/solution.js';
import type { SetupSpan } from '../../model/setup-spans.js';
import { tidy } from '../../model/values.js';
import type { Occupancy } from './occupancy.js';
import type { JobLinks } from './readiness.js';

/** One entry an operation, in the caller's order, ids and units. */
export function scheduleEntries(occupancy: Occupancy): ScheduledOperation[] {
  const { instance, schedule, setups } = occupancy;
  const { jobs, operations, machines, scale } = instance;
  const firstSetup = new Map<number, SetupSpan>();
  for (const span of setups.flat()) {
    if (span.machine === schedule.machine[span.operation] && span.end <= schedule.start[span.operation] + 1e-7)
      firstSetup.set(span.operation, span);
  }
  const hasBreaks = instance.features.has('calendars');
  const piecesOf = (operation: number, machine: number, start: number, end: number) => {
    const pieces = schedule.pieces && occupancy.piecesOf(operation);
    if ((pieces && pieces.length > 1) || !hasBreaks) return pieces;
    const timeline = workingTime(instance, operation, machine);
    return end <= timeline.nextClose(start)
      ? undefined
      : timeline.stretches(start, end).map(([from, to]) => ({ machine, start: from, end: to }));
  };

  return Array.from(operations.requestOrder, (operation) => {
    const start = schedule.start[operation];
    const end = schedule.end[operation];
    const machine = schedule.machine[operation];
    const entry: ScheduledOperation = {
      job: jobs.id[operations.job[operation]],
      operation: operations.id[operation],
      machine: machine < 0 ? undefined : machines.id[machine],
      start: scale.toUnits(start),
      end: scale.toUnits(end),
      startAt: scale.toDateTime(start),
      endAt: scale.toDateTime(end),
    };
    const pieces = end > start ? piecesOf(operation, machine, start, end) : undefined;
    if (pieces && pieces.length > 1) {
      entry.segments = pieces.map((piece) => ({
        machine: machines.id[piece.machine],
        start: scale.toUnits(piece.start),
        end: scale.toUnits(piece.end),
      }));
    }
    const setup = firstSetup.get(operation);
    if (setup) entry.setup = { start: scale.toUnits(setup.start), end: scale.toUnits(setup.end) };
    return entry;
  });
}

export function jobResults({ instance, schedule }: Occupancy, links: JobLinks): JobResult[] {
  const { jobs, scale } = instance;
  return jobs.id.map((id, job) => {
    let start = Infinity;
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++)
      start = Math.min(start, schedule.start[operation]);
    const completion = schedule.end[links.lastOperation[job]];
    const due = jobs.due[job] < Infinity ? jobs.due[job] : undefined;
    const lateness =
      due === undefined ? undefined : Math.abs(completion - due) > 1e-7 ? scale.toUnits(completion - due) : 0;
    const result: JobResult = {
      id,
      start: scale.toUnits(start),
      completion: scale.toUnits(completion),
      startAt: scale.toDateTime(start),
      completionAt: scale.toDateTime(completion),
      due: due && scale.toUnits(due),
      lateness,
      tardiness: lateness && Math.max(0, lateness),
      earliness: lateness && Math.max(0, -lateness),
    };
    const curve = jobs.cost[job];
    if (curve) result.cost = tidy(costAt(curve, completion));
    return result;
  });
}
