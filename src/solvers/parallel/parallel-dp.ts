import type { Solver } from '../solver.js';
import { loadModelOf, type LoadModel } from './load-model.js';
import { LoadProgram } from './load-program.js';

/** States times machines squared in a slice. */
const SLICE = 30_000;
/** `auto` tries it up to this many states by the rough count below; pruning usually leaves far fewer. */
const MOST_STATES_FOR_AUTO = 2e9;
const STATES_PER_MS = 2_000;

/** The states of all layers if none were pruned, roughly. */
function roughStates({ bank, order, valueWithout }: LoadModel): number {
  const lanes = bank.machines.length;
  const freeLoads = bank.kind === 'R' || valueWithout(0, order[0]) < Infinity ? lanes : lanes - 1;
  let vectors = (bank.work / lanes + bank.longest) ** freeLoads;
  let assignments = (lanes + 1) ** order.length;
  for (let lane = 2; lane <= lanes && bank.kind === 'P' && vectors < Infinity; lane++)
    [vectors, assignments] = [vectors / lane, assignments / lane];
  return Math.min(order.length * vectors, assignments);
}

export const parallelDp: Solver = {
  id: 'parallel-dp',
  role: 'proof',
  classes: ['R|Mj|Cmax', 'R|Mj|Lmax', 'R|Mj|Tmax', 'R|Mj|Umax', 'Q||ΣwjCj', 'R|Mj|ΣwjUj'],
  method: 'Adds the jobs in an order that is optimal on every machine, keeping each reachable vector of machine loads.',
  guarantee: 'Optimal when it ends; else the best schedule and a bound.',
  cost: 'O(n·m·(Σp)^m) at worst, within the memory budget',
  fits: (instance) => loadModelOf(instance) !== undefined,
  suits: (instance) => roughStates(loadModelOf(instance)!) <= MOST_STATES_FOR_AUTO,
  *run(context) {
    const { instance } = context;
    const model = loadModelOf(instance)!;
    const program = new LoadProgram(instance, model);
    const states = Math.ceil(SLICE / (model.bank.machines.length + 1) ** 2);
    context.offer(program.greedy());
    for (let known = Infinity; ;) {
      if (context.score < known) {
        known = context.score;
        program.cutoff = Math.min(program.cutoff, model.valueToBeat(context.best()!));
      }
      program.advance(states);
      if (program.finished) {
        context.offer(program.best() ?? context.best()!);
        return context.offerOptimal(context.best()!);
      }
      if (program.bound > -Infinity) context.raiseBound(model.scoreAt(Math.min(program.bound, program.cutoff)));
      if (program.bytes > context.memoryBudgetBytes) return context.reportMemoryLimit();
      const affordable = STATES_PER_MS * context.budgetMs * (1 - context.progress());
      context.reportPromise(affordable / (4 * program.states * (model.order.length - program.place)));
      yield states;
    }
  },
};
