import { NO_MACHINE, type Instance } from '../../model/instance.js';

/** Operations that share their modes. */
export interface Range {
  readonly firstMode: number;
  readonly lastMode: number;
  readonly operations: number[];
}

/** Some machines, with the operations that take time and can go nowhere else. */
export interface MachineSet {
  readonly machines: readonly number[];
  /** Those with a choice of machines. */
  readonly ranges: readonly Range[];
  /** No operation links these machines to any other. */
  readonly isolated: boolean;
}

/** Steps that may still be spent on work that could grow faster than the problem. */
export interface Allowance {
  left: number;
}

export interface MachineSets {
  /** By machine: the operations that take time and have no other. */
  readonly bound: readonly number[][];
  /** Of two or more machines: all that are linked by alternatives, then the choices that operations have. */
  readonly sets: MachineSet[];
  /** By machine: a number that it shares with those linked to it. */
  readonly island: Int32Array;
}

export function machineSetsOf(instance: Instance, allowance: Allowance): MachineSets {
  const { operations, modes, machines } = instance;
  const bound = Array.from({ length: machines.count }, (): number[] => []);
  const ranges = new Map<number, Range>();
  for (let operation = 0; operation < operations.count; operation++) {
    const firstMode = operations.modeStart[operation];
    const lastMode = operations.modeEnd[operation] - 1;
    if (operations.minDuration[operation] === 0 || modes.machine[firstMode] === NO_MACHINE) continue;
    if (firstMode === lastMode) bound[modes.machine[firstMode]].push(operation);
    else if (ranges.has(firstMode)) ranges.get(firstMode)!.operations.push(operation);
    else ranges.set(firstMode, { firstMode, lastMode, operations: [operation] });
  }
  const choices = groupByMachines(instance, ranges.values());
  const island = islandsOf(machines.count, choices);

  const islands = new Map<number, { machines: number[]; ranges: Range[]; isolated: true }>();
  for (const range of ranges.values()) {
    const key = island[modes.machine[range.firstMode]];
    if (!islands.has(key)) islands.set(key, { machines: [], ranges: [], isolated: true });
    islands.get(key)!.ranges.push(range);
  }
  island.forEach((key, machine) => islands.get(key)?.machines.push(machine));

  const sets: MachineSet[] = [...islands.values()];
  const startingAt = bound.map((): Choice[] => []);
  for (const choice of choices) startingAt[choice.machines[0]].push(choice);
  const isIn = new Int32Array(machines.count).fill(-1);
  choices.forEach(({ machines: own }, index) => {
    if (allowance.left <= 0 || own.length === islands.get(island[own[0]])!.machines.length) return;
    for (const machine of own) isIn[machine] = index;
    const inner: Range[] = [];
    for (const other of [...own].flatMap((machine) => startingAt[machine])) {
      allowance.left -= other.machines.length;
      if (other.machines.every((machine) => isIn[machine] === index))
        for (const range of other.ranges) inner.push(range);
    }
    for (const { operations } of inner) allowance.left -= 20 * operations.length;
    for (const machine of own) allowance.left -= 20 * (1 + bound[machine].length);
    sets.push({ machines: [...own], ranges: inner, isolated: false });
  });
  return { bound, sets, island };
}

interface Choice {
  machines: Int32Array;
  ranges: Range[];
}

/** Ranges that list the same machines in the same order, the most used first. */
function groupByMachines({ modes }: Instance, ranges: Iterable<Range>): Choice[] {
  const byHash = new Map<number, Choice>();
  const choices: Choice[] = [];
  for (const range of ranges) {
    const { firstMode, lastMode } = range;
    let hash = 0;
    for (let mode = firstMode; mode <= lastMode; mode++)
      hash = Math.imul(hash + modes.machine[mode] + 1, 0x9e3779b1) >> 1;
    const known = byHash.get(hash);
    let same = known?.machines.length === lastMode - firstMode + 1;
    for (let mode = firstMode; same && mode <= lastMode; mode++)
      same = known!.machines[mode - firstMode] === modes.machine[mode];
    if (same) known!.ranges.push(range);
    else {
      choices.push({ machines: modes.machine.subarray(firstMode, lastMode + 1), ranges: [range] });
      byHash.set(hash, choices[choices.length - 1]);
    }
  }
  return choices.sort((a, b) => b.ranges.length - a.ranges.length);
}

function islandsOf(machineCount: number, choices: Choice[]): Int32Array {
  const parent = Int32Array.from({ length: machineCount }, (_, machine) => machine);
  const rootOf = (machine: number) => {
    while (parent[machine] !== machine) machine = parent[machine] = parent[parent[machine]];
    return machine;
  };
  for (const { machines } of choices) for (const machine of machines) parent[rootOf(machine)] = rootOf(machines[0]);
  return parent.map((_, machine) => rootOf(machine));
}
