import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { CANCELED, LEADER_DONE, newSharedCell, RUNNING } from '../budget.js';
import type { Answer, Json, Progress, SolveControls } from '../runner-types.js';
import type { Pool } from './pool.js';
import type { Bulletin, LeadResult, SolveFields } from './protocol.js';

/** A thread that is this late, after its limit or a cancel, is stuck and is ended. */
const STUCK_AFTER_MS = 90_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** A search stops well within this. Parsing, compiling and a first construction cannot, and take seconds when large. */
const CANCEL_GRACE_MS = 60;

/** The main thread's side of one solve: it starts the threads, relays their news, and stops them. */
export class Supervisor {
  readonly id = randomUUID();
  private readonly shared: SolveFields;
  private readonly checkpointOfBest = newSharedCell();
  private checkpointCount = 0;
  /** An `abort` event ends every thread that is still at work on the solve. */
  private readonly kill = new EventEmitter().setMaxListeners(0);
  private watchdog: NodeJS.Timeout | undefined;
  private grace: NodeJS.Timeout | undefined;
  private isAbandoned = false;
  /** The figures of the checkpoint or answer that the leader is writing, and whether the caller has been promised them. */
  private writing: Progress | undefined;
  private isPromised = false;
  private isOver = false;
  private giveUp: ((reason: unknown) => void) | undefined;

  constructor(
    private readonly pool: Pool,
    body: Json,
    private readonly controls: SolveControls,
  ) {
    this.shared = { id: this.id, body, lane: controls.lane, stopFlag: newSharedCell() };
  }

  /** So many threads are loaded before the clock starts. */
  async run(warmThreads: number): Promise<Answer> {
    const { signal } = this.controls;
    // A signal that has fired already calls no listener.
    if (signal?.aborted) this.cancel();
    signal?.addEventListener('abort', this.cancel, { once: true });
    try {
      const { answer, defects } = await new Promise<LeadResult>((resolve, reject) => {
        this.giveUp = reject;
        this.lead(warmThreads).then(resolve, reject);
      });
      for (const defect of defects) this.controls.onDefect?.(defect);
      return answer;
    } finally {
      this.isOver = true;
      Atomics.compareExchange(this.shared.stopFlag, 0, RUNNING, LEADER_DONE);
      clearTimeout(this.watchdog);
      signal?.removeEventListener('abort', this.cancel);
      // Helpers that are still reading the problem are ended, once the others have had time to leave.
      this.grace?.refresh();
    }
  }

  hear(bulletin: Bulletin): void {
    const { controls } = this;
    if (this.isOver) return;
    if (bulletin.type === 'progress') controls.onProgress?.(bulletin.progress);
    else if (bulletin.type === 'writing') this.writing = bulletin.progress;
    else if (bulletin.type === 'checkpoint') {
      this.checkpointCount++;
      this.writing = undefined;
      controls.onCheckpoint?.(bulletin.answer);
      if (this.isPromised) this.abandon();
    } else if (!controls.signal?.aborted) {
      this.expectEndIn(bulletin.remainingMs);
      this.recruit(bulletin.threads, bulletin.startedAt);
    }
  }

  private async lead(warmThreads: number): Promise<LeadResult> {
    const { lane, signal, resume, onProgress, onCheckpoint } = this.controls;
    if (warmThreads > 0) await this.pool.warm(warmThreads);
    if (this.isOver) signal?.throwIfAborted();
    const task = {
      ...this.shared,
      reports: { progress: onProgress !== undefined, checkpoints: onCheckpoint !== undefined },
      checkpointOfBest: this.checkpointOfBest,
      checkpoint: resume?.checkpoint,
      elapsedMs: resume?.elapsedMs ?? 0,
    };
    // A run never waits for a thread, and answers even when canceled before it began.
    return this.pool.run({ kind: 'lead', ...task }, lane === 'solve' ? signal : undefined, this.kill);
  }

  private recruit(threads: number, startedAt: number): void {
    const { pool, controls } = this;
    const report = (error: Error) =>
      pool.closed || this.isAbandoned || controls.onDefect?.(`A helper thread failed: ${error.message}`);
    for (let thread = 1; thread < threads && pool.hasRoom; thread++)
      pool.run({ kind: 'assist', ...this.shared, thread, startedAt }, undefined, this.kill).catch(report);
  }

  private readonly cancel = (): void => {
    Atomics.store(this.shared.stopFlag, 0, CANCELED);
    this.expectEndIn(0);
    if (this.controls.onStopped) this.grace = setTimeout(() => this.stopWaiting(), CANCEL_GRACE_MS);
  };

  private stopWaiting(): void {
    const isSaved = !this.writing && this.checkpointCount >= Atomics.load(this.checkpointOfBest, 0);
    if (this.isOver || isSaved) this.abandon();
    else if (this.writing) {
      this.isPromised = true;
      this.controls.onStopped!(this.writing);
    } else this.grace!.refresh();
  }

  private abandon(): void {
    this.isOver = this.isAbandoned = true;
    this.giveUp!(this.controls.signal!.reason);
    this.kill.emit('abort');
  }

  private expectEndIn(ms: number): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => this.kill.emit('abort'), Math.min(LONGEST_TIMER_MS, ms + STUCK_AFTER_MS)).unref();
  }
}
