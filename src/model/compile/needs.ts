import { NO_MACHINE, type Modes, type Operations, type Resource } from '../instance.js';
import type { Timelines } from '../timeline.js';
import { LinksBuilder } from './graph.js';

/** The amounts asked of each resource, as the caller wrote them. */
export function amountsByResource({ needs, needAmount }: Operations, resourceCount: number): number[][] {
  const amounts = Array.from({ length: resourceCount }, (): number[] => []);
  needs.target.forEach((resource, need) => amounts[resource].push(needAmount[need]));
  return amounts;
}

interface Shop {
  modes: Modes;
  machineCount: number;
  resources: readonly Resource[];
  timelines: Timelines;
  longestDuration: Float64Array;
  splitting: boolean;
}

/** Gives each operation its resources' working time and whole amounts, and drops needs that can never bind. */
export function settleNeeds(operations: Operations, shop: Shop): Operations {
  const { resources, timelines, longestDuration } = shop;
  const { needs } = operations;
  if (needs.target.length === 0) return operations;
  const scaled = operations.needAmount.map((amount, need) =>
    Math.round(amount * resources[needs.target[need]].amountScale),
  );
  const binds = bindingResources(operations, scaled, shop);
  const kept = new LinksBuilder(operations.count);
  const amounts: number[] = [];
  for (let operation = 0; operation < operations.count; operation++) {
    for (
      let need = needs.start[operation];
      need < needs.start[operation + 1] && longestDuration[operation] > 0;
      need++
    ) {
      const resource = needs.target[need];
      operations.timeline[operation] = timelines.indexOfBoth(
        operations.timeline[operation],
        resources[resource].timeline,
      );
      if (scaled[need] === 0 || !binds[resource]) continue;
      kept.add(resource);
      amounts.push(scaled[need]);
    }
    kept.endNode();
  }
  return { ...operations, needs: kept.build(), needAmount: new Float64Array(amounts) };
}

/** Demand at one time is at most that of all operations, and at most one operation's for each machine. */
function bindingResources(
  operations: Operations,
  amounts: Float64Array,
  { resources, modes, machineCount, splitting }: Shop,
): boolean[] {
  const demand = resources.map(() => ({ offMachines: 0, onMachines: 0, largest: 0 }));
  for (let operation = 0; operation < operations.count; operation++) {
    const onMachine = modes.machine[operations.modeStart[operation]] !== NO_MACHINE;
    for (let need = operations.needs.start[operation]; need < operations.needs.start[operation + 1]; need++) {
      const own = demand[operations.needs.target[need]];
      own[onMachine ? 'onMachines' : 'offMachines'] += splitting ? Infinity : amounts[need];
      if (onMachine) own.largest = Math.max(own.largest, amounts[need]);
    }
  }
  return demand.map(({ offMachines, onMachines, largest }, resource) => {
    const most = offMachines + Math.min(onMachines, largest * machineCount);
    return resources[resource].capacity.some((capacity) => capacity < most);
  });
}
