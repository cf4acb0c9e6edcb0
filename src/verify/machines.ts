import { NO_MACHINE, setupTime } from '../model/instance.js';
import type { Audit } from './audit.js';
import type { Holds } from './holds.js';
import { exceeds } from './tolerance.js';
import { workBetween } from './work.js';

/** Checks that each machine holds one operation at a time, and has the working time for each changeover. */
export function checkMachines(audit: Audit, holds: Holds): void {
  const { machines } = audit.instance;
  const latest = new Int32Array(machines.count).fill(-1);
  const { byStart } = holds;
  for (let place = 0; place < byStart.length && !audit.full; place++) {
    const hold = byStart[place];
    const machine = holds.machine[hold];
    if (machine === NO_MACHINE) continue;
    const other = latest[machine];
    if (other >= 0 && exceeds(holds.end[other], holds.start[hold])) {
      const needs = `needs ${audit.machine(machine)} at ${audit.time(holds.start[hold])}`;
      const holder = `${audit.operation(holds.operation[other])} holds it until ${audit.time(holds.end[other])}`;
      audit.report('machineOverlap', holds.operation[hold], `${needs}, but ${holder}`);
      if (holds.end[hold] < holds.end[other]) continue;
    } else if (machines.setups[machine]) checkSetup(audit, holds, other, hold);
    latest[machine] = hold;
  }
}

function checkSetup(audit: Audit, holds: Holds, previous: number, hold: number): void {
  const { machines, operations, timelines } = audit.instance;
  const machine = holds.machine[hold];
  const table = machines.setups[machine]!;
  const from = previous < 0 ? table.initial : operations.family[holds.operation[previous]];
  const setup = setupTime(table, from, operations.family[holds.operation[hold]]);
  if (setup === 0) return;
  const free = previous < 0 ? 0 : holds.end[previous];
  const room = workBetween(timelines.at(machines.timeline[machine]), free, holds.start[hold]);
  if (!exceeds(free + setup, free + room)) return;
  const after = previous < 0 ? 'time 0' : audit.operation(holds.operation[previous]);
  const needs = `needs a setup of ${audit.duration(setup)} on ${audit.machine(machine)}`;
  audit.report('setup', holds.operation[hold], `${needs}, but there is only ${audit.duration(room)} after ${after}`);
}
