import type { SolverContext, Steps } from '../../solver.js';
import { ShopGraph } from '../graph/graph.js';
import { layoutFor } from '../graph/fit.js';
import type { Layout } from '../graph/layout.js';
import { emptySelection, type Selection } from '../graph/selection.js';
import { adoptBest, evolve, type Improver } from '../population/evolve.js';
import { memberOf, type Member } from '../population/population.js';
import { QueueSimulation, type DispatchRule } from '../start/queue-simulation.js';
import { isTiny, loadFirstSelection, randomSelection } from '../start/first-selection.js';
import { Rules } from '../start/rules.js';
import { TreeAnnealer } from './tree-annealer.js';
import { Energy } from './energy.js';
import { FEW_LATE_JOBS, LatenessWalk, suitsWalk } from './lateness-walk.js';

/** Moves times nodes in about a millisecond. */
const WORK_PER_MS = 300_000;
/** The share of worsening moves that is accepted: at first, at first in a child of good selections, and at last. */
const HOT = 0.2;
const WARM = 0.08;
const COLD = 0.015;
const COOLINGS_FOR_A_POPULATION = 12;
/** Of the budget. A walk offers its selection only when it ends. */
const LONGEST_WALK = 0.15;
/** After a tabu walk, a cooling is this much shorter. */
const POLISH = 0.05;
/** How often the method that last did worse is tried again. */
const SECOND_CHANCE = 0.08;
/** Sorts selections that miss deadlines after all others. */
const INVALID = 1e100;

export function searchByAnnealing(context: SolverContext): Steps {
  const search = new AnnealingSearch(context);
  return search.graph.host(search.run());
}

class AnnealingSearch implements Improver<number> {
  readonly layout: Layout;
  readonly graph: ShopGraph;
  private readonly energy: Energy;
  private readonly annealer: TreeAnnealer;
  private readonly simulation: QueueSimulation;
  private readonly rules: Rules;
  private readonly slice: number;
  /** The moves of one cooling, where there is time for many. */
  private readonly coolingMoves: number;
  private readonly walk: LatenessWalk | undefined;
  /** What each method last ended with. */
  private readonly last = { walk: NaN, cooling: NaN };

  constructor(private readonly context: SolverContext) {
    const layout = (this.layout = layoutFor(context.instance));
    const graph = (this.graph = new ShopGraph(layout));
    this.rules = new Rules(layout);
    this.energy = new Energy(graph, 4 * this.rules.meanWork * layout.grain);
    this.annealer = new TreeAnnealer(graph, this.energy, context);
    this.simulation = new QueueSimulation(graph);
    this.coolingMoves = Math.ceil(0.3 * graph.size ** 2) + 200;
    this.slice = Math.ceil(Math.min(WORK_PER_MS / (graph.size + 100), this.coolingMoves / 10));
    this.walk = suitsWalk(context.instance, this.energy)
      ? new LatenessWalk(graph, this.limits(), context.random)
      : undefined;
  }

  get score(): number {
    return this.annealer.score;
  }

  *run(): Steps {
    const { context, graph } = this;
    yield* loadFirstSelection(context, this, this.constructions());
    const coolings = (context.budgetMs * context.threads * WORK_PER_MS) / (graph.size + 100) / this.coolingMoves;
    if (coolings < COOLINGS_FOR_A_POPULATION && !(yield* this.walkSuffices())) yield* this.coolOnce(coolings);
    yield* evolve(context, this, Math.max(3, Math.min(40, Math.round(Math.sqrt(coolings)))));
  }

  visit(selection: Selection): void {
    this.graph.load(selection);
    this.annealer.begin();
  }

  restart(): void {
    const { graph, rules } = this;
    const { random } = this.context;
    if (isTiny(graph.layout)) this.visit(randomSelection(graph.layout, random));
    else this.visit(this.simulation.dispatch(rules.shaken(this.leastSlack(4), 8, random)));
  }

