import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import { startServer, type Roles, type Server } from '../http/server.js';
import { readSettings, StartError, type Settings } from '../http/settings.js';
import { StoreUnavailableError } from '../runs/store.js';

/** Inside the ten seconds that Docker allows between SIGTERM and SIGKILL. */
const EXIT_MS = 9500;

/** Runs the service until a signal ends it. A fault in the configuration is a message and exit code 1. */
export async function runDaemon(roles: Roles): Promise<void> {
  try {
    const settings = readSettings(process.env);
    const log = createLog(settings);
    checkRoles(settings, roles, log);
    const server = await startServer(settings, roles, log);
    closeOnSignal(server, log);
    const store = settings.runs.redisUrl ? 'redis' : 'files';
    const message = roles.api ? `listening on ${server.url}` : 'waiting for runs';
    log.info(
      { url: server.url, ...roles, store, keys: settings.apiKeys.length, cores: settings.runner.cores },
      message,
    );
  } catch (error) {
    if (!(error instanceof StartError || error instanceof StoreUnavailableError)) throw error;
    console.error(`utem: ${error.message.replaceAll('\n', '\nutem: ')}`);
    process.exitCode = 1;
  }
}

/** Writes in batches in the background, and drops lines sooner than stall the service on a reader that has stopped. */
function createLog({ logLevel }: Settings): Logger {
  const formatters = { level: (level: string) => ({ level }) };
  const output = destination({ sync: false, minLength: 8192, periodicFlush: 50, maxLength: 16 * 2 ** 20 });
  return pino({ level: logLevel, timestamp: stdTimeFunctions.isoTime, formatters }, output);
}

function checkRoles({ runs }: Settings, { api, worker }: Roles, log: Logger): void {
  if (runs.redisUrl) return;
  if (!api) throw new StartError('A worker of its own needs REDIS_URL. Without Redis, "utem serve" solves the runs.');
  if (!worker) log.warn('with --no-worker and no REDIS_URL, runs stay queued until a start with a worker');
}

function closeOnSignal(server: Server, log: Logger): void {
  let closing = false;
  const close = async (signal: string) => {
    // Under npm, one Ctrl-C arrives twice.
    if (closing) return;
    closing = true;
    log.info({ signal }, 'shutting down');
    setTimeout(() => {
      log.error('could not shut down in time; running work resumes as after a crash');
      process.exit(1);
    }, EXIT_MS);
    await server.close();
    log.info('stopped');
    process.exit(0);
  };
  process.on('SIGTERM', close).on('SIGINT', close);
}
