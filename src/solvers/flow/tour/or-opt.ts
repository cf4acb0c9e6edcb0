import type { Random } from '../../random.js';
import type { Descent } from '../../support/sequencing/iterated-search.js';
import { Agenda } from '../../support/sequencing/moves.js';
import type { Cities } from './cities.js';
import type { Prices } from './construction.js';

const NEIGHBOURS = 10;
const MOST_KICK_MOVES = 7;
/** On a huge tour, a city's neighbours are the best of this many. */
const MOST_CANDIDATES = 2000;

/**
 * Or-3opt: exchanges two adjacent stretches of the tour, the only move of three arcs that reverses none. Or-opt is the
 * case where one stretch is short. New arcs come from each city's cheapest few, by distance less prices.
 */
export class OrOpt implements Descent {
  readonly order: Int32Array;
  score = Infinity;
  work = 0;
  private readonly place: Int32Array;
  private readonly agenda: Agenda;
  private readonly spare: Int32Array;
  private readonly width: number;
  /** `width` for each city, cheapest first; found on first use, and -1 till then. */
  private readonly neighbour: Int32Array;
  private readonly neighbourCost: Float64Array;

  constructor(
    private readonly cities: Cities,
    private readonly prices: Prices,
    private readonly random: Random,
  ) {
    const { count } = cities;
    [this.order, this.place, this.spare] = [0, 1, 2].map(() => new Int32Array(count));
    this.agenda = new Agenda(count, random);
    this.width = Math.min(NEIGHBOURS, count - 1);
    this.neighbour = new Int32Array(count * this.width).fill(-1);
    this.neighbourCost = new Float64Array(count * this.width).fill(Infinity);
  }

  load(order: Int32Array, score = this.cities.scoreOf(order)): void {
    this.order.set(order);
    for (let place = 0; place < order.length; place++) this.place[order[place]] = place;
    this.score = score;
    this.work += order.length >> 1;
  }

  reviewAll(): void {
    this.agenda.addAll();
  }

  /** A few moves on cheap arcs, each of which breaks the arc that closed the one before. */
  kick(): void {
    const { random, width, neighbour } = this;
    let city = random.below(this.order.length);
    for (let moves = 2 + random.below(MOST_KICK_MOVES - 1), tries = 0; moves > 0 && tries < 50; tries++) {
      const second = neighbour[this.neighboursOf(city) + random.below(width)];
      const rest = neighbour[this.neighboursOf(this.before(second)) + random.below(width)];
      if (!this.canExchange(city, second, rest)) continue;
      const closing = this.before(rest);
      this.exchange(city, second, rest);
      city = closing;
      moves--;
    }
    this.work += 100;
  }

  step(): boolean {
    if (this.agenda.size === 0) return false;
    const { neighbour, neighbourCost, width } = this;
    const city = this.agenda.take();
    const first = this.after(city);
    const brokenCost = this.cost(city, first);
    let bestGain = 0;
    let bestSecond = -1;
    let bestRest = -1;
    for (let one = this.neighboursOf(city), end = one + width; one < end && neighbourCost[one] < brokenCost; one++) {
      const second = neighbour[one];
      const firstEnd = this.before(second);
      const open = brokenCost - neighbourCost[one] + this.cost(firstEnd, second);
      for (let two = this.neighboursOf(firstEnd), last = two + width; two < last && neighbourCost[two] < open; two++) {
        const rest = neighbour[two];
        this.work += 4;
        if (!this.canExchange(city, second, rest)) continue;
        const secondEnd = this.before(rest);
        const gain = open - neighbourCost[two] + this.cost(secondEnd, rest) - this.cost(secondEnd, first);
        if (gain <= bestGain) continue;
        bestGain = gain;
        bestSecond = second;
        bestRest = rest;
      }
    }
    if (bestGain > 0) this.exchange(city, bestSecond, bestRest);
    return true;
  }

  private cost(from: number, to: number): number {
    return this.cities.distance(from, to) - this.prices.leavePrice[from] - this.prices.enterPrice[to];
  }

  private after(city: number): number {
    const place = this.place[city] + 1;
    return this.order[place === this.order.length ? 0 : place];
  }

  private before(city: number): number {
    return this.order[(this.place[city] || this.order.length) - 1];
  }

  /** The steps along the tour from one city to another; a full round to itself. */
  private stepsBetween(from: number, to: number): number {
    const steps = this.place[to] - this.place[from];
    return steps > 0 ? steps : steps + this.order.length;
  }

  private canExchange(city: number, second: number, rest: number): boolean {
    const toSecond = this.stepsBetween(city, second);
    return toSecond > 1 && toSecond < this.stepsBetween(city, rest);
  }

  /** Turns city, first…, second…, rest… into city, second…, first…, rest…. */
  private exchange(city: number, second: number, rest: number): void {
    const first = this.after(city);
    const firstEnd = this.before(second);
    const secondEnd = this.before(rest);
    this.score += this.relink(city, first, second) + this.relink(firstEnd, second, rest);
    this.score += this.relink(secondEnd, rest, first);
    const firstLength = this.stepsBetween(first, second);
    const secondLength = this.stepsBetween(second, rest);
    const restLength = this.order.length - firstLength - secondLength;
    // On a cycle, exchanging any two of the three stretches gives the same tour, so the longest stays.
    if (restLength >= Math.max(firstLength, secondLength)) this.swapStretches(first, firstLength, secondLength);
    else if (firstLength >= secondLength) this.swapStretches(second, secondLength, restLength);
    else this.swapStretches(rest, restLength, firstLength);
  }

  private relink(from: number, oldTo: number, newTo: number): number {
    this.agenda.add(from);
    return this.cities.distance(from, newTo) - this.cities.distance(from, oldTo);
  }

  private swapStretches(first: number, firstLength: number, secondLength: number): void {
    const { order, place, spare } = this;
    const length = firstLength + secondLength;
    const start = place[first];
    for (let index = 0, from = start; index < length; index++, from = from + 1 === order.length ? 0 : from + 1) {
      spare[index < firstLength ? index + secondLength : index - firstLength] = order[from];
    }
    for (let index = 0, to = start; index < length; index++, to = to + 1 === order.length ? 0 : to + 1) {
      order[to] = spare[index];
      place[spare[index]] = to;
    }
    this.work += length;
  }

  /** Where the city's neighbours begin. */
  private neighboursOf(city: number): number {
    if (this.neighbour[city * this.width] < 0) this.findNeighbours(city);
    return city * this.width;
  }

  private findNeighbours(city: number): void {
    const { neighbour, neighbourCost, width } = this;
    const { count } = this.cities;
    const candidates = Math.min(count, MOST_CANDIDATES);
    // A random start spreads the choice among equal arcs.
    for (let index = 0, start = this.random.below(count); index < candidates; index++) {
      const other = (start + index) % count;
      const cost = other === city ? Infinity : this.cost(city, other);
      let hole = (city + 1) * width - 1;
      if (cost >= neighbourCost[hole]) continue;
      for (; hole > city * width && neighbourCost[hole - 1] > cost; hole--) {
        neighbourCost[hole] = neighbourCost[hole - 1];
        neighbour[hole] = neighbour[hole - 1];
      }
      neighbourCost[hole] = cost;
      neighbour[hole] = other;
    }
    this.work += 10 * candidates;
  }
}
