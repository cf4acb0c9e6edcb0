import { length, moveBefore, nodeAt, order, spend } from './list';
import { setMachine } from './operation-moves';
import { pickShift, toss, uniform } from './random';
import { Job, Node, shop } from './shop';
import { leaveChoice } from './trial';
import { JOB_JUMP, PATIENCE } from './tuning';

/** Of a longer job only this many operations move at once. */
const LONGEST_FLOW = 32;
/** The share of the list that is looked through for a batch with room. */
const BATCH_REACH = 0.125;

/** In the shop's working time, as are all times here. */
function startOf(node: Node): i32 {
  return node.shopStretch.at(node.start).workBefore(node.start);
}

function jumpFrom(node: Node): i32 {
  return startOf(node) + pickShift(0.6 * shop.meanDuration, JOB_JUMP * shop.meanDuration);
}

/** A job starts at another time, and then flows through the shop without much waiting. */
export function shiftJob(node: Node): bool {
  flow(node.job, 0, jumpFrom(node.job.operations[0]));
  return true;
}

/** The rest of a job goes on at once, or at some other time. */
export function shiftRest(node: Node): bool {
  const first = node.job.operations.indexOf(node);
  if (first <= 0) return false;
  flow(node.job, first, toss() ? 0 : jumpFrom(node));
  return true;
}

/** Two jobs start at each other's time. */
export function exchangeJobs(node: Node): bool {
  const job = node.job;
  const other = nodeAt(shop.calendar.timeOf(jumpFrom(job.operations[0]))).job;
  if (other === job) return false;
  flow(job, 0, startOf(other.operations[0]));
  flow(other, 0, startOf(job.operations[0]));
  return true;
}

/** Gives each operation the place that it would have if it joined no long queue. */
function flow(job: Job, first: i32, from: i32): void {
  const operations = job.operations;
  const end = min(operations.length, first + LONGEST_FLOW);
  const patience = 2 * PATIENCE * shop.meanDuration * uniform() * uniform();
  for (let at = first; at < end; at++) {
    const node = operations[at];
    let time = max(from, shop.calendar.workBefore(node.release));
    const firstMoved = operations[first].index;
    time = max(time, endOf(node.before, job, firstMoved, patience) + node.lag);
    for (let link = node.links; link; link = link!.next) time = max(time, endOf(link.from, job, firstMoved, patience));
    node.anchor = nodeAt(shop.calendar.timeOf(time));
    if (node.takesBatches && findBatch(node)) time = max(time, startOf(node.anchor));
    node.plannedEnd = time + node.mode.duration;
    leaveChoice(node);
  }
  spend(<f64>(2 * (end - first)));
  const goesLater = operations[first].anchor.place > operations[first].place;
  for (let index = 0; index < end - first; index++) {
    const node = operations[goesLater ? end - 1 - index : first + index];
    moveBefore(node, node.anchor);
  }
}

function endOf(before: Node, job: Job, firstMoved: i32, patience: f64): i32 {
  if (before.job === job && before.index >= firstMoved && before.place >= 0)
    return before.plannedEnd + <i32>(patience * uniform());
  return shop.calendar.workBefore(before.end);
}

/** Moves the node's anchor on to the next batch of its family that has room for it. */
function findBatch(node: Node): bool {
  const last = min(node.anchor.place + <i32>(BATCH_REACH * <f64>length), length - 1);
  for (let place = node.anchor.place; place < last; place++) {
    const leader = order[place];
    if (!leader.takesBatches || leader.family !== node.family || leader.job === node.job) continue;
    let size = node.size + leader.size;
    while (place + 1 < last && order[place + 1].settledJoins) size += order[++place].size;
    if (size > leader.machine.batchCapacity || !setMachine(node, leader.machine)) continue;
    node.anchor = leader;
    return true;
  }
  return false;
}
