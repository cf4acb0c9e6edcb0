import type { SolverContext, Steps } from '../../solver.js';
import { emptyPlan, orderByKeys, planOf, scheduleOf, type Plan } from '../graph/plan.js';
import type { Layout } from '../graph/layout.js';
import { adoptBest, type Improver } from '../population/evolve.js';
import type { Random } from '../../random.js';

/**
 * Tries each construction, the caller's hint and the best schedule so far, and leaves the best in the graph. Undefined
 * among the constructions ends a slice.
 */
export function* loadFirstPlan<Outcome>(
  context: SolverContext,
  improver: Improver<Outcome>,
  constructions: Iterable<Plan | undefined>,
): Steps {
  const { graph } = improver;
  const best = emptyPlan(graph.layout);
  let bestOutcome: Outcome | undefined;
  const keepIfBetter = () => {
    const outcome = improver.outcome();
    if (bestOutcome !== undefined && improver.costOf(outcome) >= improver.costOf(bestOutcome)) return;
    bestOutcome = outcome;
    graph.save(best);
  };
  // What is known comes first, so that it wins ties.
  if (adoptBest(context, improver)) keepIfBetter();
  let { hint } = context;
  for (const plan of constructions) {
    if (plan && hint) {
      improver.visit(planOf(graph.layout, hint, scheduleOf(graph.layout, plan)));
      keepIfBetter();
      hint = undefined;
    }
    if (plan) {
      improver.visit(plan);
      keepIfBetter();
    }
    yield 0;
  }
  improver.visit(best);
}

/** Small enough for a random plan to be a fair start. */
export const isTiny = ({ inner }: Layout): boolean => inner.length <= 60;

/** Any plan at all can come out, which tiny problems need where every rule misleads. */
export function randomPlan(layout: Layout, random: Random): Plan {
  const { modeStart, modeEnd } = layout;
  const mode = modeStart.map((first, operation) => first + random.below(modeEnd[operation] - first));
  const key = Float64Array.from(mode, () => random.next());
  return { order: orderByKeys(layout, key), mode };
}
