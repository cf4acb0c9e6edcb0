import type { Instance } from '../../model/instance.js';
import { scoreOf } from '../../model/objective.js';
import { copySchedule, type Schedule } from '../../model/schedule.js';
import type { Solver, SolverContext, Steps } from '../solver.js';
import { isBelow } from './portion.js';
import { breaksCostSetups, uncutCopyOf } from './uncut.js';

/** A postponed offer is built after one slice for each so many operations. */
const OPERATIONS_PER_SLICE = 30;

interface Runner {
  steps: Steps;
  isSearch: boolean;
  promise: number;
  credit: number;
  postponed?: { score: number; build: () => Schedule };
}

/** The other solvers at work on the problem without cuts. Their schedules hold for it with cuts too; their proofs do not. */
export class UncutSearch {
  schedule: Schedule | undefined;
  score = Infinity;
  private bound = -Infinity;
  private readonly instance: Instance;
  private readonly searches: Solver[] = [];
  private runners: Runner[] = [];
  private slices = 0;
  private readonly passesOn: boolean;

  /** `share` is the part of the time limit that it may plan for. With `proves`, its proofs are passed on too. */
  constructor(
    private readonly outer: SolverContext,
    solvers: readonly Solver[],
    private readonly share: number,
    private readonly proves: boolean,
  ) {
    const instance = (this.instance = uncutCopyOf(outer.instance));
    this.passesOn = !breaksCostSetups(outer.instance);
    const suitable = solvers.filter((solver) => solver.fits(instance) && (solver.suits?.(instance) ?? true));
    this.searches = suitable.filter(({ role }) => role === 'search');
    this.admit(this.searches.shift());
    if (outer.thread === 0) for (const proof of suitable) if (proof.role === 'proof') this.admit(proof);
  }

  get finished(): boolean {
    return (
      this.runners.length === 0 ||
      this.bound === Infinity ||
      (this.score < Infinity && !isBelow(this.roundedBound(), this.score))
    );
  }

  /** One slice of the search or of a proof. Returns its iterations. */
  advance(): number {
    const runner = this.runners.reduce((least, other) => (other.credit < least.credit ? other : least));
    const slice = runner.steps.next();
    runner.credit += runner.isSearch || this.score === Infinity ? 1 : 1 / (0.1 + 2 * runner.promise);
    const spacing = Math.ceil(this.instance.operations.count / OPERATIONS_PER_SLICE);
    if (slice.done || this.score === Infinity || ++this.slices % spacing === 0) this.flush();
    if (!slice.done) return slice.value;
    this.runners = this.runners.filter((other) => other !== runner);
    if (runner.isSearch) this.admit(this.searches.shift(), runner.credit);
    return 0;
  }

  flush(): void {
    for (const runner of this.runners) {
      if (runner.postponed && runner.postponed.score < this.score) this.offer(runner.postponed.build());
      runner.postponed = undefined;
    }
  }

  private offer(schedule: Schedule): void {
    const score = scoreOf(this.instance, schedule);
    if (!isBelow(score, this.score)) return;
    [this.schedule, this.score] = [copySchedule(schedule), score];
    if (this.passesOn) this.outer.offer(schedule);
  }

  private raiseBound(score: number): void {
    this.bound = Math.max(this.bound, score);
    if (this.proves) this.outer.raiseBound(this.roundedBound());
  }

  private roundedBound(): number {
    const { granularity } = this.instance.objective;
    const bound = Math.max(this.bound, this.outer.bound);
    return granularity > 0
      ? Math.ceil(bound / granularity - 1e-6 - 1e-12 * Math.abs(bound / granularity)) * granularity
      : bound;
  }

  private admit(solver: Solver | undefined, credit = 0): void {
    if (!solver) return;
    const start = function* (context: () => SolverContext): Steps {
      yield* solver.run(context()) ?? [];
    };
    const runner: Runner = {
      steps: start(() => this.contextFor(runner)),
      isSearch: solver.role === 'search',
      promise: 0,
      credit,
    };
    this.runners.push(runner);
  }

  private contextFor(runner: Runner): SolverContext {
    const { outer, instance, share, proves } = this;
    const { isSearch } = runner;
    const [score, bound] = [() => this.score, () => this.roundedBound()];
    return {
      instance,
      random: outer.random,
      thread: isSearch ? outer.thread : 0,
      threads: isSearch ? outer.threads : 1,
      memoryBudgetBytes: outer.memoryBudgetBytes / this.runners.length,
      hint: outer.hint && { ...outer.hint, pieces: undefined },
      budgetMs: share * outer.budgetMs,
      get score() {
        return score();
      },
      get bound() {
        return bound();
      },
      best: () => this.schedule,
      progress: () => Math.min(1, outer.progress() / share),
      offer: (schedule) => this.offer(schedule),
      offerLater: (score, build) => (runner.postponed = { score, build }),
      offerOptimal: (schedule) => {
        this.offer(schedule);
        this.raiseBound(this.score);
      },
      raiseBound: (score) => this.raiseBound(score),
      proveInfeasible: (jobs) => {
        this.bound = Infinity;
        if (proves) outer.proveInfeasible(jobs);
      },
      reportResisting: (jobs) => outer.reportResisting(jobs),
      reportMemoryLimit: () => {},
      reportPromise: (promise) => (runner.promise = Math.min(1, promise) || 0),
      share: (message) => isSearch && outer.share(message),
      receive: <Message>() => (isSearch ? outer.receive<Message>() : []),
    };
  }
}
