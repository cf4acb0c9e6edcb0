import { NO_MACHINE, type Instance } from '../../model/instance.js';
import { listPhrase } from '../../model/phrases.js';
import type { Timeline } from '../../model/timeline.js';

/** A machine, a set of alternative machines or a resource, with the work that only it can do. */
export interface Pool {
  code: string;
  /** "on M1" */
  place: string;
  /** Work counts amounts on this scale. */
  amountScale: number;
  /** How many units work by each timeline. */
  units: Map<Timeline, number>;
  operations: number[];
  /** Parallel to `operations`. */
  work: number[];
}

/** Pools over the given operations, single machines first, as they make the plainest explanations. */
export function poolsOf(instance: Instance, operations: readonly number[]): Pool[] {
  return [...machinePools(instance, operations), ...resourcePools(instance, operations)];
}

function machinePools(instance: Instance, members: readonly number[]): Pool[] {
  const { operations, modes, machines, timelines } = instance;
  const keyOfModes = new Map<number, string>();
  const groups = new Map<string, { machines: number[]; own: number[] }>();
  for (const operation of members) {
    const first = operations.modeStart[operation];
    if (modes.machine[first] === NO_MACHINE) continue;
    if (!keyOfModes.has(first)) {
      const choices = [...modes.machine.slice(first, operations.modeEnd[operation]).sort()];
      const key = choices.join();
      keyOfModes.set(first, key);
      if (!groups.has(key)) groups.set(key, { machines: choices, own: [] });
    }
    groups.get(keyOfModes.get(first)!)!.own.push(operation);
  }
  return [...groups.values()]
    .sort((a, b) => a.machines.length - b.machines.length)
    .map((group) => {
      const units = new Map<Timeline, number>();
      for (const machine of group.machines) {
        const timeline = timelines.at(machines.timeline[machine]);
        units.set(timeline, (units.get(timeline) ?? 0) + 1);
      }
      // Work bound to one of several machines counts too, where the group has enough of its own to be worth it.
      const bound =
        group.machines.length > 1 && group.own.length > 1
          ? group.machines.flatMap((machine) => groups.get(String(machine))?.own ?? [])
          : [];
      const pooled = [...group.own, ...bound];
      return {
        code: 'machineOverloaded',
        place: `on ${listPhrase(group.machines.map((machine) => machines.id[machine]))}`,
        amountScale: 1,
        units,
        operations: pooled,
        work: pooled.map((operation) => operations.minDuration[operation]),
      };
    });
}

function resourcePools(instance: Instance, members: readonly number[]): Pool[] {
  const { needs, needAmount, minDuration } = instance.operations;
  const pools = instance.resources.map(({ id, timeline, peakCapacity, amountScale }): Pool => ({
    code: 'resourceOverloaded',
    place: `of ${id} (amount times duration)`,
    amountScale,
    units: new Map([[instance.timelines.at(timeline), peakCapacity]]),
    operations: [],
    work: [],
  }));
  for (const operation of members) {
    for (let need = needs.start[operation]; need < needs.start[operation + 1]; need++) {
      pools[needs.target[need]].operations.push(operation);
      pools[needs.target[need]].work.push(needAmount[need] * minDuration[operation]);
    }
  }
  return pools;
}
