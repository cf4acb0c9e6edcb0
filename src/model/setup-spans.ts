import { setupTime, type Instance } from './instance.js';
import { piecesOf } from './pieces.js';
import type { Schedule } from './schedule.js';

export interface SetupSpan {
  /** The operation that it prepares. */
  operation: number;
  machine: number;
  start: number;
  end: number;
  /** Working ticks; less than `end - start` where it pauses over a break. */
  duration: number;
}

/** Every changeover that takes time, in order of time, each placed as late as it can be. */
export function setupSpansOf(instance: Instance, schedule: Schedule): SetupSpan[] {
  if (!instance.features.has('setups')) return [];
  const { machines, operations, timelines } = instance;
  const family = machines.setups.map((table) => table?.initial ?? 0);
  const pieces = piecesOf(instance, schedule).filter(({ machine }) => machines.setups[machine]);
  const spans: SetupSpan[] = [];
  for (const { machine, operation, start } of pieces.sort((a, b) => a.start - b.start)) {
    const duration = setupTime(machines.setups[machine]!, family[machine], operations.family[operation]);
    family[machine] = operations.family[operation];
    if (duration === 0) continue;
    const timeline = timelines.at(machines.timeline[machine]);
    // An invalid schedule may leave too little working time before the operation.
    const worked = Math.max(duration, timeline.workBefore(start));
    spans.push({
      operation,
      machine,
      start: timeline.startOfWork(worked - duration),
      end: timeline.endOfWork(worked),
      duration,
    });
  }
  return spans;
}
