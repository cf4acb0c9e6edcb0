import { NO_MACHINE, SEQUENCE, type Feature, type Instance } from '../../../model/instance.js';
import { addDisjunctive } from '../constraints/disjunctive.js';
import { requireEqual } from '../constraints/monotone.js';
import type { Task } from '../constraints/tasks.js';
import { pointAt, shifted, TRUE, type Point, type Side } from '../learning/literals.js';
import type { Model } from '../learning/model.js';
import type { Operation } from './operations.js';
import { orderBooleans, OrderTable, type Separations } from './orders.js';
import { hasTension } from './pulls.js';
import { Changeovers } from './setups.js';

/** An operation on one machine, timed in that machine's working time, where breaks do not exist. */
export interface Visit extends Task {
  readonly operation: Operation;
}

/** Without these every two jobs meet in the same queue, so time itself keeps a permutation free of cycles. */
const LETS_JOBS_MISS: readonly Feature[] = [
  'zeroDurations',
  'alternatives',
  'openRouting',
  'networkRouting',
  'machineless',
];

export class Machines {
  /** By machine. */
  readonly visits: Visit[][];
  /** Variables that add up to the total setup time, where the objective asks for it. */
  readonly setupTimes: Side[] = [];
  private readonly workingPoints = new Map<string, Point>();
  private readonly jobOrders = new Map<number, Side>();
  private readonly jobRanks: Point[] = [];

  constructor(
    private readonly model: Model,
    private readonly instance: Instance,
    private readonly horizon: number,
    private readonly separations: Separations,
  ) {
    this.visits = instance.machines.id.map(() => []);
  }

  addVisits(operation: Operation): void {
    const { machines, timelines } = this.instance;
    for (const mode of operation.modes) {
      if (mode.machine === NO_MACHINE || mode.duration === 0) continue;
      const timeline = machines.timeline[mode.machine];
      const start = this.inWorkingTime(operation.start, timeline);
      const pausesAlone = mode.pauses && mode.timeline !== timelines.at(timeline);
      const end = pausesAlone ? this.inWorkingTime(operation.end, timeline) : shifted(start, mode.duration);
      this.model.precede(start, end, mode.duration, mode.chosen);
      this.visits[mode.machine].push({ operation, start, end, duration: mode.duration, present: mode.chosen });
    }
  }

  /** Of any two visits one ends, and the machine is set up, before the other starts. */
  *sequence(machine: number): Generator<number, void, void> {
    const { model, instance } = this;
    const visits = this.visits[machine];
    const table = instance.machines.setups[machine];
    const changeovers = table && new Changeovers(instance, table, visits);
    const orders = new OrderTable(visits.length);
    const sharesOrders = instance.features.has('resources') || instance.features.has('openRouting');
    // Paths of plain arcs must see the orders too: to weigh earliness, and to end a cycle where no horizon does.
    const needsPaths = this.horizon === Infinity || hasTension(instance);
    const repeatsInRealTime = needsPaths && instance.machines.timeline[machine] !== 0;
    const enforce = (earlier: number, later: number) => {
      const order = orders.of(earlier, later);
      const gap = changeovers?.least(earlier, later) ?? 0;
      model.precede(visits[earlier].end, visits[later].start, gap, order);
      if (repeatsInRealTime) model.precede(visits[earlier].operation.end, visits[later].operation.start, gap, order);
      if (sharesOrders && visits[earlier].present === TRUE && visits[later].present === TRUE) {
        this.separations.note(visits[earlier].operation, visits[later].operation, order);
      }
    };
    for (let second = 0; second < visits.length; second++) {
      for (let first = 0; first < second; first++) {
        orders.set(first, second, this.orderOf(visits[first], visits[second]));
        enforce(first, second);
        enforce(second, first);
      }
      if (second % 8 === 7 && second > 8) yield 0;
    }
    addDisjunctive(model, visits, orders.of);
    if (changeovers) yield* changeovers.encode(model, orders, this.setupTimes);
  }

  private orderOf(first: Visit, second: Visit): [Side, Side] {
    const { model, instance } = this;
    const firstJob = instance.operations.job[first.operation.index];
    const secondJob = instance.operations.job[second.operation.index];
    const isBound =
      instance.features.has('permutation') && firstJob !== secondJob && this.stepOf(first) === this.stepOf(second);
    if (!isBound) return orderBooleans(model, first.present, second.present);
    const jobOrder = this.jobOrder(firstJob, secondJob);
    if (first.present === TRUE && second.present === TRUE) return [jobOrder, jobOrder ^ 1];
    const [forwards, backwards] = orderBooleans(model, first.present, second.present);
    model.clause([forwards ^ 1, jobOrder]);
    model.clause([backwards ^ 1, jobOrder ^ 1]);
    return [forwards, backwards];
  }

  /** A route that comes back to a machine follows the permutation visit by visit. */
  private stepOf({ operation: { index } }: Visit): number {
    const { jobs, operations } = this.instance;
    const job = operations.job[index];
    return jobs.routing[job] === SEQUENCE ? index - jobs.firstOperation[job] : 0;
  }

  /** Whether a job comes before one of higher index. */
  private jobOrder(first: number, second: number): Side {
    const { model, instance, jobRanks } = this;
    const { count } = instance.jobs;
    let order = this.jobOrders.get(first * count + second);
    if (order !== undefined) return order;
    this.jobOrders.set(first * count + second, (order = model.boolean()));
    if (!LETS_JOBS_MISS.some((feature) => instance.features.has(feature))) return order;
    while (jobRanks.length < count) jobRanks.push(pointAt(model.integer(0, count - 1)));
    model.precede(jobRanks[first], jobRanks[second], 1, order);
    model.precede(jobRanks[second], jobRanks[first], 1, order ^ 1);
    return order;
  }

  private inWorkingTime(point: Point, timelineIndex: number): Point {
    const timeline = this.instance.timelines.at(timelineIndex);
    if (timeline.alwaysOpen) return point;
    const key = `${point.side} ${timelineIndex}`;
    let working = this.workingPoints.get(key);
    if (working) return working;
    this.workingPoints.set(key, (working = pointAt(this.model.integer(0, this.horizon))));
    requireEqual(this.model, point.side, working.side, (time) => timeline.workBefore(time));
    return working;
  }
}
