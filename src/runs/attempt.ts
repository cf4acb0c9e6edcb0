import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { ThreadFailure, type Answer, type Progress, type Runner } from '../engine/runner-types.js';
import { InputError } from '../model/errors.js';
import { Alarm } from './alarm.js';
import { finish, isFinished, withoutAttempt, type RunRecord } from './record.js';
import type { RunError } from './schema.js';
import { StoreUnavailableError, type RunSettings, type RunStore } from './store.js';

/** Hears what solving came to, for metrics. */
export interface WorkObserver {
  solved(lane: 'run', summary: Answer['summary']): void;
  failed(code: string): void;
}

export interface WorkerParts {
  store: RunStore;
  runner: Runner;
  settings: RunSettings;
  log: Logger;
  observer: WorkObserver;
}

const HEARTBEAT_MS = 250;
const RETRY_MS = 250;

type Outcome = { answer?: Answer; error?: RunError };

/** One worker's go at one run: claim it, solve while storing the best so far, then finish it or hand it back. */
export class Attempt {
  private readonly token = randomUUID();
  private readonly stop = new AbortController();
  private readonly alarm = new Alarm();
  private readonly log: Logger;
  private handingBack = false;
  private solving = true;
  private progress?: Progress;
  private unsaved?: Answer;
  /** Set when the search has stopped, and its last solution is still being written. */
  private lastFigures?: Progress;

  constructor(
    private readonly parts: WorkerParts,
    private readonly id: string,
  ) {
    this.log = parts.log.child({ runId: id });
  }

  /** Whether the run needs no worker any more. */
  async run(): Promise<boolean> {
    const { store } = this.parts;
    let record = await this.insist(() => store.get(this.id));
    if (!record || isFinished(record)) return true;
    record = await this.insist(() => store.update(this.id, (stored) => this.claim(stored)));
    if (record?.attempt === this.token) {
      this.log.info({ requestId: record.requestId, crashes: record.crashes, ...record.progress }, 'run started');
      const outcome = await this.solve(record.progress?.elapsedMs);
      const best = outcome.answer ?? this.unsaved;
      record = await this.insist(() => this.save(best, (stored) => this.conclude(stored, outcome)));
      if (record?.state === 'queued') this.log.info(record.progress, 'run handed back');
      if (record?.presumedDead === this.token && !isFinished(record)) {
        record = await this.insist(() => store.update(this.id, (stored) => this.refuteDeath(stored)));
        this.log.warn('run taken over by another worker');
      }
    }
    if (record && isFinished(record)) this.report(record);
    return !record || isFinished(record);
  }

  handBack(): void {
    this.handingBack = true;
    this.stop.abort();
  }

  private claim(stored: RunRecord): RunRecord | undefined {
    const { retentionMs, maxCrashes } = this.parts.settings;
    if (isFinished(stored) || stored.attempt === this.token) return undefined;
    if (stored.cancelRequested) return finish(stored, 'canceled', retentionMs);
    const crashes = stored.crashes + (stored.state === 'running' ? 1 : 0);
    if (crashes >= maxCrashes) {
      const message = `The worker process died ${crashes} times while solving this run. It may need more memory.`;
      return finish({ ...stored, crashes, error: { code: 'workerCrashed', message } }, 'failed', retentionMs);
    }
    const startedAt = stored.startedAt ?? new Date().toISOString();
    return { ...stored, state: 'running', startedAt, crashes, attempt: this.token, presumedDead: stored.attempt };
  }

  /** An outage of the store lets a lease lapse just as a death does, and only the survivor can tell them apart. */
  private refuteDeath(stored: RunRecord): RunRecord | undefined {
    if (isFinished(stored) || stored.presumedDead !== this.token) return undefined;
    return { ...stored, crashes: stored.crashes - 1, presumedDead: undefined };
  }

  private async solve(spentMs: number | undefined): Promise<Outcome> {
    const { store, runner, observer } = this.parts;
    const request = await this.insist(() => store.read(this.id, 'request'));
    if (!request) return { error: { code: 'invalidRequest', message: 'The stored request is missing.' } };
    const checkpoint = await this.insist(() => store.read(this.id, 'solution'));
    const unwatch = store.watch(this.id, () => void store.get(this.id).then(this.heed, () => {}));
    const beating = this.beat();
    try {
      const answer = await runner.solve(request, {
        lane: 'run',
        signal: this.stop.signal,
        resume: checkpoint || spentMs ? { checkpoint, elapsedMs: spentMs ?? 0 } : undefined,
        onProgress: (progress) => (this.progress = progress),
        onCheckpoint: (best) => {
          this.unsaved = best;
          this.alarm.ring();
        },
        onStopped: (figures) => {
          this.lastFigures = figures;
          this.alarm.ring();
        },
        onDefect: (defect) => {
          this.log.error({ defect }, 'solver defect');
          observer.failed('defect');
        },
      });
      const { value, stopReason } = answer.summary;
      if (this.handingBack && stopReason === 'canceled') return value === undefined ? {} : { answer };
      observer.solved('run', answer.summary);
      return { answer };
    } catch (error) {
      return error === this.stop.signal.reason ? {} : { error: this.describe(error) };
    } finally {
      this.solving = false;
      this.alarm.ring();
      unwatch();
      await beating;
    }
  }

