import {
  ThreadFailure,
  type Answer,
  type Json,
  type Runner,
  type RunnerSettings,
  type SolveControls,
} from './runner-types.js';
import { withDefaults } from './settings.js';
import { Pool, type PoolSize } from './threads/pool.js';
import type { Bulletin } from './threads/protocol.js';
import { Supervisor } from './threads/supervisor.js';

/** Whoever starts runs limits how many there are; this only stops a runaway. */
const MOST_RUN_THREADS = 1024;
/** About a hundred operations. */
const EXPRESS_BYTES = 8192;
const EXPRESS_TASKS = 128;

/** Threads start on first use, or on `ready`. */
export function createRunner(overrides: Partial<RunnerSettings> = {}): Runner {
  const settings = withDefaults(overrides);
  const supervisors = new Map<string, Supervisor>();
  const relay = (bulletin: Bulletin) => supervisors.get(bulletin.id)?.hear(bulletin);
  const { cores, maxWaiting } = settings;
  const runThreads = Math.min(settings.threadsPerRun, cores);
  const poolOf = (size: Pick<PoolSize, 'warm' | 'most'> & Partial<PoolSize>) =>
    new Pool({ eager: size.most, waiting: Infinity, tasksPerThread: 1, niceness: 0, ...size }, settings, relay);
  const pools = {
    express: poolOf({ warm: 1, most: EXPRESS_TASKS, tasksPerThread: EXPRESS_TASKS }),
    // More threads than cores, so that a few long requests do not hold up the short ones.
    solve: poolOf({ warm: cores, eager: cores, most: 2 * cores, waiting: maxWaiting, niceness: 1 }),
    run: poolOf({ warm: 0, most: MOST_RUN_THREADS, niceness: 3 }),
  };

  /** A small problem that a rule settles takes less time than waking a thread, and should not wait behind searches. */
  async function solveExpress(body: Json, controls: SolveControls): Promise<Answer> {
    const answer = await pools.express.run<Answer | undefined>({ kind: 'express', body }).catch((error: unknown) => {
      // The thread may have died of another caller's request.
      if (!(error instanceof ThreadFailure)) throw error;
    });
    return answer ?? solve(body, controls);
  }

  async function solve(body: Json, controls: SolveControls): Promise<Answer> {
    const pool = pools[controls.lane];
    const supervisor = new Supervisor(pool, body, controls);
    supervisors.set(supervisor.id, supervisor);
    try {
      return await supervisor.run(controls.lane === 'run' ? runThreads : 0);
    } finally {
      supervisors.delete(supervisor.id);
    }
  }

  return {
    async ready(lane = 'solve') {
      if (lane === 'run') await pools.run.keepReady(runThreads, lane);
      else await Promise.all([pools.solve.keepReady(cores, lane), pools.express.keepReady(1)]);
    },
    solve(body, controls) {
      const isSmall = controls.lane === 'solve' && body.byteLength <= EXPRESS_BYTES;
      return isSmall && pools.express.hasRoom ? solveExpress(body, controls) : solve(body, controls);
    },
    check: (body, signal) => pools.solve.run({ kind: 'check', body }, signal),
    verify: (body, signal) => pools.solve.run({ kind: 'verify', body }, signal),
    promise: (body, signal) => pools.solve.run({ kind: 'promise', body }, signal),
    analyze: (body, signal) => pools.solve.run({ kind: 'analyze', body }, signal),
    listAlgorithms: (notation) => pools.express.run({ kind: 'algorithms', notation }),
    importFile: (body, query, signal) => pools.solve.run({ kind: 'import', body, query }, signal),
    exportFile: (body, query, signal) => pools.solve.run({ kind: 'export', body, query }, signal),
    load: () => ({ busy: pools.solve.busy, waiting: pools.solve.waiting }),
    close: async () => void (await Promise.all(Object.values(pools).map((pool) => pool.close()))),
  };
}
