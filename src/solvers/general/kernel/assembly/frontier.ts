// All that the rest of a list needs to know about its beginning, as one vector of whole numbers: when each machine and each
// unit of a resource comes free, and after those times each machine's family and what is drawn of each bought material.

const LANE_BYTES: usize = 16;

let values: usize = 0;
let timeBytes: usize = 0;
let bytes: usize = 0;

/** Both counts are multiples of four. */
export function sizeFrontier(timeCount: i32, count: i32): void {
  timeBytes = (<usize>timeCount) << 2;
  bytes = (<usize>count) << 2;
  values = newFrontier();
}

export function newFrontier(): usize {
  const store = heap.alloc(bytes);
  memory.fill(store, 0, bytes);
  return store;
}

export function addressOf(slot: i32): usize {
  return values + ((<usize>slot) << 2);
}

export function save(store: usize): void {
  copy(values, store);
}

export function restore(store: usize): void {
  copy(store, values);
}

function copy(from: usize, to: usize): void {
  for (let at: usize = 0, end = bytes; at < end; at += LANE_BYTES) v128.store(to + at, v128.load(from + at));
}

export function equals(store: usize): bool {
  let difference = i32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += LANE_BYTES)
    difference = v128.or(difference, v128.xor(v128.load(values + at), v128.load(store + at)));
  return !v128.any_true(difference);
}

/** By how much its times are later than the stored ones, in the mean. Each counts up to `most`, either way. */
export function delayOver(store: usize, most: i32): f64 {
  let sum = i32x4.splat(0);
  for (let at: usize = 0; at < timeBytes; at += LANE_BYTES) {
    const delay = i32x4.sub(v128.load(values + at), v128.load(store + at));
    sum = i32x4.add(sum, i32x4.max_s(i32x4.min_s(delay, i32x4.splat(most)), i32x4.splat(-most)));
  }
  const total =
    i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1) + i32x4.extract_lane(sum, 2) + i32x4.extract_lane(sum, 3);
  return <f64>total / <f64>(<i32>(timeBytes >> 2));
}

/** Some units of a resource, whose times lie in the frontier in rising order. */
export class Hold {
  constructor(
    public first: usize,
    public last: usize,
    /** The unit that completes the amount. */
    public enough: usize,
    public next: Hold | null,
  ) {}

  get freeFrom(): i32 {
    return load<i32>(this.enough);
  }

  /** Takes what came free last before `start`, which leaves the most for operations that could start earlier. */
  take(start: i32, end: i32): void {
    const last = this.last;
    for (let taken = this.first; taken <= this.enough; taken += 4) {
      let unit = this.first;
      while (unit < last && load<i32>(unit, 4) <= start) unit += 4;
      for (; unit < last && load<i32>(unit, 4) < end; unit += 4) store<i32>(unit, load<i32>(unit, 4));
      store<i32>(unit, end);
    }
  }
}
