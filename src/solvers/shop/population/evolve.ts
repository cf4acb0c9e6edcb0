import type { SolverContext, Steps } from '../../solver.js';
import type { Layout } from '../graph/layout.js';
import { selectionOf, type Selection } from '../graph/selection.js';
import { Population, type Member } from './population.js';

/** A local search on selections, as a population sees it. */
export interface Improver<Outcome> {
  readonly layout: Layout;
  /** Of the best selection that it has offered. */
  readonly score: number;
  /** Loads a selection and offers it if it is the best so far. */
  visit(selection: Selection): void;
  /** Loads a new selection, another each time. */
  restart(): void;
  /** Searches from the loaded selection, and leaves the best that it found loaded. */
  improve(isChild: boolean): Steps;
  /** The loaded selection. */
  describe(): Member<Outcome>;
  costOf(outcome: Outcome): number;
}

/** Loads the solve's best schedule if it is better than all that this search knows. */
export function adoptBest<Outcome>(context: SolverContext, improver: Improver<Outcome>): boolean {
  const best = context.score < improver.score ? context.best() : undefined;
  if (best) improver.visit(selectionOf(improver.layout, best));
  return best !== undefined;
}

/**
 * Path relinking (Peng, Lü and Cheng, 2015), beginning with the loaded selection. Every thread keeps a copy of the
 * population and sends the others each selection that it has improved.
 */
export function* evolve<Outcome>(context: SolverContext, improver: Improver<Outcome>, capacity: number): Steps {
  const { layout } = improver;
  const found = () => new Population<Outcome>(layout, capacity, (outcome) => improver.costOf(outcome), context.random);
  let population = found();
  for (let isChild = false; ;) {
    yield* improver.improve(isChild);
    const member = improver.describe();
    context.share(member);
    const arrivals = [member, ...context.receive<Member<Outcome>>()];
    if (adoptBest(context, improver)) arrivals.push(improver.describe());
    for (const arrival of arrivals) population.add(arrival, context.progress());
    if (population.isSpent) population = found();
    isChild = population.isFull;
    if (isChild) improver.visit(population.breed());
    else improver.restart();
  }
}
