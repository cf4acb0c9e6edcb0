export const DAY = 86_400;
/** No zone changes its offset and changes it back within this time. */
const SAMPLE = 6 * DAY;

/**
 * A time zone's offsets, from the platform's database, in seconds. Calendars and reports ask millions of times, so the
 * offset is sampled every few days and each change is located once.
 */
export class Zone {
  private static readonly known = new Map<string, Zone>();
  private readonly samples = new Map<number, number>();
  private readonly changes = new Map<number, number>();

  private constructor(
    readonly name: string,
    private readonly format: Intl.DateTimeFormat | undefined,
  ) {}

  /** Undefined where the name is no IANA zone. */
  static named(name: string): Zone | undefined {
    const key = name.toLowerCase();
    if (!Zone.known.has(key)) {
      try {
        const format =
          key === 'utc' ? undefined : new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
        Zone.known.set(key, new Zone(name, format));
      } catch {
        return undefined;
      }
    }
    return Zone.known.get(key);
  }

  offsetAt(epoch: number): number {
    if (!this.format) return 0;
    const index = Math.floor(epoch / SAMPLE);
    const before = this.sample(index);
    const after = this.sample(index + 1);
    return before === after || epoch < this.changeWithin(index) ? before : after;
  }

  /**
   * The instant at which the local clock shows `wall` (seconds since 1970, read as UTC), by Temporal's `compatible`
   * rule: the earlier of a repeated time, and a skipped one moved on by the length of the gap.
   */
  toEpoch(wall: number): number {
    const early = wall - this.offsetAt(wall - DAY);
    if (early + this.offsetAt(early) === wall) return early;
    const late = wall - this.offsetAt(wall + DAY);
    return late + this.offsetAt(late) === wall ? late : early;
  }

  private sample(index: number): number {
    let offset = this.samples.get(index);
    if (offset === undefined) this.samples.set(index, (offset = this.lookUp(index * SAMPLE)));
    return offset;
  }

  private changeWithin(index: number): number {
    let change = this.changes.get(index);
    if (change !== undefined) return change;
    change = (index + 1) * SAMPLE;
    for (let low = index * SAMPLE; low < change;) {
      const middle = Math.floor((low + change) / 2);
      if (this.lookUp(middle) === this.sample(index)) low = middle + 1;
      else change = middle;
    }
    this.changes.set(index, change);
    return change;
  }

  private lookUp(epoch: number): number {
    const parts = /GMT([+\-−])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.format!.format(epoch * 1000));
    if (!parts) return 0;
    return (parts[1] === '+' ? 1 : -1) * (Number(parts[2]) * 3600 + Number(parts[3]) * 60 + Number(parts[4] ?? 0));
  }
}
