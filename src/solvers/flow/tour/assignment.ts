import type { Steps } from '../../solver.js';
import { WORK_PER_MS } from '../../support/sequencing/iterated-search.js';
import type { Cities } from './cities.js';

const NONE = -1;

/**
 * Gives each city a successor at least cost, which bounds the tour from below. Shortest augmenting paths over lists of
 * arcs keep prices with cost − leavePrice − enterPrice ≥ 0 on every arc, and = 0 on the chosen ones.
 */
export class Assignment {
  work = 0;
  /** All that changes with an augmentation, in one array so that a search can save it. */
  readonly state: Uint8Array;
  readonly leavePrice: Float64Array;
  readonly enterPrice: Float64Array;
  readonly successor: Int32Array;
  readonly chosenArc: Int32Array;
  /** By arc: it may not be chosen. */
  banned = new Uint8Array(0);
  /** By city: it keeps its predecessor. */
  readonly locked: Uint8Array;
  private readonly predecessor: Int32Array;
  private readonly arcStart: Int32Array;
  private arcHead = new Int32Array(0);
  private readonly reach: Float64Array;
  private readonly reachedFrom: Int32Array;
  private readonly reachedBy: Int32Array;
  /** Settled cities first, then the open ones. */
  private readonly seen: Int32Array;

  constructor(readonly cities: Cities) {
    const { count } = cities;
    const { buffer } = (this.state = new Uint8Array(28 * count));
    [this.leavePrice, this.enterPrice] = [0, 8].map((offset) => new Float64Array(buffer, offset * count, count));
    [this.successor, this.predecessor, this.chosenArc] = [16, 20, 24].map((offset) =>
      new Int32Array(buffer, offset * count, count).fill(NONE),
    );
    [this.reachedFrom, this.reachedBy, this.seen] = [0, 1, 2].map(() => new Int32Array(count));
    this.locked = new Uint8Array(count);
    this.arcStart = new Int32Array(count + 1);
    this.reach = new Float64Array(count).fill(Infinity);
  }

  /** The cost of the assignment, once every city has a successor. */
  get score(): number {
    return this.successor.reduce((sum, to, from) => sum + this.cities.distance(from, to), this.cities.constant);
  }

  *solve(): Steps {
    this.priceCheapestEntries();
    this.keepArcsBelow(Infinity);
    for (let city = 0; city < this.cities.count; city++) {
      this.augment(city, Infinity);
      if (this.work < WORK_PER_MS) continue;
      this.work = 0;
      yield 1;
    }
  }

  /** Keeps only the arcs whose reduced cost is below `limit`, which must be positive, and lifts all bans and locks. */
  keepArcsBelow(limit: number): void {
    const { cities, leavePrice, enterPrice } = this;
    if (this.arcHead.length === 0) this.arcHead = new Int32Array(cities.count ** 2);
    let arcs = 0;
    for (let from = 0; from < cities.count; from++) {
      for (let to = 0; to < cities.count; to++) {
        if (to === from || cities.distance(from, to) - leavePrice[from] - enterPrice[to] >= limit) continue;
        if (to === this.successor[from]) this.chosenArc[from] = arcs;
        this.arcHead[arcs++] = to;
      }
      this.arcStart[from + 1] = arcs;
    }
    this.banned = new Uint8Array(arcs);
    this.locked.fill(0);
  }

  /** Finds the city a successor, in place of any it has. Returns the added cost, or Infinity where that reaches `limit`. */
  augment(origin: number, limit: number): number {
    const { reach, seen, predecessor, leavePrice, enterPrice } = this;
    if (this.successor[origin] !== NONE) predecessor[this.successor[origin]] = NONE;
    let seenCount = this.relax(origin, 0, 0, limit);
    let settled = 0;
    let added = Infinity;
    while (settled < seenCount) {
      let nearest = settled;
      for (let index = settled + 1; index < seenCount; index++) {
        if (reach[seen[index]] < reach[seen[nearest]]) nearest = index;
      }
      this.work += seenCount - settled;
      const city = seen[nearest];
      seen[nearest] = seen[settled];
      seen[settled++] = city;
      if (predecessor[city] === NONE) {
        added = reach[city];
        break;
      }
      seenCount = this.relax(predecessor[city], reach[city], seenCount, limit);
    }
    if (added < Infinity) {
      leavePrice[origin] += added;
      for (let index = 0; index < settled - 1; index++) {
        enterPrice[seen[index]] -= added - reach[seen[index]];
        leavePrice[predecessor[seen[index]]] += added - reach[seen[index]];
      }
      this.flipPath(origin, seen[settled - 1]);
    }
    for (let index = 0; index < seenCount; index++) reach[seen[index]] = Infinity;
    return added;
  }

  private priceCheapestEntries(): void {
    const { cities, enterPrice } = this;
    enterPrice.fill(Infinity);
    for (let from = 0; from < cities.count; from++) {
      for (let to = 0; to < cities.count; to++) {
        if (to !== from) enterPrice[to] = Math.min(enterPrice[to], cities.distance(from, to));
      }
    }
  }

  private relax(from: number, distance: number, seenCount: number, limit: number): number {
    const { cities, arcHead, reach, enterPrice, banned, locked } = this;
    const base = distance - this.leavePrice[from];
    const end = this.arcStart[from + 1];
    for (let arc = this.arcStart[from]; arc < end; arc++) {
      const to = arcHead[arc];
      const length = base + cities.distance(from, to) - enterPrice[to];
      if (length >= reach[to] || length >= limit || banned[arc] || locked[to]) continue;
      if (reach[to] === Infinity) this.seen[seenCount++] = to;
      reach[to] = length;
      this.reachedFrom[to] = from;
      this.reachedBy[to] = arc;
    }
    this.work += end - this.arcStart[from];
    return seenCount;
  }

  private flipPath(origin: number, end: number): void {
    for (let to = end, from = NONE; from !== origin;) {
      from = this.reachedFrom[to];
      const displaced = this.successor[from];
      this.successor[from] = to;
      this.predecessor[to] = from;
      this.chosenArc[from] = this.reachedBy[to];
      to = displaced;
    }
  }
}
