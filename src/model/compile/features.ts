import { NETWORK, NO_MACHINE, OPEN, type Feature, type Instance, type Modes, type Operations } from '../instance.js';
import type { Problem } from '../schema/problem.js';

/** Which machines can get work that takes time. */
export function machinesInUse(operations: Operations, modes: Modes, machineCount: number): Uint8Array {
  const inUse = new Uint8Array(machineCount);
  const seen = new Uint8Array(modes.machine.length);
  for (let operation = 0; operation < operations.count; operation++) {
    const first = operations.modeStart[operation];
    if (seen[first]) continue;
    seen[first] = 1;
    for (let mode = first; mode < operations.modeEnd[operation]; mode++) {
      if (modes.machine[mode] !== NO_MACHINE && modes.duration[mode] > 0) inUse[modes.machine[mode]] = 1;
    }
  }
  return inUse;
}

type Data = Pick<Instance, 'jobs' | 'operations' | 'modes' | 'machines' | 'resources'>;

export function findFeatures(problem: Problem, data: Data, inUse: Uint8Array): Set<Feature> {
  const { jobs, operations, modes, machines, resources } = data;
  const someOperation = (test: (operation: number) => boolean) =>
    operations.job.some((_, operation) => test(operation));
  const hasPredecessor = (operation: number) =>
    operations.predecessors.start[operation + 1] > operations.predecessors.start[operation];
  const takesTime = (operation: number) =>
    operations.minDuration[operation] > 0 || operations.modeEnd[operation] - operations.modeStart[operation] > 1;

  const mayCut = (problem.preemption || problem.splitting) && operations.resumable.includes(1);
  const calendars =
    machines.timeline.some((timeline, machine) => timeline > 0 && inUse[machine]) ||
    operations.timeline.some((timeline) => timeline > 0);
  const anyMaxLag = operations.maxLag.some((lag) => lag < Infinity);
  const noWait =
    anyMaxLag &&
    !someOperation(
      (operation) => hasPredecessor(operation) && operations.maxLag[operation] !== operations.minLag[operation],
    );
  const present: Record<Feature, boolean | undefined> = {
    releases: jobs.release.some((release) => release > 0),
    deadlines: jobs.deadline.some((deadline) => deadline < Infinity),
    jobPrecedences: jobs.predecessors.target.length > 0,
    multiOperation: operations.count > jobs.count,
    openRouting: jobs.routing.includes(OPEN),
    networkRouting: jobs.routing.includes(NETWORK),
    alternatives: someOperation((operation) => operations.modeEnd[operation] - operations.modeStart[operation] > 1),
    machineless: someOperation(
      (operation) => modes.machine[operations.modeStart[operation]] === NO_MACHINE && takesTime(operation),
    ),
    zeroDurations: operations.minDuration.includes(0),
    revisits: hasRevisits(data),
    preemption: mayCut && !problem.splitting,
    splitting: mayCut && problem.splitting,
    unbroken:
      (mayCut || calendars) && someOperation((operation) => !operations.resumable[operation] && takesTime(operation)),
    permutation: problem.permutation && operations.count > jobs.count,
    nonDelay: problem.nonDelay,
    minLags: operations.minLag.some((lag) => lag > 0),
    maxLags: anyMaxLag && !noWait,
    noWait,
    transferLots: jobs.transferLots.some((lots) => lots > 1),
    resources: operations.needs.target.length > 0,
    varyingCapacities: operations.needs.target.some((resource) => resources[resource].capacity.length > 1),
    setups: machines.setups.some((table) => table),
    calendars,
    pins: operations.pinStart.some((start) => !Number.isNaN(start)),
  };
  return new Set((Object.keys(present) as Feature[]).filter((feature) => present[feature]));
}

function hasRevisits({ operations, modes, machines }: Data): boolean {
  const lastJob = new Int32Array(machines.count).fill(-1);
  for (let operation = 0; operation < operations.count; operation++) {
    const machine = modes.machine[operations.modeStart[operation]];
    if (machine === NO_MACHINE || operations.modeEnd[operation] - operations.modeStart[operation] > 1) continue;
    if (lastJob[machine] === operations.job[operation]) return true;
    lastJob[machine] = operations.job[operation];
  }
  return false;
}
