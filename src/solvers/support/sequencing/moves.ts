import type { Random } from '../../random.js';

/**
 * Exchanges the blocks [from, firstEnd) and [secondStart, to) of an order; what lies between them stays between them.
 * With `firstEnd` equal to `secondStart` this moves one block past the other.
 */
export function exchangeBlocks(order: Int32Array, from: number, firstEnd: number, secondStart: number, to: number) {
  reverse(order, from, firstEnd);
  reverse(order, firstEnd, secondStart);
  reverse(order, secondStart, to);
  reverse(order, from, to);
}

function reverse(order: Int32Array, from: number, to: number): void {
  for (let low = from, high = to - 1; low < high; low++, high--) {
    const item = order[low];
    order[low] = order[high];
    order[high] = item;
  }
}

/** Metropolis' rule: a worsening passes with the chance exp(−worsening / temperature). */
export function accepts(worsening: number, temperature: number, random: Random): boolean {
  return worsening <= 0 || (worsening < 12 * temperature && random.next() < Math.exp(-worsening / temperature));
}

/** The jobs that a local search has yet to look at (the inverse of Bentley's don't-look bits). */
export class Agenda {
  size = 0;
  private readonly items: Int32Array;
  private readonly listed: Uint8Array;

  constructor(
    count: number,
    private readonly random: Random,
  ) {
    this.items = new Int32Array(count);
    this.listed = new Uint8Array(count);
  }

  add(item: number): void {
    if (this.listed[item]) return;
    this.listed[item] = 1;
    this.items[this.size++] = item;
  }

  addAll(): void {
    for (let item = 0; item < this.items.length; item++) this.add(item);
  }

  /** Removes one at random. */
  take(): number {
    const place = this.random.below(this.size);
    const item = this.items[place];
    this.items[place] = this.items[--this.size];
    this.listed[item] = 0;
    return item;
  }
}
