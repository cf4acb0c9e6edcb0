import { NO_MACHINE, OPEN, SEQUENCE, setupTime, type Instance, type Links } from '../../model/instance.js';
import { mayCutWork } from '../../model/pieces.js';
import { sortBy } from '../support/sort.js';

/**
 * An instance as one precedence graph. Its nodes are the operations and, after them, one closing node without
 * duration for each job that is no sequence, so that every job ends in a single node.
 */
export class Shop {
  readonly nodeCount: number;
  readonly job: Int32Array;
  /** By job: the node whose end is its completion. */
  readonly finalNode: Int32Array;
  /** By node: the job that it completes, or -1. */
  readonly completes: Int32Array;
  /** Within and between jobs. Links between jobs only lead to nodes without lags. */
  readonly predecessors: Links;
  readonly successors: Links;
  readonly topologicalOrder: Int32Array;
  readonly release: Float64Array;
  readonly minLag: Float64Array;
  readonly maxLag: Float64Array;
  /** The lots in which its predecessor's work arrives. */
  readonly lots: Int32Array;
  readonly pinStart: Float64Array;
  readonly minDuration: Float64Array;
  /** By operation. Where work may be cut, going on after a break pays a setup again, which is not planned here. */
  readonly mayPause: Uint8Array;
  /** By job: it has a maximum lag, so its operations cannot be placed one by one. */
  readonly isRigid: Uint8Array;
  /** By job: its number among the jobs with open routing, or -1. */
  readonly openIndex: Int32Array;
  readonly openJobCount: number;
  /** What deadlines and pins leave it at best, with the whole shop to itself. */
  readonly latestEnd: Float64Array;
  /** Of the operations that take time; at least 1. */
  readonly meanDuration: number;

  constructor(readonly instance: Instance) {
    const { jobs, operations } = instance;
    let nodeCount = operations.count;
    this.finalNode = Int32Array.from(jobs.routing, (routing, job) =>
      routing === SEQUENCE ? jobs.firstOperation[job + 1] - 1 : nodeCount++,
    );
    this.nodeCount = nodeCount;
    const padded = (values: Float64Array, filler: number) => {
      const all = new Float64Array(nodeCount).fill(filler, values.length);
      all.set(values);
      return all;
    };
    this.minLag = padded(operations.minLag, 0);
    this.maxLag = padded(operations.maxLag, Infinity);
    this.pinStart = padded(operations.pinStart, NaN);
    this.minDuration = padded(operations.minDuration, 0);
    this.job = new Int32Array(nodeCount);
    this.job.set(operations.job);
    this.completes = new Int32Array(nodeCount).fill(-1);
    this.finalNode.forEach((node, job) => (this.job[node] = this.completes[node] = job));
    let openJobCount = 0;
    this.openIndex = Int32Array.from(jobs.routing, (routing) => (routing === OPEN ? openJobCount++ : -1));
    this.openJobCount = openJobCount;

    this.release = new Float64Array(nodeCount);
    this.lots = new Int32Array(nodeCount).fill(1);
    this.isRigid = new Uint8Array(jobs.count);
    let work = 0;
    let workers = 0;
    for (let node = 0; node < operations.count; node++) {
      const job = this.job[node];
      this.release[node] = jobs.release[job];
      if (node > jobs.firstOperation[job]) this.lots[node] = jobs.transferLots[job];
      if (this.maxLag[node] < Infinity) this.isRigid[job] = 1;
      work += this.minDuration[node];
      if (this.minDuration[node] > 0) workers++;
    }
    this.meanDuration = Math.max(work / Math.max(workers, 1), 1);

    const tables = mayCutWork(instance) ? [...new Set(instance.machines.setups)] : [];
    const paysAgain = (family: number) => tables.some((table) => table && setupTime(table, family, family) > 0);
    this.mayPause = operations.resumable.map((own, node) => (paysAgain(operations.family[node]) ? 0 : own));

    const { from, to } = this.arcs();
    this.predecessors = linksOf(nodeCount, to, from);
    this.successors = linksOf(nodeCount, from, to);
    this.topologicalOrder = this.nodesByJob(jobs.topologicalOrder);
    this.latestEnd = this.latestEnds();
  }

  isPinned(node: number): boolean {
    return this.pinStart[node] === this.pinStart[node];
  }

