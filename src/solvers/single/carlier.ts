import { binds } from '../../analysis/binding.js';
import type { Instance } from '../../model/instance.js';
import { mayCutWork } from '../../model/pieces.js';
import { latenessDates, latenessOf, liveTerms, scoreAtLateness } from '../rules/goals.js';
import type { Solver } from '../solver.js';
import { CarlierTree } from './carlier-tree.js';
import { queuesOf, scheduleQueues, tasksOf } from './queues.js';

/** Jobs times nodes in a slice. */
const SLICE = 3_000;

function viewOf(instance: Instance) {
  if (mayCutWork(instance) || binds(instance, 'deadlines')) return undefined;
  const queues = queuesOf(instance, []);
  const dates = queues?.all.length === 1 ? latenessDates(instance, liveTerms(instance)) : undefined;
  return dates && { queues: queues!, dates };
}

export const carlier: Solver = {
  id: 'carlier',
  role: 'proof',
  classes: ['1|rj|Lmax', '1|rj|Tmax', '1|rj|Umax'],
  method:
    "Branch and bound: the job that holds up the critical block of Jackson's schedule goes before or after all of it.",
  guarantee: 'Optimal when it ends; else the best schedule and a bound.',
  cost: 'O(n log n) a node; exponential at worst, and few nodes in practice',
  fits: (instance) => viewOf(instance) !== undefined,
  *run(context) {
    const { instance } = context;
    const { queues, dates } = viewOf(instance)!;
    const [queue] = queues.all;
    const tree = new CarlierTree(tasksOf(instance, queue, queues.duration, dates));
    const build = () => scheduleQueues(instance, queues, () => tree.bestOrder.map((task) => queue.jobs[task]));
    const nodes = Math.ceil(SLICE / queue.jobs.length);
    context.reportPromise(1);
    for (let offered = Infinity, known = Infinity, bound = -Infinity; ;) {
      if (context.score < known) {
        known = context.score;
        tree.cutoff = Math.min(tree.cutoff, latenessOf(instance, context.best()!, dates));
      }
      tree.explore(nodes);
      if (tree.bestLateness < offered) context.offer(build());
      offered = tree.bestLateness;
      if (tree.finished) return context.offerOptimal(context.best()!);
      if (tree.bound > bound) context.raiseBound(scoreAtLateness(instance, dates, (bound = tree.bound)));
      if (tree.bytes > context.memoryBudgetBytes) return context.reportMemoryLimit();
      yield nodes;
    }
  },
};
