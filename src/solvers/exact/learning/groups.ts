/** Items sorted by key: those of `key` are `item[start[key]]` up to, not including, `item[start[key + 1]]`. */
export interface Groups {
  readonly start: Int32Array;
  readonly item: Int32Array;
}

/** Groups the indices of `keys` by their key. */
export function groupIndices(keys: ArrayLike<number>, keyCount: number): Groups {
  const start = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) start[keys[index]]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const item = new Int32Array(keys.length);
  for (let index = keys.length - 1; index >= 0; index--) item[--start[keys[index]]] = index;
  return { start, item };
}
