import { scoreOf } from '../../model/objective.js';
import type { SolverContext, Steps } from '../solver.js';
import { encode, type Encoding } from './encoding/encode.js';
import { horizonOf, type Horizon } from './encoding/horizon.js';
import { BYTES_PER_BOOLEAN, sizeOf } from './encoding/size.js';
import { Ladder } from './ladder.js';
import { TRUE } from './learning/literals.js';
import { Search } from './learning/search.js';
import { findMisfit } from './misfits.js';
import { aimAt, dispatcher, readSchedule } from './schedules.js';
const T = (globalThis as any).T ?? {};

/** The relative error that adding up a score may carry. */
const NOISE = 1e-12;
/** Of `Propagation.work`, on one core of a small server. It serves forecasts only. */
const WORK_PER_MS = 10_000;

export function* prove(context: SolverContext): Steps {
  const { instance } = context;
  const roomToGrow = context.memoryBudgetBytes - sizeOf(instance) * BYTES_PER_BOOLEAN;
  if (roomToGrow <= 0) return context.reportMemoryLimit();
  const horizon = horizonOf(instance);
  // Beyond this, sums of times would no longer be exact.
  if (horizon.reach > 2 ** 50) return;
  if (horizon.safe === Infinity && context.score === Infinity) {
    const misfit = yield* findMisfit(instance, context.random);
    if (misfit >= 0) return context.proveInfeasible([misfit]);
  }
  const encoding = yield* encode(instance, horizon);
  const search = new Search(encoding.model, dispatcher(encoding.operations), context.random);
  yield* search.load(encoding.model);
  (globalThis as any).S = search;
  yield* new Prover(context, encoding, search, horizon, roomToGrow).run();
}

/**
 * Runs the search against the best score, which finds better schedules, in turn with trials against lower values,
 * which raise the bound. All that it learns holds for every schedule that beats `score`.
 */
class Prover {
  private score = Infinity;
  private bound = -Infinity;
  private readonly ladder: Ladder;
  private onTrial = false;
  /** The work that the search for schedules may do before the next trial. */
  private credit = 0;
  /** The best schedule came from this search, so it is worth going on from. */
  private isLeading = false;
  /** Where no horizon is safe: how far the search looks at present. */
  private lookahead: number;
  private runs = 0;

  constructor(
    private readonly context: SolverContext,
    private readonly encoding: Encoding,
    private readonly search: Search,
    private readonly horizon: Horizon,
    private readonly roomToGrow: number,
  ) {
    this.ladder = new Ladder(context.instance.objective.granularity);
    this.lookahead = horizon.first;
  }

  *run(): Steps {
    const { context, search } = this;
    for (let reported = 0, reportedWork = 0; ;) {
      const before = search.propagation.work;
      const outcome = search.advance();
      this.account(search.propagation.work - before);
      if (outcome === 'exhausted')
        return this.score < Infinity ? context.raiseBound(this.score) : context.proveInfeasible();
      if (outcome === 'solved' && !this.offer()) return;
      if (outcome === 'refuted') this.climb();
      if (outcome === 'restarted' && context.score < this.score) yield* this.adopt();
      else if (outcome === 'restarted') this.planRun();
      else if (search.trail.level > 0 && (context.score < this.score || this.ladder.isTooHigh)) search.restart();
      if (this.isOutOfReach) return;
      // Arrays grow by doubling, and the old one lives until the new one is filled.
      if (search.bytes > this.roomToGrow / 6) search.stopGrowing();
      if (search.bytes > this.roomToGrow / 2) return context.reportMemoryLimit();
      if (outcome !== 'paused' && outcome !== 'solved' && search.propagation.work < reportedWork + WORK_PER_MS)
        continue;
      const conflicts = search.conflicts - reported;
      reported = search.conflicts;
      reportedWork = search.propagation.work;
      yield Math.max(1, conflicts);
    }
  }

  private get isOutOfReach(): boolean {
    const { side, offset } = this.encoding.makespan;
    const { trail } = this.search;
    return trail.level === 0 && this.horizon.safe === Infinity && trail.bound[side] + offset > this.horizon.reach;
  }

