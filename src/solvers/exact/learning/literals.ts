/**
 * Every variable x is whole and has two sides: an even number for x itself, and the next odd one for its mirror 1 − x.
 * A literal says `side ≥ value`, and its negation is `side ^ 1 ≥ 2 − value`. So an upper bound is a lower bound of the
 * mirror, and a Boolean is a side that is true at 1, whose negation is `side ^ 1`.
 */
export type Side = number;

/** The sides of variable 0, which is fixed at 1. */
export const TRUE: Side = 0;
export const FALSE: Side = 1;

/** A side plus a constant, such as the end of an operation of fixed length. */
export interface Point {
  readonly side: Side;
  readonly offset: number;
}

export const pointAt = (side: Side, offset = 0): Point => ({ side, offset });
export const constant = (value: number): Point => pointAt(TRUE, value - 1);
export const shifted = ({ side, offset }: Point, by: number): Point => pointAt(side, offset + by);
export const mirrored = ({ side, offset }: Point): Point => pointAt(side ^ 1, -offset);

/** A copy with room for at least `needed` items. */
export function grown<Items extends Int32Array | Float64Array | Uint8Array>(items: Items, needed: number): Items {
  const larger = new (items.constructor as new (length: number) => Items)(Math.max(needed, 2 * items.length));
  larger.set(items);
  return larger;
}

/** A stack of literals. */
export class Literals {
  side = new Int32Array(64);
  value = new Float64Array(64);
  size = 0;

  push(side: Side, value: number): void {
    if (this.size === this.side.length) {
      this.side = grown(this.side, 0);
      this.value = grown(this.value, 0);
    }
    this.side[this.size] = side;
    this.value[this.size++] = value;
  }
}
