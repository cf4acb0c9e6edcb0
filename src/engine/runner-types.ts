import type { Limits } from '../model/limits.js';
import type { AlgorithmList } from '../model/schema/algorithms.js';
import type { Solution } from '../model/schema/solution.js';

/** Bodies and answers cross threads as UTF-8 JSON, so that the event loop never parses or serialises a large one. */
export type Json = Uint8Array;

/** `solve` answers a waiting caller; `run` is a long search. They have their own threads, defaults and time limits. */
export type Lane = 'solve' | 'run';

export interface RunnerSettings {
  limits: Limits;
  /** The most threads that one solve may use, and the number kept warm for the `solve` lane. */
  cores: number;
  /** The threads of a run whose options name none. */
  threadsPerRun: number;
  /** The largest `timeLimitMs` of a run. */
  maxRunMs: number;
  /** Tasks that may wait for a thread of the `solve` lane; one more gets an `OverloadedError`. */
  maxWaiting: number;
  /** What the solvers of one solve may allocate together. */
  memoryBudgetMb: number;
  /** A thread whose heap outgrows this is ended, and its task gets a `ThreadFailure`. */
  threadHeapMb: number;
}

export interface Progress {
  value?: number;
  lowerBound?: number;
  gap?: number;
  elapsedMs: number;
}

export interface Answer {
  /** The Solution. */
  json: Json;
  /** `iterations` counts the leading thread's search steps. */
  summary: Progress & Pick<Solution, 'status' | 'stopReason' | 'algorithm' | 'notation'> & { iterations?: number };
}

export interface SolveControls {
  lane: Lane;
  /** Stops the search; the answer then holds the best schedule, with `stopReason: canceled`. */
  signal?: AbortSignal;
  /** Called a few times a second. */
  onProgress?: (progress: Progress) => void;
  /** Called with the first schedule, and then with the best so far about twice a second (less often when large). */
  onCheckpoint?: (answer: Answer) => void;
  /**
   * For a caller who keeps the checkpoints and will not wait for a canceled solve. Threads that are slow to stop are
   * ended once the best schedule is in a checkpoint, or if there is none, and the solve rejects with the signal's reason.
   * While that checkpoint or the answer is still being written, this is called once, with its figures.
   */
  onStopped?: (last: Progress) => void;
  /** Goes on from a checkpoint, if there is one, with what is left of the time limit. */
  resume?: { checkpoint?: Json; elapsedMs: number };
  /** A fault of ours that the answer survived, such as a schedule that failed verification. Holds no user text. */
  onDefect?: (message: string) => void;
}

export class OverloadedError extends Error {
  override readonly name = 'OverloadedError';
}

/** A solver thread crashed or ran out of memory. It cost this task only. */
export class ThreadFailure extends Error {
  override readonly name = 'ThreadFailure';

  constructor(
    readonly code: 'outOfMemory' | 'solverCrashed',
    message: string,
  ) {
    super(message);
  }
}

/**
 * Runs everything that takes time on a pool of threads. Bad input rejects with an `InputError`. A task whose signal
 * fires while it still waits for a thread rejects with the signal's reason.
 */
export interface Runner {
  /** Resolves once the lane's warm threads have loaded; those of `solve` unless told. */
  ready(lane?: SolveControls['lane']): Promise<void>;
  solve(body: Json, controls: SolveControls): Promise<Answer>;
  /** Validates a run's request without solving it. The fingerprint ignores white space and the order of keys. */
  check(body: Json, signal?: AbortSignal): Promise<{ fingerprint: string; timeLimitMs: number; operations: number }>;
  verify(body: Json, signal?: AbortSignal): Promise<Json>;
  promise(body: Json, signal?: AbortSignal): Promise<Json>;
  analyze(body: Json, signal?: AbortSignal): Promise<Json>;
  /** All of them, or those that fit a class. A thread answers, so that the caller's need not load the solvers. */
  listAlgorithms(notation?: string): Promise<AlgorithmList>;
  /** `query` holds `format` and the reader's other parameters. */
  importFile(file: Uint8Array, query: Record<string, unknown>, signal?: AbortSignal): Promise<Json>;
  exportFile(
    body: Json,
    query: Record<string, unknown>,
    signal?: AbortSignal,
  ): Promise<{ contentType: string; content: Uint8Array }>;
  /** Tasks of the `solve` lane that hold a thread, and that wait for one. */
  load(): { busy: number; waiting: number };
  close(): Promise<void>;
}
