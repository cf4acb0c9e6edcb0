// Times nodes one after another, each as early as possible behind all earlier ones on its machine and resources.
import { finish, foundStart, foundStretch, NEVER } from './calendar';
import { hasRamps, priceNode } from './energy';
import { Hold } from './frontier';
import { length, order, spend } from './list';
import { CHOOSES, COMPLETES, CONSUMES, EDITED, LIMITED, LINKED, LISTED, MAY_PAUSE } from './shop';
import { Member, Mode, Node, NOWHERE, shop, unset } from './shop';
import { draw } from './stocks';
import { LEAST_GAIN, LOAD_WEIGHT } from './tuning';

/** Of two machines on which an operation ends alike, it takes the one that has been idle less. */
const TIGHT_FIT = 0.01;

/** The nodes that this trial has changed, and what that has changed in all. */
export let journal: StaticArray<Node> = unset<StaticArray<Node>>();
export let journalLength: i32 = 0;
export let energyChange: f64 = 0;
/** The last place that waits for one of them. */
export let reach: i32 = 0;
/** The same for those that have let a costly job get ahead, which no frontier shows. */
export let gainReach: i32 = 0;
/** The rules for which a node is priced even though its times are the same. */
let alwaysPriced: i32 = 0;
let leastGain: i32 = 0;

export function sizeJournal(count: i32): void {
  journal = new StaticArray<Node>(count);
}

export function beginTrial(pricesAll: bool): void {
  journalLength = reach = gainReach = 0;
  energyChange = 0;
  leastGain = <i32>(LEAST_GAIN * shop.meanDuration);
  alwaysPriced = pricesAll ? LISTED : hasRamps() ? EDITED | COMPLETES : EDITED;
}

/** Gives the place that it has got to, which a batch may take past `to`; -1 where a hard limit is broken. */
export function timeRange(from: i32, to: i32): i32 {
  let place = from;
  while (place < to) {
    const node = order[place];
    if (node.takesBatches) place = timeBatch(place);
    else place = timeOperation(node) ? place + 1 : -1;
    if (place < 0) return place;
  }
  spend(<f64>(place - from));
  return place;
}

/** By its release and its predecessors. */
export function readyOf(node: Node): i32 {
  let ready = max(node.release, node.before.end + node.lag);
  if (node.rules & LINKED)
    for (let link = node.links; link; link = link!.next) ready = max(ready, link.point + link.least);
  return ready;
}

function timeOperation(node: Node): bool {
  const rules = node.rules;
  const ready = readyOf(node);
  let start = rules & CONSUMES ? max(ready, draw(node, node.place)) : ready;
  if (rules & CHOOSES) choose(node, start);
  const mode = node.mode;
  const machine = node.machine;
  const member = node.member;
  let free = load<i32>(machine.free);
  let setup = 0;
  let setupStart = -1;
  if (mode.setups) {
    setup = setupIn(mode);
    store<i32>(machine.family, node.family);
    if (setup > 0) {
      const crew = machine.crew;
      free = machine.setupCalendar.finish(freeFrom(crew, free), setup, true);
      if (crew) take(crew, (setupStart = foundStart), free);
    }
  }
  start = freeFrom(mode.holds, max(start, free));
  if (member) start = max(start, member.hold.freeFrom);
  let end = start + mode.duration;
  if (start < node.stretch.open || end > node.stretch.close) {
    end = finish(node.stretch, start, mode.duration, (rules & MAY_PAUSE) !== 0);
    start = foundStart;
    node.stretch = foundStretch;
  }
  if (end >= NEVER || (rules & LIMITED && !keepsLimits(node, start, end))) return false;
  if (machine !== NOWHERE) store<i32>(machine.free, end);
  take(mode.holds, start, end);
  if (member) member.hold.take(start, end);
  if ((end ^ node.end) | (setup ^ node.setup) | (setupStart ^ node.setupStart) | (rules & alwaysPriced)) {
    node.setupStart = setupStart;
    node.joins = false;
    record(node, ready, start, end, setup);
  }
  return true;
}

