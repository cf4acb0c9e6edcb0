/** The bound of a flow that has none. Flows stay below half of it. */
export const UNLIMITED = 2 ** 30 - 1;
/** The bound at which an arc's flow rests, unless it is in the tree. */
export const AT_LEAST = 1;
export const IN_TREE = 0;
const AT_MOST = -1;
/** Degenerate pivots could in theory go round for ever, so one optimisation gets so many for each arc. */
const PIVOTS_PER_ARC = 50;

/**
 * An arc asks that `to` come at least `length` after `from`. Each tick too soon costs `most`, and each tick later than
 * that costs `-least`: a precedence has the bounds 0 and UNLIMITED, and a due date has its two weights.
 */
export interface TensionArc {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly least: number;
  readonly most: number;
}

/**
 * The cheapest times for the nodes of a network, found by the network simplex method on the dual problem, a circulation
 * of greatest length (Ahuja, Magnanti and Orlin 1993, chapter 11). A spanning tree of tight arcs fixes the times. The
 * flow is always feasible, so `cost` is a lower bound that only rises, and a change that is too dear is given up early.
 */
export class Tension {
  /** The length of the circulation. After `optimise` has succeeded it is the cost of the times. */
  cost = 0;
  /** About how many arcs it has looked at. */
  work = 0;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly length: Int32Array;
  readonly least: Int32Array;
  readonly most: Int32Array;
  readonly flow: Int32Array;
  /** AT_LEAST, IN_TREE or AT_MOST. */
  readonly side: Int32Array;
  /** By node. The root is the last, at time 0. */
  readonly time: Int32Array;
  readonly parentArc: Int32Array;
  readonly depth: Int32Array;
  /** The flows, the tree and the times, all in one. */
  readonly state: Int32Array;
  private readonly saved: Int32Array;
  private savedCost = 0;
  /** The nodes whose arcs may be out of kilter. */
  private readonly suspects: Int32Array;
  private readonly isSuspect: Uint8Array;
  private suspectCount = 0;
  /** While hanging: each node after the arc to its parent. */
  private readonly pending: Int32Array;

  /** A node's arcs are `incident[firstIncident[node]]` up to the next node's. The root lists none. */
  constructor(
    arcs: readonly TensionArc[],
    private readonly firstIncident: Int32Array,
    private readonly incident: Int32Array,
  ) {
    const nodeCount = firstIncident.length;
    this.from = Int32Array.from(arcs, ({ from }) => from);
    this.to = Int32Array.from(arcs, ({ to }) => to);
    this.length = Int32Array.from(arcs, ({ length }) => length);
    this.least = Int32Array.from(arcs, ({ least }) => least);
    this.most = Int32Array.from(arcs, ({ most }) => most);
    this.state = new Int32Array(2 * arcs.length + 3 * nodeCount);
    this.saved = this.state.slice();
    let used = 0;
    const take = (count: number) => this.state.subarray(used, (used += count));
    [this.flow, this.side] = [take(arcs.length), take(arcs.length)];
    [this.time, this.parentArc, this.depth] = [take(nodeCount), take(nodeCount), take(nodeCount)];
    this.suspects = new Int32Array(nodeCount);
    this.isSuspect = new Uint8Array(nodeCount);
    this.pending = new Int32Array(2 * nodeCount);
  }

  /** Starts again without any flow. Each node hangs from the root by its anchor. */
  reset(anchors: Int32Array): void {
    this.state.fill(0);
    this.side.fill(AT_LEAST);
    this.cost = 0;
    anchors.forEach((arc, node) => {
      this.side[arc] = IN_TREE;
      this.hang(node, arc);
    });
  }

  save(): void {
    this.saved.set(this.state);
    this.savedCost = this.cost;
  }

  /** Brings back the saved flow, tree and times. The caller restores the arcs. */
  restore(): void {
    this.state.set(this.saved);
    this.cost = this.savedCost;
    while (this.suspectCount > 0) this.isSuspect[this.suspects[--this.suspectCount]] = 0;
  }

  suspect(node: number): void {
    if (this.isSuspect[node] === 0) this.suspects[this.suspectCount++] = node;
    this.isSuspect[node] = 1;
  }

  /** False if the cost passes `limit`, or if precedences form a cycle. */
  optimise(limit: number): boolean {
    for (let pivots = PIVOTS_PER_ARC * this.flow.length; this.cost <= limit && pivots > 0; pivots--) {
      const arc = this.worstArc();
      if (arc < 0) return true;
      if (!this.pivot(arc, limit)) return false;
    }
    return false;
  }

