import type { SolverContext, Steps } from '../../solver.js';
import { geometric, phase } from '../../support/cooling.js';
import { ShopGraph } from '../graph/graph.js';
import { layoutFor } from '../graph/fit.js';
import type { Layout } from '../graph/layout.js';
import { emptySelection, orderByKeys, type Selection } from '../graph/selection.js';
import { Window } from '../graph/window.js';
import { adoptBest, evolve, type Improver } from '../population/evolve.js';
import { memberOf, type Member } from '../population/population.js';
import { QueueSimulation } from '../start/queue-simulation.js';
import { isTiny, loadFirstSelection, randomSelection } from '../start/first-selection.js';
import { Rules } from '../start/rules.js';
import { Anchors } from './anchors.js';
import { fillersOf, fillIn, withoutFillers } from './fillers.js';
import { Goal, type Outcome } from './goal.js';
import { SoftSweeps } from './soft-sweeps.js';
import { TabuWalk } from './walk.js';

/** Moves times nodes in about a millisecond. */
const WORK_PER_MS = 250_000;
/** What setups and calendars multiply the cost of a move by, and what one more mode for each node adds. */
const SETUP_COST = 1.5;
const CALENDAR_COST = 3;
const MODE_COST = 0.4;
const SLICES_WITHOUT_SCHEDULE = 150;
/** A first window has at least so many nodes, and so many for each machine. */
const WINDOW_NODES = 1500;
const WINDOW_NODES_PER_MACHINE = 15;
/** A pass over all windows that leaves more than this share of the length has stalled. */
const STALLED_PASS = 0.998;
/** Windows get this share of the budget first, which is enough where one machine decides the length. */
const OPENING = 0.03;
/** Sweeps follow if the bound leaves this share of the length open. */
const OPEN_GAP = 0.02;
/** They end at this share of the budget. Every other thread keeps to windows, which can win where jobs have no slack. */
const SWEEPS_UNTIL = 0.7;
/** The share of the budget at which fillers join the other jobs, at the latest. */
const FILLERS_AT = 0.85;
/** The first and last of each, in mean operations. Above this temperature, jobs drift too far apart to recover. */
const SOFTNESS = [0.15, 0.04];
const TEMPERATURE = [0.36, 0.04];
/** A cooling is tuned, and its selection offered, so many times. */
const COOLING_STEPS = 50;
/** Sweeping so many nodes both ways takes as long as a tabu move in a window, and counts as one iteration. */
const NODES_PER_ITERATION = 150;

export function searchByTabu(context: SolverContext): Steps {
  const search = new TabuSearch(context, layoutFor(context.instance));
  const steps = search.graph.host(search.run());
  return search.graph.layout.ties.length > 0 ? unlessStuck(context, steps) : steps;
}

/** Ties can be too tight for moves of single operations. The next search then gets the time. */
function* unlessStuck(context: SolverContext, steps: Steps): Steps {
  let slices = 0;
  for (const iterations of steps) {
    yield iterations;
    if (++slices > SLICES_WITHOUT_SCHEDULE && context.score === Infinity) return;
  }
}

class TabuSearch implements Improver<Outcome> {
  readonly graph: ShopGraph;
  private readonly anchors: Anchors | undefined;
  private readonly goal: Goal;
  private readonly walk: TabuWalk;
  private readonly simulation: QueueSimulation;
  private readonly rules: Rules;
  private readonly whole: Window;
  /** What other machines and changeovers multiply the cost of a move by. */
  private readonly slowdown: number;
  /** The moves that the time limit allows for each node, on all threads together. */
  private readonly effort: number;

  constructor(
    private readonly context: SolverContext,
    readonly layout: Layout,
  ) {
    const graph = (this.graph = new ShopGraph(layout));
    this.anchors = layout.ties.length > 0 ? new Anchors(graph, context.random) : undefined;
    this.goal = new Goal(graph, context, this.anchors);
    this.walk = new TabuWalk(graph, this.goal, context.random, this.anchors);
    this.simulation = new QueueSimulation(graph);
    this.rules = new Rules(layout);
    this.whole = new Window(graph);
    const otherModes = layout.modeEnd.reduce((sum, end, operation) => sum + end - layout.modeStart[operation] - 1, 0);
    this.slowdown =
      (graph.hasSetups ? SETUP_COST : 1) *
      (graph.calendars ? CALENDAR_COST : 1) *
      (1 + (MODE_COST * otherModes) / graph.size);
    this.effort = (context.budgetMs * context.threads * this.movesPerMs(graph.size)) / graph.size;
  }

  get score(): number {
    return this.goal.score;
  }

  *run(): Steps {
    const { context, graph, goal } = this;
    yield* loadFirstSelection(context, this, this.constructions());
    const width = Math.max(WINDOW_NODES, WINDOW_NODES_PER_MACHINE * context.instance.machines.count);
    // Each gain moves the deadlines' tails, which a window takes as fixed.
    if (graph.size > 2 * width && !goal.hasDeadlines && !this.anchors) yield* this.searchLarge(width);
    else yield* evolve(context, this, Math.max(2, Math.min(60, Math.round(Math.sqrt(this.effort) / 5.5))));
  }

  visit(selection: Selection): void {
    const { graph, whole } = this;
    graph.load(selection);
    this.anchors?.settle();
    this.goal.consider(whole.length());
    if (!graph.calendars) return;
    graph.calendars.target = whole.length();
    graph.updateTails(0, graph.size);
  }

