import type { Instance } from '../../model/instance.js';
import { emptySchedule, type Piece, type Schedule } from '../../model/schedule.js';

/** The first of an operation's shortest modes. */
export function fastestMode({ operations, modes }: Instance, operation: number): number {
  let mode = operations.modeStart[operation];
  while (modes.duration[mode] > operations.minDuration[operation]) mode++;
  return mode;
}

/** When a job is released and the jobs before it are complete. */
export function arrivalOf({ jobs }: Instance, completion: Float64Array, job: number): number {
  const { start, target } = jobs.predecessors;
  let arrival = jobs.release[job];
  for (let link = start[job]; link < start[job + 1]; link++) arrival = Math.max(arrival, completion[target[link]]);
  return arrival;
}

/** A schedule in which the operations that take no time stand at their jobs' releases. The rest is to be filled in. */
export function startSchedule(instance: Instance): Schedule {
  const { jobs, operations, modes, features } = instance;
  const schedule = emptySchedule(operations.count);
  if (!features.has('zeroDurations')) return schedule;
  for (let operation = 0; operation < operations.count; operation++) {
    if (operations.minDuration[operation] > 0) continue;
    place(
      schedule,
      operation,
      modes.machine[fastestMode(instance, operation)],
      jobs.release[operations.job[operation]],
      0,
    );
  }
  return schedule;
}

/** Returns the operation's end. */
export function place(schedule: Schedule, operation: number, machine: number, start: number, duration: number): number {
  schedule.machine[operation] = machine;
  schedule.start[operation] = start;
  return (schedule.end[operation] = start + duration);
}

/** The schedule made of these pieces, which it takes over. One that carries on from the last on its machine joins it. */
export function scheduleOfPieces(instance: Instance, pieces: readonly Piece[]): Schedule {
  const schedule = startSchedule(instance);
  const count = new Int32Array(instance.operations.count);
  const latest = new Array<Piece | undefined>(instance.machines.count + 1);
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const { operation, machine, start, end } = piece;
    if (!(end > start)) continue;
    if (count[operation] === 0 || start < schedule.start[operation]) {
      schedule.start[operation] = start;
      schedule.machine[operation] = machine;
    }
    schedule.end[operation] = Math.max(schedule.end[operation], end);
    const before = latest[machine + 1];
    if (before?.operation === operation && before.end === start) before.end = end;
    else {
      count[operation]++;
      joined.push(piece);
      latest[machine + 1] = piece;
    }
  }
  schedule.pieces = joined.filter(({ operation }) => count[operation] > 1);
  return schedule;
}
