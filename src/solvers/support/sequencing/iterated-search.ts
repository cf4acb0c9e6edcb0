import type { Steps } from '../../solver.js';
import { isBelow, type Champion } from './champion.js';
import { Elite } from './elite.js';
import { accepts } from './moves.js';

/** Work is counted in inner-loop steps of a few nanoseconds, so that slices follow from counts, not from the clock. */
export const WORK_PER_MS = 200_000;

/** A local search over orders that can pause after any step. */
export interface Descent {
  readonly order: Int32Array;
  /** Infinity before the first `load`, and while `order` is incomplete. */
  readonly score: number;
  /** Each step adds what it cost. */
  work: number;
  /** `score` is given where it is known. */
  load(order: Int32Array, score?: number): void;
  /** Has the next steps look at every job. */
  reviewAll(): void;
  /** Disturbs the order at random. */
  kick(): void;
  /** False at a local optimum. */
  step(): boolean;
}

export interface Tuning {
  /** For accepting a worse local optimum, given the running mean of how much worse they are. */
  temperature(meanWorsening: number): number;
  /** Kicks without a gain after which a walk gives way to a new one. */
  readonly patience: number;
}

/** Iterated local search: kick, descend, and accept the result by Metropolis' rule. Stalled walks breed new ones. */
export class IteratedSearch {
  private readonly current: Int32Array;
  private currentScore = Infinity;
  private readonly walkBestOrder: Int32Array;
  private walkBest = Infinity;
  private readonly elite: Elite;
  private fruitlessKicks = 0;
  private meanWorsening = 0;
  /** The champion's score when this search last matched it. */
  private knownScore = Infinity;

  constructor(
    private readonly champion: Champion,
    private readonly descent: Descent,
    private readonly tuning: Tuning,
  ) {
    this.current = new Int32Array(descent.order.length);
    this.walkBestOrder = this.current.slice();
    this.elite = new Elite(champion.context);
  }

  *run(): Steps {
    for (;;) yield this.advance();
  }

  /** One slice; returns its steps. */
  advance(): number {
    const { champion, descent } = this;
    champion.adopt();
    if (champion.score < this.knownScore && !(descent.score <= champion.score)) this.startWalk(champion.solution);
    let steps = 0;
    for (descent.work = 0; descent.work < WORK_PER_MS; descent.work += 40, steps++) {
      if (!descent.step()) this.leaveLocalOptimum();
    }
    // One descent on a large problem can outlast the time limit.
    champion.submit(descent.order, descent.score);
    this.knownScore = champion.score;
    return steps;
  }

  private startWalk(order: Int32Array): void {
    this.descent.load(order);
    this.descent.reviewAll();
    this.currentScore = this.walkBest = Infinity;
  }

  private leaveLocalOptimum(): void {
    const { champion, descent, tuning, current } = this;
    const { score } = descent;
    const worsening = score - this.currentScore;
    if (worsening > 0) this.meanWorsening += (worsening - this.meanWorsening) / 64;
    if (accepts(worsening, tuning.temperature(this.meanWorsening), champion.context.random)) {
      current.set(descent.order);
      this.currentScore = score;
    } else descent.load(current, this.currentScore);

    if (isBelow(score, this.walkBest)) {
      champion.submit(current, score);
      this.walkBestOrder.set(current);
      this.walkBest = score;
      this.fruitlessKicks = 0;
    } else if (++this.fruitlessKicks > tuning.patience) {
      this.elite.contribute({ order: this.walkBestOrder.slice(), score: this.walkBest });
      return this.startWalk(this.elite.breed());
    }
    descent.kick();
  }
}
