import { count, Passage, worked } from './periods';
import { Pool, Stock } from './prices';

/** Periods whose end alone costs more than this multiple of a job's whole last route are not looked at. */
const REACH = 1.5;

export class Use {
  /** How much of the pool it holds while it works. */
  amount: f64 = 0;

  /** Both as multiples of the stage's duration. */
  constructor(
    public pool: Pool,
    public work: f64,
    public avoidable: f64,
  ) {}
}

export class Flow {
  constructor(
    public stock: Stock,
    public amount: f64,
  ) {}
}

export class Stage {
  uses: Use[] = [];
  consumes: Flow[] = [];
  produces: Flow[] = [];
  period: i32 = 0;
  /** In the shop's working time, averaged over the last sweeps. */
  start: f64 = 0;

  constructor(
    public passage: Passage,
    public firstPeriod: i32,
  ) {}
}

/** By period: the price of the stage in hand before it, and the cost of the job until that stage starts and ends. */
let priceBefore = new StaticArray<f64>(0);
let arrival = new StaticArray<f64>(0);
let departure = new StaticArray<f64>(0);
let credit = new StaticArray<f64>(0);
/** By stage of the job in hand, and within it by period: where the stage before it starts on the cheapest way. */
let cameFrom = new StaticArray<i32>(0);

export function sizeRoutes(mostStages: i32): void {
  priceBefore = new StaticArray<f64>(count + 1);
  arrival = new StaticArray<f64>(count);
  departure = new StaticArray<f64>(count);
  credit = new StaticArray<f64>(count + 1);
  cameFrom = new StaticArray<i32>((mostStages + 1) * count);
}

export class Route {
  stages: Stage[] = [];
  /** By the period in which its last stage starts. The least is 0. */
  endCosts: StaticArray<f64> = new StaticArray<f64>(count);
  isBooked: bool = false;
  /** Of its last way, where that had no credit for what it makes. */
  cost: f64 = Infinity;

  /** A shortest path through stages and periods, at the present prices. */
  plan(recency: f64): void {
    const stages = this.stages;
    let from = 0;
    let end = count;
    while (end - 1 > stages[stages.length - 1].period && this.endCosts[end - 1] > REACH * this.cost) end--;
    let isCredited = false;
    arrival.fill(0);
    for (let at = 0; at < stages.length; at++) {
      const stage = stages[at];
      from = max(from, stage.firstPeriod);
      end = max(end, from + 1);
      isCredited = isCredited || stage.produces.length > 0;
      priceStarts(stage, from, end);
      if (at === stages.length - 1) break;
      passOn(stage.passage.next, from, end, (at + 1) * count);
      from = stage.passage.next[from];
    }
    let best = from;
    for (let period = from; period < end; period++)
      if ((departure[period] += this.endCosts[period]) < departure[best]) best = period;
    this.cost = isCredited ? Infinity : departure[best];
    for (let at = stages.length - 1; at >= 0; at--) {
      stages[at].period = best;
      stages[at].start += recency * (worked[best] - stages[at].start);
      best = cameFrom[at * count + best];
    }
  }

  book(isBooked: bool): void {
    if (isBooked === this.isBooked) return;
    this.isBooked = isBooked;
    for (let at = 0; at < this.stages.length; at++) book(this.stages[at], isBooked ? 1 : -1);
  }
}

/** Later starts arrive no sooner, so one pass finds the cheapest way to be ready by each period. */
function passOn(next: StaticArray<i32>, from: i32, end: i32, row: i32): void {
  let least = departure[from];
  for (let period = next[from], start = from, best = from; period < count; period++) {
    for (; start < end && next[start] <= period; start++) {
      if (departure[start] >= least) continue;
      least = departure[start];
      best = start;
    }
    arrival[period] = least;
    cameFrom[row + period] = best;
  }
}

function priceStarts(stage: Stage, from: i32, end: i32): void {
  const passage = stage.passage;
  const open = passage.open;
  const reach = passage.last[end - 1] + 1;
  // `credit` is free until the end, and holds the stage's rate meanwhile.
  const rates = credit.fill(0, from, reach);
  for (let at = 0; at < stage.uses.length; at++) addScaled(rates, stage.uses[at], from, reach);
  priceBefore[from] = 0;
  for (let period = from, sum: f64 = 0; period < reach; period++)
    priceBefore[period + 1] = sum += rates[period] * open[period];
  for (let period = from; period < end; period++) {
    const last = passage.last[period];
    const paid = priceBefore[last] + passage.lastWork[period] * rates[last] - priceBefore[period];
    departure[period] = open[period] === 0 && period < count - 1 ? Infinity : arrival[period] + paid;
  }
  for (let at = 0; at < stage.consumes.length; at++)
    stage.consumes[at].stock.charge(stage.consumes[at].amount, departure);
  if (stage.produces.length === 0) return;
  credit.fill(0);
  for (let at = 0; at < stage.produces.length; at++) stage.produces[at].stock.charge(stage.produces[at].amount, credit);
  for (let period = from; period < end; period++) departure[period] -= credit[passage.next[period]];
}

/** Two periods at a time. */
function addScaled(rates: StaticArray<f64>, use: Use, from: i32, end: i32): void {
  const sums = changetype<usize>(rates);
  const prices = changetype<usize>(use.pool.price);
  const amount = f64x2.splat(use.amount);
  for (let at = (<usize>from) << 3; at < (<usize>end) << 3; at += 16)
    v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.mul(amount, v128.load(prices + at))));
}

function book(stage: Stage, sign: f64): void {
  const passage = stage.passage;
  const first = stage.period;
  const last = passage.last[first];
  for (let period = first; period <= last; period++) {
    const work = sign * (period < last ? passage.open[period] : passage.lastWork[first]);
    for (let at = 0; at < stage.uses.length; at++) stage.uses[at].pool.add(period, work * stage.uses[at].amount);
  }
  for (let at = 0; at < stage.consumes.length; at++)
    stage.consumes[at].stock.add(first, -sign * stage.consumes[at].amount);
  for (let at = 0; at < stage.produces.length; at++)
    stage.produces[at].stock.add(passage.next[first], sign * stage.produces[at].amount);
}
