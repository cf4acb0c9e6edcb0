import { NO_FAMILY, NO_MACHINE, setupTime, type SetupTable } from '../../model/instance.js';
import { Memo } from '../../model/memo.js';
import type { Pool } from './pools.js';
import { Findings, type Survey } from './survey.js';

const familiesByIsland = new Memo<Survey, Map<number, Set<number>>>();

/** The families that a machine may ever be set up for. */
function familiesNear(survey: Survey, machine: number): Set<number> {
  const { operations, modes } = survey.instance;
  const { island } = survey.sets;
  let families = familiesByIsland.get(survey);
  if (!families) {
    familiesByIsland.set(survey, (families = new Map()));
    for (let operation = 0; operation < operations.count; operation++) {
      // Only operations that always take time have linked their machines into one island.
      const first = operations.modeStart[operation];
      const end = operations.minDuration[operation] > 0 ? first + 1 : operations.modeEnd[operation];
      for (let mode = first; mode < end; mode++) {
        if (modes.machine[mode] === NO_MACHINE || modes.duration[mode] === 0) continue;
        const key = island[modes.machine[mode]];
        families.set(key, (families.get(key) ?? new Set<number>()).add(operations.family[operation]));
      }
    }
  }
  return families.get(island[machine])!;
}

/** Each family of these operations is entered at least once, at its cheapest; a machine with no initial family enters one for free. */
export function leastSetupTime(survey: Survey, { machines }: Pool, members: readonly number[]): number {
  const { instance, allowance } = survey;
  const tables = machines.map((machine) => instance.machines.setups[machine]);
  if (tables.length === 0 || tables.includes(undefined) || allowance.left <= 0) return 0;
  const sources = [...familiesNear(survey, machines[0])];
  const families = [...new Set(members.map((operation) => instance.operations.family[operation]))];
  const entries = new Float64Array(families.length).fill(Infinity);
  for (const table of new Set(tables as SetupTable[])) {
    // Families that no change lists are alike, so two of them stand for all.
    let unlisted = 0;
    const distinct = sources.filter((family) => table.slot[family] > 0 || unlisted++ < 2);
    if (table.initial !== NO_FAMILY) distinct.push(table.initial);
    allowance.left -= sources.length + distinct.length * families.length;
    if (allowance.left < 0) return 0;
    families.forEach((family, index) => {
      for (const from of distinct) {
        if (from !== family || from === table.initial)
          entries[index] = Math.min(entries[index], setupTime(table, from, family));
      }
    });
  }
  const free = tables.filter((table) => table!.initial === NO_FAMILY).length;
  return entries
    .sort()
    .subarray(0, Math.max(0, families.length - free))
    .reduce((total, entry) => total + entry, 0);
}

export function totalSetupBounds(survey: Survey): Findings {
  const found = new Findings();
  const totalOver = (pools: Pool[]) =>
    pools.reduce((sum, pool) => sum + leastSetupTime(survey, pool, pool.operations), 0);
  found.add('setups', totalOver(survey.pools.filter(({ isolated }) => isolated)));
  if (survey.sets.sets.length > 0)
    found.add('setups', totalOver(survey.pools.filter(({ kind }) => kind === 'machine')));
  return found;
}