/** A batch is a run of neighbours in the list, as long as they are of one family and fit. Gives the place after it. */
function timeBatch(first: i32): i32 {
  const leader = order[first];
  const machine = leader.machine;
  let start = 0;
  let duration = 0;
  let setup = 0;
  let mayPause = true;
  let room = machine.batchCapacity;
  let after = first;
  for (; after === first || (after < length && mayJoin(order[after], first, room)); after++) {
    const node = order[after];
    room -= node.size;
    start = max(start, max(readyOf(node), draw(node, first)));
    duration = max(duration, node.mode.duration);
    if (node.mode.setups) setup = max(setup, setupIn(node.mode));
    mayPause = mayPause && (node.rules & MAY_PAUSE) !== 0;
  }
  let free = load<i32>(machine.free);
  if (setup > 0) free = machine.setupCalendar.finish(free, setup, true);
  const end = finish(leader.stretch, max(start, free), duration, mayPause);
  start = foundStart;
  leader.stretch = foundStretch;
  if (end >= NEVER) return -1;
  store<i32>(machine.free, end);
  if (leader.mode.setups) store<i32>(machine.family, leader.family);
  for (let place = first; place < after; place++) {
    const node = order[place];
    if (node.rules & LIMITED && !keepsLimits(node, start, end)) return -1;
    node.setupStart = -1;
    node.joins = place > first;
    record(node, readyOf(node), start, end, place > first ? 0 : setup);
  }
  return after;
}

function mayJoin(node: Node, first: i32, room: i32): bool {
  const leader = order[first];
  if (node.machine !== leader.machine || node.family !== leader.family || node.size > room) return false;
  for (let link = node.links; link; link = link!.next) if (link.from.place >= first) return false;
  return node.before.place < first && node.apartFrom !== order[node.place - 1];
}

function record(node: Node, ready: i32, start: i32, end: i32, setup: i32): void {
  if (end !== node.end || start !== node.start) {
    let last = 0;
    for (let link = node.successors; link; link = link!.next) last = max(last, link.from.place);
    for (let flow = node.produces; flow; flow = flow!.next) {
      const consumers = flow.material.consumers;
      for (let at = 0; at < consumers.length; at++) last = max(last, consumers[at].node.place);
    }
    reach = max(reach, last);
    if (node.end - end > leastGain && node.job.last.settledCost > 0) gainReach = max(gainReach, last);
  }
  node.start = start;
  node.end = end;
  node.setup = setup;
  priceNode(node, ready);
  energyChange += node.energy - node.settledEnergy;
  journal[journalLength++] = node;
}

function keepsLimits(node: Node, start: i32, end: i32): bool {
  for (let link = node.links; link; link = link!.next) if (start - link.point > link.most) return false;
  return start <= node.latestStart && end <= node.latestEnd;
}

function setupIn(mode: Mode): i32 {
  return load<i32>(mode.setups + ((<usize>(load<i32>(mode.machine.family) + 1)) << 2));
}

function freeFrom(holds: Hold | null, from: i32): i32 {
  for (let hold = holds; hold; hold = hold!.next) from = max(from, hold.freeFrom);
  return from;
}

function take(holds: Hold | null, start: i32, end: i32): void {
  for (let hold = holds; hold; hold = hold!.next) hold.take(start, end);
}

/** The mode, and then the person, with which it ends soonest and wastes least. */
function choose(node: Node, ready: i32): void {
  const mayPause = (node.rules & MAY_PAUSE) !== 0;
  let best = node.mode;
  let least = Infinity;
  for (let at = 0; at < node.modes.length; at++) {
    const mode = node.modes[at];
    if (mode.machine.batchCapacity > 0) continue;
    const setup = mode.setups ? setupIn(mode) : 0;
    const from = freeFrom(mode.holds, ready);
    const free = min(load<i32>(mode.machine.free) + setup, NEVER);
    const end = mode.calendar.finish(max(from, free), mode.duration, mayPause);
    const price = <f64>end + LOAD_WEIGHT * <f64>(setup + mode.duration) - TIGHT_FIT * <f64>min(from, free);
    if (price >= least) continue;
    least = price;
    best = mode;
  }
  const members = best.members;
  const from = freeFrom(best.holds, max(ready, load<i32>(best.machine.free)));
  let picked: Member | null = null;
  least = Infinity;
  for (let at = 0; members && at < members.length; at++) {
    const member = members[at];
    const free = member.hold.freeFrom;
    const price =
      <f64>member.calendar.finish(max(from, free), best.duration, mayPause) - TIGHT_FIT * <f64>min(from, free);
    if (price >= least) continue;
    least = price;
    picked = member;
  }
  node.assign(best, picked);
  spend(<f64>(node.modes.length + (members ? members.length : 0)) / 3);
}
