/** Work that counts as nothing, so that the first cheap rungs do not set the pace. */
const TRIFLE = 50_000;
/** Each rung should multiply the work so far by about this. */
const GROWTH = 3;
/** A rung is given up at this many times the work so far, or the work forecast for it. */
const PATIENCE = 5;
/** The rungs that are left are skipped once the forecast is below this many times the work so far. */
const LONGEST_LEAP = 30;
/** Job shops double their cost with every 0.3% at the most. Anything steeper is a step, not a trend. */
const STEEPEST_GROWTH = Math.LN2 / 0.003;

/**
 * Chooses the values to refute on the way from the bound to the best score. The cost of a refutation grows about
 * exponentially with its value, so rungs are spaced for each to cost more than all before it.
 */
export class Ladder {
  /** The trial under way looks for a score below this; NaN where there is none. */
  rung = NaN;
  private step = NaN;
  /** On the rungs that were refuted, on the present one, and on the dearest that was given up. */
  private spent = 0;
  private spentOnRung = 0;
  private wasted = 0;
  private allowance = Infinity;
  private bisects = false;
  private readonly climbed: { rung: number; spent: number }[] = [];

  constructor(private readonly granularity: number) {}

  /** The rung has cost so much that a lower one is the better buy. */
  get isTooHigh(): boolean {
    return this.spentOnRung > this.allowance;
  }

  /** Sets the next rung: the score itself where that is hardly further, or within the `affordable` work. */
  choose(bound: number, score: number, affordable: number): void {
    const { granularity, spent } = this;
    const gap = score - bound;
    if (this.isTooHigh) {
      this.step = Math.min(this.step, this.rung - bound) / 2;
      this.wasted = Math.max(this.wasted, this.spentOnRung);
    }
    if (Number.isNaN(this.step)) this.step = gap / 8;
    this.step = Math.max(Math.min(this.step, this.bisects ? gap / 3 : gap), granularity);
    this.spentOnRung = 0;
    const forecast = this.forecast(score);
    const leaps =
      !this.bisects && this.wasted < PATIENCE * spent && forecast < Math.min(affordable, LONGEST_LEAP * spent);
    const next = granularity > 0 ? granularity * Math.round((bound + this.step) / granularity) : bound + this.step;
    this.rung = leaps || 2 * this.step > gap || next <= bound ? score : next;
    const isLowest = this.rung - bound < 1.5 * granularity || next <= bound;
    this.allowance = isLowest ? Infinity : PATIENCE * Math.max(spent + TRIFLE, leaps ? forecast : 0);
    this.bisects = false;
  }

  spend(work: number): void {
    this.spentOnRung += work;
  }

  /** The search beat the score. It may go on doing so a tick at a time, so the next rung is well below. */
  beaten(): void {
    this.bisects = true;
    this.rung = NaN;
    this.spentOnRung = 0;
  }

  refuted(): void {
    const share = this.spentOnRung / (this.spent + TRIFLE);
    this.step *= Math.min(2, Math.max(0.7, Math.log(GROWTH) / Math.log(1 + share)));
    this.spent += this.spentOnRung;
    this.spentOnRung = 0;
    this.climbed.push({ rung: this.rung, spent: this.spent });
    this.rung = NaN;
  }

  /** The work still needed to refute everything below `score`, from the growth so far; NaN while too little is known. */
  forecast(score: number): number {
    const last = this.climbed.at(-1);
    const earlier = last && this.climbed.findLast(({ spent }) => spent * 4 < last.spent);
    const spent = this.spent + this.spentOnRung;
    if (!last || !earlier || last.spent < 10 * TRIFLE) return spent < 50 * TRIFLE ? NaN : 100 * spent;
    const measured = Math.log(last.spent / earlier.spent) / (last.rung - earlier.rung);
    const growth = Math.min(measured, STEEPEST_GROWTH / Math.abs(score));
    return Math.max(last.spent * Math.exp(growth * (score - last.rung)) - spent, spent / 2);
  }
}
