import type { Instance } from '../../model/instance.js';
import type { Piece, Schedule } from '../../model/schedule.js';
import { arrivalOf, place, scheduleOfPieces } from '../rules/placing.js';
import { runByPriority } from '../rules/priority-run.js';
import { queuesOf, tasksOf, type Queues } from './queues.js';
import { mayCutWork } from '../../model/pieces.js';

/** One-machine problems of one-operation jobs that may be interrupted. */
export function interruptibleQueuesOf(instance: Instance, withPrecedences: boolean): Queues | undefined {
  if (!mayCutWork(instance)) return undefined;
  return queuesOf(instance, [
    'preemption',
    'splitting',
    'nonDelay',
    ...(withPrecedences ? ['jobPrecedences' as const] : []),
  ]);
}

/** Always runs the released job with the least key, which follows from its date and the work that it has left. */
export function scheduleInterrupting(
  instance: Instance,
  queues: Queues,
  dates: Float64Array,
  keyOf: (date: number, remaining: number) => number,
): Schedule {
  const { jobs, operations, modes } = instance;
  const pieces: Piece[] = [];
  for (const queue of queues.all) {
    const tasks = tasksOf(instance, queue, queues.duration, dates);
    runByPriority(
      tasks,
      (task, remaining) => keyOf(tasks.date[task], remaining),
      (task, start, end) => {
        const operation = queue.jobs[task];
        pieces.push({ operation, machine: modes.machine[operations.modeStart[operation]], start, end });
      },
    );
  }
  const schedule = scheduleOfPieces(instance, pieces);
  for (const job of jobs.topologicalOrder) {
    if (queues.duration[job] === 0)
      place(schedule, job, schedule.machine[job], arrivalOf(instance, schedule.end, job), 0);
  }
  return schedule;
}
