import type { Schedule } from '../../model/schedule.js';
import type { Steps } from '../solver.js';
import { CELLS_PER_SLICE, type CapacityDual, type Column, type Route } from './capacity-dual.js';

/** After each evaluation: how often every job shifts its shares, and after how many such passes the centre moves. */
const [PASSES, PASSES_PER_CENTRE] = [12, 3];
/** A column is dropped once it has had no share for this many evaluations. */
const MOST_IDLE_STEPS = 8;
/** Of the first mix. Where operations are shorter than the periods were, the last mix alone would leave most of these empty. */
const SCHEDULE_SHARE = 0.2;
/** What a visit to a column costs beside its cells, in cells. */
const COLUMN_OVERHEAD = 6;
/** While the first mix is made, and with it the tables of each job's moves. */
const JOBS_PER_SLICE = 8;

interface Member extends Column {
  share: number;
  idleSteps: number;
}

/**
 * A proximal bundle method with a bundle for each job. Each job is a mix of the schedules that it has had so far, and
 * a price is its centre's plus a multiple of the mix's overload. Jobs shift their shares to their cheapest schedules
 * (pairwise Frank-Wolfe steps) and the centre follows the prices, as in the method of multipliers. The mix only steers:
 * the bound is always an evaluation of the dual.
 */
export class Bundle {
  /** The dual's best value, and the prices that gave it. */
  value = -Infinity;
  readonly best: Float64Array;
  /** Cells visited by the last step. */
  work = 0;
  steps = 0;
  private readonly members: Member[][];
  private readonly prices: Float64Array;
  /** The prices before they are cut off at 0. */
  private readonly levels: Float64Array;
  private readonly overload: Float64Array;
  /** What a unit of overload adds to a price. */
  private readonly stiffness: Float64Array;
  private readonly ceilings: Float64Array;
  private readonly difference: Float64Array;

  constructor(
    readonly dual: CapacityDual,
    prices: Float64Array,
    /** What it adds to a price when a station is booked twice over. */
    reaction: number,
  ) {
    [this.best, this.prices, this.levels] = [prices, prices.slice(), prices.slice()];
    this.overload = dual.capacity.map((work) => -work);
    this.stiffness = dual.fullLoads().map((work) => reaction / work);
    this.difference = new Float64Array(prices.length);
    this.ceilings = dual.jobValue.map(() => Infinity);
    this.members = Array.from(dual.jobValue, () => []);
  }

  /** Evaluates the dual at the present prices, and moves them. */
  *step(): Steps {
    const { dual, prices, ceilings } = this;
    this.work = 0;
    this.members.forEach((own, job) => {
      ceilings[job] = own.reduce((least, member) => Math.min(least, this.priceOf(member)), Infinity);
    });
    const value = yield* dual.evaluate(prices, ceilings);
    this.work += dual.work;
    if (value > this.value) {
      this.value = value;
      this.best.set(prices);
    }
    if (value === Infinity) return;
    for (let job = 0; job < ceilings.length; job++) this.renew(job);
    // The first step only lets the overloads take effect: until then, no job has had a choice.
    if (this.steps++ === 0) this.moveCentre();
    for (let pass = 1, sliceEnd = CELLS_PER_SLICE; pass <= PASSES; pass++) {
      if (this.work >= sliceEnd) {
        sliceEnd = this.work + CELLS_PER_SLICE;
        yield 0;
      }
      for (const own of this.members) if (own.length > 1) this.shiftShare(own);
      if (pass % PASSES_PER_CENTRE === 0 && this.steps > 1) this.moveCentre();
    }
  }

  /** About how far the value is from the dual's greatest: what the mix costs beyond it, and what its overloads are worth. */
  get shortfall(): number {
    const { prices, overload } = this;
    let cost = 0;
    for (const own of this.members) for (const member of own) cost += member.share * member.cost;
    return (
      Math.abs(cost - this.value) + prices.reduce((sum, price, cell) => sum + price * Math.max(0, overload[cell]), 0)
    );
  }

