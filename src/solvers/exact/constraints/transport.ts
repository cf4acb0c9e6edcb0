/** Flows and gains below this are rounding noise. */
const NEGLIGIBLE = 1e-9;

/** The transportation problem, by best augmenting paths. Cells are `source * sinks + sink`. */
export class Transport {
  /** For each unit that is sent; to be filled by the caller. */
  readonly gain: Float64Array;
  readonly flow: Float64Array;
  private readonly supplyLeft: Float64Array;
  private readonly demandLeft: Float64Array;
  /** The best gain of a path to each node, and the node before it. */
  private readonly toSource: Float64Array;
  private readonly toSink: Float64Array;
  private readonly sinkBefore: Int32Array;
  private readonly sourceBefore: Int32Array;

  constructor(
    private readonly supply: readonly number[],
    private readonly demand: readonly number[],
  ) {
    this.gain = new Float64Array(supply.length * demand.length);
    this.flow = this.gain.slice();
    this.supplyLeft = new Float64Array(supply.length);
    this.demandLeft = new Float64Array(demand.length);
    this.toSource = new Float64Array(supply.length);
    this.toSink = new Float64Array(demand.length);
    this.sinkBefore = new Int32Array(supply.length);
    this.sourceBefore = new Int32Array(demand.length);
  }

  /** The most that can be gained, or something that reaches `enough`. Gains must be whole, so that paths add up exactly. */
  maximise(enough: number): number {
    const { toSink, demandLeft } = this;
    this.flow.fill(0);
    this.supplyLeft.set(this.supply);
    demandLeft.set(this.demand);
    let total = 0;
    while (total < enough) {
      this.findPaths();
      let best = -1;
      for (let sink = 0; sink < toSink.length; sink++) {
        if (demandLeft[sink] > NEGLIGIBLE && toSink[sink] > (best < 0 ? 0 : toSink[best])) best = sink;
      }
      if (best < 0) break;
      total += toSink[best] * this.augment(best);
    }
    return total;
  }

  /** Bellman and Ford. */
  private findPaths(): void {
    const { gain, flow, toSource, toSink, sinkBefore, sourceBefore } = this;
    for (let source = 0; source < toSource.length; source++) {
      toSource[source] = this.supplyLeft[source] > NEGLIGIBLE ? 0 : -Infinity;
    }
    toSink.fill(-Infinity);
    sinkBefore.fill(-1);
    for (let changed = true; changed;) {
      changed = false;
      for (let source = 0, cell = 0; source < toSource.length; source++) {
        for (let sink = 0; sink < toSink.length; sink++, cell++) {
          if (gain[cell] <= 0) continue;
          if (toSource[source] + gain[cell] > toSink[sink]) {
            toSink[sink] = toSource[source] + gain[cell];
            sourceBefore[sink] = source;
            changed = true;
          } else if (flow[cell] > NEGLIGIBLE && toSink[sink] - gain[cell] > toSource[source]) {
            toSource[source] = toSink[sink] - gain[cell];
            sinkBefore[source] = sink;
            changed = true;
          }
        }
      }
    }
  }

  /** Sends all it can along the path to a sink, and returns the amount. */
  private augment(last: number): number {
    const { flow, sinkBefore, sourceBefore } = this;
    const sinks = this.demand.length;
    let amount = this.demandLeft[last];
    let first = sourceBefore[last];
    for (; sinkBefore[first] >= 0; first = sourceBefore[sinkBefore[first]]) {
      amount = Math.min(amount, flow[first * sinks + sinkBefore[first]]);
    }
    amount = Math.min(amount, this.supplyLeft[first]);
    this.supplyLeft[first] -= amount;
    this.demandLeft[last] -= amount;
    for (let sink = last; sink >= 0;) {
      const source = sourceBefore[sink];
      flow[source * sinks + sink] += amount;
      sink = sinkBefore[source];
      if (sink >= 0) flow[source * sinks + sink] -= amount;
    }
    return amount;
  }
}
