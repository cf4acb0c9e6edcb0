import { changeover, NO_MACHINE, OPEN, SEQUENCE, TO_DO, type Instance, type Links } from '../../model/instance.js';
import { mayCutWork } from '../../model/pieces.js';
import type { Timeline } from '../../model/timeline.js';
import { sortBy } from '../support/sort.js';
import { Demands } from './demands.js';
import { Precedences } from './precedences.js';
import { Presence } from './presence.js';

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
  readonly precedences: Precedences;
  readonly predecessors: Links;
  readonly successors: Links;
  readonly topologicalOrder: Int32Array;
  readonly demands: Demands;
  readonly presence: Presence;
  /** Its own window within its job's. */
  readonly release: Float64Array;
  readonly deadline: Float64Array;
  readonly minLag: Float64Array;
  /** The lots in which the work of the node before it arrives. */
  readonly lots: Int32Array;
  /** Done and running work is pinned too, and holds nothing. */
  readonly pinStart: Float64Array;
  readonly isFact: Uint8Array;
  readonly minDuration: Float64Array;
  /** By node: the operation that keeps its machine until this one starts, or -1. */
  readonly blocker: Int32Array;
  /** By operation. Where work may be cut, going on after a break pays a setup again, which is not planned here. */
  readonly mayPause: Uint8Array;
  /** By job: a later operation can force an earlier one to move, so they cannot be placed one by one. */
  readonly isRigid: Uint8Array;
  /** By job: its number among the jobs with open routing, or -1. */
  readonly openIndex: Int32Array;
  readonly openJobCount: number;
  /** By that number: when its running work ends. */
  readonly openJobFree: Float64Array;
  /** What deadlines and pins leave it at best, with the whole shop to itself. */
  readonly latestEnd: Float64Array;
  /** Of the operations that take time; at least 1. */
  readonly meanDuration: number;
  /** The hours in which most of the work is done: the clock by which plans are compared across breaks. */
  readonly calendar: Timeline;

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
    this.pinStart = padded(operations.pinStart, NaN);
    this.minDuration = padded(operations.minDuration, 0);
    this.release = padded(operations.release, -Infinity);
    this.deadline = padded(operations.deadline, Infinity);
    this.job = new Int32Array(nodeCount);
    this.job.set(operations.job);
    this.completes = new Int32Array(nodeCount).fill(-1);
    this.finalNode.forEach((node, job) => (this.job[node] = this.completes[node] = job));
    let openJobCount = 0;
    this.openIndex = Int32Array.from(jobs.routing, (routing) => (routing === OPEN ? openJobCount++ : -1));
    this.openJobCount = openJobCount;
    this.openJobFree = new Float64Array(openJobCount);
    this.precedences = new Precedences(instance, this.finalNode, nodeCount);
    ({ predecessors: this.predecessors, successors: this.successors } = this.precedences);
    this.topologicalOrder = this.precedences.inOrder(this.nodesByJob(jobs.topologicalOrder));
    this.demands = new Demands(instance, nodeCount);
    this.presence = new Presence(instance);

    this.lots = new Int32Array(nodeCount).fill(1);
    this.isFact = new Uint8Array(nodeCount);
    this.blocker = new Int32Array(nodeCount).fill(-1);
    this.isRigid = new Uint8Array(jobs.count);
    let work = 0;
    let workers = 0;
    for (let node = 0; node < operations.count; node++) {
      this.readOperation(node);
      work += this.minDuration[node];
      if (this.minDuration[node] > 0) workers++;
    }
    this.meanDuration = Math.max(work / Math.max(workers, 1), 1);

    const tables = mayCutWork(instance) ? [...new Set(instance.machines.setups)] : [];
    const paysAgain = (node: number) =>
      tables.some((table) => table && changeover(operations, table, operations.family[node], node) > 0);
    this.mayPause = operations.resumable.map((own, node) => (paysAgain(node) ? 0 : own));
    this.latestEnd = this.latestEnds();
    this.calendar = this.busiestTimeline();
  }

  isPinned(node: number): boolean {
    return this.pinStart[node] === this.pinStart[node];
  }

  /** Whether there is a choice of mode. */
  isFlexible(node: number): boolean {
    const { count, modeStart, modeEnd } = this.instance.operations;
    return node < count && modeEnd[node] - modeStart[node] > 1;
  }

  hasSetups(machine: number): boolean {
    return machine !== NO_MACHINE && this.instance.machines.setups[machine] !== undefined;
  }

  takesBatches(machine: number): boolean {
    return machine !== NO_MACHINE && this.instance.machines.batchCapacity[machine] > 0;
  }

  hasCrew(machine: number): boolean {
    return this.hasSetups(machine) && this.instance.machines.crew[machine].length > 0;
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

  private readOperation(node: number): void {
    const { jobs, operations } = this.instance;
    const { predecessors, successors, blocksUntil } = operations;
    const job = this.job[node];
    if (blocksUntil[node] >= 0) {
      this.blocker[blocksUntil[node]] = node;
      this.isRigid[job] = 1;
    }
    if (operations.state[node] !== TO_DO) {
      this.isFact[node] = 1;
      this.pinStart[node] = this.release[node] = operations.factStart[node];
      this.minDuration[node] = 0;
      const open = this.openIndex[job];
      if (open >= 0 && operations.factEnd[node] > operations.factStart[node])
        this.openJobFree[open] = Math.max(this.openJobFree[open], operations.factEnd[node]);
      return;
    }
    this.release[node] = Math.max(this.release[node], jobs.release[job]);
    if (successors.start[node] === successors.start[node + 1])
      this.deadline[node] = Math.min(this.deadline[node], jobs.deadline[job]);
    if (predecessors.start[node] < predecessors.start[node + 1]) this.lots[node] = jobs.transferLots[job];
    for (const { late } of this.precedences.ceilings[node]) {
      if (this.job[late] === job && this.precedences.mayBePushed[late] === 1) this.isRigid[job] = 1;
    }
  }

  private busiestTimeline(): Timeline {
    const { operations, modes, machines, timelines, features } = this.instance;
    const work = new Map([[0, 0]]);
    for (let node = 0; node < operations.count && features.has('calendars'); node++) {
      const [first, end] = [operations.modeStart[node], operations.modeEnd[node]];
      const machine = modes.machine[first + (node % (end - first))];
      const index = (machine !== NO_MACHINE && machines.timeline[machine]) || operations.timeline[node];
      work.set(index, (work.get(index) ?? 0) + this.minDuration[node]);
    }
    return timelines.at([...work].reduce((most, own) => (own[1] > most[1] ? own : most))[0]);
  }

  private latestEnds(): Float64Array {
    const { predecessors, lag, floors } = this.precedences;
    const { start, target } = predecessors;
    const latestEnd = this.deadline.map((own, node) => Math.min(own, this.instance.jobs.deadline[this.job[node]]));
    for (let place = this.nodeCount - 1; place >= 0; place--) {
      const node = this.topologicalOrder[place];
      const latestStart = this.isPinned(node) ? this.pinStart[node] : latestEnd[node] - this.minDuration[node];
      const lots = this.lots[node];
      const handover = latestStart + (this.minDuration[node] * (lots - 1)) / lots;
      for (let link = start[node]; link < start[node + 1]; link++) {
        latestEnd[target[link]] = Math.min(latestEnd[target[link]], handover - lag[link]);
      }
      for (const tie of floors[node]) {
        if (tie.lag < 0) continue;
        const point = (tie.lateEnd ? latestEnd[node] : latestStart) - tie.lag;
        latestEnd[tie.early] = Math.min(latestEnd[tie.early], point + (tie.earlyEnd ? 0 : this.minDuration[tie.early]));
      }
    }
    return latestEnd;
  }
}
