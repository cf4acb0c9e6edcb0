/** Runs up to this length are sorted by insertion before they are merged. */
const RUN = 16;

/** 0, 1, …, count − 1. */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let index = 0; index < count; index++) all[index] = index;
  return all;
}

/** The indices of `key` by rising key; equal keys keep their order. */
export const orderBy = (key: ArrayLike<number>): Int32Array => sortBy(indices(key.length), key);

/** The indices of `key` by falling key; equal keys keep their order. */
export const orderByFalling = (key: ArrayLike<number>): Int32Array => sortBy(indices(key.length), key, -1);

/**
 * Sorts `items` in place by `sign × key[item]`, keeping the order of equal keys, so sort by the tie-break first. A merge
 * sort that carries the keys along, several times faster than `sort` with a comparator. Keys may be infinite, not NaN.
 */
export function sortBy(items: Int32Array, key: ArrayLike<number>, sign: 1 | -1 = 1): Int32Array {
  const count = items.length;
  let keys = new Float64Array(count);
  for (let place = 0; place < count; place++) {
    const item = items[place];
    const value = sign * key[item];
    const runStart = place - (place % RUN);
    let hole = place;
    for (; hole > runStart && keys[hole - 1] > value; hole--) {
      keys[hole] = keys[hole - 1];
      items[hole] = items[hole - 1];
    }
    keys[hole] = value;
    items[hole] = item;
  }
  if (count <= RUN) return items;

  let sorted = items;
  let spare: Int32Array = new Int32Array(count);
  let spareKeys = new Float64Array(count);
  for (let width = RUN; width < count; width *= 2) {
    mergeRuns(sorted, keys, spare, spareKeys, width);
    [sorted, spare, keys, spareKeys] = [spare, sorted, spareKeys, keys];
  }
  if (sorted !== items) items.set(sorted);
  return items;
}

function mergeRuns(items: Int32Array, keys: Float64Array, toItems: Int32Array, toKeys: Float64Array, width: number) {
  const count = items.length;
  for (let from = 0; from < count; from += 2 * width) {
    const middle = Math.min(from + width, count);
    const end = Math.min(middle + width, count);
    for (let place = from, left = from, right = middle; place < end; place++) {
      const next = right >= end || (left < middle && keys[left] <= keys[right]) ? left++ : right++;
      toItems[place] = items[next];
      toKeys[place] = keys[next];
    }
  }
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
