import type { Random } from '../../random.js';
import { ActivityHeap } from './activity-heap.js';
import type { Arcs } from './arcs.js';
import type { Side } from './literals.js';
import type { Model } from './model.js';
import { DECISION, type Trail } from './trail.js';

/** Bands of one whole variable, and of all. */
const MOST_CUTS = 256;
const ALL_CUTS = 100_000;
const DECAY = 0.94;

/**
 * Decides the literal that took part in most recent conflicts (VSIDS), the way the best schedule has it. A choice is a
 * Boolean, or a band of a whole variable's values with the cut in it that a conflict last used.
 */
export class Branching {
  private readonly heap: ActivityHeap;
  /** By choice: the literal, always on a variable's even side. */
  private readonly side: Int32Array;
  private readonly cut: Float64Array;
  /** By variable. `firstChoice` is -1 where it has none. */
  private readonly firstChoice: Int32Array;
  private readonly bandCount: Int32Array;
  private readonly bandWidth: Float64Array;
  private readonly origin: Float64Array;
  /** By variable: the value to head for, or NaN. */
  private readonly target: Float64Array;
  /** Choices that left the heap, and the level on which they did. */
  private readonly taken: Int32Array;
  private readonly takenLevel: Int32Array;
  private takenCount = 0;
  private bump = 1;
  private readonly booleanCount: number;

  constructor(
    { booleans, splittable }: Model,
    private readonly trail: Trail,
    private readonly arcs: Arcs,
    random: Random,
  ) {
    const variableCount = trail.bound.length / 2;
    this.firstChoice = new Int32Array(variableCount).fill(-1);
    this.bandCount = new Int32Array(variableCount);
    this.bandWidth = new Float64Array(variableCount);
    this.origin = new Float64Array(variableCount);
    this.target = new Float64Array(variableCount).fill(NaN);
    this.booleanCount = booleans.length;
    const mostCuts = Math.min(MOST_CUTS, Math.ceil(ALL_CUTS / splittable.length));
    let count = 0;
    for (const side of booleans) this.firstChoice[side >> 1] = count++;
    for (const side of splittable) {
      const range = Math.min(trail.upper(side) - trail.bound[side], 2 ** 40);
      if (range === 0 || this.firstChoice[side >> 1] >= 0) continue;
      this.firstChoice[side >> 1] = count;
      this.origin[side >> 1] = trail.bound[side] + 1;
      this.bandWidth[side >> 1] = Math.ceil(range / mostCuts);
      count += this.bandCount[side >> 1] = Math.ceil(range / this.bandWidth[side >> 1]);
    }
    this.heap = new ActivityHeap(count);
    this.side = new Int32Array(count);
    this.cut = new Float64Array(count).fill(1);
    this.taken = new Int32Array(count);
    this.takenLevel = new Int32Array(count);
    booleans.forEach((side, choice) => {
      this.side[choice] = side;
      this.heap.activity[choice] = random.next() * 1e-6;
      this.heap.insert(choice);
    });
  }

  reward(side: Side, value: number): void {
    const variable = side >> 1;
    let choice = this.firstChoice[variable];
    if (choice < 0) return;
    if (choice >= this.booleanCount) {
      const cut = side & 1 ? 2 - value : value;
      const band = Math.floor((cut - this.origin[variable]) / this.bandWidth[variable]);
      choice += Math.max(0, Math.min(band, this.bandCount[variable] - 1));
      // Bands join the heap with their first conflict.
      if (this.side[choice] === 0) this.heap.insert(choice);
      this.side[choice] = side & ~1;
      this.cut[choice] = cut;
    }
    this.heap.increase(choice, this.bump);
  }

  /** Once after each conflict. */
  decay(): void {
    this.bump /= DECAY;
    if (this.bump < 1e100) return;
    const { activity } = this.heap;
    for (let choice = 0; choice < activity.length; choice++) activity[choice] /= this.bump;
    this.bump = 1;
  }

  /** Opens a level with a decision; false where no choice is open. */
  decide(): boolean {
    const { trail, heap } = this;
    while (heap.size > 0) {
      const choice = heap.pop();
      const side = this.side[choice];
      const cut = this.cut[choice];
      const open = trail.bound[side] < cut && trail.upper(side) >= cut;
      if (open) trail.openLevel();
      this.taken[this.takenCount] = choice;
      this.takenLevel[this.takenCount++] = trail.level;
      if (!open) continue;
      if (this.prefersAbove(side, cut)) trail.raise(side, cut, DECISION);
      else trail.raise(side ^ 1, 2 - cut, DECISION);
      return true;
    }
    return false;
  }

  backtrack(level: number): void {
    while (this.takenCount > 0 && this.takenLevel[this.takenCount - 1] > level) {
      this.heap.insert(this.taken[--this.takenCount]);
    }
  }

  /** From now on decisions head for the values that are fixed at present. */
  aimHere(): void {
    const { trail, target } = this;
    for (let variable = 0; variable < target.length; variable++) {
      const value = trail.bound[2 * variable];
      if (value === trail.upper(2 * variable)) target[variable] = value;
    }
  }

  private prefersAbove(side: Side, cut: number): boolean {
    const target = this.target[side >> 1];
    if (!Number.isNaN(target)) return target >= cut;
    return this.arcs.pushOf(side) < this.arcs.pushOf(side ^ 1);
  }
}
