import { createHash } from 'node:crypto';
import type { Json, Runner } from '../engine/runner-types.js';
import { toUtf8 } from '../model/json.js';
import { Alarm } from './alarm.js';
import {
  finish,
  isFinished,
  isRunId,
  newRunId,
  RECORD_FORMAT,
  toRun,
  withoutAttempt,
  type RunRecord,
} from './record.js';
import { bytesToFinish } from './room.js';
import type { Run, RunList } from './schema.js';
import type { ListQuery, RunSettings, RunStore } from './store.js';

/** Watchers look for themselves this often, in case a notification was lost. */
const POLL_MS = 1000;
/** A cancel stops waiting for a worker that shows no life for this long, or that takes `CANCEL_WAIT_MS` to stop. */
const SILENCE_MS = 2000;
const CANCEL_WAIT_MS = 30_000;

export class RunRefusal extends Error {
  override readonly name = 'RunRefusal';

  constructor(
    readonly code: 'runNotFound' | 'noSolution' | 'noRequest' | 'idempotencyConflict',
    message: string,
  ) {
    super(message);
  }
}

export interface Submission {
  owner: string;
  body: Json;
  requestId: string;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

/** What callers can do with runs, on either store. A run of another owner does not exist. */
export class Runs {
  constructor(
    private readonly store: RunStore,
    private readonly runner: Runner,
    private readonly settings: RunSettings,
  ) {}

  async submit({ owner, body, requestId, idempotencyKey, signal }: Submission): Promise<Run> {
    await this.store.ping();
    const { fingerprint, operations } = await this.runner.check(body, signal);
    const id = newRunId();
    const createdAt = new Date().toISOString();
    const record: RunRecord = { format: RECORD_FORMAT, id, state: 'queued', createdAt, owner, requestId, crashes: 0 };
    record.reservedBytes = bytesToFinish(operations);
    if (idempotencyKey !== undefined) {
      const key = createHash('sha256').update(`${owner}\n${idempotencyKey}`).digest('hex');
      record.idempotency = { key, fingerprint };
    }
    const stored = await this.store.create(record, body);
    if (stored.idempotency && stored.idempotency.fingerprint !== fingerprint) {
      throw new RunRefusal(
        'idempotencyConflict',
        `This Idempotency-Key was used for run ${stored.id}, with another body.`,
      );
    }
    return toRun(stored);
  }

  /** The run, once it is finished, `waitMs` have passed or the signal fires. */
  async get(owner: string, id: string, waitMs = 0, signal?: AbortSignal): Promise<Run> {
    let latest!: RunRecord;
    for await (latest of this.observe(owner, id, waitMs, signal));
    return toRun(latest);
  }

  /** The run now, after each change and at least once a second, until it is finished or the signal fires. */
  async *follow(owner: string, id: string, signal?: AbortSignal): AsyncGenerator<Run> {
    for await (const record of this.observe(owner, id, Infinity, signal)) yield toRun(record);
  }

  async solution(owner: string, id: string): Promise<Json> {
    let record = await this.find(owner, id);
    if (isFinished(record) && record.attempt) record = await this.awaitLastSolution(owner, id);
    const solution = await this.store.read(id, 'solution');
    if (solution && record.state === 'succeeded') return solution;
    if (solution) return withStopReason(solution, isFinished(record) ? record.state : 'running');
    const message = isFinished(record)
      ? `The run ended as ${record.state} before it had a solution.`
      : `The run is ${record.state} and has no solution yet.`;
    throw new RunRefusal('noSolution', message);
  }

  async request(owner: string, id: string): Promise<Json> {
    await this.find(owner, id);
    const request = await this.store.read(id, 'request');
    if (request) return toUtf8(request);
    await this.find(owner, id);
    throw new RunRefusal('noRequest', 'The run was finished by a version of Utem that did not keep requests.');
  }

  async cancel(owner: string, id: string): Promise<Run> {
    const end = (record: RunRecord) => finish(record, 'canceled', this.settings.retentionMs);
    await this.find(owner, id);
    await this.store.update(id, (record) => {
      if (record.state === 'running') return { ...record, cancelRequested: true };
      return isFinished(record) ? undefined : end(record);
    });
    const ended = await this.awaitWorker(owner, id, isFinished);
    if (ended) return toRun(ended);
    await this.store.update(id, (record) => (isFinished(record) ? undefined : end(record)));
    return this.get(owner, id);
  }

  async delete(owner: string, id: string): Promise<void> {
    await this.find(owner, id);
    await this.store.remove(id);
  }

  async list(owner: string, query: ListQuery): Promise<RunList> {
    const records = await this.store.list(owner, { ...query, limit: query.limit + 1 });
    const runs = records.slice(0, query.limit).map(toRun);
    return { runs, nextCursor: records.length > runs.length ? runs.at(-1)!.id : undefined };
  }

  private async find(owner: string, id: string): Promise<RunRecord> {
    const record = isRunId(id) ? await this.store.get(id) : undefined;
    if (record?.owner !== owner) throw new RunRefusal('runNotFound', 'There is no such run. It may have expired.');
    return record;
  }

  private async awaitLastSolution(owner: string, id: string): Promise<RunRecord> {
    const stored = await this.awaitWorker(owner, id, ({ attempt }) => attempt === undefined);
    return stored ?? (await this.store.update(id, withoutAttempt)) ?? this.find(owner, id);
  }

  /** The record once the worker has done its part; undefined where it falls silent or takes too long. */
  private async awaitWorker(owner: string, id: string, isDone: (record: RunRecord) => boolean) {
    let heard = { heartbeatAt: undefined as string | undefined, at: performance.now() };
    for await (const record of this.observe(owner, id, CANCEL_WAIT_MS, undefined, isDone)) {
      if (isDone(record)) return record;
      if (record.heartbeatAt !== heard.heartbeatAt) heard = { heartbeatAt: record.heartbeatAt, at: performance.now() };
      else if (performance.now() - heard.at >= SILENCE_MS) break;
    }
    return undefined;
  }

  private async *observe(
    owner: string,
    id: string,
    waitMs: number,
    signal?: AbortSignal,
    isDone: (record: RunRecord) => boolean = isFinished,
  ): AsyncGenerator<RunRecord> {
    const deadline = performance.now() + waitMs;
    const alarm = new Alarm();
    const unwatch = this.store.watch(id, alarm.ring);
    signal?.addEventListener('abort', alarm.ring);
    try {
      for (;;) {
        const record = await this.find(owner, id);
        yield record;
        const left = deadline - performance.now();
        if (isDone(record) || left <= 0 || signal?.aborted) return;
        await alarm.sleep(Math.min(left, POLL_MS));
      }
    } finally {
      unwatch();
      signal?.removeEventListener('abort', alarm.ring);
    }
  }
}

/**
 * A checkpoint does not know what became of its run afterwards. The bytes are edited to spare the event loop a parse;
 * inside a JSON string every quote is escaped, so only the key can match.
 */
function withStopReason(solution: Json, reason: string): Json {
  const bytes = Buffer.from(solution.buffer, solution.byteOffset, solution.byteLength);
  const key = '"stopReason":"';
  const start = bytes.indexOf(key) + key.length;
  const end = bytes.indexOf('"', start);
  if (start < key.length || bytes.toString('utf8', start, end) === reason) return solution;
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(reason), bytes.subarray(end)]);
}
