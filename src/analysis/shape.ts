import { NO_MACHINE, OPEN, SEQUENCE, type Instance } from '../model/instance.js';
import { Memo } from '../model/memo.js';

export type Environment = '1' | 'P' | 'Q' | 'R' | 'F' | 'J' | 'O' | 'FF' | 'FJ' | 'PS';

/** The machine environment (the α of α|β|γ), read from the data. */
export interface Shape {
  readonly environment: Environment;
  /** The machines that some operation can use: in route order for `F`, else rising. */
  readonly machines: readonly number[];
  /** For `P`, `Q` and `R`: some job cannot use every one of those machines. */
  readonly restricted: boolean;
}

const shapes = new Memo<Instance, Shape>();

/**
 * `1`, `P`, `Q` and `R` have one operation a job, so job and operation indices agree, and each has a machine. In `F`
 * every job is a sequence through all of `machines`. Durations may be 0 in any of them: see `features`.
 */
export function shapeOf(instance: Instance): Shape {
  let shape = shapes.get(instance);
  if (!shape) shapes.set(instance, (shape = findShape(instance)));
  return shape;
}

function findShape(instance: Instance): Shape {
  const { jobs, operations, modes, features } = instance;
  const used = new Set<number>();
  const seen = new Uint8Array(modes.machine.length);
  let fewestModes = Infinity;
  for (let operation = 0; operation < operations.count; operation++) {
    const first = operations.modeStart[operation];
    if (seen[first]) continue;
    seen[first] = 1;
    fewestModes = Math.min(fewestModes, operations.modeEnd[operation] - first);
    for (let mode = first; mode < operations.modeEnd[operation]; mode++) used.add(modes.machine[mode]);
  }
  const allOnMachines = !used.delete(NO_MACHINE);
  const machines = [...used].sort((a, b) => a - b);
  const shape = (environment: Environment, restricted = false) => ({ environment, machines, restricted });

  if (machines.length === 0) return shape(jobs.count === 0 && instance.machines.count > 0 ? '1' : 'PS');
  if (allOnMachines && !features.has('multiOperation')) {
    return machines.length === 1 ? shape('1') : shape(parallelKind(instance, machines), fewestModes < machines.length);
  }
  const flows = allOnMachines && routesAgree(instance);
  if (features.has('alternatives')) return shape(flows ? 'FF' : 'FJ');
  if (flows) {
    const route = Array.from(operations.modeStart.subarray(0, jobs.firstOperation[1]), (mode) => modes.machine[mode]);
    return { environment: 'F', machines: route, restricted: false };
  }
  const isOpen = (job: number) =>
    jobs.routing[job] === OPEN || jobs.firstOperation[job + 1] - jobs.firstOperation[job] === 1;
  return shape(features.has('openRouting') && jobs.id.every((_, job) => isOpen(job)) ? 'O' : 'J');
}

function parallelKind({ operations, modes, machines: all }: Instance, machines: number[]): 'P' | 'Q' | 'R' {
  let identical = true;
  let uniform = true;
  /** The times of the first job that takes any, on every machine; the others must be proportional to them. */
  let reference: Float64Array | undefined;
  for (let operation = 0; operation < operations.count; operation++) {
    const first = operations.modeStart[operation];
    const end = operations.modeEnd[operation];
    if (end - first < machines.length) uniform = false;
    if (uniform && !reference && modes.duration.subarray(first, end).some((duration) => duration > 0)) {
      reference = new Float64Array(all.count);
      for (let mode = first; mode < end; mode++) reference[modes.machine[mode]] = modes.duration[mode];
      if (operations.minDuration[operation] === 0) uniform = false;
    }
    for (let mode = first + 1; mode < end; mode++) {
      if (modes.duration[mode] !== modes.duration[first]) identical = false;
      if (!uniform || !reference) continue;
      const product = modes.duration[mode] * reference[modes.machine[first]];
      if (product !== modes.duration[first] * reference[modes.machine[mode]]) uniform = false;
    }
    if (!identical && !uniform) return 'R';
  }
  return identical ? 'P' : 'Q';
}

/** Every job is a sequence through the same stages, and no machine serves two stages. */
function routesAgree({ jobs, operations, modes, machines }: Instance): boolean {
  const stageCount = jobs.firstOperation[1];
  const stageOf = new Int32Array(machines.count).fill(-1);
  const stageOfModes = new Map<number, number>();
  for (let job = 0; job < jobs.count; job++) {
    const first = jobs.firstOperation[job];
    if (jobs.routing[job] !== SEQUENCE || jobs.firstOperation[job + 1] - first !== stageCount) return false;
    for (let stage = 0; stage < stageCount; stage++) {
      const from = operations.modeStart[first + stage];
      const to = operations.modeEnd[first + stage];
      if (to - from > 1 && stageOfModes.get(from) === stage) continue;
      if (to - from > 1) stageOfModes.set(from, stage);
      for (let mode = from; mode < to; mode++) {
        const machine = modes.machine[mode];
        if (stageOf[machine] >= 0 && stageOf[machine] !== stage) return false;
        stageOf[machine] = stage;
      }
    }
  }
  // Without alternatives, a stage served by different machines for different jobs is a job shop.
  return stageOfModes.size > 0 || stageOf.filter((stage) => stage >= 0).length === stageCount;
}
