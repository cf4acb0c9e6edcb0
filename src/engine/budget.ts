import type { Options } from '../model/schema/requests.js';

/** Milliseconds on a clock that all threads of the process share. */
export const now = (): number => performance.timeOrigin + performance.now();

/** Why the shared stop flag was raised. */
export const [RUNNING, CANCELED, LEADER_DONE] = [0, 1, 2];
export const newSharedCell = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

const NEVER_SET = newSharedCell();
/** Blocks the calling thread. */
export const sleepHere = (ms: number): void => void Atomics.wait(NEVER_SET, 0, 0, ms);

/** Sizes a search from its iteration limit, so that the time limit cannot change a seeded answer. */
const NOMINAL_ITERATIONS_PER_MS = 100;

export interface BudgetSettings {
  startedAt: number;
  /** From `startedAt` until searching must end. */
  searchMs: number;
  stopFlag?: Int32Array;
  clock?: () => number;
}

/** A part of a budget, for one stage of a solve. */
export interface Portion {
  startedAt: number;
  searchMs: number;
  iterationLimit: number;
}

/** The limits on one thread's search. */
export class Budget {
  iterations = 0;
  readonly iterationLimit: number;
  /** With an iteration limit, no decision but the last may depend on the clock. */
  readonly repeatable: boolean;
  readonly nominalMs: number;
  readonly clock: () => number;

  constructor(
    readonly settings: BudgetSettings,
    options: Pick<Options, 'iterationLimit'>,
    /** The budget that this is a part of. */
    readonly whole?: Budget,
  ) {
    this.clock = settings.clock ?? now;
    this.iterationLimit = options.iterationLimit ?? Infinity;
    this.repeatable = this.iterationLimit < Infinity;
    this.nominalMs = this.repeatable
      ? Math.min(600_000, 1 + this.iterationLimit / NOMINAL_ITERATIONS_PER_MS)
      : settings.searchMs;
  }

  /** This share of what is left. With an iteration limit it is a share of that, and the clock only ends the whole. */
  portion(share: number): Portion {
    return {
      startedAt: this.clock(),
      searchMs: Math.max(0, this.remainingMs()) * (this.repeatable ? 1 : share),
      iterationLimit: Math.ceil((this.iterationLimit - this.iterations) * share),
    };
  }

  within({ iterationLimit, ...times }: Portion): Budget {
    return new Budget({ ...this.settings, ...times }, { iterationLimit }, this);
  }

  count(iterations: number): void {
    this.iterations += iterations;
    this.whole?.count(iterations);
  }

  elapsedMs(): number {
    return this.clock() - this.settings.startedAt;
  }

  remainingMs(): number {
    return this.settings.searchMs - this.elapsedMs();
  }

  progress(): number {
    const used = this.repeatable ? this.iterations / this.iterationLimit : this.elapsedMs() / this.settings.searchMs;
    return used < 1 ? used : 1;
  }

  interrupted(): boolean {
    const { stopFlag } = this.settings;
    return stopFlag !== undefined && Atomics.load(stopFlag, 0) !== RUNNING;
  }

  spent(): 'canceled' | 'iterationLimit' | 'timeLimit' | undefined {
    if (this.interrupted()) return 'canceled';
    if (this.iterations >= this.iterationLimit) return 'iterationLimit';
    return this.remainingMs() <= 0 ? 'timeLimit' : undefined;
  }
}
