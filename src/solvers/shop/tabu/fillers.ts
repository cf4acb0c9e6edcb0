import { NO_MACHINE } from '../../../model/instance.js';
import type { Steps } from '../../solver.js';
import type { ShopGraph } from '../graph/graph.js';
import type { Layout } from '../graph/layout.js';
import { nodes } from '../graph/nodes.js';

const { jobPrevious, machineNext, end, tail, position } = nodes;

/*
 * Where most jobs are nearly as long as the schedule, they leave only a few gaps. A short job in the wrong place delays
 * them all, and no local move takes it to the right gaps. So the long jobs are scheduled first, and it fills in afterwards.
 */

/** A filler's job takes at most the first share of the bound, and some other job at least the second. */
const SHORT = 0.75;
const LONG = 0.9;
/** Of all operations. */
const MOST_FILLERS = 0.03;

/** The operations of the short jobs, if there are few and they are plain sequences. `bound` is in grains. */
export function fillersOf({ instance, modeStart, modeMachine, modeDuration }: Layout, bound: number): number[] {
  const { jobs, operations, features } = instance;
  if (features.has('jobPrecedences') || features.has('networkRouting') || features.has('arcs')) return [];
  const work = new Float64Array(jobs.count);
  operations.job.forEach((job, operation) => (work[job] += modeDuration[modeStart[operation]]));
  const fillers = [...modeStart.keys()].filter(
    (operation) => work[operations.job[operation]] <= SHORT * bound && modeMachine[modeStart[operation]] !== NO_MACHINE,
  );
  return work.some((each) => each >= LONG * bound) && fillers.length <= MOST_FILLERS * operations.count ? fillers : [];
}

/** The same graph, in which the fillers take neither a machine nor time, as settled work does. */
export function withoutFillers(layout: Layout, fillers: readonly number[]): Layout {
  const [modeStart, modeEnd] = [layout.modeStart.slice(), layout.modeEnd.slice()];
  for (const operation of fillers) modeStart[operation] = (modeEnd[operation] = layout.modeMachine.length) - 1;
  return { ...layout, modeStart, modeEnd };
}

/** Gives each filler its mode, at the first place where no path through it passes `length`, or else the least does. */
export function* fillIn(graph: ShopGraph, { modeStart }: Layout, fillers: readonly number[], length: number): Steps {
  const { modeMachine, modeDuration, machineSource } = graph.layout;
  for (const operation of fillers) {
    const mode = modeStart[operation];
    const ready = end[jobPrevious[operation]];
    let previous = machineSource + modeMachine[mode];
    // Whatever it waits for has ended by then, so no later place closes a cycle.
    while (position[machineNext[previous]] < graph.size && end[machineNext[previous]] <= ready)
      previous = machineNext[previous];
    let chosen = previous;
    for (let least = Infinity; least > length && position[previous] < graph.size; previous = machineNext[previous]) {
      const rest = Math.max(tail[machineNext[previous]], tail[operation]);
      const through = Math.max(ready, end[previous]) + modeDuration[mode] + rest;
      if (through < least) [chosen, least] = [previous, through];
    }
    graph.setMode(operation, mode);
    graph.move(operation, chosen, mode);
    graph.updateEnds(0, graph.size);
    graph.updateTails(0, graph.size);
    yield 1;
  }
}
