import { isIP } from 'node:net';
import { Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { StoreUnavailableError } from '../store.js';

/** Leaves time to answer 503 within a second. */
export const COMMAND_TIMEOUT_MS = 800;
const TRANSFER_TIMEOUT_MS = 30_000;
const RECONNECT_MS = 250;

export function connect(url: string, options: RedisOptions): Redis {
  const { protocol, hostname } = new URL(url);
  const servername = isIP(hostname.replace(/^\[|\]$/g, '')) ? undefined : hostname;
  const tls = protocol === 'rediss:' ? { tls: { servername } } : {};
  const client = new Redis(url, { connectTimeout: 3000, retryStrategy: () => RECONNECT_MS, ...tls, ...options });
  // Every connection fails alike, and `Connections` reports for all of them.
  return client.on('error', () => {});
}

/** A command is sent now or never: one that waited for a connection would take effect after its caller got 503. */
const failingFast = (commandTimeout: number): RedisOptions => ({
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout,
  socketTimeout: commandTimeout + 5000,
});

export class Connections {
  readonly commands: Redis;
  /** Requests and solutions travel apart, so that a large one cannot make small commands time out. */
  readonly transfers: Redis;
  private readonly notices: Redis;

  constructor(
    url: string,
    channel: string,
    onNotice: (message: string) => void,
    private readonly log: Logger,
  ) {
    this.commands = connect(url, failingFast(COMMAND_TIMEOUT_MS));
    this.transfers = connect(url, failingFast(TRANSFER_TIMEOUT_MS));
    this.notices = connect(url, { enableOfflineQueue: false, autoResubscribe: false });
    this.notices.on('ready', () => void this.notices.subscribe(channel).catch(() => {}));
    this.notices.on('message', (_channel, message) => onNotice(message));
    let lastFault: string | undefined;
    this.commands.on('error', (error: NodeJS.ErrnoException) => {
      // Only the message is logged: the error also holds the failed command, which may hold the password.
      const cause = error.message || error.code;
      if (cause !== lastFault) log.error({ cause }, 'Redis is unreachable; runs are unavailable until it is back');
      lastFault = cause;
    });
    this.commands.on('ready', () => {
      lastFault = undefined;
      log.info('connected to Redis');
      this.checkDurability().catch(() => log.warn("could not read Redis's eviction and persistence settings"));
    });
  }

  /** Resolves when every connection is up or has failed once, so that the first request finds them ready. */
  async settled(): Promise<void> {
    const settle = (client: Redis) =>
      new Promise((resolve) => {
        client.once('ready', resolve).once('close', resolve).once('error', resolve);
        setTimeout(resolve, 3000).unref();
      });
    await Promise.all([this.commands, this.transfers, this.notices].map(settle));
  }

  /** Turns any failure of Redis into one error, which holds neither the command nor its arguments. */
  async ask<Reply>(reply: Promise<Reply>): Promise<Reply> {
    try {
      return await reply;
    } catch (error) {
      const { name, message } = error as Error;
      if (name === 'ReplyError') this.log.error({ cause: message }, 'Redis refused a command');
      throw new StoreUnavailableError('Redis, which holds the runs, is unavailable.');
    }
  }

  /** The connections come back one by one after an outage, and a ping on `transfers` could wait behind megabytes. */
  async ping(): Promise<void> {
    await this.ask((this.transfers.status === 'ready' ? this.commands : this.transfers).ping());
  }

  close(): void {
    for (const client of [this.commands, this.transfers, this.notices]) client.disconnect();
  }

  /** Reads INFO, since hosted Redis often forbids CONFIG. */
  private async checkDurability(): Promise<void> {
    const info = await this.commands.info();
    const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1];
    if (policy && policy !== 'noeviction') {
      this.log.warn({ policy }, 'Redis may evict runs when it is full; set maxmemory-policy to noeviction');
    }
    if (/^aof_enabled:0/m.test(info)) {
      this.log.warn('Redis does not persist every write, so its restart loses runs; set appendonly to yes');
    }
  }
}
