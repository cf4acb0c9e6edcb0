import { parentPort } from 'node:worker_threads';
import type { Schedule } from '../../model/schedule.js';
import type { Solution } from '../../model/schema/solution.js';
import { now, type Budget } from '../budget.js';
import { progressOf, report } from '../report/report.js';
import type { Answer } from '../runner-types.js';
import type { Session } from '../session.js';
import type { Bulletin, LeadTask } from './protocol.js';
import { toJson } from './to-json.js';

const PROGRESS_EVERY_MS = 200;
const CHECKPOINT_EVERY_MS = 500;
/** Writing checkpoints may take about one part in this many of the leader's time. */
const CHECKPOINT_SPACING = 30;

const post = (bulletin: Bulletin) => parentPort!.postMessage(bulletin);

export function toAnswer(solution: Solution, { iterations }: Budget): Answer {
  const { status, stopReason, algorithm, notation, value, lowerBound, gap, elapsedMs } = solution;
  return {
    json: toJson(solution),
    summary: { status, stopReason, algorithm, notation, value, lowerBound, gap, elapsedMs, iterations },
  };
}

/** Keeps the main thread abreast of the leader's search. */
export class Reporter {
  private progressAt = 0;
  private checkpointAt = 0;
  private checkpointMs = 0;
  private checkpointCount = 0;
  private saved: { schedule: Schedule | undefined; bound: number } = { schedule: undefined, bound: -Infinity };

  constructor(
    private readonly task: LeadTask,
    private readonly session: Session,
  ) {}

  announceSearch(threads: number): void {
    const { budget } = this.session;
    const { startedAt } = budget.settings;
    post({ id: this.task.id, type: 'searching', threads, startedAt, remainingMs: budget.remainingMs() });
  }

  afterTurn(): void {
    const { task, session } = this;
    const time = now();
    // Once the search has stopped, its solvers and the other threads hand in their last schedules.
    this.noteBest(session.budget.spent() !== undefined);
    if (this.isCheckpointDue(time)) this.checkpoint(time);
    if (!task.reports.progress || time < this.progressAt) return;
    post({ id: task.id, type: 'progress', progress: progressOf(session) });
    this.progressAt = time + PROGRESS_EVERY_MS;
  }

  /** The best schedule will not change any more. */
  beforeAnswer(): void {
    this.noteBest();
    if (this.task.reports.checkpoints && this.session.incumbent.schedule !== this.saved.schedule)
      this.announceWriting();
  }

  /** Tells the main thread whether a cancel has a schedule to wait for. */
  private noteBest(isMoreToCome = false): void {
    const isUnsaved = isMoreToCome || this.session.incumbent.schedule !== this.saved.schedule;
    Atomics.store(this.task.checkpointOfBest, 0, this.checkpointCount + (isUnsaved ? 1 : 0));
  }

  private announceWriting(): void {
    post({ id: this.task.id, type: 'writing', progress: progressOf(this.session) });
  }

  private isCheckpointDue(time: number): boolean {
    const { task, session, saved } = this;
    const { incumbent, budget } = session;
    if (!task.reports.checkpoints || !incumbent.schedule || time < this.checkpointAt) return false;
    if (incumbent.schedule === saved.schedule && incumbent.bound <= saved.bound) return false;
    // A checkpoint just before the end would only delay the answer.
    return budget.remainingMs() > 2 * this.checkpointMs && !budget.interrupted() && !session.proved;
  }

  private checkpoint(time: number): void {
    const { task, session } = this;
    const { incumbent, budget } = session;
    this.announceWriting();
    post({ id: task.id, type: 'checkpoint', answer: toAnswer(report(session, 'running', []), budget) });
    this.checkpointCount++;
    this.saved = { schedule: incumbent.schedule, bound: incumbent.bound };
    this.checkpointMs = now() - time;
    this.checkpointAt = time + Math.max(CHECKPOINT_EVERY_MS, CHECKPOINT_SPACING * this.checkpointMs);
  }
}
