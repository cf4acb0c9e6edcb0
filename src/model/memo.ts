const TABLE = Symbol('memos');

type Host = { [TABLE]?: Map<object, unknown> };

/**
 * A WeakMap that keeps each value on its key. A real one keeps values, and the instances they refer to, alive through
 * minor collections, which doubles the cost of a small solve. A copy of a key does not share its values.
 */
export class Memo<Key extends object, Value> {
  has(key: Key): boolean {
    return tableOf(key).has(this);
  }

  get(key: Key): Value | undefined {
    return tableOf(key).get(this) as Value | undefined;
  }

  set(key: Key, value: Value): void {
    tableOf(key).set(this, value);
  }
}

function tableOf(host: Host): Map<object, unknown> {
  if (!Object.hasOwn(host, TABLE)) Object.defineProperty(host, TABLE, { value: new Map() });
  return host[TABLE]!;
}

/** The map's value for a key, which is made if it has none. */
export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
