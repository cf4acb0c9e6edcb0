import { scoreOf } from '../../../model/objective.js';
import type { Schedule } from '../../../model/schedule.js';
import type { SolverContext, Steps } from '../../solver.js';
import { geometric } from '../../support/cooling.js';
import { layoutFor } from '../graph/fit.js';
import type { Layout } from '../graph/layout.js';
import { orderByKeys, selectionOf, type Selection } from '../graph/selection.js';
import { adoptBest, evolve, type Improver } from '../population/evolve.js';
import type { Member } from '../population/population.js';
import { isTiny } from '../start/first-selection.js';
import { Rules } from '../start/rules.js';
import { horizonOf } from './network.js';
import { tryRandomShift } from './shifts.js';
import { TimedOrders } from './timed-orders.js';

/** `Tension.work` in about a millisecond, and what drawing a move adds to it. */
const WORK_PER_MS = 40_000;
const WORK_PER_MOVE = 5;
/** Temperatures, in the cost of ending one mean operation off a due date: at first, at first in a child, and at last. */
const HOT = 3;
const WARM = 1.8;
const COLD = 0.3;
/** In the same unit: by how much a shift may be too dear, if those that follow it make up for that. */
const CREDIT = 8;
/** A cooling has so many moves for each operation, and at least so many temperatures. */
const MOVES_PER_OPERATION = 110;
const LEAST_SLICES = 10;
/** A new start moves each operation by up to so many mean operations. Annealing is slow to undo more. */
const MOST_NOISE = 1.5;
/** A population has so many members for each root of the coolings that there is time for, within these limits. */
const POPULATION = { perRoot: 1.2, least: 3, most: 60 };

export function searchJustInTime(context: SolverContext): Steps {
  return new JustInTimeSearch(context).run();
}

/** Short annealings of the machines' orders, within a population. Its outcomes are the costs of `TimedOrders`. */
class JustInTimeSearch implements Improver<number> {
  readonly layout: Layout;
  score = Infinity;
  private readonly orders: TimedOrders;
  private readonly rules: Rules;
  /** By operation: the latest end that keeps every due date after it. */
  private readonly latestEnd: Float64Array;
  /** The best since the last visit, and the cost of the best of all. */
  private best!: Schedule;
  private bestCost = Infinity;
  private recordCost = Infinity;

  constructor(private readonly context: SolverContext) {
    const { instance } = context;
    this.layout = layoutFor(instance);
    this.orders = new TimedOrders(instance);
    this.rules = new Rules(this.layout);
    const horizon = horizonOf(instance);
    this.latestEnd = this.rules.mostWork(instance.jobs.due.map((due) => -Math.min(due, horizon))).key;
  }

  *run(): Steps {
    const { context, orders, layout } = this;
    this.visitByKeys(this.latestEnd);
    if (context.hint) this.visit(selectionOf(layout, context.hint, this.best));
    const isAdopted = adoptBest(context, this);
    yield* this.improve(isAdopted || context.hint !== undefined);
    const coolings = (context.budgetMs * context.threads * WORK_PER_MS) / orders.tension.work;
    const size = Math.round(POPULATION.perRoot * Math.sqrt(coolings));
    yield* evolve(context, this, Math.max(POPULATION.least, Math.min(POPULATION.most, size)));
  }

  visit({ order }: Selection): void {
    if (!this.orders.load(order)) throw new Error('The network simplex method does not converge.');
    this.bestCost = Infinity;
    this.consider();
  }

  restart(): void {
    const { random } = this.context;
    // Tiny shops can afford any order, and may need it.
    const reach = isTiny(this.layout) && random.below(2) === 0 ? this.layout.horizon : MOST_NOISE * this.rules.meanWork;
    const noise = reach * random.next();
    this.visitByKeys(this.latestEnd.map((end) => end + noise * random.next()));
  }

  *improve(isChild: boolean): Steps {
    const { context, orders } = this;
    const { random } = context;
    const { tension } = orders;
    const unit = orders.meanRate * this.rules.meanWork;
    const length = MOVES_PER_OPERATION * orders.sequence.length;
    const began = context.progress();
    for (let moves = 0; moves < length;) {
      const share = Math.max(moves / length, (context.progress() - began) / (1 - began || 1));
      const temperature = unit * geometric(isChild ? WARM : HOT, COLD, share);
      const first = moves;
      const last = Math.min(length, moves + length / LEAST_SLICES);
      for (const until = tension.work + WORK_PER_MS; tension.work < until && moves < last; moves++) {
        const limit = orders.cost - temperature * Math.log(1 - random.next());
        if (tryRandomShift(orders, random, limit, CREDIT * unit)) this.consider();
        tension.work += WORK_PER_MOVE;
      }
      yield moves - first;
    }
    this.visitByKeys(this.best.end);
  }

  describe(): Member<number> {
    const { orders, layout } = this;
    const rank = layout.modeStart.map((_, operation) => orders.placeOf(operation));
    return { outcome: orders.cost, mode: layout.modeStart, time: this.best.end, rank };
  }

  costOf(outcome: number): number {
    return outcome;
  }

  private visitByKeys(key: Float64Array): void {
    this.visit({ order: orderByKeys(this.layout, key), mode: this.layout.modeStart });
  }

  private consider(): void {
    const { context, orders } = this;
    if (orders.cost >= this.bestCost) return;
    this.bestCost = orders.cost;
    const schedule = (this.best = orders.schedule());
    if (orders.cost >= this.recordCost) return;
    this.recordCost = orders.cost;
    // Rounded weights can rank two schedules otherwise than the true ones do.
    const score = scoreOf(context.instance, schedule);
    if (score < this.score) context.offerLater((this.score = score), () => schedule);
  }
}
