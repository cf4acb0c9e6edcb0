import type { Random } from '../../random.js';
import { isBelow } from '../../support/sequencing/champion.js';
import type { Descent } from '../../support/sequencing/iterated-search.js';
import { Agenda } from '../../support/sequencing/moves.js';
import type { PartialOrder } from './partial-order.js';

/**
 * The moves of iterated greedy (Ruiz and Stützle 2007): a kick takes a few jobs out and puts each back at its best
 * place; the descent does that with one job at a time. What is left after the removal is improved before the jobs
 * return (Dubois-Lacoste, Pagnozzi and Stützle 2017).
 */
export class Reinsertion implements Descent {
  readonly order: Int32Array;
  private partialScore = Infinity;
  private readonly removed: number[] = [];
  private readonly agenda: Agenda;

  constructor(
    private readonly partial: PartialOrder,
    private readonly random: Random,
    private readonly kickSize: number,
  ) {
    this.order = partial.order;
    this.agenda = new Agenda(this.order.length, random);
  }

  get score(): number {
    return this.removed.length > 0 ? Infinity : this.partialScore;
  }

  get work(): number {
    return this.partial.work;
  }

  set work(work: number) {
    this.partial.work = work;
  }

  load(order: Int32Array, score?: number): void {
    this.removed.length = 0;
    this.partial.load(order);
    this.partialScore = score ?? this.partial.score();
  }

  reviewAll(): void {
    this.agenda.addAll();
  }

  kick(): void {
    const { partial, random } = this;
    for (let count = this.kickSize + random.below(3); count > 0 && partial.length > 1; count--) {
      this.removed.push(partial.removeAt(random.below(partial.length)));
    }
    this.partialScore = partial.score();
    this.reviewAll();
  }

  step(): boolean {
    const { partial, agenda, removed } = this;
    if (agenda.size > 0) {
      const job = agenda.take();
      if (removed.includes(job)) return true;
      partial.removeAt(this.order.indexOf(job));
      partial.insert(job, partial.bestPlace(job, this.partialScore));
      if (isBelow(partial.bestScore, this.partialScore)) this.reviewAll();
    } else if (removed.length > 0) {
      const job = removed.pop()!;
      partial.insert(job, partial.bestPlace(job, Infinity));
      if (removed.length === 0) this.reviewAll();
    } else return false;
    this.partialScore = partial.bestScore;
    return true;
  }
}
