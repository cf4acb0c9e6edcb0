import { workingTime } from '../../model/instance.js';
import type { MachineResult } from '../../model/schema/solution.js';
import { tidy } from '../../model/values.js';
import type { Occupancy } from './occupancy.js';

export function machineResults({ instance, schedule, work, setups }: Occupancy): MachineResult[] {
  const { machines, timelines, scale } = instance;
  const makespan = schedule.end.reduce((latest, end) => Math.max(latest, end), 0);
  return machines.id.map((id, machine) => {
    let load = 0;
    for (const { operation, start, end } of work[machine]) {
      const timeline = workingTime(instance, operation, machine);
      load += timeline.workBefore(end) - timeline.workBefore(start);
    }
    const setup = setups[machine].reduce((total, { duration }) => total + duration, 0);
    const available = timelines.at(machines.timeline[machine]).workBefore(makespan);
    const idle = Math.max(0, available - load - setup);
    const utilization = available > 0 ? Math.min(1, (load + setup) / available) : 0;
    return {
      id,
      load: tidy(scale.toUnits(load)),
      setup: scale.toUnits(setup),
      idle: tidy(scale.toUnits(idle)),
      utilization,
    };
  });
}

export function bottleneckOf(machines: MachineResult[]): string | undefined {
  const busiest = machines.reduce<MachineResult | undefined>(
    (most, other) => (other.utilization > (most?.utilization ?? 0) ? other : most),
    undefined,
  );
  return busiest?.id;
}
