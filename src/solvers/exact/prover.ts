import { scoreOf } from '../../model/objective.js';
import type { Schedule } from '../../model/schedule.js';
import type { SolverContext, Steps } from '../solver.js';
import { searchFor } from './dispatch.js';
import { encode, type Encoding } from './encoding/encode.js';
import { horizonOf, type Horizon } from './encoding/horizon.js';
import { marginOf, NOISE } from './encoding/objective.js';
import { BYTES_PER_BOOLEAN, sizeOf } from './encoding/size.js';
import { ClauseExchange, type Parcel } from './exchange.js';
import { Ladder } from './ladder.js';
import { TRUE } from './learning/literals.js';
import type { Search } from './learning/search.js';
import { findMisfit } from './misfits.js';
import { aimAt, readSchedule } from './schedules.js';

/** Of `Propagation.work`, on one core of a small server. It serves forecasts only. */
const WORK_PER_MS = 10_000;
/** Beside a search that has a schedule, it starts only if stating the problem takes at most this share of the time. */
const [BOOLEANS_PER_MS, ENCODING_SHARE] = [2500, 0.1];
/** Of the trials' work: what the search for schedules gets while another solver supplies the best. */
const FOLLOWER_SHARE = 0.1;
/** The promise early in a solve, until the first trials give a forecast. */
const BENEFIT_OF_DOUBT = 0.4;
/** Other threads join in from this promise on. The benefit of the doubt is not enough. */
const PROMISE_TO_HELP = 0.45;

