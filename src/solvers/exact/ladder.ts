const T = (globalThis as any).T ?? {};
/** Work that counts as nothing, so that the first cheap rungs do not set the pace. */
const TRIFLE = 50_000;
/** Job shops double their cost with every 0.3% at the most. Anything steeper is a step, not a trend. */
const STEEPEST_GROWTH = Math.LN2 / 0.003;

/**
 * Chooses the values to refute on the way from the bound to the best score. The cost of a refutation grows about
 * exponentially with its value, so rungs are spaced for each to cost about as much as all before it.
 */
export class Ladder {
  /** The trial under way looks for a score below this; NaN where there is none. */
  rung = NaN;
  private step = NaN;
  /** On the rungs that were refuted. */
  private spent = 0;
  private spentOnRung = 0;
  private readonly climbed: { rung: number; spent: number }[] = [];

  constructor(private readonly granularity: number) {}

  /** The rung has cost so much that a lower one is the better buy. */
  get isTooHigh(): boolean {
    return this.step > this.granularity && this.spentOnRung > (T.ab ?? 5) * (this.spent + TRIFLE);
  }

  /** Sets the next rung; the score itself where that is hardly further. */
  choose(bound: number, score: number): void {
    const { granularity } = this;
    if (this.isTooHigh) this.step /= 2;
    if (!(this.step <= (score - bound) * 2)) this.step = (score - bound) / (Number.isNaN(this.step) ? 8 : 2);
    this.step = Math.max(this.step, granularity);
    this.spentOnRung = 0;
    const rung = granularity > 0 ? granularity * Math.round((bound + this.step) / granularity) : bound + this.step;
    this.rung = bound + (T.top ?? 2) * this.step >= score ? score : rung;
  }

  spend(work: number): void {
    this.spentOnRung += work;
  }

  refuted(): void {
    const share = this.spentOnRung / (this.spent + TRIFLE);
    this.step *= Math.min(2, Math.max(0.7, Math.log(T.gr ?? 3) / Math.log(1 + share)));
    this.spent += this.spentOnRung;
    this.spentOnRung = 0;
    this.climbed.push({ rung: this.rung, spent: this.spent });
    this.rung = NaN;
  }

  /** The work still needed to refute everything below `score`, from the growth so far; NaN while too little is known. */
  forecast(score: number): number {
    const last = this.climbed.at(-1);
    const earlier = this.climbed.findLast(({ spent }) => spent * 4 < last!.spent);
    const spent = this.spent + this.spentOnRung;
    if (!last || !earlier || last.spent < 10 * TRIFLE) return spent < 50 * TRIFLE ? NaN : 10 * spent;
    const measured = Math.log(last.spent / earlier.spent) / (last.rung - earlier.rung);
    const growth = Math.min(measured, STEEPEST_GROWTH / Math.abs(score));
    return Math.max(last.spent * Math.exp(growth * (score - last.rung)) - spent, spent / 2);
  }
}
