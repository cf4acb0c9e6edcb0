import { isFinished, type RunRecord } from '../record.js';
import type { RunState } from '../schema.js';

export type Command = string[];

const expiryOf = ({ expiresAt }: RunRecord) => String(Date.parse(expiresAt!));

/** The names of the keys in Redis, and the commands that keep them in step with a record. */
export class Layout {
  /** Carries the id of each run that changes. */
  readonly channel: string;
  /** The runs that are stored but may not have reached the BullMQ queue yet. */
  readonly unsent: string;
  /** `OWNER STATE ID` of finished runs by time of expiry, for clearing the lists after Redis has dropped the run. */
  readonly expiring: string;
  /** The bytes that are set aside for unfinished runs. */
  readonly reserved: string;
  /** Never exists. */
  readonly nothing: string;
  /** Whether the prefix is a hash tag, which a Cluster needs to keep all keys on one node. */
  readonly isInOneSlot: boolean;

  constructor(readonly prefix: string) {
    this.channel = `${prefix}:changes`;
    this.unsent = `${prefix}:unsent`;
    this.expiring = `${prefix}:expiring`;
    this.reserved = `${prefix}:reserved`;
    this.nothing = `${prefix}:nothing`;
    this.isInOneSlot = prefix.startsWith('{');
  }

  inOneSlot(): Layout {
    return this.isInOneSlot ? this : new Layout(`{${this.prefix}}`);
  }

  part(id: string, part: 'record' | 'request' | 'solution'): string {
    return `${this.prefix}:${part}:${id}`;
  }

  upload(name: string): string {
    return `${this.prefix}:upload:${name}`;
  }

  /** Holds the id of the run that took this record's idempotency key. */
  idempotency(record: RunRecord): string {
    return `${this.prefix}:idempotency:${record.idempotency?.key ?? record.id}`;
  }

  /** An owner's run ids, all with score 0, so that they sort by id. */
  list(owner: string, state: string = 'all'): string {
    return `${this.prefix}:list:${owner}:${state}`;
  }

  /** The ids of everyone's runs in a state that is not final. */
  open(state: RunState): string {
    return `${this.prefix}:open:${state}`;
  }

  adopt(upload: string, id: string, part: 'request' | 'solution'): Command[] {
    return [
      ['RENAME', upload, this.part(id, part)],
      ['PERSIST', this.part(id, part)],
    ];
  }

  create(record: RunRecord): Command[] {
    return [
      ['SET', this.part(record.id, 'record'), JSON.stringify(record)],
      ...(record.idempotency ? [['SET', this.idempotency(record), record.id]] : []),
      ['ZADD', this.list(record.owner), '0', record.id],
      ['SADD', this.unsent, record.id],
      ...this.enter(record),
      ...this.expire(record),
    ];
  }

  update(before: RunRecord, after: RunRecord): Command[] {
    return [
      ['SET', this.part(after.id, 'record'), JSON.stringify(after)],
      ...(before.state === after.state ? [] : [...this.leave(before), ...this.enter(after)]),
      ...this.expire(after),
      ['PUBLISH', this.channel, after.id],
    ];
  }

  remove(record: RunRecord): Command[] {
    const { id, owner } = record;
    return [
      ['UNLINK', ...this.keysOf(record)],
      ['ZREM', this.list(owner), id],
      ['SREM', this.unsent, id],
      ...this.leave(record),
      ['PUBLISH', this.channel, id],
    ];
  }

  unlist(expiringEntry: string): Command[] {
    const [owner, state, id] = expiringEntry.split(' ');
    return [
      ['ZREM', this.list(owner), id],
      ['ZREM', this.list(owner, state), id],
      ['ZREM', this.expiring, expiringEntry],
    ];
  }

  private keysOf(record: RunRecord): string[] {
    const parts = (['record', 'request', 'solution'] as const).map((part) => this.part(record.id, part));
    return [...parts, this.idempotency(record)];
  }

  private enter(record: RunRecord): Command[] {
    const { id, owner, state } = record;
    const listed = ['ZADD', this.list(owner, state), '0', id];
    if (!isFinished(record)) return [listed, ['SADD', this.open(state), id], this.reserve(record, 1)];
    return [listed, ['ZADD', this.expiring, expiryOf(record), `${owner} ${state} ${id}`]];
  }

  /** Writing a key anew clears its expiry, so this follows every write. */
  private expire(record: RunRecord): Command[] {
    return isFinished(record) ? this.keysOf(record).map((key) => ['PEXPIREAT', key, expiryOf(record)]) : [];
  }

  private leave(record: RunRecord): Command[] {
    const { id, owner, state } = record;
    const unlisted = ['ZREM', this.list(owner, state), id];
    if (isFinished(record)) return [unlisted, ['ZREM', this.expiring, `${owner} ${state} ${id}`]];
    return [unlisted, ['SREM', this.open(state), id], this.reserve(record, -1)];
  }

  private reserve({ reservedBytes = 0 }: RunRecord, sign: number): Command {
    return ['INCRBY', this.reserved, String(sign * reservedBytes)];
  }
}
