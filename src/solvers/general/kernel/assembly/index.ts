// The kernel's interface. The host builds a shop from these parts, and holds them by their addresses.
import { best, bestScore } from './annealing';
import { Calendar, NEVER } from './calendar';
import { addressOf, Hold, sizeFrontier } from './frontier';
import { put, sizeList } from './list';
import { sizePressure } from './pressure';
import { COMPLETES, CONSUMES, LIMITED, LINKED, MAY_PAUSE } from './shop';
import { Flow, Job, Link, Machine, Material, Member, Mode, Node, NOWHERE, ORIGIN, shop } from './shop';
import { sizeJournal } from './timing';
import { assign, sizeBlocks } from './trial';

export { advance, differsAfresh, forgetBest, start } from './annealing';
export { seed } from './random';

export function beginShop(timeSlots: i32, slots: i32, calendar: Calendar, meanDuration: f64, setupRate: f64): void {
  sizeFrontier(timeSlots, slots);
  shop.calendar = calendar;
  shop.meanDuration = meanDuration;
  shop.setupRate = setupRate;
}

export function setSlot(slot: i32, value: i32): void {
  store<i32>(addressOf(slot), value);
}

export function newCalendar(): Calendar {
  return new Calendar();
}

export function addStretch(calendar: Calendar, open: i32, close: i32, longBreak: i32): void {
  calendar.add(open, close, longBreak);
}

export function newHold(firstSlot: i32, capacity: i32, amount: i32, next: Hold | null): Hold {
  return new Hold(addressOf(firstSlot), addressOf(firstSlot + capacity - 1), addressOf(firstSlot + amount - 1), next);
}

export function newMachine(slot: i32, familySlot: i32, batch: i32, crew: Hold | null, setups: Calendar): Machine {
  const machine = new Machine();
  machine.free = addressOf(slot);
  machine.family = addressOf(familySlot);
  machine.batchCapacity = batch;
  machine.crew = crew;
  machine.setupCalendar = setups;
  return machine;
}

/** Room for so many whole numbers, which the host writes. */
export function newNumbers(count: i32): usize {
  return heap.alloc((<usize>count) << 2);
}

export function addMember(members: Member[] | null, resource: i32, hold: Hold, calendar: Calendar): Member[] {
  const all = members ? members : new Array<Member>();
  all.push(new Member(resource, hold, calendar));
  return all;
}

/** `slot` is -1 for one that is also made. */
export function newMaterial(slot: i32, leadTime: i32): Material {
  const material = new Material();
  material.drawn = slot < 0 ? 0 : addressOf(slot);
  material.leadTime = leadTime;
  return material;
}

/** In rising order. */
export function addReceipt(material: Material, time: i32, amount: i32): void {
  material.receiptTimes.push(time);
  material.receipts.push(amount);
}

export function newJob(due: i32, completionRate: f64, lateRate: f64, lateFee: f64, rampScale: f64): Job {
  const job = new Job();
  job.due = due;
  job.completionRate = completionRate;
  job.lateRate = lateRate;
  job.lateFee = lateFee;
  job.rampScale = rampScale;
  return job;
}

/** Nodes are numbered as they are added. One that is done or running keeps these times. */
export function addNode(job: Job, start: i32, end: i32): void {
  const node = new Node();
  node.index = shop.nodes.length;
  node.job = job;
  node.before = ORIGIN;
  node.start = start;
  node.end = end;
  shop.nodes.push(node);
}

/** Makes the node one to do. */
export function setWindow(index: i32, release: i32, latestStart: i32, latestEnd: i32): void {
  const node = shop.nodes[index];
  node.release = release;
  node.latestStart = latestStart;
  node.latestEnd = latestEnd;
  node.shopStretch = shop.calendar.cursor;
  node.job.operations.push(node);
  if (min(latestStart, latestEnd) < NEVER) node.rules |= LIMITED;
}

export function setWork(index: i32, family: i32, size: i32, mayPause: bool): void {
  const node = shop.nodes[index];
  node.family = family;
  node.size = size;
  if (mayPause) node.rules |= MAY_PAUSE;
}

export function setLast(index: i32): void {
  const node = shop.nodes[index];
  node.rules |= COMPLETES;
  node.job.last = node;
  shop.jobs.push(node.job);
}

export function addMode(
  index: i32,
  number: i32,
  machine: Machine | null,
  duration: i32,
  calendar: Calendar,
  setups: usize,
  holds: Hold | null,
  members: Member[] | null,
  shares: u32,
): void {
  const mode = new Mode();
  mode.index = number;
  mode.machine = machine ? machine : NOWHERE;
  mode.duration = duration;
  mode.calendar = calendar;
  mode.setups = setups;
  mode.holds = holds;
  mode.members = members;
  mode.shares = shares;
  const node = shop.nodes[index];
  node.modes.push(mode);
  node.settledMode = mode;
  node.settledMember = members ? members[0] : null;
}

export function addLink(from: i32, to: i32, fromEnd: bool, least: i32, most: i32): void {
  const before = shop.nodes[from];
  const node = shop.nodes[to];
  before.successors = new Link(node, true, 0, NEVER, before.successors);
  if (node.before === ORIGIN && fromEnd && most === NEVER) {
    node.before = before;
    node.lag = least;
    return;
  }
  node.links = new Link(before, fromEnd, least, most, node.links);
  node.rules |= most < NEVER ? LINKED | LIMITED : LINKED;
}

export function addFlow(index: i32, material: Material, amount: i32, isProduced: bool): void {
  const node = shop.nodes[index];
  if (isProduced) material.producers.push((node.produces = new Flow(node, material, amount, node.produces)));
  else material.consumers.push((node.consumes = new Flow(node, material, amount, node.consumes)));
  if (!isProduced) node.rules |= CONSUMES;
}

export function endShop(listLength: i32, blockLength: i32): void {
  sizeList(listLength);
  sizeJournal(listLength);
  sizeBlocks(blockLength);
  sizePressure();
}

/** Call it for every place before `start`. Neighbours on a batch machine are one batch if they have the same start. */
export function setPlace(place: i32, index: i32, number: i32, resource: i32, start: i32): void {
  const node = shop.nodes[index];
  let mode = node.modes[0];
  for (let at = 1; at < node.modes.length; at++) if (node.modes[at].index === number) mode = node.modes[at];
  const members = mode.members;
  let member = members ? members[0] : null;
  for (let at = 1; members && at < members.length; at++) if (members[at].resource === resource) member = members[at];
  put(node, place);
  node.start = start;
  assign(node, mode, member);
}

export function bestPlan(): usize {
  return changetype<usize>(best);
}

export function bestCost(): f64 {
  return bestScore;
}
