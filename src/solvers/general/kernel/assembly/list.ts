import { Node, ORIGIN, unset } from './shop';

/** The nodes still to do, each after its predecessors; and the same before the edits. */
export let order: StaticArray<Node> = unset<StaticArray<Node>>();
export let settled: StaticArray<Node> = unset<StaticArray<Node>>();
let carried: StaticArray<Node> = unset<StaticArray<Node>>();
export let length: i32 = 0;
/** The places that were edited; `low > high` while there are none. */
export let low: i32 = 0;
export let high: i32 = -1;
/** In nodes timed: the search's measure of effort. */
export let work: f64 = 0;
let edit: i32 = 0;

/** Passing this many places costs as much as timing a node. */
const PLACES_PER_NODE: f64 = 6;

export function sizeList(count: i32): void {
  order = new StaticArray<Node>(count);
  settled = new StaticArray<Node>(count);
  carried = new StaticArray<Node>(count);
  length = low = count;
}

export function spend(amount: f64): void {
  work += amount;
}

export function touch(place: i32): void {
  low = min(low, place);
  high = max(high, place);
}

export function put(node: Node, place: i32): void {
  order[place] = node;
  node.place = place;
}

/** Takes the node past the one at `place`, and with it whatever must stay on that side of it. */
export function move(node: Node, place: i32): void {
  const from = node.place;
  if (from === place) return;
  const step = place > from ? 1 : -1;
  const mark = (node.carriedIn = ++edit);
  let count = 0;
  let hole = from;
  for (let at = from; at !== place + step; at += step) {
    const met = order[at];
    if (met.carriedIn !== mark) {
      put(met, hole);
      hole += step;
      continue;
    }
    carried[count++] = met;
    if (step < 0 && met.before !== ORIGIN) met.before.carriedIn = mark;
    for (let link = step > 0 ? met.successors : met.links; link; link = link!.next) link.from.carriedIn = mark;
  }
  for (let index = 0; index < count; index++, hole += step) put(carried[index], hole);
  touch(from);
  touch(place);
  work += <f64>abs(place - from) / PLACES_PER_NODE;
}

export function moveBefore(node: Node, other: Node): void {
  move(node, node.place < other.place ? other.place - 1 : other.place);
}

export function moveAfter(node: Node, other: Node): void {
  move(node, node.place > other.place ? other.place + 1 : other.place);
}

/** The `count`-th node from another that is on the machine or shares one of the bits, or the last there is. */
export function rivalOf(node: Node, direction: i32, count: i32, machine: usize, shares: u32): Node | null {
  let found: Node | null = null;
  let at = node.place + direction;
  for (; <u32>at < <u32>length; at += direction) {
    const met = order[at];
    if (changetype<usize>(met.machine) !== machine && (met.shares & shares) === 0) continue;
    found = met;
    if (--count === 0) break;
  }
  work += <f64>abs(at - node.place) / PLACES_PER_NODE;
  return found;
}

/** About the first node that starts at `time` or later, before the edits. */
export function nodeAt(time: i32): Node {
  let first = 0;
  for (let last = length - 1; first < last;) {
    const middle = (first + last) >> 1;
    if (settled[middle].settledStart < time) first = middle + 1;
    else last = middle;
  }
  return settled[first];
}

/** Back in order of time, which moves rely on. Setups keep their order, in which they have their crews. */
export function sortByStart(): void {
  for (let place = 1; place < length; place++) {
    const node = order[place];
    let at = place;
    for (; at > 0 && order[at - 1].start > node.start; at--) {
      if (node.setupStart >= 0 && order[at - 1].setupStart >= 0) break;
      put(order[at - 1], at);
    }
    put(node, at);
  }
  touch(0);
  touch(length - 1);
}

export function commitOrder(): void {
  for (let place = low; place <= high; place++) settled[place] = order[place];
  low = length;
  high = -1;
}

export function undoOrder(): void {
  for (let place = low; place <= high; place++) put(settled[place], place);
  low = length;
  high = -1;
}
