import type { Logger } from 'pino';
import type { RunSettings, RunStore } from './store.js';

/** Loads only the store in use. A Redis that is named but unreachable never falls back to files. */
export async function openStore(settings: RunSettings, log: Logger): Promise<RunStore> {
  if (settings.redisUrl) return (await import('./bullmq/redis-store.js')).RedisStore.open(settings, log);
  return (await import('./embedded/file-store.js')).FileStore.open(settings, log);
}
