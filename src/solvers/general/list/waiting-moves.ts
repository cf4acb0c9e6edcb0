import { NO_MACHINE, SEQUENCE } from '../../../model/instance.js';
import type { Mover } from './mover.js';

/** A job's last operation is planned to end at the due date, and takes its place in the list accordingly. */
export function aimAtDue(mover: Mover): boolean {
  const { shop, timed, random } = mover;
  const operation = pickLast(mover);
  if (operation < 0) return false;
  const job = shop.job[operation];
  if (random.below(3) === 0) mover.setMode(operation, mover.pickMode(operation));
  let end = Math.min(shop.instance.jobs.due[job], shop.latestEnd[operation]);
  if (random.below(2) === 0) end = lastEndBy(mover, operation, end);
  timed.setHold(operation, end);
  if (random.below(3) > 0)
    mover.insertAt(operation, mover.placeAt(end - timed.plan.duration[operation] * 2 * random.next()));
  return true;
}

/** A job stops waiting. */
export function release(mover: Mover): boolean {
  const operation = pickLast(mover);
  if (operation < 0 || mover.timed.appender.hold[operation] === 0) return false;
  mover.timed.setHold(operation, 0);
  return true;
}

/** A job waits a little more or less. To go earlier it takes along those that end right before it on its machine. */
export function slide(mover: Mover): boolean {
  const { timed, random, shop } = mover;
  const operation = pickLast(mover);
  if (operation < 0) return false;
  const { end } = timed.settled;
  const gap = shop.instance.jobs.due[shop.job[operation]] - end[operation];
  const anyShift = mover.pickDirection() * Math.floor((2 * shop.meanDuration + 1) ** random.next());
  const shift = gap !== 0 && random.below(3) === 0 ? gap : anyShift;
  if (shift > 0) timed.setHold(operation, end[operation] + shift);
  else pullForward(mover, operation, -shift);
  return true;
}

/** Lets the operation end `shift` earlier, as far as that depends on those that wait before it on its machine. */
function pullForward(mover: Mover, operation: number, shift: number): void {
  const { timed, list } = mover;
  const { start, end, machine } = timed.settled;
  for (let node = operation; shift > 0;) {
    const target = end[node] - shift;
    if (timed.appender.hold[node] > target) timed.setHold(node, lastEndBy(mover, node, target));
    const previous = machine[node] === NO_MACHINE ? -1 : mover.onMachine(machine[node], list.position[node], -1, 1);
    if (previous < 0) return;
    shift -= Math.max(start[node] - end[previous] - timed.appender.timing.setup(machine[node], previous, node), 0);
    node = previous;
  }
}

/** Work cannot end during a break: this is the last end up to `time`. */
function lastEndBy(mover: Mover, operation: number, time: number): number {
  const { plan, appender } = mover.timed;
  const machine = plan.machine[operation];
  const duration = plan.duration[operation];
  const start = appender.timing.startToEndBy(operation, machine, duration, time);
  if (start < 0 || duration === 0) return Math.max(start, 0);
  appender.timing.fit(operation, machine, duration, start);
  return appender.timing.end;
}

/** An operation that could end a job that dislikes being early, or -1. */
function pickLast(mover: Mover): number {
  const { shop, random } = mover;
  const { firstOperation, routing } = shop.instance.jobs;
  const job = mover.pickJob();
  const count = routing[job] === SEQUENCE ? 1 : firstOperation[job + 1] - firstOperation[job];
  const operation = firstOperation[job + 1] - 1 - random.below(count);
  return mover.timed.costs.earlyRate[job] > 0 && !shop.isPinned(operation) ? operation : -1;
}
