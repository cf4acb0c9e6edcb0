import { COMPLETES, Job, Node, shop } from './shop';

/** Of a tick in any operation's end, and of a tick of machine time. They lead across the plateaus of the score. */
let delaySlope: f64 = 0;
let loadSlope: f64 = 0;
/** In ticks of overtime; 0 where the true costs apply. */
let rampWidth: f64 = 0;

/** Every node must then be priced again. */
export function shapeEnergy(delay: f64, load: f64, ramp: f64): void {
  delaySlope = delay;
  loadSlope = load;
  rampWidth = ramp;
}

export function hasRamps(): bool {
  return rampWidth > 0;
}

/** Sets what a node that has been timed adds to the score, and to the energy that the search minimises. */
export function priceNode(node: Node, ready: i32): void {
  const end = node.end;
  const setup = <f64>node.setup;
  const worked = (node.shopStretch = node.shopStretch.at(end)).workBefore(end);
  let cost = shop.setupRate * setup;
  let energy = cost + delaySlope * <f64>worked + loadSlope * (node.joins ? 0 : setup + <f64>node.mode.duration);
  if (node.rules & COMPLETES) {
    const job = node.job;
    const own = job.costAt(end);
    cost += own;
    energy += (1 + job.emphasis) * (own - reliefOf(node, ready, own)) + tardinessSlope(job, end);
  }
  node.cost = cost;
  node.energy = energy;
}

/** What a tick less is worth at a job's last node. */
export function marginalCost(node: Node, ready: i32): f64 {
  const job = node.job;
  const rate = job.completionRate + (node.end > job.due ? job.lateRate + job.lateFee / (8 * shop.meanDuration) : 0);
  return (1 + job.emphasis) * (reliefOf(node, ready, job.costAt(node.end)) > 0 ? rampSlope : rate);
}

let rampSlope: f64 = 0;

/**
 * A job that just misses a shift pays for the whole break, and nothing tells a search how near it came. On a ramp it pays
 * only a share of that, which grows with the overtime that it would have needed. Ramps narrow as the search cools, so
 * that first the whole shift is compressed, and only then a job given up.
 */
function reliefOf(node: Node, ready: i32, cost: f64): f64 {
  if (rampWidth === 0 || cost === 0) return 0;
  const stretch = node.stretch.at(node.end - 1);
  const closed = stretch.breakStart;
  const width = rampWidth * node.job.rampScale;
  let overtime = stretch.workedSinceBreak + node.end - stretch.open;
  if (closed < 0 || <f64>overtime >= width) return 0;
  if (ready > closed) {
    const near = node.shopStretch;
    const upstream = near.at(ready).workBefore(ready) - near.at(closed).workBefore(closed);
    overtime = max(overtime, upstream + node.mode.duration);
  }
  rampSlope = (cost - node.job.costAt(closed)) / width;
  return max(rampSlope * (width - <f64>overtime), 0);
}

/** For measures that only count late jobs: it grows with the tardiness and levels off. */
function tardinessSlope(job: Job, completion: i32): f64 {
  if (job.lateFee === 0 || completion <= job.due) return 0;
  const tardiness = <f64>(completion - job.due);
  return (0.5 * job.lateFee * tardiness) / (tardiness + 4 * shop.meanDuration);
}
