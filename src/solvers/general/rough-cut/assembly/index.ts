// The kernel's interface. The host builds a shop from these parts, and holds them by their addresses.
import { Passage, setPeriods } from './periods';
import { Pool, Stock } from './prices';
import { Flow, Route, sizeRoutes, Stage, Use } from './routes';

const pools: Pool[] = [];
const stocks: Stock[] = [];
const routes: Route[] = [];

/** The host fills it. */
export function newNumbers(count: i32): StaticArray<f64> {
  return new StaticArray<f64>(count);
}

export function begin(edges: StaticArray<f64>, worked: StaticArray<f64>, mostStages: i32): void {
  setPeriods(edges, worked);
  sizeRoutes(mostStages);
}

export function newPool(capacity: StaticArray<f64>, sensitivity: f64, first: f64, usual: f64): Pool {
  return pools[pools.push(new Pool(capacity, sensitivity, first, usual)) - 1];
}

export function newStock(periods: i32, spread: f64, usual: f64): Stock {
  return stocks[stocks.push(new Stock(periods, spread, usual)) - 1];
}

export function supply(stock: Stock, period: i32, amount: f64): void {
  stock.add(period, amount);
}

export function newPassage(open: StaticArray<f64>, duration: f64, lag: f64): Passage {
  return new Passage(open, duration, lag);
}

export function newRoute(): Route {
  return routes[routes.push(new Route()) - 1];
}

export function endCostsOf(route: Route): StaticArray<f64> {
  return route.endCosts;
}

export function newStage(route: Route, passage: Passage, firstPeriod: i32): Stage {
  return route.stages[route.stages.push(new Stage(passage, firstPeriod)) - 1];
}

export function addUse(stage: Stage, pool: Pool, work: f64, avoidable: f64): void {
  stage.uses.push(new Use(pool, work, avoidable));
}

export function addFlow(stage: Stage, stock: Stock, amount: f64, isProduced: bool): void {
  (isProduced ? stage.produces : stage.consumes).push(new Flow(stock, amount));
}

/** Takes every job out of the plan, and sets what is assumed from now on. */
export function allowFor(efficiency: f64, wait: f64, setupShare: f64): void {
  for (let job = 0; job < routes.length; job++) {
    const stages = routes[job].stages;
    routes[job].book(false);
    routes[job].cost = Infinity;
    for (let at = 0; at < stages.length; at++) {
      const uses = stages[at].uses;
      stages[at].passage.allowForQueue(wait);
      for (let use = 0; use < uses.length; use++) uses[use].amount = uses[use].work + setupShare * uses[use].avoidable;
    }
  }
  for (let at = 0; at < pools.length; at++) pools[at].efficiency = efficiency;
  adjust(0);
}

/** Puts a job back where it last was. */
export function book(route: Route): void {
  route.book(true);
}

export function replan(route: Route, recency: f64): void {
  route.book(false);
  route.plan(recency);
  route.book(true);
}

export function adjust(step: f64): void {
  for (let at = 0; at < pools.length; at++) pools[at].adjust(step);
  for (let at = 0; at < stocks.length; at++) stocks[at].adjust(step);
}

export function startOf(stage: Stage): f64 {
  return stage.start;
}
