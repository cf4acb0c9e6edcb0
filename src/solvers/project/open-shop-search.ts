import { shapeOf } from '../../analysis/shape.js';
import { usesOnly } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import type { Solver, SolverContext } from '../solver.js';
import { sortBy } from '../support/sort.js';
import { OpenShop } from './open-shop.js';

/** Of the mean duration. */
const TEMPERATURE = 0.07;
const MIRROR_CHANCE = 0.02;
const OPERATIONS_PER_SLICE = 10_000;
/** Dispatching scans a machine's whole queue. */
const MOST_OPERATIONS = 10_000;

class Rebuilding {
  private readonly shop: OpenShop;
  private cost = Infinity;
  private shortest = Infinity;

  constructor(private readonly context: SolverContext) {
    this.shop = new OpenShop(context.instance, context.random);
    this.attempt(0);
    if (context.hint) this.adopt(context.hint);
  }

  step(): void {
    const { shop, context } = this;
    if (context.random.next() < MIRROR_CHANCE) {
      shop.mirror();
      this.cost = this.note();
    } else this.attempt(Math.floor(shop.order.length * Math.sqrt(context.random.next())));
  }

  adoptBest(): void {
    if (this.context.score < this.shortest) this.adopt(this.context.best()!);
  }

  private adopt({ start }: Schedule): void {
    const { shop } = this;
    sortBy(
      shop.order,
      start.map((time) => time || 0),
    );
    shop.replay(shop.order.length);
    this.cost = this.note();
  }

  private attempt(kept: number): void {
    const { shop, context } = this;
    shop.rebuild(kept);
    const cost = this.note();
    if (cost > this.cost - TEMPERATURE * shop.meanDuration * Math.log(context.random.next())) return;
    shop.accept();
    this.cost = cost;
  }

  private note(): number {
    const { shop, context } = this;
    if (shop.makespan < this.shortest) {
      const schedule = shop.toSchedule();
      this.shortest = shop.makespan;
      context.offerLater(shop.makespan, () => schedule);
    }
    return shop.cost();
  }
}

export const openShopSearch: Solver = {
  id: 'open-shop-rebuild',
  role: 'search',
  classes: ['O||Cmax'],
  method:
    'Annealing that dispatches the end of the schedule anew, by most work left, and now and then turns the schedule back to front.',
  guarantee: 'Heuristic.',
  cost: 'Anytime; O(n + m) an operation.',
  usesInitial: true,
  fits: (instance) =>
    instance.objective.sole === 'makespan' &&
    shapeOf(instance).environment === 'O' &&
    usesOnly(instance, ['multiOperation', 'openRouting', 'zeroDurations', 'revisits']),
  suits: ({ operations }) => operations.count <= MOST_OPERATIONS,
  *run(context) {
    const search = new Rebuilding(context);
    const steps = Math.ceil(OPERATIONS_PER_SLICE / context.instance.operations.count);
    for (yield 1; ; yield steps) {
      search.adoptBest();
      for (let step = 0; step < steps; step++) search.step();
    }
  },
};
