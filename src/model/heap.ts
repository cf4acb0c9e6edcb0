/** A binary min-heap of whole numbers by key. Of equal keys the smaller item comes first. It grows as needed. */
export class Heap {
  size = 0;
  private items: Int32Array;
  private keys: Float64Array;

  constructor(capacity = 16) {
    this.items = new Int32Array(Math.max(capacity, 1));
    this.keys = new Float64Array(this.items.length);
  }

  /** The item with the least key. The heap must not be empty. */
  get top(): number {
    return this.items[0];
  }

  /** The least key; Infinity when empty. */
  get topKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  clear(): void {
    this.size = 0;
  }

  push(item: number, key: number): void {
    if (this.size === this.items.length) this.grow();
    const { items, keys } = this;
    let hole = this.size++;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && items[parent] <= item)) break;
      items[hole] = items[parent];
      keys[hole] = keys[parent];
      hole = parent;
    }
    items[hole] = item;
    keys[hole] = key;
  }

  pop(): number {
    const top = this.items[0];
    const last = --this.size;
    if (last > 0) this.replaceTop(this.items[last], this.keys[last]);
    return top;
  }

  /** A pop and a push for the price of one. */
  replaceTop(item: number, key: number): void {
    const { items, keys, size } = this;
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      const right = child + 1;
      if (right < size && (keys[right] < keys[child] || (keys[right] === keys[child] && items[right] < items[child]))) {
        child = right;
      }
      if (key < keys[child] || (key === keys[child] && item <= items[child])) break;
      items[hole] = items[child];
      keys[hole] = keys[child];
      hole = child;
    }
    items[hole] = item;
    keys[hole] = key;
  }

  private grow(): void {
    const { items, keys } = this;
    (this.items = new Int32Array(2 * items.length)).set(items);
    (this.keys = new Float64Array(2 * keys.length)).set(keys);
  }
}
