import { Heap } from '../../model/heap.js';
import { orderBy } from '../../model/sort.js';

/**
 * One machine that always works on the released task with the least `priority`, or without one on the task with the
 * least work left. Times are amounts of work, so that breaks and capacities stay outside.
 */
export function runPreemptively(
  release: readonly number[],
  work: readonly number[],
  priority: readonly number[] | undefined,
  onPiece: (task: number, from: number, to: number, isLast: boolean) => void,
): void {
  const order = orderBy(release);
  const left = work.slice();
  const ready = new Heap(order.length);
  let now = 0;
  for (let next = 0; next < order.length || ready.size > 0;) {
    if (ready.size === 0) now = Math.max(now, release[order[next]]);
    for (; next < order.length && release[order[next]] <= now; next++) {
      ready.push(order[next], (priority ?? left)[order[next]]);
    }
    const task = ready.top;
    const from = now;
    const isLast = next === order.length || now + left[task] <= release[order[next]];
    now = isLast ? now + left[task] : release[order[next]];
    left[task] = Math.max(0, left[task] - (now - from));
    if (isLast) ready.pop();
    else if (!priority) ready.replaceTop(task, left[task]);
    onPiece(task, from, now, isLast);
  }
}
