import type { Branching } from './branching.js';
import { grown, Literals, type Side } from './literals.js';
import type { Propagation } from './propagation.js';
import { CLAUSE, DECISION, KIND_BITS, reasonOf, type Trail } from './trail.js';

const DEEPEST_MINIMISATION = 12;

/**
 * Turns a conflict into a clause at the first unique implication point. Each bound is explained only as far as the
 * conflict needs it, which makes the clause more general (Feydy and Stuckey; Bit-Monnot).
 */
export class Analysis {
  /** The first literal is the one to assert; the second belongs to `backjumpLevel`. */
  readonly clause = new Literals();
  backjumpLevel = 0;
  glue = 0;

  private readonly trail: Trail;
  private readonly scratch = new Literals();
  /** Marks hold the number of the conflict in which they were made, so nothing needs clearing. */
  private stamp = 0;
  /** By event of the conflict's level: whether it awaits its explanation, and the bound needed of it. */
  private pending = new Int32Array(0);
  private needed = new Float64Array(0);
  private pendingCount = 0;
  private level = 0;
  /** By event: implied by the clause (the stamp) up to `needed`, or not (its negative). */
  private verdict = new Int32Array(0);
  private levelMark = new Int32Array(0);
  /** By side: the strongest literal from an earlier level. */
  private readonly keptMark: Int32Array;
  private readonly keptEvent: Int32Array;
  private readonly keptValue: Float64Array;
  private readonly keptSides: Int32Array;
  private keptCount = 0;

  constructor(
    private readonly propagation: Propagation,
    private readonly branching: Branching,
  ) {
    this.trail = propagation.trail;
    const sideCount = this.trail.bound.length;
    this.keptMark = new Int32Array(sideCount);
    this.keptEvent = new Int32Array(sideCount);
    this.keptValue = new Float64Array(sideCount);
    this.keptSides = new Int32Array(sideCount);
  }

  /** Fills `clause` from the trail's failure; false where the conflict rests on no decision. */
  analyse(): boolean {
    const { trail, scratch } = this;
    if (trail.level === 0) return false;
    this.reset();
    const opposite = trail.failedSide ^ 1;
    const weakest = 2 - trail.bound[opposite];
    const value = weakest + Math.floor((trail.failedValue - weakest) / 2);
    this.explain(trail.failedReason, trail.failedSide, value, trail.size);
    scratch.push(opposite, 2 - value);
    this.level = 0;
    for (let at = 0; at < scratch.size; at++) {
      const event = trail.eventOf(scratch.side[at], scratch.value[at]);
      if (event >= 0) this.level = Math.max(this.level, trail.levelOf[event]);
    }
    if (this.level === 0) return false;

    this.absorb();
    for (let event = trail.size - 1; ; event--) {
      if (this.pending[event] !== this.stamp) continue;
      const side = trail.side[event];
      this.branching.reward(side, this.needed[event]);
      if (--this.pendingCount === 0) {
        this.writeClause(side, this.needed[event]);
        return true;
      }
      this.explain(trail.reason[event], side, this.needed[event], event);
      this.absorb();
    }
  }

  private reset(): void {
    const { size, level } = this.trail;
    if (this.pending.length < size) {
      this.pending = grown(this.pending, size);
      this.needed = grown(this.needed, size);
      this.verdict = grown(this.verdict, size);
    }
    if (this.levelMark.length <= level) this.levelMark = grown(this.levelMark, level + 1);
    this.stamp++;
    this.pendingCount = this.keptCount = 0;
  }

  private explain(reason: number, side: Side, value: number, event: number): void {
    if (reason === reasonOf(CLAUSE, reason >> KIND_BITS)) this.propagation.clauses.reward(reason >> KIND_BITS);
    this.scratch.size = 0;
    this.propagation.explain(reason, side, value, event, this.scratch);
  }

  /** Takes the literals in `scratch` into the conflict. */
  private absorb(): void {
    const { trail, scratch, stamp, pending, needed, keptMark, keptValue } = this;
    for (let at = 0; at < scratch.size; at++) {
      const side = scratch.side[at];
      const value = scratch.value[at];
      if (keptMark[side] === stamp && keptValue[side] >= value) continue;
      const event = trail.eventOf(side, value);
      if (event < 0) continue;
      if (trail.levelOf[event] < this.level) {
        if (keptMark[side] !== stamp) this.keptSides[this.keptCount++] = side;
        keptMark[side] = stamp;
        keptValue[side] = value;
        this.keptEvent[side] = event;
        this.levelMark[trail.levelOf[event]] = stamp;
      } else if (pending[event] !== stamp) {
        pending[event] = stamp;
        needed[event] = value;
        this.pendingCount++;
      } else if (needed[event] < value) needed[event] = value;
    }
  }

  private writeClause(pointSide: Side, pointValue: number): void {
    const { clause, trail, levelMark, stamp } = this;
    clause.size = this.scratch.size = this.backjumpLevel = 0;
    clause.push(pointSide ^ 1, 2 - pointValue);
    for (let at = 0; at < this.keptCount; at++) {
      const side = this.keptSides[at];
      const value = this.keptValue[side];
      this.branching.reward(side, value);
      if (side !== pointSide && !this.isImplied(this.keptEvent[side], value, 0)) clause.push(side ^ 1, 2 - value);
    }
    this.glue = 1;
    let latest = 1;
    for (let at = 1; at < clause.size; at++) {
      const level = trail.levelOf[this.keptEvent[clause.side[at] ^ 1]];
      if (levelMark[level] === stamp) this.glue++;
      levelMark[level] = 0;
      if (level <= this.backjumpLevel) continue;
      this.backjumpLevel = level;
      latest = at;
    }
    const { side, value } = clause;
    const latestSide = side[latest];
    const latestValue = value[latest];
    side[latest] = side[1];
    value[latest] = value[1];
    side[1] = latestSide;
    value[1] = latestValue;
  }

  /** Whether the clause's literals from before this event imply its bound. Only earlier ones, or proofs could loop. */
  private isImplied(event: number, value: number, depth: number): boolean {
    const { trail, scratch, stamp, verdict } = this;
    if (verdict[event] === stamp && this.needed[event] >= value) return true;
    if (verdict[event] === -stamp || trail.reason[event] === DECISION) return false;
    if (depth > DEEPEST_MINIMISATION || this.levelMark[trail.levelOf[event]] !== stamp) return false;
    const from = scratch.size;
    this.propagation.explain(trail.reason[event], trail.side[event], value, event, scratch);
    let implied = true;
    for (let at = from, end = scratch.size; implied && at < end; at++) {
      const side = scratch.side[at];
      const bound = scratch.value[at];
      if (this.keptMark[side] === stamp && this.keptValue[side] >= bound && this.keptEvent[side] < event) continue;
      const cause = trail.eventOf(side, bound);
      implied = cause < 0 || this.isImplied(cause, bound, depth + 1);
    }
    scratch.size = from;
    verdict[event] = implied ? stamp : -stamp;
    this.needed[event] = value;
    return implied;
  }
}
