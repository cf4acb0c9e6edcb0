import { setupTime, type Instance, type SetupTable } from '../../../model/instance.js';
import { constant, FALSE, pointAt, type Side } from '../learning/literals.js';
import type { Model } from '../learning/model.js';
import type { Visit } from './machines.js';
import type { OrderTable } from './orders.js';

/** Shortest paths cost the cube of the families, so past this many a simpler bound stands in. */
const MOST_FAMILIES = 160;
/** Steps of "at least this much setup, once the cheaper predecessors are ruled out". */
const MOST_SETUP_STEPS = 6;

/** The setups of one machine. They apply between direct successors only, and a detour may be quicker. */
export class Changeovers {
  /** By visit: its family's row. The last row is the machine's state at time 0. */
  private readonly row: number[];
  private readonly size: number;
  private readonly direct: Float64Array;
  /** The least time from one family to another, whatever is done between them. */
  private readonly shortest: Float64Array;

  constructor(
    private readonly instance: Instance,
    table: SetupTable,
    private readonly visits: readonly Visit[],
  ) {
    const families = visits.map(({ operation }) => instance.operations.family[operation.index]);
    const distinct = [...new Set(families)];
    const size = (this.size = distinct.length);
    this.row = [...families.map((family) => distinct.indexOf(family)), size];
    this.direct = new Float64Array((size + 1) * size);
    [...distinct, table.initial].forEach((from, row) => {
      distinct.forEach((to, column) => (this.direct[row * size + column] = setupTime(table, from, to)));
    });
    const briefest = new Float64Array(size).fill(Infinity);
    visits.forEach(
      ({ duration }, visit) => (briefest[this.row[visit]] = Math.min(briefest[this.row[visit]], duration)),
    );
    this.shortest = size > MOST_FAMILIES ? this.boundDetours(briefest) : this.findDetours(briefest);
  }

  /** The least time between two visits in this order; `earlier` may be the count of visits, for time 0. */
  least(earlier: number, later: number): number {
    return this.shortest[this.row[earlier] * this.size + this.row[later]];
  }

  /** Adds what the pairwise gaps of `least` leave out, and each visit's setup time where the objective needs it. */
  *encode(model: Model, orders: OrderTable, setupTimes: Side[]): Generator<number, void, void> {
    const { visits } = this;
    visits.forEach(({ start, present }, visit) =>
      model.precede(constant(0), start, this.least(visits.length, visit), present),
    );
    const isCounted = this.instance.objective.terms.some(({ name }) => name === 'totalSetup');
    if (!isCounted && this.direct.every((time, cell) => time === this.shortest[cell])) return;

    // Every visit has one direct predecessor and one direct successor. As time rises along them, they form one chain.
    const followers: Side[][] = [...visits, undefined].map(() => []);
    for (const [later, { start, present }] of visits.entries()) {
      const leaders = followers.map((_, earlier) => (earlier === later ? FALSE : model.boolean()));
      const times = leaders.map((_, earlier) => this.direct[this.row[earlier] * this.size + this.row[later]]);
      leaders.forEach((leader, earlier) => {
        if (earlier === later) return;
        followers[earlier].push(leader);
        model.clause([leader ^ 1, earlier < visits.length ? orders.of(earlier, later) : present]);
        if (times[earlier] > this.least(earlier, later))
          model.precede(visits[earlier]?.end ?? constant(0), start, times[earlier], leader);
      });
      model.clause([present ^ 1, ...leaders]);
      model.atMostOne(leaders.filter((leader) => leader !== FALSE));
      if (isCounted) setupTimes.push(countSetup(model, present, leaders, times));
      if (later % 8 === 7) yield 0;
    }
    const isLast = visits.map(() => model.boolean());
    model.atMostOne(isLast);
    for (const [earlier, choices] of followers.entries()) {
      if (earlier < visits.length) model.clause([visits[earlier].present ^ 1, isLast[earlier], ...choices]);
      model.atMostOne(earlier < visits.length ? [...choices, isLast[earlier]] : choices);
      if (earlier % 16 === 15) yield 0;
    }
  }

  /** Floyd and Warshall, where passing through a family costs its briefest visit. */
  private findDetours(briefest: Float64Array): Float64Array {
    const { size } = this;
    const shortest = this.direct.slice();
    for (let via = 0; via < size; via++) {
      for (let from = 0; from <= size; from++) {
        const leaving = shortest[from * size + via] + briefest[via];
        for (let to = 0; to < size; to++) {
          shortest[from * size + to] = Math.min(shortest[from * size + to], leaving + shortest[via * size + to]);
        }
      }
    }
    return shortest;
  }

  /** A detour holds at least one visit, and ends with a change from some family. */
  private boundDetours(briefest: Float64Array): Float64Array {
    const { size, direct } = this;
    const arrival = briefest.map((_, to) =>
      briefest.reduce((least, duration, via) => Math.min(least, duration + direct[via * size + to]), Infinity),
    );
    return direct.map((time, cell) => Math.min(time, arrival[cell % size]));
  }
}

/** A variable that is at least the setup time from the chosen leader. */
function countSetup(model: Model, present: Side, leaders: readonly Side[], times: readonly number[]): Side {
  const levels = [...new Set(times.filter((time, earlier) => time > 0 && leaders[earlier] !== FALSE))].sort(
    (a, b) => a - b,
  );
  const setup = model.integer(0, levels.at(-1) ?? 0);
  leaders.forEach(
    (leader, earlier) => times[earlier] > 0 && model.precede(constant(times[earlier]), pointAt(setup), 0, leader),
  );
  for (const level of levels.slice(0, MOST_SETUP_STEPS)) {
    model.clause([present ^ 1, ...leaders.filter((_, earlier) => times[earlier] < level)], setup, level);
  }
  return setup;
}