  *improve(isChild: boolean): Steps {
    const { walk, last } = this;
    const walks = walk !== undefined && this.prefersWalk();
    if (walks) {
      const budget = (this.context.budgetMs * WORK_PER_MS) / (this.graph.size + 100);
      yield* walk.run(this.slice, LONGEST_WALK * budget);
      this.visit(walk.best);
    }
    if (walks) yield* this.cool(COLD, POLISH * this.coolingMoves);
    else yield* this.cool(isChild ? WARM : HOT, this.coolingMoves);
    last[walks ? 'walk' : 'cooling'] = this.outcome();
  }

  /** Only right after `visit`. */
  outcome(): number {
    return this.energy.overrun > 0 ? INVALID * this.energy.overrun : this.energy.cost;
  }

  describe(): Member<number> {
    return memberOf(this.graph, this.outcome());
  }

  costOf(outcome: number): number {
    return outcome;
  }

  /** Whether a walk, which it makes now, leaves so few jobs late that more walks will beat one long cooling. */
  private *walkSuffices(): Generator<number, boolean, void> {
    if (!this.walk) return false;
    const start = emptySelection(this.graph.layout);
    this.graph.save(start);
    const before = this.outcome();
    yield* this.improve(false);
    const suffices = this.annealer.pressingCount <= FEW_LATE_JOBS;
    if (suffices) this.last.cooling = Infinity;
    else if (before < this.outcome()) this.visit(start);
    return suffices;
  }

  private prefersWalk(): boolean {
    const { walk, cooling } = this.last;
    if (Number.isNaN(walk) || Number.isNaN(cooling)) return Number.isNaN(walk);
    return walk <= cooling !== this.context.random.next() < SECOND_CHANCE;
  }

  private *cool(first: number, length: number): Steps {
    const { annealer, slice } = this;
    for (let moves = 0; moves < length; moves += slice) {
      annealer.run(slice, first * (COLD / first) ** (moves / length));
      yield slice;
      if (annealer.isStuck) break;
    }
    this.visit(annealer.best);
  }

  /** One cooling over all the time that is left; the less there is, the cooler it begins. */
  private *coolOnce(coolings: number): Steps {
    const { annealer, context, slice } = this;
    const began = context.progress();
    const first = HOT * Math.min(1, Math.max(0.02, Math.sqrt(coolings) / 3));
    const last = Math.min(COLD / 2, first / 10);
    // Threads cool on their own for half of the time, and then regularly go on from the best.
    let meeting = 0.5;
    while (!annealer.isStuck && began < 1) {
      const share = (context.progress() - began) / (1 - began);
      annealer.run(slice, first * (last / first) ** share);
      yield slice;
      if (share < meeting) continue;
      meeting += 0.1;
      adoptBest(context, this);
    }
  }

  private *constructions(): Generator<Selection | undefined> {
    const { simulation, rules, graph, energy } = this;
    const { jobs, operations } = this.context.instance;
    yield simulation.dispatch(this.leastSlack(4));
    const weight = energy.perTick.map((rate, job) => rate + energy.perLateTick[job] + energy.whenLate[job]);
    const workPerWeight = new Float64Array(jobs.count);
    operations.job.forEach(
      (job, operation) => (workPerWeight[job] += operations.minDuration[operation] / (weight[job] || 1e-9)),
    );
    const limits = this.limits().map((limit) => limit * graph.layout.grain);
    for (const setupWeight of graph.hasSetups ? [1, 8, 64] : [0]) {
      yield* simulation.inSlices(rules.byJob(workPerWeight, setupWeight));
      yield* simulation.inSlices(rules.byJob(limits, setupWeight));
    }
  }

  private leastSlack(setupWeight: number): DispatchRule {
    return this.rules.mostWork(
      this.limits().map((limit) => -limit),
      setupWeight,
    );
  }

  /** By sink: when its job or operation should be complete, in grains. */
  private limits(): Float64Array {
    const { instance, horizon, grain, sinkDeadline } = this.graph.layout;
    return sinkDeadline.map(
      (deadline, sink) => Math.min(instance.jobs.due[sink] ?? Infinity, deadline, horizon) / grain,
    );
  }
}
