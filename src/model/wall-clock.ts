import type { Zone } from './zone.js';

const YEAR_10000 = Date.UTC(10_000, 0, 1);
const DAY_MS = 86_400_000;
const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, '0'));
const CLOCK_TIMES = Array.from(
  { length: 1440 },
  (_, minute) => `${TWO_DIGITS[Math.floor(minute / 60)]}:${TWO_DIGITS[minute % 60]}`,
);

/** A problem's time 0 and time zone. */
export class WallClock {
  /** Each day's `YYYY-MM-DDT`: a large answer writes few days very often. */
  private readonly dates = new Map<number, string>();

  constructor(
    /** Whole seconds since 1970. */
    readonly origin: number,
    readonly zone: Zone,
  ) {}

  /** RFC 3339, with milliseconds only where they are not 0. Undefined past the year 9999, which it cannot write. */
  format(seconds: number): string | undefined {
    const epochMs = Math.round((this.origin + seconds) * 1000);
    if (!(Math.abs(epochMs) < YEAR_10000 - DAY_MS)) return undefined;
    const offsetMinutes = Math.round(this.zone.offsetAt(epochMs / 1000) / 60);
    const localMs = epochMs + offsetMinutes * 60_000;
    const day = Math.floor(localMs / DAY_MS);
    let date = this.dates.get(day);
    if (!date) this.dates.set(day, (date = new Date(localMs).toISOString().slice(0, -13)));
    const ms = localMs - day * DAY_MS;
    const second = Math.floor(ms / 1000);
    const fraction = ms % 1000 === 0 ? '' : `.${String(ms % 1000).padStart(3, '0')}`;
    const offset = `${offsetMinutes < 0 ? '-' : '+'}${CLOCK_TIMES[Math.abs(offsetMinutes)]}`;
    return `${date}${CLOCK_TIMES[Math.floor(second / 60)]}:${TWO_DIGITS[second % 60]}${fraction}${offset}`;
  }
}
