// The exponential method of multipliers (Tseng and Bertsekas 1993): a price follows its load at once, which keeps jobs from
// crowding into the same cheap period, and its multiplier follows the overload from sweep to sweep. Being multiplicative,
// it finds its own scale.
import { count } from './periods';

/** The logarithm of a price rises by this much where a single machine's load doubles, or a stock falls by its spread. */
const POOL_STIFFNESS = 0.5;
const STOCK_STIFFNESS = 0.3;
/** The most by which the logarithm of a price may exceed its multiplier's. */
const MOST_SURCHARGE: f64 = 3;
/** No multiplier falls below this share of its usual size, from where it can soon come back. */
const LEAST_MULTIPLIER = 1e-4;
/** A stock's multipliers move this much faster than a machine's. */
const STOCK_PACE: f64 = 2;

/** What a tick of some machines or people costs in each period. */
export class Pool {
  /** With room for a last vector. */
  price: StaticArray<f64> = new StaticArray<f64>(count + 1);
  /** The share of its capacity that it can really use. */
  efficiency: f64 = 1;
  private multiplier: StaticArray<f64> = new StaticArray<f64>(count);
  private load: StaticArray<f64> = new StaticArray<f64>(count);

  /** A broad pool's load varies less by chance, so it is more sensitive. Its first multipliers fall to 0 over time. */
  constructor(
    private capacity: StaticArray<f64>,
    private sensitivity: f64,
    first: f64,
    private usual: f64,
  ) {
    for (let period = 0; period < count; period++) this.multiplier[period] = first * (1 - <f64>period / <f64>count);
  }

  add(period: i32, work: f64): void {
    this.load[period] += work;
    const surcharge = min(POOL_STIFFNESS * this.sensitivity * this.overload(period), MOST_SURCHARGE);
    this.price[period] = this.multiplier[period] * Mathf.exp(<f32>surcharge);
  }

  adjust(step: f64): void {
    for (let period = 0; period < count; period++) {
      const overload = this.capacity[period] > 0 ? min(this.overload(period), 1) : 0;
      const multiplier = this.multiplier[period] * Mathf.exp(<f32>(step * this.sensitivity * overload));
      this.multiplier[period] = max(multiplier, LEAST_MULTIPLIER * this.usual);
      this.add(period, 0);
    }
  }

  private overload(period: i32): f64 {
    return this.capacity[period] > 0 ? this.load[period] / (this.efficiency * this.capacity[period]) - 1 : Infinity;
  }
}

/** What is taken of a stock in one period is missing in all later ones, and pays for each of them. */
export class Stock {
  private multiplier: StaticArray<f64>;
  /** The price as a multiple of the multiplier, before it is limited. */
  private scarcity: StaticArray<f64>;

  /** It can be bought after `periods`. `spread` is by how much its level varies by chance. */
  constructor(
    private periods: i32,
    private spread: f64,
    private usual: f64,
  ) {
    this.multiplier = new StaticArray<f64>(periods).fill(usual);
    this.scarcity = new StaticArray<f64>(periods).fill(1);
  }

  add(from: i32, amount: f64): void {
    // A stock that dwarfs its demand must not round to a scarcity of 0.
    const factor = Math.exp(max(min((-STOCK_STIFFNESS * amount) / this.spread, 50), -50));
    for (let period = from; period < this.periods; period++) this.scarcity[period] *= factor;
  }

  /** Adds to each period's entry what taking the amount then costs. */
  charge(amount: f64, costs: StaticArray<f64>): void {
    const most = Math.exp(MOST_SURCHARGE);
    for (let period = this.periods - 1, sum: f64 = 0; period >= 0; period--) {
      sum += this.multiplier[period] * min(this.scarcity[period], most);
      costs[period] += amount * sum;
    }
  }

  adjust(step: f64): void {
    for (let period = 0; period < this.periods; period++) {
      const shortage = max(min(Math.log(this.scarcity[period]) / STOCK_STIFFNESS, 1), -1);
      const multiplier = this.multiplier[period] * Mathf.exp(<f32>(STOCK_PACE * step * shortage));
      this.multiplier[period] = max(multiplier, 30 * LEAST_MULTIPLIER * this.usual);
    }
  }
}
