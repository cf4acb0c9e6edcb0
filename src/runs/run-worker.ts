import type { Logger } from 'pino';
import type { Answer, Runner } from '../engine/runner-types.js';
import { Attempt } from './attempt.js';
import type { RunSettings, RunStore } from './store.js';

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

/** Solves the store's runs. The returned function hands the running ones back, each with its best schedule. */
export function startWorker(parts: WorkerParts): () => Promise<void> {
  const attempts = new Set<Attempt>();
  let stopping = false;
  const stopConsuming = parts.store.consume(async (id) => {
    if (stopping) return false;
    const attempt = new Attempt(parts, id);
    attempts.add(attempt);
    try {
      return await attempt.run();
    } finally {
      attempts.delete(attempt);
    }
  });
  return async () => {
    stopping = true;
    const stopped = stopConsuming();
    for (const attempt of attempts) attempt.handBack();
    await stopped;
  };
}
