// Finds the operations on the critical paths of the jobs that cost something, so that moves can aim at them.
import { marginalCost } from './energy';
import { length, order } from './list';
import { below, uniform } from './random';
import { COMPLETES, Node, NOWHERE, unset } from './shop';
import { readyOf } from './timing';
import { blockLength, marginalCosts } from './trial';
import { AIM } from './tuning';

/** How far back to look for the operation that held a resource. */
const LOOK_BACK = 48;

/** Each is there about as often as the root of the cost that it holds up. */
let critical: StaticArray<Node> = unset<StaticArray<Node>>();
let criticalCount: i32 = 0;

export function sizePressure(): void {
  critical = new StaticArray<Node>(length);
}

export function pickNode(): Node {
  return criticalCount > 0 && uniform() < AIM ? critical[below(criticalCount)] : order[below(length)];
}

/** Also sets the list's marginal costs. */
export function updatePressure(delaySlope: f64): void {
  for (let place = 0; place < length; place++) order[place].machine.last = null;
  for (let place = 0; place < length; place++) findCause(order[place]);
  let marginal: f64 = 0;
  let total: f64 = 0;
  for (let place = length - 1; place >= 0; place--) {
    const node = order[place];
    const own = node.rules & COMPLETES ? marginalCost(node, readyOf(node)) : 0;
    marginalCosts[place / blockLength] = marginal += own + delaySlope;
    const cause = node.cause;
    node.pressure += own;
    if (cause) cause.pressure += node.pressure;
    total += Math.sqrt(node.pressure);
  }
  criticalCount = 0;
  for (let place = 0, sum: f64 = 0; place < length && total > 0; place++) {
    sum += (Math.sqrt(order[place].pressure) * <f64>length) / total;
    while (criticalCount < length && <f64>criticalCount + 0.5 < sum) critical[criticalCount++] = order[place];
  }
}

function findCause(node: Node): void {
  let latest = node.before.end + node.lag;
  node.pressure = 0;
  node.cause = latest >= node.release ? node.before : null;
  latest = max(latest, node.release);
  for (let link = node.links; link; link = link!.next) {
    if (link.point + link.least < latest) continue;
    latest = link.point + link.least;
    node.cause = link.from;
  }
  const previous = node.machine.last;
  if (node.machine !== NOWHERE) node.machine.last = node;
  if (previous && previous.end + node.setup > latest) {
    latest = previous.end + node.setup;
    node.cause = previous;
  }
  for (
    let back = node.place - 1;
    node.shares && back >= max(node.place - LOOK_BACK, 0) && latest < node.start;
    back--
  ) {
    const rival = order[back];
    if (!(rival.shares & node.shares) || rival.end <= latest || rival.end > node.start) continue;
    latest = rival.end;
    node.cause = rival;
  }
}