  /** Makes a tree arc the way from `top` to the root, and times all that hangs from it. Branches would be mispredicted. */
  hang(top: number, topArc: number): void {
    const { from, to, length, side, time, parentArc, depth, pending, firstIncident, incident } = this;
    const { suspects, isSuspect } = this;
    let { suspectCount } = this;
    let count = 1;
    pending[0] = topArc;
    pending[1] = top;
    for (let index = 0; index < count; index++) {
      const upward = pending[2 * index];
      const node = pending[2 * index + 1];
      const parent = from[upward] ^ to[upward] ^ node;
      const against = -(to[upward] ^ node) >> 31;
      const moment = (time[parent] + (length[upward] ^ against) - against) | 0;
      const isNew = +(moment !== time[node]) & ~isSuspect[node];
      suspects[suspectCount] = node;
      suspectCount += isNew;
      isSuspect[node] |= isNew;
      time[node] = moment;
      parentArc[node] = upward;
      depth[node] = depth[parent] + 1;
      for (let slot = firstIncident[node], end = firstIncident[node + 1]; slot < end; slot++) {
        const arc = incident[slot];
        pending[2 * count] = arc;
        pending[2 * count + 1] = from[arc] ^ to[arc] ^ node;
        count += ~side[arc] & +(arc !== upward);
      }
    }
    this.suspectCount = suspectCount;
    this.work += count;
  }

  /** The arc whose flow is most at odds with the times, or -1. */
  private worstArc(): number {
    const { from, to, length, side, time, suspects, isSuspect, firstIncident, incident, suspectCount } = this;
    let worst = -1;
    let largest = 0;
    let kept = 0;
    for (let index = 0; index < suspectCount; index++) {
      const node = suspects[index];
      let signs = 0;
      for (let slot = firstIncident[node], end = firstIncident[node + 1]; slot < end; slot++) {
        const arc = incident[slot];
        const size = Math.imul(side[arc], (time[from[arc]] + length[arc] - time[to[arc]]) | 0);
        signs |= 0 - size;
        if (size <= largest) continue;
        largest = size;
        worst = arc;
      }
      suspects[kept] = node;
      kept += isSuspect[node] = signs >>> 31;
    }
    this.work += suspectCount + 10;
    this.suspectCount = kept;
    return worst;
  }

  /** Sends flow round the cycle that the arc closes in the tree, and drops the arc that this fills or empties. */
  private pivot(entering: number, limit: number): boolean {
    const { from, to, least, most, flow, time, parentArc, depth, side } = this;
    const shortfall = time[from[entering]] + this.length[entering] - time[to[entering]];
    // The flow comes down the tree to `source`, crosses to `target`, and goes up again.
    const source = shortfall > 0 ? from[entering] : to[entering];
    const target = from[entering] ^ to[entering] ^ source;
    let amount = shortfall > 0 ? most[entering] - flow[entering] : flow[entering] - least[entering];
    let leaving = entering;
    let leavingSide = -side[entering];
    let loose = source;
    let down = source;
    for (let up = target; down !== up;) {
      const isDown = depth[down] > depth[up];
      const node = isDown ? down : up;
      const arc = parentArc[node];
      const rises = (to[arc] === node) === isDown;
      const room = rises ? most[arc] - flow[arc] : flow[arc] - least[arc];
      if (room < amount) {
        amount = room;
        leaving = arc;
        leavingSide = rises ? AT_MOST : AT_LEAST;
        loose = isDown ? source : target;
      }
      if (isDown) down = from[arc] ^ to[arc] ^ node;
      else up = from[arc] ^ to[arc] ^ node;
    }
    this.cost += amount * Math.abs(shortfall);
    if (amount > UNLIMITED >> 1 || this.cost > limit) return false;
    if (amount > 0) {
      flow[entering] += shortfall > 0 ? amount : -amount;
      this.sendDown(down, source, amount);
      this.sendDown(down, target, -amount);
    }
    side[entering] = IN_TREE;
    side[leaving] = leavingSide;
    if (leaving !== entering) this.hang(loose, entering);
    return true;
  }

  private sendDown(ancestor: number, descendant: number, amount: number): void {
    const { from, to, flow, parentArc } = this;
    for (let node = descendant; node !== ancestor;) {
      const arc = parentArc[node];
      flow[arc] += to[arc] === node ? amount : -amount;
      node ^= from[arc] ^ to[arc];
    }
  }
}
