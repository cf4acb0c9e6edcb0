import { NO_FAMILY, NO_MACHINE, usesOnly, type Feature, type Instance, type Links } from '../../../model/instance.js';
import { FixedArcs } from './fixed-arcs.js';
import { NODE_CAPACITY } from './nodes.js';

const GRAPH_FEATURES: readonly Feature[] = [
  'releases',
  'deadlines',
  'jobPrecedences',
  'multiOperation',
  'networkRouting',
  'alternatives',
  'machineless',
  'zeroDurations',
  'revisits',
  'minLags',
  'setups',
];

/** Whether the graph models all of an instance, and has room for it. */
export function fitsGraph(instance: Instance): boolean {
  const { jobs, operations, machines, features } = instance;
  if (!usesOnly(instance, GRAPH_FEATURES) || operations.count === 0) return false;
  const networkArcs = features.has('networkRouting') ? operations.predecessors.target.length + operations.count : 0;
  const forksAndJoins = 2 * (networkArcs + jobs.predecessors.target.length);
  const lags = features.has('minLags') ? operations.count : 0;
  return operations.count + lags + forksAndJoins + 2 * (jobs.count + machines.count + 1) <= NODE_CAPACITY;
}

/**
 * The fixed part of a shop's disjunctive graph. Every node has just two predecessors and two successors, which keeps the
 * longest-path loops flat: lags, forks and joins are nodes of their own, and having no machine, they can use the machine
 * links for a second fixed arc. Operations keep their indices. Terminals (sources and sinks) are never sequenced.
 */
export interface Layout {
  readonly instance: Instance;
  readonly nodeCount: number;
  /** All nodes but the terminals. */
  readonly inner: Int32Array;
  readonly jobPrevious: Int32Array;
  readonly jobNext: Int32Array;
  /** The second arcs of joins and forks. */
  readonly joined: Int32Array;
  readonly forked: Int32Array;
  /** In ticks: the length of a lag's node, or the time of a release's source. */
  readonly fixedTime: Float64Array;
  readonly sources: Int32Array;
  /** The sink that stands in for a missing arc. */
  readonly finish: number;
  /** Machine `m` runs from node `machineSource + m` to node `machineSink + m`. */
  readonly machineSource: number;
  readonly machineSink: number;
  /** Job `j` is complete when the predecessor of node `jobSink + j` ends. */
  readonly jobSink: number;
  readonly family: Int32Array;
  /** The modes worth trying: an operation that can be done in no time always is. */
  readonly modeStart: Int32Array;
  readonly modeEnd: Int32Array;
  /** NO_MACHINE where the mode holds none. */
  readonly modeMachine: Int32Array;
  /** In grains. */
  readonly modeDuration: Int32Array;
  /** Ticks to a grain: 1 unless path lengths would overflow 32 bits. Times are then rounded up during the search. */
  readonly grain: number;
  /** In ticks. No operation ends later in any sequence. */
  readonly horizon: number;
}

export function layoutOf(instance: Instance): Layout {
  const { jobs, operations, machines, modes } = instance;
  const arcs = new FixedArcs(operations.count);
  const machineSource = arcs.addSources(machines.count, 0);
  const machineSink = arcs.addSinks(machines.count);
  const jobSink = arcs.addSinks(jobs.count);
  connectJobs(instance, arcs, jobSink);

  const family = new Int32Array(arcs.time.length).fill(NO_FAMILY);
  family.set(operations.family);
  machines.setups.forEach((table, machine) => (family[machineSource + machine] = table?.initial ?? NO_FAMILY));
  const modeStart = operations.modeStart.slice();
  const modeEnd = operations.modeEnd.slice();
  for (let operation = 0; operation < operations.count; operation++) {
    if (operations.minDuration[operation] > 0) continue;
    modeStart[operation] = modes.duration.indexOf(0, modeStart[operation]);
    modeEnd[operation] = modeStart[operation] + 1;
  }
  const horizon = horizonOf(instance);
  const grain = grainFor(horizon);
  return {
    instance,
    nodeCount: arcs.time.length,
    inner: Int32Array.from(arcs.inner),
    jobPrevious: Int32Array.from(arcs.previous),
    jobNext: Int32Array.from(arcs.next),
    joined: Int32Array.from(arcs.joined),
    forked: Int32Array.from(arcs.forked),
    fixedTime: Float64Array.from(arcs.time),
    sources: Int32Array.from(arcs.sources),
    finish: arcs.finish,
    machineSource,
    machineSink,
    jobSink,
    family,
    modeStart,
    modeEnd,
    modeMachine: modes.machine.map((machine, mode) => (modes.duration[mode] > 0 ? machine : NO_MACHINE)),
    modeDuration: modes.machine.map((_, mode) => Math.ceil(modes.duration[mode] / grain)),
    grain,
    horizon,
  };
}

/** Due dates and deadlines lengthen a path to three horizons at most, and an estimate may count one part twice. */
const grainFor = (horizon: number) => 2 ** Math.max(0, Math.ceil(Math.log2(horizon / 2 ** 28)));

function horizonOf({ jobs, operations, modes, machines }: Instance): number {
  const longestSetup = machines.setups.reduce((longest, table) => Math.max(longest, table?.longest ?? 0), 0);
  const longestMode = new Map<number, number>();
  let horizon = jobs.release.reduce((latest, release) => Math.max(latest, release), 0);
  for (let operation = 0; operation < operations.count; operation++) {
    const first = operations.modeStart[operation];
    const end = operations.modeEnd[operation];
    if (end - first > 1 && !longestMode.has(first)) {
      const durations = modes.duration.subarray(first, end);
      longestMode.set(
        first,
        durations.reduce((longest, duration) => Math.max(longest, duration)),
      );
    }
    const duration = end - first > 1 ? longestMode.get(first)! : modes.duration[first];
    horizon += operations.minLag[operation] + longestSetup + duration;
  }
  return horizon;
}

function connectJobs({ jobs, operations }: Instance, arcs: FixedArcs, jobSink: number): void {
  const linked = ({ start, target }: Links, node: number) => target.subarray(start[node], start[node + 1]);
  const lastNode = new Int32Array(jobs.count);
  for (const job of jobs.topologicalOrder) {
    const roots: number[] = [];
    const leaves: number[] = [];
    for (let operation = jobs.firstOperation[job]; operation < jobs.firstOperation[job + 1]; operation++) {
      const { predecessors, successors, minLag } = operations;
      const entry = minLag[operation] > 0 ? arcs.addNode(minLag[operation]) : operation;
      if (entry !== operation) arcs.connect(entry, operation);
      for (let link = predecessors.start[operation]; link < predecessors.start[operation + 1]; link++) {
        arcs.connect(predecessors.target[link], entry);
      }
      if (predecessors.start[operation] === predecessors.start[operation + 1]) roots.push(entry);
      if (successors.start[operation] === successors.start[operation + 1]) leaves.push(operation);
    }
    const first = roots.length === 1 ? roots[0] : arcs.addNode(0);
    if (roots.length > 1) for (const root of roots) arcs.connect(first, root);
    const last = (lastNode[job] = leaves.length === 1 ? leaves[0] : arcs.addNode(0));
    if (leaves.length > 1) for (const leaf of leaves) arcs.connect(leaf, last);
    if (jobs.release[job] > 0) arcs.connect(arcs.addSources(1, jobs.release[job]), first);
    for (const earlier of linked(jobs.predecessors, job)) arcs.connect(lastNode[earlier], first);
    arcs.connect(last, jobSink + job);
  }
}
