// After an edit only a part of the list is timed again: from the last saved frontier before it, until the frontier is as
// it was or the edit has proved too dear.
import { delayOver, equals, newFrontier, restore, save } from './frontier';
import { commitOrder, high, length, low, order, settled, touch, undoOrder } from './list';
import { CHOOSES, EDITED, Member, Mode, Node, shop, unset } from './shop';
import { beginTrial, energyChange, gainReach, journal, journalLength, reach, timeRange } from './timing';
import { GAIN_CARRIED, MOST_DELAY } from './tuning';

/** Of the settled plan, up to a constant. */
export let score: f64 = 0;
export let blockLength: i32 = 0;
/** By block: what a tick's delay there costs, over the jobs that end later. */
export let marginalCosts: StaticArray<f64> = unset<StaticArray<f64>>();
/** By block: the frontier before it. */
let frontiers: StaticArray<usize> = unset<StaticArray<usize>>();
let trialFrontiers: StaticArray<usize> = unset<StaticArray<usize>>();
/** The blocks that were timed again. */
let firstBlock: i32 = 0;
let endBlock: i32 = 0;
let edited: StaticArray<Node> = unset<StaticArray<Node>>();
let editedCount: i32 = 0;

/** The frontier must be that of time 0. */
export function sizeBlocks(nodes: i32): void {
  const count = (length + nodes - 1) / nodes + 1;
  blockLength = nodes;
  marginalCosts = new StaticArray<f64>(count);
  frontiers = new StaticArray<usize>(count);
  trialFrontiers = new StaticArray<usize>(count);
  edited = new StaticArray<Node>(length);
  for (let block = 0; block < count; block++) {
    frontiers[block] = newFrontier();
    trialFrontiers[block] = newFrontier();
  }
  save(frontiers[0]);
}

function noteEdit(node: Node): void {
  if (!(node.rules & EDITED)) edited[editedCount++] = node;
  node.rules |= EDITED;
}

export function assign(node: Node, mode: Mode, member: Member | null): void {
  node.assign(mode, member);
  noteEdit(node);
}

/** Its machine and its person will be those that do best when it is timed. */
export function leaveChoice(node: Node): void {
  if (node.takesBatches || (node.modes.length === 1 && !node.member)) return;
  noteEdit(node);
  node.rules |= CHOOSES;
}

/** The change in energy that the edits make; Infinity where they break a limit, or look sure to exceed `allowance`. */
export function price(allowance: f64, pricesAll: bool = false): f64 {
  beginTrial(pricesAll);
  for (let at = 0; at < editedCount; at++) touch(edited[at].place);
  if (low > high) return Infinity;
  // An edit may lengthen the batch before it, and a batch is timed as a whole.
  let block = (low > 0 && order[low - 1].takesBatches ? low - 1 : low) / blockLength;
  while (block > 0 && settled[block * blockLength].settledJoins) block--;
  firstBlock = endBlock = block;
  restore(frontiers[block]);
  for (let place = block * blockLength; block * blockLength < length;) {
    const end = min(++block * blockLength, length);
    place = timeRange(place, end);
    if (place < 0) return Infinity;
    save(trialFrontiers[(endBlock = block)]);
    if (end <= high || end === length) continue;
    if (end > reach && place === end && !order[end].settledJoins && equals(frontiers[block])) return energyChange;
    if (end <= gainReach) continue;
    const delay = delayOver(frontiers[block], <i32>(MOST_DELAY * shop.meanDuration));
    if (energyChange + GAIN_CARRIED * min(delay, 0) * marginalCosts[block] > allowance) return Infinity;
  }
  return energyChange;
}

export function accept(): void {
  for (let block = firstBlock + 1; block <= endBlock; block++) {
    const outdated = frontiers[block];
    frontiers[block] = trialFrontiers[block];
    trialFrontiers[block] = outdated;
  }
  let change: f64 = 0;
  for (let entry = 0; entry < journalLength; entry++) {
    const node = journal[entry];
    change += node.cost - node.settledCost;
    node.settledStart = node.start;
    node.settledEnd = node.end;
    node.settledSetup = node.setup;
    node.settledSetupStart = node.setupStart;
    node.settledJoins = node.joins;
    node.settledEnergy = node.energy;
    node.settledCost = node.cost;
  }
  score += change;
  while (editedCount > 0) {
    const node = edited[--editedCount];
    node.rules &= ~(EDITED | CHOOSES);
    node.settledMode = node.mode;
    node.settledMember = node.member;
  }
  commitOrder();
}

export function reject(): void {
  for (let entry = 0; entry < journalLength; entry++) {
    const node = journal[entry];
    node.start = node.settledStart;
    node.end = node.settledEnd;
    node.setup = node.settledSetup;
    node.setupStart = node.settledSetupStart;
  }
  beginTrial(false);
  while (editedCount > 0) {
    const node = edited[--editedCount];
    node.rules &= ~(EDITED | CHOOSES);
    node.assign(node.settledMode, node.settledMember);
  }
  undoOrder();
}

/** Times and prices every node, and keeps the outcome unless it breaks a limit or exceeds the allowance. */
export function retime(allowance: f64): bool {
  touch(0);
  touch(length - 1);
  const change = price(Infinity, true);
  const isKept = change < Infinity && change <= allowance;
  if (!isKept) {
    reject();
    return false;
  }
  accept();
  score = 0;
  for (let place = 0; place < length; place++) score += order[place].settledCost;
  return true;
}
