import { groupIndices } from './groups.js';
import { FALSE, TRUE, type Literals, type Side } from './literals.js';
import type { Model } from './model.js';
import { inSlices } from './slices.js';
import { ARC, ARC_GUARD, KIND_BITS, reasonOf, type Trail } from './trail.js';

/** Conditional difference constraints. Each is kept twice: as given for lower bounds, and mirrored for upper ones. */
export class Arcs {
  /** Arcs are sorted by source, and those of a side begin at `firstFrom[side]`. */
  private firstFrom: Int32Array = new Int32Array(0);
  private readonly source: Int32Array;
  private readonly target: Int32Array;
  private readonly guard: Int32Array;
  private readonly weight: Float64Array;
  private byGuard = groupIndices([], 0);

  constructor(
    { arcs }: Model,
    private readonly trail: Trail,
  ) {
    const count = 2 * arcs.source.length;
    this.source = new Int32Array(count);
    this.target = new Int32Array(count);
    this.guard = new Int32Array(count);
    this.weight = new Float64Array(count);
  }

  *load({ arcs }: Model): Generator<number, void, void> {
    const sources = new Int32Array(this.source.length);
    yield* inSlices(arcs.source.length, (given) => {
      sources[2 * given] = arcs.source[given];
      sources[2 * given + 1] = arcs.target[given] ^ 1;
    });
    const { start, item } = groupIndices(sources, this.trail.bound.length);
    this.firstFrom = start;
    yield* inSlices(sources.length, (arc) => {
      this.source[arc] = sources[item[arc]];
      this.target[arc] = sources[item[arc] ^ 1] ^ 1;
      this.guard[arc] = arcs.guard[item[arc] >> 1];
      this.weight[arc] = arcs.weight[item[arc] >> 1];
    });
    this.byGuard = groupIndices(this.guard, this.trail.bound.length);
  }

  countFrom(side: Side): number {
    return this.firstFrom[side + 1] - this.firstFrom[side];
  }

  /** Follows a rise of this side; false on a conflict. */
  propagate(side: Side): boolean {
    const { trail, target, guard, weight } = this;
    const { bound } = trail;
    const from = bound[side];
    for (let arc = this.firstFrom[side], end = this.firstFrom[side + 1]; arc < end; arc++) {
      const reach = from + weight[arc];
      const to = target[arc];
      if (reach <= bound[to]) continue;
      const condition = guard[arc];
      if (bound[condition] > 0) {
        if (!trail.raise(to, reach, reasonOf(ARC, arc))) return false;
      } else if (reach + bound[to ^ 1] > 1 && bound[condition ^ 1] <= 0) {
        trail.raise(condition ^ 1, 1, reasonOf(ARC_GUARD, arc));
      }
    }
    const { start, item } = this.byGuard;
    for (let at = start[side], end = start[side + 1]; at < end; at++) {
      const arc = item[at];
      if (!trail.raise(target[arc], bound[this.source[arc]] + weight[arc], reasonOf(ARC, arc))) return false;
    }
    return true;
  }

  /** The room that the arc of this Boolean would leave, negated; NaN where it guards none. */
  pushOf(boolean: Side): number {
    const { start, item } = this.byGuard;
    if (start[boolean] === start[boolean + 1]) return NaN;
    let arc = item[start[boolean]];
    for (let at = start[boolean]; this.source[arc] & 1 && at < start[boolean + 1]; at++) arc = item[at];
    const { bound } = this.trail;
    return bound[this.source[arc]] + this.weight[arc] + (bound[this.target[arc] ^ 1] - 1);
  }

  explainBound(arc: number, value: number, into: Literals): void {
    into.push(this.source[arc], value - this.weight[arc]);
    if (this.guard[arc] !== TRUE) into.push(this.guard[arc], 1);
  }

  /** Why the arc cannot hold. Room to spare goes to the source first, whose rise came last. */
  explainGuard(arc: number, event: number, into: Literals): void {
    const source = this.source[arc];
    const limit = this.target[arc] ^ 1;
    const needed = Math.max(2 - this.weight[arc] - this.trail.boundAt(limit, event), this.trail.rootBound[source]);
    into.push(source, needed);
    into.push(limit, 2 - needed - this.weight[arc]);
  }

  /**
   * Bounds creep round a cycle of positive length until they meet the horizon. This looks for one behind an event,
   * and fails on its guards; true where there is none.
   */
  refuteCycle(event: number): boolean {
    const { trail } = this;
    const path: number[] = [];
    const position = new Map<Side, number>();
    let side = trail.side[event];
    while (!position.has(side)) {
      const reason = event < 0 ? 0 : trail.reason[event];
      if (reason !== reasonOf(ARC, reason >> KIND_BITS)) return true;
      position.set(side, path.push(reason >> KIND_BITS) - 1);
      side = this.source[reason >> KIND_BITS];
      event = trail.latest[side];
    }
    const cycle = path.slice(position.get(side));
    if (cycle.reduce((length, arc) => length + this.weight[arc], 0) <= 0) return true;
    const start = trail.beginReason();
    for (const arc of cycle) trail.stored.push(this.guard[arc], 1);
    return trail.raise(FALSE, 1, trail.endReason(start));
  }
}
