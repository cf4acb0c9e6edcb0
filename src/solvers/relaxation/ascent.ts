/** A concave function of multipliers whose every value is a lower bound. */
export interface Dual {
  /** Table cells that one evaluation visits. */
  readonly size: number;
  readonly multiplierCount: number;
  /** Turns a slope into a move, in place, by a positive definite map. */
  precondition(slope: Float64Array): void;
  /** The value, already lowered by any rounding error. It writes a subgradient. */
  evaluate(multipliers: Float64Array, gradient: Float64Array): number;
}

const LARGEST_MIX = 0.1;
const SMALLEST_MIX = 0.01;
const FAILURES_PER_CUT = 8;

/** Barahona and Anbil's volume algorithm: steps from the best point so far along an average of subgradients. */
export class Ascent {
  value: number;
  private readonly direction: Float64Array;
  private readonly gradient: Float64Array;
  private readonly trial: Float64Array;
  private readonly move: Float64Array;
  private failures = 0;

  constructor(
    readonly dual: Dual,
    /** The best multipliers; it takes the array over. */
    readonly best: Float64Array,
    /** The share of the gap that a step aims to close. It shrinks as the ascent converges. */
    public stepScale: number,
  ) {
    [this.direction, this.gradient, this.trial, this.move] = [0, 0, 0, 0].map(() => new Float64Array(best.length));
    this.value = dual.evaluate(best, this.direction);
  }

  /** `target` lies above the value. False where no direction is left, so that the multipliers are optimal. */
  step(target: number): boolean {
    const { best, direction, gradient, trial } = this;
    const { dual, move } = this;
    const norm = this.moveAlong(direction);
    if (!(norm > 1e-20)) return false;
    const length = (this.stepScale * (target - this.value)) / norm;
    for (let index = 0; index < best.length; index++) trial[index] = best[index] + length * move[index];
    const value = dual.evaluate(trial, gradient);

    const agreement = this.alongMove(gradient);
    const gradientNorm = this.moveAlong(gradient);
    // The mix that makes the next direction shortest.
    const ideal = (norm - agreement) / (norm + gradientNorm - 2 * agreement) || 0;
    const mix = Math.min(LARGEST_MIX, Math.max(SMALLEST_MIX, ideal));
    for (let index = 0; index < best.length; index++) direction[index] += mix * (gradient[index] - direction[index]);

    if (value > this.value) {
      this.value = value;
      best.set(trial);
      this.failures = 0;
      if (agreement >= 0) this.stepScale = Math.min(2, this.stepScale * 1.2);
    } else if (++this.failures % FAILURES_PER_CUT === 0) this.stepScale *= 0.6;
    return true;
  }

  /** Sets `move` to the dual's way of following a slope, and gives the rise along it. */
  private moveAlong(slope: Float64Array): number {
    const { move } = this;
    move.set(slope);
    this.dual.precondition(move);
    return this.alongMove(slope);
  }

  private alongMove(slope: Float64Array): number {
    let rise = 0;
    for (let index = 0; index < slope.length; index++) rise += slope[index] * this.move[index];
    return rise;
  }
}
