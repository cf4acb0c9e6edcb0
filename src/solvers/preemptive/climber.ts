import type { Instance } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import type { Random } from '../random.js';
import { Decoder } from './decoder.js';
import { Moves } from './moves.js';
import { compareMerits, WORST, type Candidate, type Merit, type Portion } from './portion.js';
import { Trouble } from './trouble.js';

/** Late acceptance (Burke and Bykov): a change stays if it is no worse than now, or than some fixed time ago. */
export class Climber {
  /** Since the last `restart`. */
  best = WORST;
  /** Lists judged since the score of `best` fell. */
  stale = 0;
  private current = WORST;
  private history: Merit[] = [];
  private turn = 0;
  private isDecoding = false;
  /** More pieces count as worse. That would hinder the search, which needs to drift among equal scores. */
  private tidies = false;
  private readonly decoder: Decoder;
  private readonly trouble: Trouble;
  private readonly moves: Moves;

  constructor(
    instance: Instance,
    private readonly random: Random,
  ) {
    this.decoder = new Decoder(instance);
    this.trouble = new Trouble(instance, random);
    this.moves = new Moves(instance, random, this.trouble);
  }

  /** Starts again from a list, after `kicks` random changes to it. */
  restart(portions: readonly Portion[], memory: number, kicks: number): void {
    this.best = this.current = WORST;
    this.history = new Array<Merit>(memory).fill(WORST);
    this.turn = this.stale = 0;
    this.decoder.begin(kicks > 0 ? this.moves.vary(portions, kicks) : portions);
    this.isDecoding = true;
  }

  /** Goes on for about this much of the decoder's effort. Returns how many lists it judged. */
  advance(effort: number): number {
    const { decoder } = this;
    let judged = 0;
    for (const limit = decoder.effort + effort; decoder.effort < limit; judged++) {
      if (!this.isDecoding) decoder.begin(this.neighbour());
      const candidate = decoder.proceed(limit - decoder.effort);
      this.isDecoding = !candidate;
      if (!candidate) break;
      this.judge(candidate);
    }
    return judged;
  }

  /** The schedule of a valid list, with the cuts that about this much effort can remove at no cost. */
  tidied(portions: readonly Portion[], effort: number): Schedule {
    const { decoder, trouble, moves } = this;
    const limit = decoder.effort + effort;
    this.tidies = true;
    this.restart(portions, 1, 0);
    this.judge(decoder.proceed(Infinity)!);
    if (decoder.effort >= limit || trouble.cut.length === 0) return decoder.schedule();
    // Many cuts at once while that succeeds, since most do no good.
    for (
      let count = trouble.cut.length, tries = 30 * count;
      tries > 0 && decoder.effort < limit && trouble.cut.length > 0;
      tries--
    ) {
      const before = this.best;
      const mended = moves.mend(this.current.portions, count);
      this.judge(
        decoder.decode(
          count > 1 || tries % 3 === 0 ? mended : moves.vary(tries % 3 === 1 ? mended : this.current.portions, 1),
        ),
      );
      if (this.best === before) count = Math.ceil(count / 2);
    }
    decoder.decode(this.best.portions);
    return decoder.schedule();
  }

  private neighbour(): Portion[] {
    const { random, moves, current } = this;
    if (random.below(50) === 0) return moves.byEnd(current.portions);
    if (this.trouble.cut.length > 0 && random.below(16) === 0) return moves.mend(current.portions, 1);
    return moves.vary(current.portions, random.below(3) > 0 ? 1 : 2 + random.below(2));
  }

  private judge(candidate: Candidate): void {
    const { history, current } = this;
    if (this.turn === 0) history.fill(candidate);
    const slot = this.turn++ % history.length;
    // Portions that change nothing must not pile up.
    const isBloated =
      candidate.portions.length > Math.max(current.portions.length, candidate.pieces + this.trouble.end.length / 4 + 2);
    const isKept =
      compareMerits(candidate, current, this.tidies) <= 0 || compareMerits(candidate, history[slot], this.tidies) <= 0;
    if (isKept && !(isBloated && current !== WORST && compareMerits(candidate, current) >= 0)) {
      this.current = candidate;
      if (candidate.violation < Infinity) this.trouble.read(this.decoder);
    }
    history[slot] = this.current;
    this.stale = compareMerits(candidate, this.best, false) < 0 ? 0 : this.stale + 1;
    if (this.best === WORST || compareMerits(candidate, this.best) < 0) this.best = candidate;
  }
}
