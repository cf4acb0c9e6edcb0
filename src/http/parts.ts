import type { Logger } from 'pino';
import type { Runner } from '../engine/runner-types.js';
import type { Runs } from '../runs/runs.js';
import type { RunStore } from '../runs/store.js';
import type { BodyReader } from './bodies.js';
import type { InFlight } from './in-flight.js';
import type { Metrics } from './metrics.js';
import type { Settings } from './settings.js';

/** What the routes work with. */
export interface Parts {
  settings: Settings;
  log: Logger;
  runner: Runner;
  store: RunStore;
  runs: Runs;
  metrics: Metrics;
  bodies: BodyReader;
  /** Requests that use a thread. A shutdown gives them time to finish. */
  working: InFlight;
  /** Long polls and event streams. A shutdown ends them at once. */
  waiting: InFlight;
}
