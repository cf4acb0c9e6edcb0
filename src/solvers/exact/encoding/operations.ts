import { workingTime, type Instance } from '../../../model/instance.js';
import type { Timeline } from '../../../model/timeline.js';
import { requireAtLeast, requireEqual, type Rising } from '../constraints/monotone.js';
import type { Task } from '../constraints/tasks.js';
import { constant, FALSE, pointAt, shifted, TRUE, type Side } from '../learning/literals.js';
import type { Model } from '../learning/model.js';

export interface Mode {
  readonly machine: number;
  readonly duration: number;
  readonly chosen: Side;
  /** Undefined where no break can affect it. */
  readonly timeline: Timeline | undefined;
  /** It may span a break. */
  readonly pauses: boolean;
}

/** An operation's variables. As a task it is present where it takes time, and lasts at least its shortest such mode. */
export interface Operation extends Task {
  readonly index: number;
  readonly modes: readonly Mode[];
}

/** Steps of "at least this long, once the shorter modes are ruled out". */
const MOST_DURATION_STEPS = 4;

/** The operation starts at its job's release or later, and ends by `latestEnd`. */
export function encodeOperation(model: Model, instance: Instance, index: number, latestEnd: number): Operation {
  const { operations, jobs } = instance;
  const modes = encodeModes(model, instance, index);
  const durations = [...new Set(modes.map(({ duration }) => duration))].sort((a, b) => a - b);
  const release = jobs.release[operations.job[index]];
  const start = pointAt(model.integer(release, latestEnd - durations[0]));
  const pin = operations.pinStart[index];
  if (!Number.isNaN(pin)) {
    model.precede(constant(pin), start);
    model.precede(start, constant(pin));
  }

  const mayPause = modes.some(({ pauses }) => pauses);
  const isRigid = durations.length === 1 && !mayPause;
  const end = isRigid ? shifted(start, durations[0]) : pointAt(model.integer(release, latestEnd));
  model.precede(start, end, durations[0]);
  if (!mayPause) model.precede(end, start, -durations[durations.length - 1]);
  for (const { duration, chosen, timeline, pauses } of modes) {
    if (duration > durations[0]) model.precede(start, end, duration, chosen);
    if (!pauses) model.precede(end, start, -duration, chosen);
    if (!timeline) continue;
    const nextStart: Rising = pauses ? (time) => timeline.nextOpen(time) : (time) => timeline.nextFit(time, duration);
    requireAtLeast(model, start.side, start.side, nextStart, chosen);
    if (pauses) requireEqual(model, start.side, end.side, (time) => timeline.finish(time, duration), chosen);
  }
  for (const duration of modes.length > 2 ? durations.slice(1, 1 + MOST_DURATION_STEPS) : []) {
    const shorter = modes.filter((mode) => mode.duration < duration).map(({ chosen }) => chosen);
    if (shorter.length === 1) model.precede(start, end, duration, shorter[0] ^ 1);
    else model.clause([...shorter, model.onlyIfPrecedes(start, end, duration)]);
  }
  const duration = durations.find((length) => length > 0) ?? 0;
  return { index, modes, start, end, duration, present: takesTime(model, modes) };
}

function encodeModes(model: Model, instance: Instance, operation: number): Mode[] {
  const { operations, modes } = instance;
  const first = operations.modeStart[operation];
  const count = operations.modeEnd[operation] - first;
  const chosen = count === 1 ? [TRUE] : [model.boolean()];
  while (chosen.length < count) chosen.push(count === 2 ? chosen[0] ^ 1 : model.boolean());
  if (count > 2) {
    model.clause(chosen);
    model.atMostOne(chosen);
  }
  return chosen.map((side, place) => {
    const machine = modes.machine[first + place];
    const duration = modes.duration[first + place];
    const time = workingTime(instance, operation, machine);
    const timeline = duration === 0 || time.alwaysOpen ? undefined : time;
    const pauses = timeline !== undefined && operations.resumable[operation] === 1;
    return { machine, duration, chosen: side, timeline, pauses };
  });
}

function takesTime(model: Model, modes: readonly Mode[]): Side {
  const lasting = modes.filter(({ duration }) => duration > 0);
  if (lasting.length === modes.length) return TRUE;
  if (lasting.length <= 1) return lasting[0]?.chosen ?? FALSE;
  const present = model.boolean();
  for (const { duration, chosen } of modes) model.clause([chosen ^ 1, duration > 0 ? present : present ^ 1]);
  return present;
}