  private account(work: number): void {
    if (this.onTrial || this.ladder.rung === this.score) this.ladder.spend(work);
    if (this.onTrial) this.credit += work * (this.isLeading ? 1 : (T.sh ?? 0.1));
    else if (this.score < Infinity && this.ladder.rung !== this.score) this.credit -= work;
  }

  /** False where the schedule was not taken, after which no proof may rest on it. */
  private offer(): boolean {
    const { context, search, encoding } = this;
    const schedule = readSchedule(search.trail, encoding.operations);
    const score = scoreOf(context.instance, schedule);
    const least = encoding.limit.least(search.trail);
    const noise = NOISE * encoding.limit.magnitude;
    context.offer(schedule);
    if (context.score > score + Math.max(noise, 1e3 * NOISE * Math.abs(score))) return false;
    search.branching.aimHere();
    search.restart();
    this.isLeading = true;
    if (!this.onTrial) this.credit = Math.max(this.credit, search.propagation.work / 4);
    this.lowerCeiling(score, Math.min(this.below(score), least - noise));
    return true;
  }

  private *adopt(): Steps {
    const { context, search } = this;
    const { score } = context;
    const best = context.best();
    if (best) yield* aimAt(search, this.encoding.operations, best);
    this.isLeading = false;
    this.lowerCeiling(score, this.below(score));
    search.restart();
  }

  /** A ceiling that admits exactly the scores below this one. */
  private below(score: number): number {
    return score - Math.max(this.context.instance.objective.granularity / 2, NOISE * Math.abs(score));
  }

  private lowerCeiling(score: number, ceiling: number): void {
    const { limit } = this.encoding;
    this.score = Math.min(this.score, score);
    limit.ceiling = Math.min(limit.ceiling, ceiling);
    this.search.propagation.wake(limit.index);
  }

  /** The assumption has failed: no schedule is below the rung, or none ends within the lookahead. */
  private climb(): void {
    if (this.onTrial) {
      T.log &&
        console.log(
          'refuted',
          this.ladder.rung,
          this.search.conflicts,
          this.search.propagation.work,
          this.ladder.forecast(this.score),
          process.cpuUsage().user / 1e6,
        );
      this.bound = Math.max(this.bound, this.ladder.rung);
      this.report(this.below(this.ladder.rung));
      this.ladder.refuted();
    } else this.lookahead = Math.min(2 * this.lookahead + 1, this.horizon.reach);
    this.search.restart();
  }

  private report(bound: number): void {
    const safe = Math.min(bound, this.score);
    if (Number.isFinite(safe) && safe > this.context.bound) this.context.raiseBound(safe);
  }

  /** At the settled root: chooses what the search assumes until its next restart. */
  private planRun(): void {
    const { context, search, ladder, score } = this;
    const { limit, makespan } = this.encoding;
    const { trail } = search;
    const least = limit.least(trail);
    this.report(least - NOISE * limit.magnitude);
    this.bound = Math.max(this.bound, least, context.bound);
    search.buildsFirst = score === Infinity && this.runs++ % 4 === 0;
    this.onTrial = false;
    search.assume(TRUE, 1);
    if (trail.upper(makespan.side) === Infinity)
      return search.assume(makespan.side ^ 1, 1 - this.lookahead + makespan.offset);
    if (score === Infinity || T.direct) return;

    const trial = trail.bound[limit.trial];
    const isStale = ladder.rung > score || ladder.rung <= this.bound || ladder.isTooHigh;
    if (isStale || Number.isNaN(ladder.rung)) {
      ladder.choose(this.bound, score);
      limit.trialCeiling = this.below(ladder.rung);
      search.assert(limit.trial, trial + 1);
      return search.restart();
    }
    this.onTrial = ladder.rung < score && this.credit <= 0;
    if (this.onTrial) search.assume(limit.trial ^ 1, 1 - trial);
    this.reportPromise();
  }

  /** 1 where the proof should fit in a third of the time left, and falling to 0 where it needs a hundred times that. */
  private reportPromise(): void {
    const { context } = this;
    const neededMs = this.ladder.forecast(this.score) / WORK_PER_MS;
    if (Number.isNaN(neededMs)) return;
    const leftMs = Math.max(1, context.budgetMs * (1 - context.progress()));
    context.reportPromise(Math.max(0, Math.min(1, 1 - Math.log10((3 * neededMs) / leftMs) / 2)));
  }
}
