import type { SolverContext, Steps } from '../../solver.js';
import { emptySelection, orderByKeys, selectionOf, scheduleOf, type Selection } from '../graph/selection.js';
import type { ShopGraph } from '../graph/graph.js';
import type { Layout } from '../graph/layout.js';
import { adoptBest, type Improver } from '../population/evolve.js';
import type { Random } from '../../random.js';

/**
 * Tries each construction, the caller's hint and the best schedule so far, and leaves the best in the graph. Undefined
 * among the constructions ends a slice.
 */
export function* loadFirstSelection<Outcome>(
  context: SolverContext,
  improver: Improver<Outcome> & { readonly graph: ShopGraph; outcome(): Outcome },
  constructions: Iterable<Selection | undefined>,
): Steps {
  const { graph } = improver;
  const best = emptySelection(graph.layout);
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
  for (const selection of constructions) {
    if (selection && hint) {
      improver.visit(selectionOf(graph.layout, hint, scheduleOf(graph.layout, selection)));
      keepIfBetter();
      hint = undefined;
    }
    if (selection) {
      improver.visit(selection);
      keepIfBetter();
    }
    yield 0;
  }
  improver.visit(best);
}

/** Small enough for a random selection to be a fair start. */
export const isTiny = ({ inner }: Layout): boolean => inner.length <= 60;

/** Any selection at all can come out, which tiny problems need where every rule misleads. */
export function randomSelection(layout: Layout, random: Random): Selection {
  const { modeStart, modeEnd } = layout;
  const mode = modeStart.map((first, operation) => first + random.below(modeEnd[operation] - first));
  const key = Float64Array.from(mode, () => random.next());
  return { order: orderByKeys(layout, key), mode };
}
