import type { Zone } from './zone.js';

const YEAR_10000 = Date.UTC(10_000, 0, 1);
const twoDigits = (value: number) => String(value).padStart(2, '0');

/** A problem's time 0 and time zone. */
export class WallClock {
  constructor(
    /** Whole seconds since 1970. */
    readonly origin: number,
    readonly zone: Zone,
  ) {}

  /** RFC 3339, with milliseconds only where they are not 0. Undefined past the year 9999, which it cannot write. */
  format(seconds: number): string | undefined {
    const epochMs = Math.round((this.origin + seconds) * 1000);
    if (!(Math.abs(epochMs) < YEAR_10000 - 864e5)) return undefined;
    const offsetMinutes = Math.round(this.zone.offsetAt(epochMs / 1000) / 60);
    const local = new Date(epochMs + offsetMinutes * 60_000).toISOString().slice(0, epochMs % 1000 === 0 ? -5 : -1);
    const size = Math.abs(offsetMinutes);
    return `${local}${offsetMinutes < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
  }
}