  /** Whether there is a choice of machine. */
  isFlexible(node: number): boolean {
    const { count, modeStart, modeEnd } = this.instance.operations;
    return node < count && modeEnd[node] - modeStart[node] > 1;
  }

  hasSetups(machine: number): boolean {
    return machine !== NO_MACHINE && this.instance.machines.setups[machine] !== undefined;
  }

  /** Whether an operation competes for more than its machine: for a resource, or for its open job. */
  sharesMore(operation: number): boolean {
    const { start } = this.instance.operations.needs;
    return start[operation] < start[operation + 1] || this.openIndex[this.job[operation]] >= 0;
  }

  /** Whether an operation and another node need the same resource or the same open job. */
  areRivals(operation: number, other: number): boolean {
    const { needs, count } = this.instance.operations;
    if (other >= count) return false;
    if (this.job[operation] === this.job[other] && this.openIndex[this.job[other]] >= 0) return true;
    for (let own = needs.start[operation]; own < needs.start[operation + 1]; own++) {
      for (let need = needs.start[other]; need < needs.start[other + 1]; need++) {
        if (needs.target[own] === needs.target[need]) return true;
      }
    }
    return false;
  }

  /** The same order of jobs, but with each job's predecessors pulled forward to come before it. */
  afterPredecessors(order: Int32Array): Int32Array {
    const { topologicalOrder, predecessors } = this.instance.jobs;
    if (predecessors.target.length === 0) return order;
    const rank = new Int32Array(order.length);
    order.forEach((job, place) => (rank[job] = place));
    for (const job of topologicalOrder.toReversed()) {
      for (let link = predecessors.start[job]; link < predecessors.start[job + 1]; link++) {
        rank[predecessors.target[link]] = Math.min(rank[predecessors.target[link]], rank[job]);
      }
    }
    return sortBy(topologicalOrder.slice(), rank);
  }

  /** All nodes, job after job. */
  nodesByJob(jobOrder: Int32Array): Int32Array {
    const { firstOperation } = this.instance.jobs;
    const nodes = new Int32Array(this.nodeCount);
    let count = 0;
    for (const job of jobOrder) {
      for (let node = firstOperation[job]; node < firstOperation[job + 1]; node++) nodes[count++] = node;
      if (this.finalNode[job] !== nodes[count - 1]) nodes[count++] = this.finalNode[job];
    }
    return nodes;
  }

  private arcs(): { from: number[]; to: number[] } {
    const { jobs, operations } = this.instance;
    const { predecessors, successors } = operations;
    const from: number[] = [];
    const to: number[] = [];
    const add = (source: number, target: number) => {
      from.push(source);
      to.push(target);
    };
    for (let node = 0; node < operations.count; node++) {
      const job = this.job[node];
      for (let link = predecessors.start[node]; link < predecessors.start[node + 1]; link++) {
        add(predecessors.target[link], node);
      }
      if (predecessors.start[node] === predecessors.start[node + 1]) {
        for (let link = jobs.predecessors.start[job]; link < jobs.predecessors.start[job + 1]; link++) {
          add(this.finalNode[jobs.predecessors.target[link]], node);
        }
      }
      const isLast = successors.start[node] === successors.start[node + 1];
      if (isLast && this.finalNode[job] !== node) add(node, this.finalNode[job]);
    }
    return { from, to };
  }

  private latestEnds(): Float64Array {
    const { start, target } = this.predecessors;
    const latestEnd = Float64Array.from(this.job, (job) => this.instance.jobs.deadline[job]);
    for (let place = this.nodeCount - 1; place >= 0; place--) {
      const node = this.topologicalOrder[place];
      const latestStart = this.isPinned(node) ? this.pinStart[node] : latestEnd[node] - this.minDuration[node];
      const lots = this.lots[node];
      const handover = latestStart + (this.minDuration[node] * (lots - 1)) / lots - this.minLag[node];
      for (let link = start[node]; link < start[node + 1]; link++) {
        latestEnd[target[link]] = Math.min(latestEnd[target[link]], handover);
      }
    }
    return latestEnd;
  }
}

function linksOf(nodeCount: number, from: number[], to: number[]): Links {
  const start = new Int32Array(nodeCount + 1);
  for (const node of from) start[node + 1]++;
  for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
  const next = start.slice();
  const target = new Int32Array(from.length);
  from.forEach((node, arc) => (target[next[node]++] = to[arc]));
  return { start, target };
}
