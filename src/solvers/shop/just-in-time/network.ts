import { NO_MACHINE, usesOnly, type Feature, type Instance } from '../../../model/instance.js';
import type { ObjectiveName } from '../../../model/measures.js';
import { UNLIMITED, type TensionArc } from './tension.js';

const FEATURES: readonly Feature[] = [
  ...(['releases', 'jobPrecedences', 'multiOperation', 'machineless', 'revisits'] as const),
  ...(['minLags', 'setups', 'ownSetups'] as const),
];
const MEASURES: readonly ObjectiveName[] = [
  'earlinessTardiness',
  'totalEarliness',
  'totalTardiness',
  'weightedTardiness',
];
/** Timing orders afresh takes quadratic time, and is not cut into slices. */
const MOST_OPERATIONS = 1000;
/** Times are 32-bit numbers, and may be several horizons apart while they are being optimised. */
const LONGEST_HORIZON = 2 ** 27;
/** A flow times a length then stays exact in a double. Finer weights are rounded during the search. */
const MOST_FLOW = 2 ** 22;

/** Whether all that counts is how far jobs end from their due dates, on machines that are given. */
export function isJustInTime(instance: Instance): boolean {
  const { objective, operations } = instance;
  return (
    !objective.regular &&
    objective.terms.every(({ name }) => MEASURES.includes(name)) &&
    usesOnly(instance, FEATURES) &&
    operations.count <= MOST_OPERATIONS &&
    horizonOf(instance) <= LONGEST_HORIZON
  );
}

/** No two times of a schedule worth having are further apart. */
export function horizonOf({ jobs, operations, machines }: Instance): number {
  const setup = machines.setups.reduce((longest, table) => Math.max(longest, table?.longest ?? 0), 0);
  const dates = [...jobs.release, ...jobs.due].filter(Number.isFinite);
  const farthest = dates.reduce((most, date) => Math.max(most, Math.abs(date)), 0);
  return operations.minDuration.reduce((sum, time, at) => sum + time + operations.minLag[at] + setup, 2 * farthest);
}

/** The arcs that hold whatever the machines' orders. A node is the end of an operation, and the root comes after them. */
export interface FixedNetwork {
  readonly arcs: readonly TensionArc[];
  /** By operation: an arc from the root, which is its due date if it has one. */
  readonly anchors: Int32Array;
  /** What a tick away from a due date costs, on average. */
  readonly meanRate: number;
}

export function networkOf(instance: Instance): FixedNetwork {
  const { jobs, operations, modes } = instance;
  const { firstOperation, predecessors } = jobs;
  const root = operations.count;
  const { early, late } = ratesOf(instance);
  const arcs: TensionArc[] = [];
  const precede = (from: number, to: number, wait: number) =>
    arcs.push({ from, to, length: wait + operations.minDuration[to], least: 0, most: UNLIMITED }) - 1;
  const anchors = operations.job.map((job, operation) => {
    const isFirst = operation === firstOperation[job];
    if (!isFirst) precede(operation - 1, operation, operations.minLag[operation]);
    for (let link = predecessors.start[job]; isFirst && link < predecessors.start[job + 1]; link++)
      precede(firstOperation[predecessors.target[link] + 1] - 1, operation, 0);
    const release = jobs.release[job];
    if (operation + 1 < firstOperation[job + 1] || jobs.due[job] === Infinity) return precede(root, operation, release);
    // A machine's own arcs keep its work after 0.
    if (isFirst && (release > 0 || modes.machine[operations.modeStart[operation]] === NO_MACHINE))
      precede(root, operation, release);
    return arcs.push({ from: root, to: operation, length: jobs.due[job], least: -late[job], most: early[job] }) - 1;
  });
  const rates = [...early, ...late].filter((rate) => rate > 0);
  return { arcs, anchors, meanRate: rates.reduce((sum, rate) => sum + rate / rates.length, 0) };
}

/** By job: the cost of a tick on either side of its due date, in whole units that keep every flow within its range. */
function ratesOf({ jobs, objective }: Instance): { early: Float64Array; late: Float64Array } {
  const [early, late] = [new Float64Array(jobs.count), new Float64Array(jobs.count)];
  let total = 0;
  for (let job = 0; job < jobs.count; job++) {
    for (const { name, weight } of jobs.due[job] < Infinity ? objective.terms : []) {
      if (name === 'earlinessTardiness') early[job] += weight * jobs.earlinessWeight[job];
      if (name === 'totalEarliness') early[job] += weight;
      else late[job] += name === 'totalTardiness' ? weight : weight * jobs.weight[job];
    }
    total += early[job] + late[job];
  }
  const unit = Math.max(objective.granularity, total / MOST_FLOW) || 1;
  return { early: early.map((rate) => Math.round(rate / unit)), late: late.map((rate) => Math.round(rate / unit)) };
}
