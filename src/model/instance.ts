import type { Objective } from './objective.js';
import type { TimeScale } from './time-scale.js';
import type { Timeline, Timelines } from './timeline.js';

/**
 * A problem in the form that solvers read: dense indices, typed arrays and whole ticks. A tick is the problem's step.
 * Ticks can pass 2³¹, so times are doubles. Nothing may write to an instance.
 */
export interface Instance {
  readonly jobs: Jobs;
  readonly operations: Operations;
  readonly modes: Modes;
  readonly machines: Machines;
  readonly resources: readonly Resource[];
  readonly timelines: Timelines;
  readonly objective: Objective;
  /** What has an effect in this problem, whichever fields the caller used. */
  readonly features: ReadonlySet<Feature>;
  /** Schedules on whole ticks are all that count. False where work may be cut, or lots divide no usable tick. */
  readonly integral: boolean;
  /** Converts to and from the caller's units and dates. Solvers have no use for it. */
  readonly scale: TimeScale;
}

export type Feature =
  | 'releases' // some release is above 0
  | 'deadlines'
  | 'jobPrecedences'
  | 'multiOperation' // some job has several operations
  | 'openRouting'
  | 'networkRouting'
  | 'alternatives' // some operation has several modes
  | 'machineless' // some operation that takes time needs no machine
  | 'zeroDurations' // some mode takes no time
  | 'revisits' // two operations of a job are bound to the same machine
  | 'preemption'
  | 'splitting' // never together with 'preemption'
  | 'unbroken' // with preemption, splitting or calendars: some operation is not resumable
  | 'permutation'
  | 'nonDelay'
  | 'minLags'
  | 'maxLags'
  | 'noWait' // in place of 'maxLags', where maxLag equals minLag on every operation that has a predecessor
  | 'transferLots'
  | 'resources'
  | 'varyingCapacities'
  | 'setups'
  | 'calendars' // shifts or downtime, on a machine or resource in use
  | 'pins';

/** Classes are allow-lists: a solver names the features that it models, and any other rules it out. */
export function usesOnly(instance: Instance, allowed: readonly Feature[]): boolean {
  for (const feature of instance.features) if (!allowed.includes(feature)) return false;
  return true;
}

/** The neighbours of `node` are `target[start[node]]` up to, not including, `target[start[node + 1]]`. */
export interface Links {
  readonly start: Int32Array;
  readonly target: Int32Array;
}

export const SEQUENCE = 0;
export const OPEN = 1;
export const NETWORK = 2;
export const NO_MACHINE = -1;

export interface CostCurve {
  /** Strictly rising ticks. */
  readonly time: Float64Array;
  readonly cost: Float64Array;
}

export interface Jobs {
  readonly count: number;
  readonly id: readonly string[];
  /** A job's operations are `firstOperation[job]` up to, not including, `firstOperation[job + 1]`. */
  readonly firstOperation: Int32Array;
  /** SEQUENCE, OPEN or NETWORK. A one-operation job, and a network that is a plain chain, are sequences. */
  readonly routing: Uint8Array;
  /** Never below 0. */
  readonly release: Float64Array;
  /** Infinity where there is none. */
  readonly due: Float64Array;
  /** Infinity where there is none. */
  readonly deadline: Float64Array;
  readonly weight: Float64Array;
  readonly earlinessWeight: Float64Array;
  /** 1 where the job moves as a whole. */
  readonly transferLots: Int32Array;
  readonly cost: readonly (CostCurve | undefined)[];
  readonly predecessors: Links;
  readonly successors: Links;
  /** Every job after its predecessors. */
  readonly topologicalOrder: Int32Array;
}

