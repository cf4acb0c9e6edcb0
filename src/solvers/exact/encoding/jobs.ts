import { OPEN, SEQUENCE, type Instance, type Links } from '../../../model/instance.js';
import { requireAtLeast } from '../constraints/monotone.js';
import type { Point } from '../learning/literals.js';
import type { Model } from '../learning/model.js';
import { encodeOperation, type Mode, type Operation } from './operations.js';

export interface Job {
  readonly operations: readonly Operation[];
  readonly completion: Point;
}

export const linked = ({ start, target }: Links, node: number): number[] => [
  ...target.subarray(start[node], start[node + 1]),
];

/** A job's operations with their precedences and lags. What keeps an open job's operations apart is not here. */
export function encodeJob(model: Model, instance: Instance, job: number, latestEnd: number): Job {
  const { jobs, objective, features } = instance;
  const { predecessors, successors, minLag, maxLag } = instance.operations;
  const first = jobs.firstOperation[job];
  const operations: Operation[] = [];
  for (let index = first; index < jobs.firstOperation[job + 1]; index++) {
    const operation = encodeOperation(model, instance, index, latestEnd);
    operations.push(operation);
    for (const predecessor of linked(predecessors, index)) {
      const before = operations[predecessor - first];
      if (jobs.transferLots[job] > 1) encodeLots(model, before, operation, jobs.transferLots[job], minLag[index]);
      else model.precede(before.end, operation.start, minLag[index]);
      model.precede(operation.start, before.end, -maxLag[index]);
    }
  }
  const last =
    jobs.routing[job] === SEQUENCE
      ? operations.slice(-1)
      : operations.filter(({ index }) => jobs.routing[job] === OPEN || linked(successors, index).length === 0);
  const ends = last.map(({ end }) => end);
  return { operations, completion: model.maximum(ends, latestEnd, !objective.regular || features.has('nonDelay')) };
}

/** Each lot starts on `taking` at least `lag` after it is done on `giving`. */
function encodeLots(model: Model, giving: Operation, taking: Operation, lots: number, lag: number): void {
  // Without pauses both times are linear in the lot's number, so the first and the last lot decide.
  for (const { duration, chosen } of giving.modes)
    model.precede(giving.start, taking.start, duration / lots + lag, chosen);
  for (const { duration, chosen } of taking.modes) model.precede(giving.end, taking.end, duration / lots + lag, chosen);
  model.precede(giving.start, taking.start, lag);
  model.precede(giving.end, taking.end, lag);
  for (const given of giving.modes) {
    for (const taken of taking.modes) {
      if (taken.duration === 0 || !(given.pauses || taken.pauses)) continue;
      const earliest = (start: number) => startBehind(given, taken, start, lots, lag);
      requireAtLeast(model, giving.start.side, taking.start.side, earliest, model.both(given.chosen, taken.chosen));
    }
  }
}

/** The earliest start in mode `taken` at which no lot has to wait for work that starts at `start` in mode `given`. */
function startBehind(given: Mode, taken: Mode, start: number, lots: number, lag: number): number {
  const givenLot = given.duration / lots;
  const takenLot = taken.duration / lots;
  const giver = given.pauses ? given.timeline : undefined;
  const taker = taken.pauses ? taken.timeline : undefined;
  let workBefore = 0;
  for (let lot = 0; lot < lots; lot++) {
    const work = (lot + 1) * givenLot;
    const ready = (giver ? giver.finish(start, work) : start + work) + lag;
    if (ready === Infinity) return ready;
    workBefore = Math.max(workBefore, (taker ? taker.workBefore(ready) : ready) - lot * takenLot);
  }
  return taker ? taker.startOfWork(workBefore) : workBefore;
}
