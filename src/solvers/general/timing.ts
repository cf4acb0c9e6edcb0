import { NO_MACHINE, setupTime, workingTime, type Instance } from '../../model/instance.js';
import type { Timeline } from '../../model/timeline.js';
import type { Plan } from './plan.js';
import type { Shop } from './shop.js';

/** Lots may fall between ticks, and their rounding noise must not count as a fault. */
export const NOISE = 1e-8;

/** The time arithmetic that all decoders share: precedences, lags, lots, calendars and setups. */
export class Timing {
  /** The end that goes with the start that `fit` last gave. */
  end = 0;
  private readonly instance: Instance;
  private readonly hasCalendars: boolean;
  /**
   * Three numbers a node: the ends of a stretch of working time that it lay in lately, and its machine's timeline then.
   * Nodes move little, so this saves most look-ups.
   */
  readonly known: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly plan: Plan,
  ) {
    this.instance = shop.instance;
    this.hasCalendars = shop.instance.features.has('calendars');
    this.known = new Float64Array(3 * shop.nodeCount);
    if (!this.hasCalendars) for (let node = 0; node < shop.nodeCount; node++) this.known[3 * node + 1] = Infinity;
  }

  /** The earliest start that its release and its predecessors in the plan allow. */
  ready(node: number, machine: number, duration: number): number {
    const { predecessors, release, minLag, lots } = this.shop;
    if (lots[node] > 1 && duration > 0 && this.plan.duration[node - 1] > 0) {
      return this.readyInLots(node, machine, duration);
    }
    let ready = release[node];
    for (let link = predecessors.start[node], last = predecessors.start[node + 1]; link < last; link++) {
      const handover = this.plan.end[predecessors.target[link]] + minLag[node];
      if (handover > ready) ready = handover;
    }
    return ready;
  }

  /** The latest start that its maximum lag allows. */
  latestStart(node: number): number {
    const { predecessors, maxLag } = this.shop;
    if (maxLag[node] === Infinity) return Infinity;
    let firstEnd = Infinity;
    for (let link = predecessors.start[node]; link < predecessors.start[node + 1]; link++) {
      firstEnd = Math.min(firstEnd, this.plan.end[predecessors.target[link]]);
    }
    return firstEnd + maxLag[node];
  }

  /** The first start from `earliest` on that the calendars allow for a duration above 0, or Infinity. Sets `end`. */
  fit(node: number, machine: number, duration: number, earliest: number): number {
    this.end = earliest + duration;
    if (!this.hasCalendars) return earliest;
    const timeline = machine === NO_MACHINE ? 0 : this.instance.machines.timeline[machine];
    const { known } = this;
    if (earliest >= known[3 * node] && this.end <= known[3 * node + 1] && timeline === known[3 * node + 2])
      return earliest;
    return this.lookUp(node, timeline, duration, earliest);
  }

  /** The first instant from `time` on at which it could work. */
  nextOpen(node: number, machine: number, time: number): number {
    return this.hasCalendars ? workingTime(this.instance, node, machine).nextOpen(time) : time;
  }

  /** The earliest start from which it ends at `end` or later. */
  startToEndFrom(node: number, machine: number, duration: number, end: number): number {
    if (!this.hasCalendars || duration === 0 || !this.shop.mayPause[node]) return end - duration;
    const timeline = workingTime(this.instance, node, machine);
    const start = timeline.latestStart(end, duration);
    return start < 0 || timeline.finish(start, duration) >= end ? start : start + 1;
  }

  /** The latest start from which it ends by `end`; below 0 where there is none. */
  startToEndBy(node: number, machine: number, duration: number, end: number): number {
    if (!this.hasCalendars || duration === 0 || end <= 0) return end - duration;
    const timeline = workingTime(this.instance, node, machine);
    return this.shop.mayPause[node] ? timeline.latestStart(end, duration) : timeline.previousFit(end, duration);
  }

  /** Working ticks to change to `node` from `previous`, which is -1 for a machine's first operation. */
  setup(machine: number, previous: number, node: number): number {
    const table = this.instance.machines.setups[machine];
    if (table === undefined) return 0;
    const { family } = this.instance.operations;
    return setupTime(table, previous < 0 ? table.initial : family[previous], family[node]);
  }

  /** When a setup that begins at `from` is done. */
  afterSetup(machine: number, from: number, setup: number): number {
    if (setup === 0 || !this.hasCalendars) return from + setup;
    return this.instance.timelines.at(this.instance.machines.timeline[machine]).finish(from, setup);
  }

  private lookUp(node: number, machineTimeline: number, duration: number, earliest: number): number {
    const { timelines, operations } = this.instance;
    const timeline = timelines.both(machineTimeline, operations.timeline[node]);
    const start = this.shop.mayPause[node] ? timeline.nextOpen(earliest) : timeline.nextFit(earliest, duration);
    if (start === Infinity) return Infinity;
    const close = timeline.nextClose(start);
    const { known } = this;
    const isSame = known[3 * node + 1] === close && known[3 * node + 2] === machineTimeline;
    // Looking back a little as well saves a look-up each time that the node creeps forward.
    if (!isSame || start < known[3 * node]) {
      const back = Math.max(start - 4 * this.shop.meanDuration, 0);
      known[3 * node] = timeline.nextClose(back) === close ? timeline.nextOpen(back) : start;
    }
    known[3 * node + 1] = close;
    known[3 * node + 2] = machineTimeline;
    this.end = start + duration <= close ? start + duration : timeline.finish(start, duration);
    return this.end === Infinity ? Infinity : start;
  }

  /** Every lot must start after it arrives. While neither side meets a break, only the first and last lot can bind. */
  private readyInLots(node: number, machine: number, duration: number): number {
    const { plan, shop } = this;
    const lots = shop.lots[node];
    const lag = shop.minLag[node];
    const giver: Timeline = workingTime(this.instance, node - 1, plan.machine[node - 1]);
    const taker: Timeline = workingTime(this.instance, node, machine);
    const given = plan.duration[node - 1];
    const givenBefore = giver.workBefore(plan.start[node - 1]);
    let work = 0;
    for (let lot = 1; lot <= lots;) {
      const done = giver.endOfWork(snapped(givenBefore + (given * lot) / lots));
      const arrival = snapped(done + lag);
      if (arrival === Infinity) return plan.end[node - 1] + lag;
      work = Math.max(work, taker.workBefore(arrival) - (duration * (lot - 1)) / lots);
      const opening = taker.nextOpen(arrival);
      const takerCalm = (opening > arrival ? opening : taker.nextClose(arrival)) - arrival;
      const calm = Math.min(giver.nextClose(done - NOISE) - done, takerCalm);
      lot += Math.max(1, Math.min(Math.floor((calm * lots) / given), lots - lot));
    }
    const ready = taker.startOfWork(snapped(work));
    return ready === Infinity ? plan.end[node - 1] + lag : ready;
  }
}

/** Noise must not carry work that ends with a shift over the break. */
function snapped(time: number): number {
  const whole = Math.round(time);
  return Math.abs(time - whole) < NOISE ? whole : time;
}
