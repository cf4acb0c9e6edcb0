import { emptySchedule, type Schedule } from '../../model/schedule.js';
import type { Mode, Operation } from './encoding/operations.js';
import { PAUSED } from './learning/propagation.js';
import type { Builder, Search } from './learning/search.js';
import { DECISION, type Trail } from './learning/trail.js';

/** Dispatches: the operation that can start first does, the most urgent among equals, where it should end first. */
export function dispatcher(operations: readonly Operation[], machineCount: number): Builder {
  /** By machine, counted from NO_MACHINE. */
  const freeAt = new Float64Array(machineCount + 1);
  const decide = (trail: Trail, halves: boolean) => {
    const next = firstUnsettled(trail, operations);
    if (!next) return false;
    const { side } = next.start;
    const earliest = trail.bound[side];
    trail.openLevel();
    if (chosenMode(trail, next)) {
      return trail.raise(side ^ 1, 1 - (halves ? Math.floor((earliest + trail.upper(side)) / 2) : earliest), DECISION);
    }
    estimateQueues(trail, operations, freeAt);
    const endOf = ({ machine, duration }: Mode) => Math.max(earliest, freeAt[machine + 1]) + duration;
    const open = next.modes.filter(({ chosen }) => trail.bound[chosen ^ 1] <= 0);
    return trail.raise(open.reduce((best, mode) => (endOf(mode) < endOf(best) ? mode : best)).chosen, 1, DECISION);
  };
  return { work: operations.length >> 2, decide };
}

function chosenMode({ bound }: Trail, { modes }: Operation): Mode | undefined {
  for (const mode of modes) if (bound[mode.chosen] > 0) return mode;
  return undefined;
}

function firstUnsettled(trail: Trail, operations: readonly Operation[]): Operation | undefined {
  let first: Operation | undefined;
  let earliest = Infinity;
  let latest = Infinity;
  for (const operation of operations) {
    const lower = trail.bound[operation.start.side];
    const upper = trail.upper(operation.start.side);
    if (lower > earliest || (lower === earliest && upper >= latest)) continue;
    if (lower === upper && chosenMode(trail, operation)) continue;
    first = operation;
    earliest = lower;
    latest = upper;
  }
  return first;
}

/** About when each machine is done with the operations that chose it: those that have started, then those that wait. */
function estimateQueues(trail: Trail, operations: readonly Operation[], freeAt: Float64Array): void {
  freeAt.fill(0);
  for (const started of [true, false]) {
    for (const operation of operations) {
      const mode = chosenMode(trail, operation);
      const start = trail.bound[operation.start.side];
      if (!mode || started !== (start === trail.upper(operation.start.side))) continue;
      const free = freeAt[mode.machine + 1];
      freeAt[mode.machine + 1] = started ? Math.max(free, start + mode.duration) : free + mode.duration;
    }
  }
}

export function readSchedule({ bound }: Trail, operations: readonly Operation[]): Schedule {
  const schedule = emptySchedule(operations.length);
  for (const { index, start, end, modes } of operations) {
    schedule.start[index] = bound[start.side];
    schedule.end[index] = bound[end.side] + end.offset;
    schedule.machine[index] = modes.find(({ chosen }) => bound[chosen] > 0)!.machine;
  }
  return schedule;
}

/** From the settled root: replays a schedule as far as the bounds allow, so that later decisions head for it. */
export function* aimAt(
  search: Search,
  operations: readonly Operation[],
  schedule: Schedule,
): Generator<number, void, void> {
  const { trail, propagation } = search;
  trail.openLevel();
  for (const { index, start, modes } of operations) {
    const mode = modes.find(({ machine }) => machine === schedule.machine[index]);
    if (!mode || !Number.isInteger(schedule.start[index])) continue;
    trail.raise(mode.chosen, 1, DECISION);
    trail.raise(start.side, schedule.start[index], DECISION);
    trail.raise(start.side ^ 1, 1 - schedule.start[index], DECISION);
  }
  while (propagation.run() === PAUSED) yield 0;
  search.branching.aimHere();
  search.backtrack(0);
}
