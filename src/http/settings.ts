import { BlockList, isIPv6 } from 'node:net';
import type { RunnerSettings } from '../engine/runner-types.js';
import type { RunSettings } from '../runs/store.js';
import { SETTING_TABLE } from './setting-table.js';

const MEGABYTE = 2 ** 20;
const CORES_PER_RUN = 4;
const JSON_VALUES_PER_HEAP_MB = 5000;

export interface Settings {
  port: number;
  host: string;
  workerPort?: number;
  logLevel: string;
  apiKeys: string[];
  allowNoAuth: boolean;
  allowedHosts: string[];
  /** 0: no limit. */
  ratePerMinute: number;
  maxBodyBytes: number;
  /** What the bodies of all requests in progress may hold together. */
  maxBufferedBytes: number;
  requestTimeoutMs: number;
  runner: RunnerSettings;
  runs: RunSettings;
}

/** A reason not to start that the operator can mend; it is shown without a stack. */
export class StartError extends Error {
  override readonly name = 'StartError';
}

type Variables = { [Name in keyof typeof SETTING_TABLE]: (typeof SETTING_TABLE)[Name]['fallback'] };

/** Reports every bad variable at once. An empty variable counts as unset. */
function readVariables(environment: NodeJS.ProcessEnv): Variables {
  const faults: string[] = [];
  const entries = Object.entries(SETTING_TABLE).map(([name, setting]) => {
    const text = environment[name]?.trim();
    try {
      return [name, text ? setting.read(text) : setting.fallback];
    } catch (error) {
      faults.push(`${name} ${(error as Error).message}.`);
      return [name, undefined];
    }
  });
  if (faults.length > 0) throw new StartError(faults.join('\n'));
  return Object.fromEntries(entries);
}

export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const variables = readVariables(environment);
  const concurrency = variables.RUN_CONCURRENCY ?? Math.max(1, Math.floor(variables.CORES / CORES_PER_RUN));
  const bufferedMb = variables.MAX_BUFFERED_MB ?? Math.max(512, variables.MAX_BODY_MB);
  if (bufferedMb < variables.MAX_BODY_MB) throw new StartError('MAX_BUFFERED_MB must be at least MAX_BODY_MB.');
  return {
    port: variables.PORT,
    host: variables.HOST,
    workerPort: variables.WORKER_PORT,
    logLevel: variables.LOG_LEVEL,
    apiKeys: variables.API_KEYS,
    allowNoAuth: variables.ALLOW_NO_AUTH === 'true',
    allowedHosts: variables.ALLOWED_HOSTS.map((name) => name.toLowerCase()),
    ratePerMinute: variables.RATE_LIMIT_PER_MINUTE,
    maxBodyBytes: variables.MAX_BODY_MB * MEGABYTE,
    maxBufferedBytes: bufferedMb * MEGABYTE,
    requestTimeoutMs: variables.REQUEST_TIMEOUT_MS,
    runner: {
      limits: {
        operations: variables.MAX_OPERATIONS,
        nesting: variables.MAX_NESTING,
        values: variables.MAX_JSON_VALUES ?? variables.THREAD_HEAP_MB * JSON_VALUES_PER_HEAP_MB,
        alternatives: variables.MAX_ALTERNATIVES,
        setupCells: variables.MAX_SETUP_CELLS,
        calendarWindows: variables.MAX_CALENDAR_WINDOWS,
      },
      cores: variables.CORES,
      threadsPerRun: Math.max(1, Math.floor(variables.CORES / concurrency)),
      maxRunMs: variables.MAX_RUN_MS,
      maxWaiting: variables.MAX_WAITING_SOLVES,
      memoryBudgetMb: variables.MEMORY_BUDGET_MB,
      threadHeapMb: variables.THREAD_HEAP_MB,
    },
    runs: {
      redisUrl: variables.REDIS_URL,
      redisPrefix: variables.REDIS_PREFIX,
      dataDir: variables.DATA_DIR,
      maxQueued: variables.MAX_QUEUED_RUNS,
      retentionMs: variables.RUN_RETENTION_MS,
      concurrency,
      leaseMs: variables.RUN_LEASE_MS,
      maxCrashes: variables.RUN_MAX_CRASHES,
    },
  };
}

/** Refuses to listen where strangers can connect, unless they need a key or the operator has said so. */
export function checkExposure({ host, apiKeys, allowNoAuth }: Settings): void {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  const isLoopback = host === 'localhost' || loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
  if (isLoopback || apiKeys.length > 0 || allowNoAuth) return;
  throw new StartError(
    `HOST=${host} lets other machines connect, and no key is set. Set API_KEYS, or ALLOW_NO_AUTH=true to let anyone in.`,
  );
}