  restart(): void {
    const { graph, simulation, rules, whole } = this;
    const { random } = this.context;
    if (isTiny(graph.layout) && random.below(2) === 0) return this.visit(randomSelection(graph.layout, random));
    this.anchors?.lift();
    const byWork = rules.shaken(rules.mostWork(this.goal.tails()), 4, random);
    graph.load(simulation.dispatch(byWork));
    const length = whole.length();
    graph.load(simulation.dispatch(rules.twoStage(random)));
    if (whole.length() > length) graph.load(simulation.dispatch(byWork));
  }

  *improve(): Steps {
    const patience = Math.min(25 * this.graph.size, 500 + Math.round(200 * Math.cbrt(this.effort)));
    yield* this.descend(this.whole, patience);
  }

  outcome(): Outcome {
    return this.goal.outcome();
  }

  describe(): Member<Outcome> {
    return memberOf(this.graph, this.outcome());
  }

  costOf(outcome: Outcome): number {
    return this.goal.lengthOf(outcome);
  }

  private *constructions(): Generator<Selection | undefined> {
    const { simulation, rules, goal, graph, context } = this;
    yield simulation.dispatch(rules.mostWork(goal.tails()));
    const pace = rules.pace();
    yield;
    yield { order: orderByKeys(graph.layout, pace), mode: simulation.selection.mode };
    yield* simulation.inSlices(rules.twoStage(context.random));
    yield* simulation.inSlices(rules.feedBottlenecks(goal.tails()));
    if (!graph.hasSetups) return;
    for (const setupWeight of [1, 16, 256]) yield* simulation.inSlices(rules.mostWork(goal.tails(), setupWeight));
  }

  private *searchLarge(width: number): Steps {
    const { context } = this;
    if (context.thread % 2 === 0 && SoftSweeps.fit(this.graph)) {
      yield* this.slide(width, OPENING);
      const length = this.whole.length();
      const gap = (this.score - context.bound) / this.layout.grain;
      if (gap > OPEN_GAP * length) {
        const fillers = fillersOf(this.layout, length - gap);
        yield* fillers.length > 0 ? this.searchWithout(fillers) : this.sweep(SWEEPS_UNTIL);
      }
    }
    yield* this.slide(width, Infinity);
  }

  /** Searches a graph without the fillers, and loads its best selection with them filled in, unless that is worse. */
  private *searchWithout(fillers: readonly number[]): Steps {
    const { context, layout, whole } = this;
    const filled = emptySelection(layout);
    const length = whole.length();
    // Its selections are no schedules of the problem, so it neither offers nor adopts any.
    const apart = Object.create(context, {
      score: { value: Infinity },
      hint: { value: undefined },
      offerLater: { value: () => undefined },
      progress: { value: () => context.progress() / FILLERS_AT },
    }) as SolverContext;
    const search = new TabuSearch(apart, withoutFillers(layout, fillers));
    yield* search.graph.host(search.runAndFill(layout, fillers, filled));
    // The graphs share their arrays, and this one gets them back with its next slice.
    yield 0;
    this.visit(filled);
    if (whole.length() > length) this.visit(this.goal.best);
  }

  private *runAndFill(full: Layout, fillers: readonly number[], filled: Selection): Steps {
    const { context, graph } = this;
    for (const iterations of this.run()) {
      yield iterations;
      if (this.score <= context.bound || context.progress() >= 1) break;
    }
    graph.load(this.goal.best);
    yield* fillIn(graph, full, fillers, this.whole.length());
    graph.save(filled);
  }

  /** One cooling by sweeps. It leaves its last selection in the graph, unless the first was better. */
  private *sweep(until: number): Steps {
    const { graph, context, whole } = this;
    const sweeps = new SoftSweeps(graph, this.rules.meanWork, context.random);
    const [first, latest] = [emptySelection(graph.layout), emptySelection(graph.layout)];
    const firstLength = whole.length();
    graph.save(first);
    let step = 0;
    for (const share of phase(context, until)) {
      const isNewStep = share * COOLING_STEPS >= step;
      if (isNewStep) {
        step = Math.floor(share * COOLING_STEPS) + 1;
        sweeps.tune(geometric(SOFTNESS[0], SOFTNESS[1], share), geometric(TEMPERATURE[0], TEMPERATURE[1], share));
      }
      sweeps.run();
      if (isNewStep) this.visit(sweeps.save(latest));
      yield Math.ceil(graph.size / NODES_PER_ITERATION);
    }
    if (step > 0) this.visit(sweeps.save(latest));
    if (whole.length() > firstLength) this.visit(first);
  }

  /** Improves a large shop one stretch of time after another, with more patience whenever a pass gains nothing. */
  private *slide(firstWidth: number, until: number): Steps {
    const { graph, context, whole } = this;
    for (let width = firstWidth, patience = Math.max(300, graph.size >> 6); ;) {
      const before = whole.length();
      for (let from = -context.random.below(width / 2); from < graph.size - width / 2; from += width >> 1) {
        if (context.progress() >= until) return;
        whole.sortByTime(whole.length());
        yield* this.descend(new Window(graph, Math.max(0, from), Math.min(graph.size, from + width)), patience);
      }
      if (whole.length() > before * STALLED_PASS) {
        patience = Math.min(Math.ceil(1.5 * patience), 100 * width);
        width = Math.min(Math.ceil(1.05 * width), graph.size);
      }
      adoptBest(context, this);
    }
  }

  private movesPerMs(nodeCount: number): number {
    return WORK_PER_MS / this.slowdown / (nodeCount + 100);
  }

  private *descend(window: Window, patience: number): Steps {
    const { walk } = this;
    const slice = Math.ceil(this.movesPerMs(window.to - window.from));
    walk.begin(window);
    while (walk.stalled < patience) yield walk.run(Math.min(slice, patience - walk.stalled));
    this.visit(walk.best);
  }
}
