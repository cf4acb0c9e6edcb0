// Each move edits the list around an operation, and answers false where it found nothing to do.
import { length, move, moveAfter, moveBefore, nodeAt, order, rivalOf, spend } from './list';
import { below, pickDirection, pickDistance, pickShift, toss } from './random';
import { Machine, Mode, Node, NOWHERE, shop } from './shop';
import { assign, leaveChoice } from './trial';
import { OPERATION_JUMP } from './tuning';

/** How many operations are looked at for one of the same family, and how many may join it. */
const FAMILY_LOOKS = 12;
const LONGEST_RUN = 6;

function onMachine(machine: Machine, node: Node, direction: i32, count: i32): Node | null {
  return machine === NOWHERE ? null : rivalOf(node, direction, count, changetype<usize>(machine), 0);
}

function pickMode(node: Node): Mode {
  return node.modes[below(node.modes.length)];
}

/** The person stays if they can. */
function setMode(node: Node, mode: Mode): void {
  const members = mode.members;
  const present = node.member;
  let member = members ? members[0] : null;
  for (let at = 0; members && present && at < members.length; at++)
    if (members[at].resource === present.resource) member = members[at];
  assign(node, mode, member);
}

/** False where the operation cannot use the machine. */
export function setMachine(node: Node, machine: Machine): bool {
  const count = node.modes.length;
  for (let left = count, at = below(count); left > 0; left--, at = at + 1 < count ? at + 1 : 0) {
    if (node.modes[at].machine !== machine) continue;
    if (node.modes[at] !== node.mode) setMode(node, node.modes[at]);
    return true;
  }
  return false;
}

/** An operation passes some of those that it competes with. */
export function pass(node: Node): bool {
  const machine: usize = node.machine === NOWHERE ? 0 : changetype<usize>(node.machine);
  if (!machine && !node.shares) return false;
  const rival = rivalOf(node, pickDirection(), pickDistance(), machine, !machine || below(3) > 0 ? node.shares : 0);
  if (!rival) return false;
  move(node, rival.place);
  if (below(4) === 0) leaveChoice(node);
  return true;
}

/** An operation goes to another time, and takes the machine that does best there. */
export function jump(node: Node): bool {
  const shift = pickShift(0.2 * shop.meanDuration, OPERATION_JUMP * shop.meanDuration);
  move(node, nodeAt(shop.calendar.timeOf(shop.calendar.workBefore(node.start) + shift)).place);
  leaveChoice(node);
  return true;
}

/** An operation gets another person, or another mode at about the same time. */
export function reassign(node: Node): bool {
  const members = node.mode.members;
  if (members && toss()) {
    const member = members[below(members.length)];
    if (member === node.member) return false;
    assign(node, node.mode, member);
    return true;
  }
  const mode = pickMode(node);
  if (mode === node.mode) return false;
  setMode(node, mode);
  const passes = pickDistance() - 1;
  const rival = passes > 0 ? onMachine(mode.machine, node, pickDirection(), passes) : null;
  if (rival) move(node, rival.place);
  return true;
}

/** Two operations change places, and machines and people too where they can. */
export function exchange(node: Node): bool {
  const own = node.machine;
  const machine = pickMode(node).machine;
  const other = onMachine(machine, node, pickDirection(), pickDistance() + (machine === own ? 1 : 0));
  if (!other) return false;
  const member = node.member;
  const otherMember = other.member;
  if (member && otherMember) {
    node.member = otherMember;
    other.member = member;
    setMode(node, node.mode);
    setMode(other, other.mode);
  }
  setMachine(node, machine);
  if (!setMachine(other, own)) leaveChoice(other);
  const place = node.place;
  move(node, other.place);
  move(other, place);
  return true;
}

/** An operation, or the rest of its run with it, joins another of its family, which saves a setup or fills a batch. */
export function joinFamily(first: Node): bool {
  const own = first.machine;
  const mode = pickMode(first);
  if (!mode.setups && mode.machine.batchCapacity === 0) return false;
  const direction = pickDirection();
  let mate = first;
  for (let looks = 0; ; looks++) {
    const met = onMachine(mode.machine, mate, direction, 1);
    if (!met || looks === FAMILY_LOOKS) return false;
    mate = met;
    const isBeside = mode.machine === own && (own.batchCapacity > 0 ? met.start === first.start : looks === 0);
    if (met.family === first.family && !isBeside) break;
  }
  const side = pickDirection();
  for (let node = first, left = toss() ? LONGEST_RUN : 1; left > 0; left--) {
    const next = left > 1 ? onMachine(own, node, side, 1) : null;
    if (!setMachine(node, mode.machine)) break;
    if (side > 0) moveAfter(node, mate);
    else moveBefore(node, mate);
    if (!next || next === mate || next.family !== node.family) break;
    mate = node;
    node = next;
  }
  return true;
}

/** Two machines exchange what they do from some time on, for a while. */
export function crossMachines(node: Node): bool {
  const first = node.machine;
  const second = pickMode(node).machine;
  if (first === second) return false;
  let place = node.place;
  for (let left = toss() ? 2 + below(8) : 64; place < length && left > 0; place++) {
    const machine = order[place].machine;
    if (machine !== first && machine !== second) continue;
    setMachine(order[place], machine === first ? second : first);
    spend(1);
    left--;
  }
  return true;
}

/** A run of neighbours on a machine passes the run that follows. */
export function passInRun(first: Node): bool {
  const machine = first.machine;
  const direction = pickDirection();
  const count = 1 + pickDistance();
  let anchor = onMachine(machine, first, direction, count + pickDistance());
  if (!anchor) return false;
  for (let node: Node | null = first, left = count; node && anchor && node !== anchor && left > 0; left--) {
    const next = onMachine(machine, node, direction, 1);
    if (direction > 0) moveAfter(node, anchor);
    else moveBefore(node, anchor);
    if (next === anchor) break;
    anchor = node;
    node = next;
  }
  return true;
}