  /** Stores progress and checkpoints, one write at a time. The search goes on while the store is away. */
  private async beat(): Promise<void> {
    for (await this.alarm.sleep(HEARTBEAT_MS); this.solving; await this.alarm.sleep(HEARTBEAT_MS)) {
      const best = this.unsaved;
      try {
        this.heed(
          await this.save(best, (stored) => ({ ...this.endIfStopped(stored), heartbeatAt: new Date().toISOString() })),
        );
        if (this.unsaved === best) this.unsaved = undefined;
      } catch (error) {
        if (!(error instanceof StoreUnavailableError)) this.log.error({ err: error }, 'could not store progress');
      }
    }
  }

  /** A cancel does not wait the seconds that a very large solution takes to write; only those who read it do. */
  private endIfStopped(stored: RunRecord): RunRecord {
    if (!this.lastFigures || !stored.cancelRequested || isFinished(stored)) return stored;
    const canceled = finish(stored, 'canceled', this.parts.settings.retentionMs);
    return { ...canceled, progress: this.lastFigures, attempt: this.token };
  }

  /** Stops the search when the run is canceled, deleted or taken over. */
  private readonly heed = (record: RunRecord | undefined): void => {
    if (record?.attempt !== this.token || record.cancelRequested) this.stop.abort();
  };

  private save(best: Answer | undefined, change: (stored: RunRecord) => RunRecord) {
    const changeOwn = (stored: RunRecord) => {
      if (stored.attempt !== this.token) return undefined;
      if (isFinished(stored)) return change(stored);
      return change({ ...stored, progress: advance(stored.progress, this.progress, best?.summary) });
    };
    return this.parts.store.update(this.id, changeOwn, best?.json);
  }

  private conclude(stored: RunRecord, { answer, error }: Outcome): RunRecord {
    const { retentionMs } = this.parts.settings;
    if (isFinished(stored)) return withoutAttempt(stored);
    if (error) return finish({ ...stored, error }, 'failed', retentionMs);
    const record = answer ? { ...stored, progress: figuresOf(answer.summary) } : stored;
    if (answer && answer.summary.stopReason !== 'canceled') return finish(record, 'succeeded', retentionMs);
    if (stored.cancelRequested) return finish(record, 'canceled', retentionMs);
    return withoutAttempt({ ...record, state: 'queued' });
  }

  /** Waits out an outage of the store, so that a result is not lost to it. */
  private async insist<Result>(action: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await action();
      } catch (error) {
        if (!(error instanceof StoreUnavailableError) || this.handingBack) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  private describe(error: unknown): RunError {
    if (error instanceof InputError) return { code: 'invalidRequest', message: error.message };
    this.log.error({ err: error }, 'solver failed');
    if (error instanceof ThreadFailure && error.code === 'outOfMemory') {
      return { code: error.code, message: 'The solver ran out of memory (THREAD_HEAP_MB).' };
    }
    return { code: 'solverCrashed', message: 'The solver crashed. The log holds the cause under the id of this run.' };
  }

  private report({ state, progress, error }: RunRecord): void {
    this.log[error ? 'error' : 'info']({ state, code: error?.code, ...progress }, 'run finished');
    if (error) this.parts.observer.failed(error.code);
  }
}

const figuresOf = ({ value, lowerBound, gap, elapsedMs }: Progress): Progress => ({
  value,
  lowerBound,
  gap,
  elapsedMs,
});

/** The value shown is always that of the stored schedule, so no crash can take back what a caller has seen. */
function advance(stored?: Progress, live?: Progress, saved?: Progress): Progress {
  const reports = [stored, live, saved].filter((report) => report !== undefined);
  const bounds = reports.flatMap(({ lowerBound }) => lowerBound ?? []);
  const value = saved?.value ?? stored?.value;
  const lowerBound = bounds.length > 0 ? Math.max(...bounds) : undefined;
  const elapsedMs = Math.max(0, ...reports.map((report) => report.elapsedMs));
  if (value === undefined || lowerBound === undefined) return { value, lowerBound, elapsedMs };
  const gap = value === lowerBound ? 0 : (value - lowerBound) / Math.max(Math.abs(value), Math.abs(lowerBound));
  return { value, lowerBound, gap, elapsedMs };
}
