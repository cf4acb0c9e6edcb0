import type { Random } from '../../random.js';
import type { Descent } from '../../support/sequencing/iterated-search.js';
import { Agenda } from '../../support/sequencing/moves.js';
import type { TimedOrder } from './timed-order.js';

/** How many places a move may span. */
const REACH = 150;
const LONGEST_BLOCK = 8;
/** A kick exchanges blocks that lie up to this far on either side of some place. */
const KICK_REACH = 18;
/** The filter lets through this share of the improving moves, and is off for one job in `UNFILTERED_EVERY`. */
const PASSING_SHARE = 0.8;
const UNFILTERED_EVERY = 32;

/**
 * Moves a block of jobs elsewhere, or swaps two jobs. Where gaps depend on the order, a move that lengthens them by more
 * than improving moves usually do is not looked at (Subramanian and Farias 2017).
 */
export class BlockMoves implements Descent {
  readonly order: Int32Array;
  score = Infinity;
  private readonly agenda: Agenda;
  private readonly longestBlock: number;
  private usualLengthening = 0;
  private filter = Infinity;
  private bestChange = 0;
  private bestLengthening = 0;
  private readonly bestMove = new Int32Array(4);

  constructor(
    private readonly timed: TimedOrder,
    private readonly random: Random,
  ) {
    this.order = timed.jobAt.subarray(1, -1);
    this.agenda = new Agenda(this.order.length + 1, random);
    this.longestBlock = timed.chain.sequenceDependent ? LONGEST_BLOCK : 1;
  }

  get work(): number {
    return this.timed.work;
  }

  set work(work: number) {
    this.timed.work = work;
  }

  load(order: Int32Array): void {
    this.order.set(order);
    this.timed.retime(1);
    this.score = this.timed.score;
  }

  reviewAll(): void {
    this.agenda.addAll();
  }

  kick(): void {
    const { random } = this;
    const { length } = this.order;
    if (length < 2) return;
    const span = Math.min(length, REACH);
    const first = 1 + random.below(length - span + 1);
    for (let moves = 1 + random.below(2); moves > 0; moves--) {
      const middle = first + 1 + random.below(span - 1);
      const from = middle - 1 - random.below(Math.min(middle - first, KICK_REACH));
      const to = middle + 1 + random.below(Math.min(first + span - middle, KICK_REACH));
      const firstEnd = from + 1 + random.below(Math.min(middle - from, this.longestBlock));
      this.apply(from, firstEnd, to - 1 - random.below(Math.min(to - middle, this.longestBlock)), to);
    }
  }

  /** Makes the best move that cuts the order just before one job. */
  step(): boolean {
    if (this.agenda.size === 0) return false;
    const { timed, bestMove } = this;
    const cut = timed.placeOf[this.agenda.take()];
    const last = this.order.length + 1;
    const learns = timed.chain.sequenceDependent && this.random.below(UNFILTERED_EVERY) === 0;
    this.filter = learns || !timed.chain.sequenceDependent ? Infinity : this.usualLengthening;
    const noise = (this.bestChange = -1e-12 * (1 + Math.abs(this.score)));
    for (let length = 1; length <= this.longestBlock; length++) {
      if (cut + length <= last) this.tryBlock(cut, cut + length);
      if (cut - length >= 1) this.tryBlock(cut - length, cut);
    }
    if (cut < last) this.trySwaps(cut);
    if (this.bestChange === noise) return true;
    if (learns) this.learn();
    this.apply(bestMove[0], bestMove[1], bestMove[2], bestMove[3]);
    return true;
  }

  /** Tries the block at every place within reach. Without releases, three shifts say all that `changeOf` would bound. */
  private tryBlock(from: number, to: number): void {
    const { timed, filter } = this;
    const { chain, jobAt, gapAt, end } = timed;
    const first = jobAt[from];
    const last = jobAt[to - 1];
    const removal = chain.gap(jobAt[from - 1], jobAt[to]) - gapAt[from] - gapAt[to];
    const closingShift = removal - (end[to - 1] - end[from]);
    const lowest = Math.max(1, from - REACH);
    const highest = Math.min(jobAt.length - 1, to + REACH);
    for (let place = lowest; place <= highest; place++) {
      if (place === from) {
        place = to;
        continue;
      }
      const entry = chain.gap(jobAt[place - 1], first);
      const lengthening = removal + entry + chain.gap(last, jobAt[place]) - gapAt[place];
      if (lengthening > filter) continue;
      const earlier = place < from;
      const low = earlier ? place : to;
      const high = earlier ? from : place;
      if (!timed.hasReleases) {
        const least =
          timed.leastChangeBy(end[place - 1] + entry - end[from] + (earlier ? 0 : closingShift), from, to) +
          timed.leastChangeBy(earlier ? lengthening - closingShift : closingShift, low, high) +
          timed.leastChangeBy(lengthening, earlier ? to : place, jobAt.length);
        if (least >= this.bestChange) continue;
      }
      const isBest = earlier ? this.tryMove(place, from, from, to) : this.tryMove(from, to, to, place);
      if (isBest) this.bestLengthening = lengthening;
    }
    timed.work += 2 * (highest - lowest);
  }

  private trySwaps(place: number): void {
    const highest = Math.min(this.order.length, place + REACH);
    for (let other = Math.max(1, place - REACH); other <= highest; other++) {
      const low = Math.min(place, other);
      const high = Math.max(place, other);
      if (high - low < 2) continue;
      const lengthening = this.replacement(low, high) + this.replacement(high, low);
      if (lengthening <= this.filter && this.tryMove(low, low + 1, high, high + 1)) this.bestLengthening = lengthening;
    }
  }

  /** How the gaps around `place` grow with the job of `source` there. */
  private replacement(place: number, source: number): number {
    const { chain, jobAt, gapAt } = this.timed;
    const job = jobAt[source];
    return chain.gap(jobAt[place - 1], job) + chain.gap(job, jobAt[place + 1]) - gapAt[place] - gapAt[place + 1];
  }

  private tryMove(from: number, firstEnd: number, secondStart: number, to: number): boolean {
    const change = this.timed.changeOf(from, firstEnd, secondStart, to, this.bestChange);
    if (change >= this.bestChange) return false;
    this.bestChange = change;
    this.bestMove[0] = from;
    this.bestMove[1] = firstEnd;
    this.bestMove[2] = secondStart;
    this.bestMove[3] = to;
    return true;
  }

  /** Tracks a quantile of the improving moves' lengthening by small steps up and down. */
  private learn(): void {
    const { bestLengthening, usualLengthening } = this;
    const stride = 0.05 * (1 + usualLengthening + Math.abs(bestLengthening));
    const step = bestLengthening > usualLengthening ? PASSING_SHARE : PASSING_SHARE - 1;
    this.usualLengthening = Math.max(0, usualLengthening + step * stride);
  }

  private apply(from: number, firstEnd: number, secondStart: number, to: number): void {
    const { timed, agenda } = this;
    agenda.add(timed.jobAt[from]);
    agenda.add(timed.jobAt[firstEnd]);
    agenda.add(timed.jobAt[secondStart]);
    agenda.add(timed.jobAt[to]);
    timed.exchange(from, firstEnd, secondStart, to);
    this.score = timed.score;
  }
}
