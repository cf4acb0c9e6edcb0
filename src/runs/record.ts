import { randomBytes } from 'node:crypto';
import { RUN_STATES, type Run, type RunState } from './schema.js';

/** Raise this, keep reading the old formats and add a fixture, whenever a stored field changes its meaning. */
export const RECORD_FORMAT = 1;

/** What is stored about a run, beside its request and its best solution. */
export interface RunRecord extends Run {
  format: typeof RECORD_FORMAT;
  /** Whose it is: a digest of the API key. */
  owner: string;
  /** The request that submitted it, for following a run through the logs. */
  requestId: string;
  /** Digests of the owner's `Idempotency-Key` and of the request. */
  idempotency?: { key: string; fingerprint: string };
  /**
   * Names the one attempt that may write to the run, which shuts out a worker wrongly taken for dead. A canceled run
   * keeps it until its last solution is stored.
   */
  attempt?: string;
  /** When that attempt last showed that it is alive. */
  heartbeatAt?: string;
  /** How many workers have died with it. */
  crashes: number;
  /** The attempt whose silence was last counted among them. */
  presumedDead?: string;
  cancelRequested?: boolean;
  /** The room that the store keeps free for it while it is unfinished. */
  reservedBytes?: number;
}

export class NewerFormatError extends Error {
  override readonly name = 'NewerFormatError';
}

export function parseRecord(json: string): RunRecord {
  const record = JSON.parse(json) as RunRecord;
  if (record.format > RECORD_FORMAT) {
    throw new NewerFormatError(
      `Run ${record.id} is stored in format ${record.format}, and this version of Utem reads format ${RECORD_FORMAT}.`,
    );
  }
  if (record.format !== RECORD_FORMAT || !isRunId(record.id) || !RUN_STATES.includes(record.state)) {
    throw new Error('Not a run record.');
  }
  return record;
}

let lastStamp = 0n;

/** Ids sort by age, also within a millisecond, so that an id serves as a list cursor. */
export function newRunId(): string {
  const stamp = BigInt(Date.now()) << 16n;
  lastStamp = stamp > lastStamp ? stamp : lastStamp + 1n;
  return `run_${lastStamp.toString(16).padStart(16, '0')}${randomBytes(8).toString('hex')}`;
}

export const isRunId = (text: string) => /^run_[0-9a-f]{32}$/.test(text);

export const isFinished = ({ state }: Pick<Run, 'state'>) => state !== 'queued' && state !== 'running';

export const isExpired = ({ expiresAt }: Run) => expiresAt !== undefined && Date.parse(expiresAt) <= Date.now();

export function finish(record: RunRecord, state: RunState, retentionMs: number): RunRecord {
  const now = Date.now();
  const [finishedAt, expiresAt] = [now, now + retentionMs].map((time) => new Date(time).toISOString());
  return withoutAttempt({ ...record, state, finishedAt, expiresAt });
}

export const withoutAttempt = (record: RunRecord): RunRecord => ({
  ...record,
  attempt: undefined,
  heartbeatAt: undefined,
});

export function toRun({ id, state, createdAt, startedAt, finishedAt, expiresAt, progress, error }: RunRecord): Run {
  return { id, state, createdAt, startedAt, finishedAt, expiresAt, progress, error };
}
