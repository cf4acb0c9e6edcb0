import { boundsOf } from '../analysis/bounds/bounds.js';
import type { Instance } from '../model/instance.js';
import type { Limits } from '../model/limits.js';
import { readSchedule } from '../model/read-schedule.js';
import { SolveRequest, type Options } from '../model/schema/requests.js';
import type { Notice, Solution } from '../model/schema/solution.js';
import { readRequest } from '../model/validate.js';
import type { Solver } from '../solvers/solver.js';
import { Budget, type BudgetSettings } from './budget.js';
import { Incumbent } from './incumbent.js';
import { offerIfValid, readHint } from './initial.js';
import { lineupFor, namedSolver } from './plan.js';
import { Portfolio } from './portfolio.js';
import type { Lane, RunnerSettings } from './runner-types.js';
import { timeLimitOf } from './settings.js';
import type { Workbench } from './turn.js';

export interface SessionSettings extends Omit<BudgetSettings, 'searchMs'> {
  lane: Lane;
  runner: RunnerSettings;
}

/** Verifying, explaining and serialising the answer must fit within the time limit too. */
const REPORT_MS_PER_OPERATION = 0.006;
/** The solvers' part of the memory budget; the rest is for the problem itself and the threads' heaps. */
const SOLVER_MEMORY_SHARE = 0.7;

/** A validated request, set up for solving on one thread. Every thread of a solve makes its own from the same body. */
export class Session implements Workbench {
  readonly instance: Instance;
  readonly request: SolveRequest;
  readonly options: Options;
  readonly warnings: Notice[];
  readonly named: Solver | undefined;
  readonly timeLimitMs: number;
  readonly threads: number;
  readonly incumbent: Incumbent;
  readonly budget: Budget;
  readonly seed: number;
  readonly hint: Workbench['hint'];
  team: Workbench['team'];

  constructor(
    body: unknown,
    private readonly settings: SessionSettings,
  ) {
    const { lane, runner } = settings;
    ({
      instance: this.instance,
      request: this.request,
      warnings: this.warnings,
    } = readRequest(SolveRequest, body, runner.limits));
    const { instance } = this;
    const options = (this.options = this.request.options ?? {});
    this.timeLimitMs = timeLimitOf(options, lane, runner);
    this.named = namedSolver(instance, options);
    this.seed = options.seed ?? 0;
    this.threads = Math.min(runner.cores, options.threads ?? (lane === 'solve' ? 1 : runner.threadsPerRun));
    if (options.threads !== undefined && options.threads > this.threads) {
      this.warnings.push({
        code: 'threadsReduced',
        pointer: '/options/threads',
        message: `This server gives a solve ${this.threads} threads at most.`,
      });
    }
    if (options.initial) {
      const { schedule, notices } = readHint(instance, options.initial);
      this.hint = schedule;
      this.warnings.push(...notices);
    }
    const reportMs = Math.min(this.timeLimitMs / 4, instance.operations.count * REPORT_MS_PER_OPERATION);
    this.budget = new Budget({ ...settings, searchMs: this.timeLimitMs - reportMs }, options);
    this.incumbent = new Incumbent(instance);
  }

  get limits(): Limits {
    return this.settings.runner.limits;
  }

  get memoryBudgetBytes(): number {
    return this.settings.runner.memoryBudgetMb * 2 ** 20 * SOLVER_MEMORY_SHARE;
  }

  /** Takes up the caller's schedule, and what an interrupted run had reached. */
  adoptStartingPoints(checkpoint: Solution | undefined): void {
    const { instance, incumbent } = this;
    const stale = this.hint && offerIfValid(instance, incumbent, this.hint, 'initial');
    if (stale) this.warnings.push(stale);
    if (!checkpoint || this.named?.role === 'rule') return;
    offerIfValid(instance, incumbent, readSchedule(instance, checkpoint.schedule, '').schedule, checkpoint.algorithm);
    const { valueFactor, valueDivisor } = instance.objective;
    incumbent.raiseBound(((checkpoint.lowerBound ?? NaN) * valueDivisor) / valueFactor, 'checkpoint');
  }

  raiseStaticBounds(): void {
    for (const { name, score } of boundsOf(this.instance, 'quick'))
      this.incumbent.raiseBound(score, `the bound ${name}`);
  }

  portfolio(thread: number): Portfolio {
    const seat = { thread, threads: this.threads, memoryBudgetBytes: this.memoryBudgetBytes };
    return new Portfolio(this, lineupFor(this.instance, this.named), seat, this.options.gapLimit);
  }
}