  /** The first mix: a schedule, which overloads nothing, and the mix of coarser periods, which costs less. */
  *startFrom(schedule: Schedule | undefined, previous: Bundle | undefined): Steps {
    const { dual } = this;
    dual.tariff.setPrices(this.prices);
    for (const [job, own] of this.members.entries()) {
      const add = (route: Route, share: number) => {
        const column = share > 0 && dual.nearestColumn(job, route);
        if (column) own.push(memberOf(column, share));
      };
      if (schedule) add(dual.routeIn(schedule, job), SCHEDULE_SHARE);
      for (const member of previous?.members[job] ?? []) add(member, member.share * (1 - SCHEDULE_SHARE));
      const total = own.reduce((sum, { share }) => sum + share, 0);
      for (const member of own) this.book(member, (member.share /= total));
      if (job % JOBS_PER_SLICE === 0) yield 0;
    }
    this.prices.set(this.best);
  }

  private renew(job: number): void {
    const own = this.members[job];
    let kept = 0;
    for (const member of own) {
      member.idleSteps = member.share > 0 ? 0 : member.idleSteps + 1;
      if (member.idleSteps < MOST_IDLE_STEPS) own[kept++] = member;
    }
    own.length = kept;
    const value = this.dual.jobValue[job];
    if (value + 1e-9 * Math.abs(value) >= this.ceilings[job]) return;
    const member = memberOf(this.dual.chosenColumn(job), kept === 0 ? 1 : 0);
    own.push(member);
    if (kept === 0) member.cells.forEach((cell, entry) => (this.overload[cell] += member.work[entry]));
  }

  private moveCentre(): void {
    const { prices, levels, stiffness, overload } = this;
    for (let cell = 0; cell < prices.length; cell++) {
      levels[cell] = prices[cell] + stiffness[cell] * overload[cell];
      prices[cell] = Math.max(0, levels[cell]);
    }
    this.work += prices.length;
  }

  /** From the dearest schedule in use to the cheapest, until their prices would meet. */
  private shiftShare(own: Member[]): void {
    let [cheapest, dearest] = [own[0], own[0]];
    let least = Infinity;
    let most = -Infinity;
    for (const member of own) {
      const price = this.priceOf(member);
      if (price < least) {
        least = price;
        cheapest = member;
      }
      if (price > most && member.share > 0) {
        most = price;
        dearest = member;
      }
    }
    if (!(most > least)) return;
    const share = Math.min(dearest.share, (most - least) / this.curvature(cheapest, dearest));
    cheapest.share += share;
    dearest.share -= share;
    this.book(cheapest, share);
    this.book(dearest, -share);
  }

  /** How fast the difference of the two prices closes as shares move. Cells that stay free count for nothing. */
  private curvature(to: Member, from: Member): number {
    const { difference } = this;
    for (let entry = 0; entry < to.cells.length; entry++) difference[to.cells[entry]] += to.work[entry];
    for (let entry = 0; entry < from.cells.length; entry++) difference[from.cells[entry]] -= from.work[entry];
    this.work += 3 * (to.cells.length + from.cells.length);
    return this.drainDifference(to.cells, from.share) + this.drainDifference(from.cells, from.share);
  }

  private drainDifference(cells: readonly number[], share: number): number {
    const { difference, levels, stiffness } = this;
    let curvature = 0;
    for (let entry = 0; entry < cells.length; entry++) {
      const cell = cells[entry];
      const rise = difference[cell] * stiffness[cell];
      if (levels[cell] > 0 || levels[cell] + share * rise > 0) curvature += rise * difference[cell];
      difference[cell] = 0;
    }
    return curvature;
  }

  private book({ cells, work }: Column, share: number): void {
    const { prices, levels, stiffness, overload } = this;
    for (let entry = 0; entry < cells.length; entry++) {
      const cell = cells[entry];
      overload[cell] += share * work[entry];
      const level = (levels[cell] += share * work[entry] * stiffness[cell]);
      prices[cell] = level > 0 ? level : 0;
    }
  }

  private priceOf({ cost, cells, work }: Column): number {
    const { prices } = this;
    for (let entry = 0; entry < cells.length; entry++) cost += prices[cells[entry]] * work[entry];
    this.work += cells.length + COLUMN_OVERHEAD;
    return cost;
  }
}

/** Spelt out, since a spread would give members a slower shape. */
function memberOf({ cost, cells, work, ways, starts }: Column, share: number): Member {
  return { cost, cells, work, ways, starts, share, idleSteps: 0 };
}
