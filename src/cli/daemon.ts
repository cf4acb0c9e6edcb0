import { setFlagsFromString } from 'node:v8';
import { pino, stdTimeFunctions, type Logger } from 'pino';
import { shrinkYoungGeneration } from '../engine/young-generation.js';
import { startServer, type Roles, type Server } from '../http/server.js';
import { readSettings, StartError, type Settings } from '../http/settings.js';
import { ZONE_RULES_VERSION } from '../model/zone.js';
import { StoreUnavailableError } from '../runs/store.js';
import { LogOutput } from './log-output.js';

/** Inside the ten seconds that Docker allows between SIGTERM and SIGKILL. */
const EXIT_MS = 9200;
const FLUSH_MS = 400;

/** Runs the service until a signal ends it. A fault in the configuration is a message and exit code 1. */
export async function runDaemon(roles: Roles): Promise<void> {
  try {
    const settings = readSettings(process.env);
    const output = new LogOutput();
    const log = createLog(settings, output);
    leaveThreadHeapsToSettings();
    checkRoles(settings, roles, log);
    const server = await startServer(settings, roles, log);
    closeOnSignal(server, log, output);
    shrinkYoungGeneration();
    const store = settings.runs.redisUrl ? 'redis' : 'files';
    const message = roles.api ? `listening on ${server.url}` : 'waiting for runs';
    const { cores, threadHeapMb } = settings.runner;
    const facts = { keys: settings.apiKeys.length, cores, threadHeapMb, timeZoneRules: ZONE_RULES_VERSION };
    log.info({ url: server.url, ...roles, store, ...facts }, message);
  } catch (error) {
    if (!(error instanceof StartError || error instanceof StoreUnavailableError)) throw error;
    console.error(`utem: ${error.message.replaceAll('\n', '\nutem: ')}`);
    process.exitCode = 1;
  }
}

function createLog({ logLevel }: Settings, output: LogOutput): Logger {
  const formatters = { level: (level: string) => ({ level }) };
  const log = pino({ level: logLevel, timestamp: stdTimeFunctions.isoTime, formatters }, output);
  output.onGap = (lines) => log.error({ lines }, 'dropped log lines that the output did not take');
  return log;
}

/** V8's flags, as from NODE_OPTIONS, beat a thread's own limit. The main thread's heap is sized by now, and keeps them. */
function leaveThreadHeapsToSettings(): void {
  for (const flag of ['--max-old-space-size', '--max-heap-size']) setFlagsFromString(`${flag}=0`);
}

function checkRoles({ runs }: Settings, { api, worker }: Roles, log: Logger): void {
  if (runs.redisUrl) return;
  if (!api) throw new StartError('A worker of its own needs REDIS_URL. Without Redis, "utem serve" solves the runs.');
  if (!worker) log.warn('with --no-worker and no REDIS_URL, runs stay queued until a start with a worker');
}

function closeOnSignal(server: Server, log: Logger, output: LogOutput): void {
  const exit = async (code: number) => {
    if (await output.flush(FLUSH_MS)) process.exit(code);
    process.kill(process.pid, 'SIGKILL');
  };
  let closing = false;
  const close = async (signal: string) => {
    // Under npm, one Ctrl-C arrives twice.
    if (closing) return;
    closing = true;
    log.info({ signal }, 'shutting down');
    const timer = setTimeout(() => {
      log.error('could not shut down in time; running work resumes as after a crash');
      void exit(1);
    }, EXIT_MS);
    await server.close();
    clearTimeout(timer);
    log.info('stopped');
    await exit(0);
  };
  process.on('SIGTERM', close).on('SIGINT', close);
}
