const FEW = 24;

/** The indices of `keys` by rising key, ties by rising index. Keys may be infinite, but not NaN. */
export function orderBy(keys: ArrayLike<number>): Int32Array {
  const count = keys.length;
  const order = new Int32Array(count);
  if (count <= FEW) {
    for (let index = 0; index < count; index++) {
      let place = index;
      for (; place > 0 && keys[order[place - 1]] > keys[index]; place--) order[place] = order[place - 1];
      order[place] = index;
    }
    return order;
  }
  // A sort without a comparator is several times faster, so whole keys are packed with their index into one number.
  const packed = new Float64Array(count);
  const largest = 2 ** 52 / count;
  for (let index = 0; index < count; index++) {
    const key = keys[index];
    if (!Number.isInteger(key) || Math.abs(key) > largest) return orderByRank(keys, packed, order);
    packed[index] = key * count + index;
  }
  packed.sort();
  for (let place = 0; place < count; place++) order[place] = packed[place] - Math.floor(packed[place] / count) * count;
  return order;
}

/** Sorts a copy of the keys, then finds the place of each. */
function orderByRank(keys: ArrayLike<number>, sorted: Float64Array, order: Int32Array): Int32Array {
  sorted.set(keys);
  sorted.sort();
  const ties = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const place = countBelow(sorted, keys[index]);
    order[place + ties[place]++] = index;
  }
  return order;
}

/** How many of the rising `values` are below `limit`. */
export function countBelow(values: ArrayLike<number>, limit: number): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
