import { LinksBuilder } from '../../model/compile/graph.js';
import { NO_MACHINE, OPEN, type Instance, type Links } from '../../model/instance.js';

/** The precedences as seen from one end of the schedule. */
export interface Direction {
  readonly before: Links;
  /** Parallel to `before.target`. */
  readonly lag: Float64Array;
  /** Time that must pass before an activity starts, and after it ends. */
  readonly lead: Float64Array;
  readonly trail: Float64Array;
}

/**
 * A problem as activities on renewable resources, where machines and open jobs are resources of capacity 1. The
 * operations come first; after them, two instant activities for each job stand for its start and its end.
 */
export interface Project {
  readonly count: number;
  readonly duration: Float64Array;
  readonly needs: Links;
  readonly amount: Float64Array;
  readonly capacity: Float64Array;
  readonly forward: Direction;
  readonly backward: Direction;
}

type Arc = readonly [from: number, to: number, lag: number];

export function projectOf(instance: Instance): Project {
  const { jobs, operations, modes, resources, features } = instance;
  const count = operations.count + (features.has('jobPrecedences') ? 2 * jobs.count : 0);
  const duration = new Float64Array(count);
  duration.set(operations.minDuration);
  const release = new Float64Array(count);
  const capacity: number[] = [];
  const resourceIndex = new Map<string, number>();
  const needs = new LinksBuilder(count);
  const amount: number[] = [];
  const need = (key: string, available: number, wanted: number) => {
    if (!resourceIndex.has(key)) resourceIndex.set(key, capacity.push(available) - 1);
    needs.add(resourceIndex.get(key)!);
    amount.push(wanted);
  };
  for (let activity = 0; activity < count; activity++) {
    if (activity < operations.count) release[activity] = jobs.release[operations.job[activity]];
    if (duration[activity] > 0) {
      const machine = modes.machine[operations.modeStart[activity]];
      if (machine !== NO_MACHINE) need(`machine ${machine}`, 1, 1);
      if (jobs.routing[operations.job[activity]] === OPEN) need(`job ${operations.job[activity]}`, 1, 1);
      for (let link = operations.needs.start[activity]; link < operations.needs.start[activity + 1]; link++) {
        const resource = operations.needs.target[link];
        need(`resource ${resource}`, resources[resource].peakCapacity, operations.needAmount[link]);
      }
    }
    needs.endNode();
  }
  const arcs = arcsOf(instance);
  const none = new Float64Array(count);
  return {
    count,
    duration,
    needs: needs.build(),
    amount: new Float64Array(amount),
    capacity: new Float64Array(capacity),
    forward: directionOf(arcs, release, none),
    backward: directionOf(
      arcs.map(([from, to, lag]) => [to, from, lag]),
      none,
      release,
    ),
  };
}

function arcsOf({ jobs, operations, features }: Instance): Arc[] {
  const arcs: Arc[] = [];
  const targets = ({ start, target }: Links, node: number) => target.subarray(start[node], start[node + 1]);
  const startOf = (job: number) => operations.count + 2 * job;
  operations.job.forEach((job, operation) => {
    for (const before of targets(operations.predecessors, operation))
      arcs.push([before, operation, operations.minLag[operation]]);
    if (features.has('jobPrecedences')) arcs.push([startOf(job), operation, 0], [operation, startOf(job) + 1, 0]);
  });
  for (let job = 0; job < jobs.count; job++) {
    for (const before of targets(jobs.predecessors, job)) arcs.push([startOf(before) + 1, startOf(job), 0]);
  }
  return arcs;
}

function directionOf(arcs: Arc[], lead: Float64Array, trail: Float64Array): Direction {
  const sorted = arcs.toSorted((a, b) => a[1] - b[1]);
  const start = new Int32Array(lead.length + 1);
  for (const [, to] of sorted) start[to + 1]++;
  for (let activity = 0; activity < lead.length; activity++) start[activity + 1] += start[activity];
  const target = Int32Array.from(sorted, ([from]) => from);
  return { before: { start, target }, lag: Float64Array.from(sorted, ([, , lag]) => lag), lead, trail };
}
