import type { Trail } from '../learning/trail.js';
import type { Tasks } from './tasks.js';

/** The present bounds of tasks that cannot overlap. */
export interface Spans {
  readonly tasks: Tasks;
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  /** The duration of a task that is surely present, else 0. */
  readonly load: Float64Array;
  readonly byLatest: Int32Array;
}

/**
 * The not-first rule (Torres and Lopez): a task that would make a set of others late if it went before them all waits
 * until one of them can end. With time reversed it is the not-last rule.
 */
export function excludeFirsts(trail: Trail, spans: Spans): boolean {
  const { tasks, earliest, latest, load, byLatest } = spans;
  const { count } = tasks;
  let allWork = 0;
  for (let task = 0; task < count; task++) allWork += load[task];
  for (let task = 0; task < count; task++) {
    if (load[task] === 0) continue;
    const start = earliest[task];
    let end = start + load[task];
    for (let rank = 0, lastEnd = start + allWork; rank < count && lastEnd > latest[byLatest[rank]]; rank++) {
      const other = byLatest[rank];
      if (other === task || load[other] === 0) continue;
      if (earliest[other] + load[other] <= start) {
        lastEnd -= load[other];
        continue;
      }
      end += load[other];
      if (end <= latest[other]) continue;
      if (!delayBehindOne(trail, spans, task, rank, end - start)) return false;
      break;
    }
  }
  return true;
}

/** The set holds the tasks up to `lastRank` that can end only after `task` may start. `work` counts that task too. */
function delayBehindOne(trail: Trail, spans: Spans, task: number, lastRank: number, work: number): boolean {
  const { tasks, earliest, load, byLatest } = spans;
  const members: number[] = [];
  let firstEnd = Infinity;
  for (let rank = 0; rank <= lastRank; rank++) {
    const other = byLatest[rank];
    if (other === task || load[other] === 0 || earliest[other] + load[other] <= earliest[task]) continue;
    members.push(other);
    firstEnd = Math.min(firstEnd, earliest[other] + load[other]);
  }
  const reason = trail.beginReason();
  for (const other of members) tasks.citeStartFrom(trail, other, firstEnd - load[other]);
  for (const other of members) {
    tasks.citeEndBy(trail, other, earliest[task] + work - 1);
    tasks.citePresent(trail, other);
  }
  tasks.citeStartFrom(trail, task, earliest[task]);
  tasks.citePresent(trail, task);
  return tasks.delayStart(
    trail,
    task,
    firstEnd,
    trail.endReason(reason, members.length, firstEnd - tasks.startOffset[task]),
  );
}
