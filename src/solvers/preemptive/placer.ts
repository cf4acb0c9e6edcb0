import type { Instance } from '../../model/instance.js';
import { Bookings } from './bookings.js';
import { NOBODY } from './gaps.js';
import { PieceLog } from './piece-log.js';
import { ANY_MODE, noiseAt, SLIVER, snap, type Portion } from './portion.js';

/** Pours one portion after another into the time that is left. */
export class Placer {
  readonly bookings: Bookings;
  readonly log: PieceLog;
  /** Of the portion placed last: its start, and the operation that it last had to wait for on a machine. */
  start = 0;
  blocker = NOBODY;
  /** With `nonDelay`: operation, from and to of each wait that its portion chose. */
  readonly waits: number[] = [];
  private readonly splits: boolean;
  private readonly notesWaits: boolean;
  /** By mode, from the first that the portion may use. */
  private readonly opens: Float64Array;
  private readonly closes: Float64Array;
  private readonly chosen: Int32Array;

  constructor(private readonly instance: Instance) {
    this.bookings = new Bookings(instance);
    this.log = new PieceLog(instance);
    this.splits = instance.features.has('splitting');
    this.notesWaits = instance.features.has('nonDelay');
    this.opens = new Float64Array(instance.machines.count + 1);
    this.closes = new Float64Array(this.opens.length);
    this.chosen = new Int32Array(this.opens.length);
  }

  clear(): void {
    this.bookings.clear();
    this.log.clear();
    this.waits.length = 0;
  }

  /** Places work that takes time, in `mode` if that is not ANY_MODE. Returns its end, or Infinity if it never fits. */
  place({ operation, share, whole: asked }: Portion, mode: number, ready: number): number {
    const { operations, modes } = this.instance;
    const { opens, closes, chosen, bookings } = this;
    const first = mode === ANY_MODE ? operations.modeStart[operation] : mode;
    const count = mode === ANY_MODE ? operations.modeEnd[operation] - first : 1;
    const whole = asked || operations.resumable[operation] === 0;
    this.start = Infinity;
    this.blocker = NOBODY;
    for (let left = share, now = ready; ;) {
      for (let option = 0; option < count; option++) {
        const length = whole ? left * modes.duration[first + option] : 0;
        opens[option] = bookings.nextWindow(operation, modes.machine[first + option], now, length);
        closes[option] = bookings.windowEnd;
      }
      chosen[0] = count === 1 ? 0 : this.bestOption(first, count, whole ? left : 0);
      const start = opens[chosen[0]];
      if (start === Infinity) return Infinity;
      const working = this.splits && !whole && count > 1 ? this.addHelpers(operation, count) : 1;
      let limit = whole || count === 1 ? Infinity : this.nextGain(first, count, start);
      let pace = 0;
      for (let place = 0; place < working; place++) {
        limit = Math.min(limit, closes[chosen[place]]);
        pace += 1 / modes.duration[first + chosen[place]];
      }
      const finish = snap(start + (working === 1 ? left * modes.duration[first + chosen[0]] : left / pace));
      const end = Math.min(finish, limit);
      for (let place = 0; place < working && end > start; place++) {
        const before = bookings.book(operation, modes.machine[first + chosen[place]], start, end);
        this.log.add(operation, first + chosen[place], start, end);
        if (start > now && before !== operation) this.blocker = before;
      }
      if (this.notesWaits && start > now && (whole || mode !== ANY_MODE)) this.waits.push(operation, now, start);
      this.start = Math.min(this.start, start);
      if (finish <= limit + noiseAt(finish)) return end;
      left -= (end - start) * pace;
      now = end;
    }
  }

  /** The mode that ends `work` first; for none, the one that opens first, then the fastest, then the longest open. */
  private bestOption(first: number, count: number, work: number): number {
    const { opens, closes } = this;
    const { duration } = this.instance.modes;
    let best = 0;
    for (let option = 1; option < count; option++) {
      const slower = duration[first + option] - duration[first + best];
      const later = opens[option] - opens[best] + work * slower || slower || closes[best] - closes[option];
      if (later < 0) best = option;
    }
    return best;
  }

  /** Adds the other machines that are free at once, as far as the resources go. Returns how many work. */
  private addHelpers(operation: number, count: number): number {
    const { opens, closes, chosen } = this;
    const start = opens[chosen[0]];
    let working = 1;
    for (let option = 0; option < count; option++) {
      if (option === chosen[0] || opens[option] !== start) continue;
      const lasts = this.bookings.resourcesLast(operation, start, working + 1);
      if (lasts - start <= SLIVER) break;
      closes[option] = Math.min(closes[option], lasts);
      chosen[working++] = option;
    }
    return working;
  }

  /** When a machine becomes free that the work should move to, or spread to. */
  private nextGain(first: number, count: number, start: number): number {
    const { duration } = this.instance.modes;
    let time = Infinity;
    for (let option = 0; option < count; option++) {
      const helps = this.splits || duration[first + option] < duration[first + this.chosen[0]];
      if (helps && this.opens[option] > start) time = Math.min(time, this.opens[option]);
    }
    return time;
  }
}
