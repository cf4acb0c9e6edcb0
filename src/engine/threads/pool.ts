import type { EventEmitter } from 'node:events';
import { Piscina } from 'piscina';
import { InputError } from '../../model/errors.js';
import { OverloadedError, ThreadFailure, type Lane, type RunnerSettings } from '../runner-types.js';
import type { Bulletin, Outcome, Task, ThreadData } from './protocol.js';

const ENTRY = new URL(import.meta.url.endsWith('.ts') ? './thread-from-source.js' : './thread.js', import.meta.url)
  .href;
/** Threads beyond the warm ones end after this long without work, and give their memory back. */
const IDLE_MS = 30_000;
/** A line that has not moved for this long is stuck behind long tasks, and gets another thread. */
const STALL_MS = 25;

export interface PoolSize {
  warm: number;
  /** Up to this many tasks start at once. More threads than cores would only slow a flood of short tasks down. */
  eager: number;
  most: number;
  waiting: number;
  /** Tasks that a thread is sent at once, so that it need not sleep between short ones. */
  tasksPerThread: number;
  /** How far its threads stand back when they compete with others for a core. */
  niceness: number;
}

/** Threads and their line of tasks. It queues by itself, so that a caller who hangs up leaves without killing a thread. */
export class Pool {
  busy = 0;
  private readonly queue = new Set<() => void>();
  private piscina: Piscina | undefined;
  closed = false;
  private stallTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly size: PoolSize,
    private readonly settings: RunnerSettings,
    private readonly onBulletin: (bulletin: Bulletin) => void,
  ) {}

  get waiting(): number {
    return this.queue.size;
  }

  get hasRoom(): boolean {
    return this.busy < this.size.most;
  }

  /** Makes sure that this many threads have loaded, so that no time limit pays for it. */
  async warm(threads: number): Promise<void> {
    await Promise.all(Array.from({ length: threads }, () => this.run({ kind: 'warm' })));
  }

  /** Call before any task. This many threads then stay, with the searches of a lane already compiled. */
  async keepReady(threads: number, rehearseFor?: Lane): Promise<void> {
    this.size.warm = threads;
    await Promise.all(Array.from({ length: threads }, () => this.run({ kind: 'standBy', rehearseFor })));
  }

  /** `signal` withdraws the task while it waits; an `abort` event on `kill` ends its thread. */
  async run<Result>(task: Task, signal?: AbortSignal, kill?: EventEmitter): Promise<Result> {
    signal?.throwIfAborted();
    if (this.busy < this.size.eager || (task.kind === 'assist' && this.hasRoom)) this.busy++;
    else await this.waitForThread(signal);
    let outcome: Outcome<Result>;
    try {
      outcome = await this.threads().run(task, { signal: kill });
    } catch (error) {
      throw failureOf(error as NodeJS.ErrnoException);
    } finally {
      this.handOver();
    }
    if ('refusal' in outcome)
      throw new InputError(outcome.refusal.kind, outcome.refusal.errors, outcome.refusal.columns);
    return outcome.result;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.piscina?.destroy();
  }

  private waitForThread(signal: AbortSignal | undefined): Promise<void> {
    if (this.busy + this.queue.size >= this.size.most + this.size.waiting)
      throw new OverloadedError('Every solver thread is busy and the waiting line is full.');
    return new Promise((resolve, reject) => {
      const withdraw = () => {
        this.queue.delete(admit);
        reject(signal!.reason);
      };
      const admit = () => {
        signal?.removeEventListener('abort', withdraw);
        resolve();
      };
      this.queue.add(admit);
      this.stallTimer ??= setTimeout(() => this.relieve(), STALL_MS);
      signal?.addEventListener('abort', withdraw, { once: true });
    });
  }

  private handOver(): void {
    this.busy--;
    this.stallTimer?.refresh();
    if (this.busy < this.size.eager) this.admitNext();
  }

  private relieve(): void {
    if (this.hasRoom) this.admitNext();
    if (this.queue.size > 0) this.stallTimer!.refresh();
    else this.stallTimer = undefined;
  }

  private admitNext(): void {
    const [admit] = this.queue;
    if (!admit) return;
    this.queue.delete(admit);
    this.busy++;
    admit();
  }

  private threads(): Piscina {
    if (this.closed) throw new Error('The runner is closed.');
    if (this.piscina) return this.piscina;
    this.piscina = new Piscina({
      filename: ENTRY,
      minThreads: this.size.warm,
      maxThreads: this.size.most / this.size.tasksPerThread,
      concurrentTasksPerWorker: this.size.tasksPerThread,
      idleTimeout: IDLE_MS,
      workerData: { runner: this.settings, niceness: this.size.niceness } satisfies ThreadData,
      resourceLimits: { maxOldGenerationSizeMb: this.settings.threadHeapMb },
      // A thread that blocks between tasks never frees its closed channels or collects garbage while idle.
      atomics: 'disabled',
      recordTiming: false,
      // The host's flags, such as --input-type, would stop a thread from loading. Ours makes piscina import the entry:
      // Node 20 aborts the whole process when a thread is ended in the middle of require(esm).
      execArgv: ['--no-experimental-require-module'],
    });
    // A thread that dies between tasks costs nothing: piscina replaces it.
    return this.piscina.on('message', this.onBulletin).on('error', () => undefined);
  }
}

function failureOf(error: NodeJS.ErrnoException): ThreadFailure {
  const outOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed/i.test(error.message);
  const failure = outOfMemory
    ? new ThreadFailure('outOfMemory', 'The solver thread ran out of memory.')
    : new ThreadFailure(
        'solverCrashed',
        error.name === 'AbortError' ? 'The solver thread stopped answering.' : 'The solver thread crashed.',
      );
  failure.cause = error;
  return failure;
}
