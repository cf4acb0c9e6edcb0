import { availableParallelism } from 'node:os';
import { InputError } from '../model/errors.js';
import { DEFAULT_LIMITS } from '../model/limits.js';
import type { Options } from '../model/schema/requests.js';
import type { Lane, RunnerSettings } from './runner-types.js';

const DEFAULT_MS = { solve: 250, run: 60_000 };
export const LONGEST_SOLVE_MS = 10_000;

export function withDefaults(settings: Partial<RunnerSettings> = {}): RunnerSettings {
  const cores = settings.cores ?? availableParallelism();
  return {
    limits: settings.limits ?? DEFAULT_LIMITS,
    cores,
    threadsPerRun: settings.threadsPerRun ?? cores,
    maxRunMs: settings.maxRunMs ?? 86_400_000,
    maxWaiting: settings.maxWaiting ?? 256,
    memoryBudgetMb: settings.memoryBudgetMb ?? 1024,
    threadHeapMb: settings.threadHeapMb ?? 2048,
  };
}

export function timeLimitOf({ timeLimitMs }: Options, lane: Lane, { maxRunMs }: RunnerSettings): number {
  const longest = lane === 'solve' ? LONGEST_SOLVE_MS : maxRunMs;
  if (timeLimitMs === undefined) return Math.min(DEFAULT_MS[lane], longest);
  if (timeLimitMs <= longest) return timeLimitMs;
  const message =
    lane === 'solve'
      ? `/v1/solve searches for ${longest} ms at most. Post longer searches to /v1/runs.`
      : `A run may take ${longest} ms at most.`;
  throw InputError.of('invalid', '/options/timeLimitMs', 'timeLimitTooLong', message);
}
