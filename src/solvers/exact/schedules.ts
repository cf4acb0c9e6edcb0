import { emptySchedule, type Schedule } from '../../model/schedule.js';
import type { Operation } from './encoding/operations.js';
import type { Side } from './learning/literals.js';
import { PAUSED } from './learning/propagation.js';
import type { Builder, Search } from './learning/search.js';
import { DECISION, type Trail } from './learning/trail.js';

/** Dispatches: the operation that can start first does, the most urgent among equals, in its shortest open mode. */
export function dispatcher(operations: readonly Operation[]): Builder {
  const decide = (trail: Trail, halves: boolean) => {
    const { bound } = trail;
    let next: Operation | undefined;
    let earliest = Infinity;
    let latest = Infinity;
    for (const operation of operations) {
      const { side } = operation.start;
      const upper = trail.upper(side);
      if (bound[side] > earliest || (bound[side] === earliest && upper >= latest)) continue;
      if (bound[side] === upper && openMode(trail, operation) < 0) continue;
      next = operation;
      earliest = bound[side];
      latest = upper;
    }
    if (!next) return false;
    trail.openLevel();
    const limit = halves ? Math.floor((earliest + latest) / 2) : earliest;
    if (earliest < latest) return trail.raise(next.start.side ^ 1, 1 - limit, DECISION);
    return trail.raise(openMode(trail, next), 1, DECISION);
  };
  return { work: operations.length >> 3, decide };
}

/** The Boolean of the shortest mode that is undecided, or -1. */
function openMode({ bound }: Trail, { modes }: Operation): Side {
  let best = -1;
  let shortest = Infinity;
  for (const { chosen, duration } of modes) {
    if (bound[chosen] > 0 || bound[chosen ^ 1] > 0 || duration >= shortest) continue;
    best = chosen;
    shortest = duration;
  }
  return best;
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
