import type { WallClock } from './wall-clock.js';

/**
 * Converts between ticks and the caller's numbers and dates. Inputs are first rounded to a quantum: one second with a
 * clock, a thousandth of a unit without.
 */
export class TimeScale {
  constructor(
    readonly quantaPerUnit: number,
    /** A whole number. */
    readonly ticksPerUnit: number,
    readonly clock: WallClock | undefined,
  ) {}

  toUnits(ticks: number): number {
    return ticks / this.ticksPerUnit + 0;
  }

  /** Not rounded: the result may fall between ticks. */
  fromUnits(units: number): number {
    return units * this.ticksPerUnit;
  }

  fromQuanta(quanta: number): number {
    const ticksPerQuantum = this.ticksPerUnit / this.quantaPerUnit;
    const ticks = quanta * ticksPerQuantum;
    const whole = Math.round(ticks);
    return Math.abs(ticks - whole) <= 1e-15 * Math.abs(whole) ? whole : ticks;
  }

  toQuanta(ticks: number): number {
    return (ticks * this.quantaPerUnit) / this.ticksPerUnit;
  }

  /** RFC 3339 with the offset of the clock's zone. Undefined without a clock, or past the year 9999. */
  toDateTime(ticks: number): string | undefined {
    return this.clock?.format(this.toQuanta(ticks));
  }
}