/** Within a job, every operation has a higher index than its predecessors. */
export interface Operations {
  readonly count: number;
  readonly id: readonly string[];
  readonly job: Int32Array;
  /** Operations in the order of the request, which differs from index order only within networks. */
  readonly requestOrder: Int32Array;
  /** Its modes are `modeStart[op]` up to, not including, `modeEnd[op]`: at least one, each on another machine. */
  readonly modeStart: Int32Array;
  readonly modeEnd: Int32Array;
  /** The shortest of its modes. */
  readonly minDuration: Float64Array;
  /** Within its job, for sequences and networks. Links between jobs are in `Jobs`. */
  readonly predecessors: Links;
  readonly successors: Links;
  /** From the end of each predecessor to this start: 0 and Infinity where there is no limit or no predecessor. */
  readonly minLag: Float64Array;
  readonly maxLag: Float64Array;
  /** 0 is the unnamed family. */
  readonly family: Int32Array;
  readonly resumable: Uint8Array;
  /** NaN where it is not pinned. A pin's machine is the operation's only mode, unless the work may be cut. */
  readonly pinStart: Float64Array;
  /** NO_MACHINE where the pin names none. */
  readonly pinMachine: Int32Array;
  /** Targets are resources, and `needAmount` runs parallel to them. */
  readonly needs: Links;
  /** Positive whole numbers, on the scale of the resource's capacities. */
  readonly needAmount: Float64Array;
  /** When all the resources it needs work: an index for `Timelines`. */
  readonly timeline: Int32Array;
}

/** Operations alike in work centre and duration share their modes, so a mode does not identify an operation. */
export interface Modes {
  /** NO_MACHINE for the one mode of an operation that needs none. */
  readonly machine: Int32Array;
  /** Working ticks. In a mode of 0 the operation waits for no machine, resource, setup or calendar. */
  readonly duration: Float64Array;
}

export interface Machines {
  readonly count: number;
  readonly id: readonly string[];
  /** When it works: an index for `Timelines`. */
  readonly timeline: Int32Array;
  /** Undefined where no changeover takes time. Machines with equal setups share a table. */
  readonly setups: readonly (SetupTable | undefined)[];
}

/** Read it through `setupTime`; hot loops may index it as that function does. */
export interface SetupTable {
  /** The row and column of each family. Families that no change lists share slot 0. */
  readonly slot: Int32Array;
  readonly size: number;
  /** `size` × `size`. Between two families of slot 0 it holds the default, which does not apply within a family. */
  readonly times: Float64Array;
  /** The family at time 0, or NO_FAMILY. */
  readonly initial: number;
  readonly longest: number;
}

export const NO_FAMILY = -1;

/** Working ticks to change between families. For a machine's first operation, `from` is `table.initial`. */
export function setupTime(table: SetupTable, from: number, to: number): number {
  if (from === NO_FAMILY) return 0;
  const row = table.slot[from];
  return row === 0 && from === to ? 0 : table.times[row * table.size + table.slot[to]];
}

export interface Resource {
  readonly id: string;
  /** The capacity is `capacity[i]` from `capacityFrom[i]` on; the first is from 0 and the last holds for ever. */
  readonly capacityFrom: Float64Array;
  readonly capacity: Float64Array;
  readonly peakCapacity: number;
  /** Capacities and amounts are the caller's numbers times this, which makes them whole. */
  readonly amountScale: number;
  /** When it works: an index for `Timelines`. */
  readonly timeline: number;
}

/** When an operation can work on a machine (or on NO_MACHINE): the machine and all its resources are available. */
export function workingTime(instance: Instance, operation: number, machine: number): Timeline {
  const machineTimeline = machine === NO_MACHINE ? 0 : instance.machines.timeline[machine];
  return instance.timelines.both(machineTimeline, instance.operations.timeline[operation]);
}

/** The operation's mode on a machine (or on NO_MACHINE), or -1 where it has none. */
export function modeOn({ operations, modes }: Instance, operation: number, machine: number): number {
  for (let mode = operations.modeStart[operation]; mode < operations.modeEnd[operation]; mode++) {
    if (modes.machine[mode] === machine) return mode;
  }
  return -1;
}
