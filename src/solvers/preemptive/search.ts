import { emptySchedule, type Schedule } from '../../model/schedule.js';
import type { Solver, SolverContext, Steps } from '../solver.js';
import { Climber } from './climber.js';
import { Decoder } from './decoder.js';
import { compareMerits, isBelow, WORST, type Candidate, type Portion } from './portion.js';
import { listsFrom, priorityLists } from './starts.js';
import { UncutSearch } from './uncut-search.js';
import { cutsAreUseless } from './uncut.js';

/** In the decoder's effort. */
const SLICE = 8_000;
const TIDYING = 30_000;
/** The part of the time in which the search without cuts runs too. */
const UNCUT_SHARE = 0.5;
/** It leads, and gets most slices, while its score is within this share of the best. */
const CLOSE = 0.04;

/** Local search over lists of portions, fed by a search for the best schedule without cuts. */
export class PreemptiveSearch {
  private record = WORST;
  private readonly decoder: Decoder;
  private readonly climber: Climber;
  private tidier: Climber | undefined;
  private readonly uncut: UncutSearch;
  private readonly needsNoCuts: boolean;
  /** The scores of the uncut and the shared schedule that were taken up last. */
  private takenUncut = Infinity;
  private takenShared = Infinity;
  private offeredPieces = Infinity;

  constructor(
    private readonly context: SolverContext,
    uncutSolvers: readonly Solver[],
  ) {
    const { instance, random } = context;
    this.decoder = new Decoder(instance);
    this.climber = new Climber(instance, random);
    this.needsNoCuts = cutsAreUseless(instance);
    this.uncut = new UncutSearch(context, uncutSolvers, this.needsNoCuts ? 1 : UNCUT_SHARE, this.needsNoCuts);
  }

  *run(): Steps {
    const { context, climber, uncut } = this;
    const { instance, random, hint } = context;
    if (instance.operations.count === 0) return context.offer(emptySchedule(0));
    // Of two schedules that are as good, the first is kept, so the one without cuts goes first.
    if (!uncut.finished) uncut.advance();
    while (this.needsNoCuts && !uncut.finished) yield uncut.advance();
    if (hint) yield* this.tryLists(listsFrom(instance, hint));
    yield* this.tryLists(priorityLists(instance));
    for (let round = 0, slice = 0; ; round++) {
      const fresh = yield* this.takeUpNews();
      const size = this.record.portions.length;
      const kicks = fresh || round === 0 ? 0 : 1 + random.below(Math.min(size, 4));
      climber.restart((fresh ?? this.record).portions, Math.ceil(15 ** random.next()), kicks);
      for (; climber.stale < 150 + 4 * size && !this.hasNews(); slice++) {
        const isClose =
          uncut.score - this.record.score <= CLOSE * Math.abs(this.record.score) || this.record.violation > 0;
        if (this.uncutRuns() && (slice % 4 === 0) !== isClose) yield uncut.advance();
        else {
          const moves = climber.advance(Math.min(SLICE, 200 * size));
          this.consider(climber.best);
          yield moves;
        }
        if (!this.uncutRuns()) uncut.flush();
      }
      if (
        this.record.violation === 0 &&
        this.record.pieces < this.offeredPieces &&
        !isBelow(context.score, this.record.score)
      ) {
        context.offer(this.build());
      }
    }
  }

  private uncutRuns(): boolean {
    return !this.uncut.finished && (this.context.progress() < UNCUT_SHARE || this.context.score === Infinity);
  }

  /** The search without cuts has ended with a schedule that was not yet taken up, or another thread is ahead. */
  private hasNews(): boolean {
    const { context, uncut, record } = this;
    if (this.uncutRuns()) return false;
    return uncut.score < this.takenUncut || (context.score < this.takenShared && isBelow(context.score, record.score));
  }

  /** The best list from the schedules that others have found since the last call. */
  private *takeUpNews(): Generator<number, Candidate | undefined, void> {
    const { context, uncut } = this;
    let schedule = uncut.score < this.takenUncut ? uncut.schedule : undefined;
    const isNew = context.score < this.takenShared && isBelow(context.score, uncut.score);
    if (isNew && (this.record.violation > 0 || isBelow(context.score, this.record.score))) schedule = context.best();
    [this.takenUncut, this.takenShared] = [uncut.score, context.score];
    return schedule && (yield* this.tryLists(listsFrom(context.instance, schedule)));
  }

  private *tryLists(lists: Iterable<Portion[]>): Generator<number, Candidate, void> {
    const { context, decoder } = this;
    let best: Candidate | undefined;
    for (const portions of lists) {
      decoder.begin(portions);
      let candidate: Candidate | undefined;
      while (!(candidate = decoder.proceed(SLICE))) if (this.record !== WORST || context.score < Infinity) yield 0;
      // Of equal lists the later is the freer, and so the better start.
      if (!best || compareMerits(candidate, best, false) <= 0) best = candidate;
      this.consider(candidate);
      if (portions.length > SLICE / 8) yield 1;
    }
    return best!;
  }

  private consider(candidate: Candidate): void {
    const { context, record } = this;
    if (candidate === WORST || (record !== WORST && compareMerits(candidate, record) >= 0)) return;
    this.record = candidate;
    if (candidate.violation === 0) context.offerLater(candidate.score, () => this.build());
    else if (context.score === Infinity && candidate.violation < Infinity) context.reportResisting(this.lateJobs());
  }

  private build(): Schedule {
    const { instance, random } = this.context;
    this.offeredPieces = this.record.pieces;
    return (this.tidier ??= new Climber(instance, random)).tidied(this.record.portions, TIDYING);
  }

  private lateJobs(): number[] {
    const { decoder } = this;
    const { deadline } = this.context.instance.jobs;
    decoder.decode(this.record.portions);
    return [...deadline.keys()].filter((job) => isBelow(deadline[job], decoder.completion[job]));
  }
}