export function* prove(context: SolverContext): Steps {
  const { instance } = context;
  const roomToGrow = context.memoryBudgetBytes - sizeOf(instance) * BYTES_PER_BOOLEAN;
  const helps = context.thread > 0;
  if (roomToGrow <= 0) return helps ? undefined : context.reportMemoryLimit();
  while (helps && !context.receive<Parcel>().some(({ promise }) => promise >= PROMISE_TO_HELP)) {
    context.rest();
    yield 0;
  }
  const endless = instance.operations.factEnd.indexOf(Infinity);
  if (endless >= 0) return context.proveInfeasible([instance.operations.job[endless]]);
  const isTooLate = sizeOf(instance) > BOOLEANS_PER_MS * ENCODING_SHARE * context.budgetMs;
  if (isTooLate && !context.isAlone && context.score < Infinity) return;
  const horizon = horizonOf(instance);
  // Beyond this, sums of times would no longer be exact.
  if (horizon.reach > 2 ** 50) return;
  if (horizon.safe === Infinity && context.score === Infinity) {
    const misfit = yield* findMisfit(instance, context.random);
    if (misfit >= 0) return context.proveInfeasible([misfit]);
  }
  const encoding = yield* encode(instance, horizon);
  const search = yield* searchFor(encoding, context.random);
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
  /** A stale plan, until the search has been aimed at it. */
  private hint: Schedule | undefined;
  private readonly exchange: ClauseExchange | undefined;
  private promise = 0;

  constructor(
    private readonly context: SolverContext,
    private readonly encoding: Encoding,
    private readonly search: Search,
    private readonly horizon: Horizon,
    private readonly roomToGrow: number,
  ) {
    this.ladder = new Ladder(context.instance.objective.granularity);
    this.lookahead = horizon.first;
    this.hint = context.hint;
    this.exchange = context.threads > 1 ? new ClauseExchange(context, search, encoding.limit) : undefined;
  }

  *run(): Steps {
    const { context, search } = this;
    for (let reported = 0, reportedWork = 0; ;) {
      const before = search.propagation.work;
      const outcome = search.advance();
      this.account(search.propagation.work - before);
      if (outcome === 'exhausted')
        return this.score < Infinity ? context.raiseBound(this.score) : context.proveInfeasible();
      if (outcome === 'solved') this.offer();
      if (outcome === 'refuted') this.climb();
      if (outcome === 'restarted' && context.score < this.score) yield* this.adopt();
      else if (outcome === 'restarted' && this.hint) yield* this.followHint(this.hint);
      else if (outcome === 'restarted' && this.exchange?.receive()) search.restart();
      else if (outcome === 'restarted') yield* this.planRun();
      else if (search.trail.level > 0 && (context.score < this.score || this.ladder.isTooHigh)) search.restart();
      this.exchange?.send(context.thread === 0 ? this.promise : NaN, this.promise >= PROMISE_TO_HELP);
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

  private get workLeft(): number {
    return WORK_PER_MS * Math.max(1, this.context.budgetMs * (1 - this.context.progress()));
  }

  private account(work: number): void {
    if (this.onTrial || this.ladder.rung === this.score) this.ladder.spend(work);
    if (this.onTrial) this.credit += work * (this.isLeading ? 1 : FOLLOWER_SHARE);
    else if (this.score < Infinity && this.ladder.rung !== this.score) this.credit -= work;
  }

  private offer(): void {
    const { context, search, encoding } = this;
    const schedule = readSchedule(search.trail, encoding);
    const score = scoreOf(context.instance, schedule);
    const least = encoding.limit.least(search.trail);
    context.offer(schedule);
    search.branching.aimHere();
    search.restart();
    this.isLeading = true;
    if (this.onTrial || this.ladder.rung === this.score) this.ladder.beaten();
    this.lowerCeiling(score, Math.min(this.below(score), this.below(least, encoding.limit.magnitude)));
  }

  private *adopt(): Steps {
    const { context, search } = this;
    const { score } = context;
    const best = context.best();
    if (best) yield* aimAt(search, this.encoding, best);
    this.hint = undefined;
    this.isLeading = false;
    this.lowerCeiling(score, this.below(score));
    search.restart();
  }

  private *followHint(hint: Schedule): Steps {
    this.hint = undefined;
    this.runs = 1;
    yield* aimAt(this.search, this.encoding, hint);
    this.search.restart();
  }

  /** A ceiling that admits exactly the scores below this one. */
  private below(score: number, magnitude = Math.abs(score)): number {
    return score - marginOf(this.context.instance.objective, magnitude);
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
  private *planRun(): Steps {
    const { context, search, ladder, score } = this;
    const { limit, makespan, operations } = this.encoding;
    const { trail } = search;
    const least = limit.least(trail);
    this.report(least - NOISE * limit.magnitude);
    this.bound = Math.max(this.bound, least, context.bound);
    search.buildsFirst = score === Infinity && this.runs++ % 4 === 0;
    this.onTrial = false;
    search.assume(TRUE, 1);
    if (operations.some(({ end }) => trail.upper(end.side) === Infinity)) {
      return search.assume(makespan.side ^ 1, 1 - this.lookahead + makespan.offset);
    }
    if (context.thread > 0) return yield* this.help();
    if (score === Infinity) return;

    const trial = trail.bound[limit.trial];
    const isStale = ladder.rung > score || ladder.rung <= this.bound || ladder.isTooHigh;
    if (isStale || Number.isNaN(ladder.rung)) {
      ladder.choose(this.bound, score, this.workLeft / 4);
      limit.trialCeiling = this.below(ladder.rung);
      search.assert(limit.trial, trial + 1);
      return search.restart();
    }
    this.onTrial = ladder.rung < score && this.credit <= 0;
    if (this.onTrial) search.assume(limit.trial ^ 1, 1 - trial);
    context.reportPromise((this.promise = this.forecastPromise()));
  }

  /** The other threads go straight for the best score, for as long as the first thinks that worth while. */
  private *help(): Steps {
    const { context, exchange } = this;
    context.reportPromise((this.promise = Number.isNaN(exchange!.promise) ? PROMISE_TO_HELP : exchange!.promise));
    if (this.promise >= PROMISE_TO_HELP) return;
    this.search.restart();
    context.rest();
    yield 0;
  }

  /** 1 where the proof should fit in a third of the time left, and falling to 0 where it needs a hundred times that. */
  private forecastPromise(): number {
    const { context } = this;
    const needed = this.ladder.forecast(this.score);
    if (Number.isNaN(needed)) return context.progress() < 0.1 ? BENEFIT_OF_DOUBT : 0;
    return Math.max(0, Math.min(1, 1 - Math.log10((3 * needed) / this.workLeft) / 2));
  }
}
