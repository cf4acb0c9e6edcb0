import { NO_MACHINE } from '../../../model/instance.js';
import type { Costs } from '../costs.js';
import type { Timetable } from './timetable.js';

/** Outweighs any gain in time: the price of missing a deadline, a pin or a maximum lag by the choice of machine. */
const MISS = 1e15;
const SAMPLE = 6;

/** Finds the machine and gap in which an operation does best. Its price is its end plus surcharges, all in ticks. */
export class ModeChoice {
  machine = NO_MACHINE;
  duration = 0;
  start = 0;
  end = 0;
  /** The surcharge for each tick of machine time that a choice uses up, in work or setup. */
  thrift = 0;
  /** By machine: the first time at which it may be used. Permutations only ever append. */
  readonly front: Float64Array;
  /** By machine. Where it is set, `best` looks at the machines marked here and only a sample of the others. */
  favoured: Uint8Array | undefined;
  private turn = 0;
  private price = Infinity;
  private readonly setupSurcharge: number;
  private readonly openingSurcharge: number;

  /** Without costs, the earliest end wins. */
  constructor(
    private readonly timetable: Timetable,
    costs?: Costs,
  ) {
    const { instance, meanDuration } = timetable.shop;
    const ticksPerCost = costs ? ((costs.timeMatters ? 1 : 1e6) * meanDuration) / costs.fineStep : 0;
    this.setupSurcharge = (costs?.setupRate ?? 0) * ticksPerCost;
    this.openingSurcharge = (costs?.machineFee ?? 0) * ticksPerCost;
    this.front = new Float64Array(instance.machines.count);
  }

  /** Looks at all modes, for a start from `from` on and an end from `endFrom` on. False where it fits nowhere. */
  best(node: number, from: number, endFrom: number): boolean {
    const { modeStart, modeEnd, minDuration } = this.timetable.shop.instance.operations;
    this.begin();
    if (modeEnd[node] - modeStart[node] > 1 && minDuration[node] > 0) {
      const ready = this.timetable.shop.lots[node] > 1 ? 0 : this.timetable.timing.ready(node, NO_MACHINE, 0);
      from = this.timetable.resourcesFrom(node, Math.max(from, ready), minDuration[node]);
    }
    const { machine } = this.timetable.shop.instance.modes;
    const count = modeEnd[node] - modeStart[node];
    const stride = this.favoured ? Math.ceil(count / SAMPLE) : 1;
    let sampled = modeStart[node] + (this.turn++ % stride);
    for (let mode = modeStart[node]; mode < modeEnd[node] && !this.isUnbeatable(node, from); mode++) {
      if (mode === sampled) sampled += stride;
      else if (this.favoured![machine[mode]] === 0) continue;
      this.consider(node, mode, from, endFrom);
    }
    return this.found;
  }

  begin(): void {
    this.price = Infinity;
  }

  /** No mode that starts at `from` or later could beat the one that is kept. */
  isUnbeatable(node: number, from: number): boolean {
    return this.price <= from + this.timetable.shop.minDuration[node] * (1 + this.thrift);
  }

  get found(): boolean {
    return this.price < Infinity;
  }

  /**
   * Keeps the mode if it beats those considered since `begin`. With `atOnce` the work or its setup must begin at
   * `earliest`; the answer is then the start that came too late for that, and otherwise Infinity.
   */
  consider(node: number, mode: number, earliest: number, endFrom: number, atOnce = false): number {
    const { timetable } = this;
    const { shop, timing } = timetable;
    const machine = shop.instance.modes.machine[mode];
    const duration = shop.instance.modes.duration[mode];
    const holdsMachine = machine !== NO_MACHINE && duration > 0;
    let surcharge = this.thrift * duration;
    if (holdsMachine && timetable.lanes[machine].count === 0) surcharge += this.openingSurcharge;
    const limit = this.price - duration - surcharge;
    if (earliest >= limit) return Infinity;
    let from = Math.max(earliest, timing.ready(node, machine, duration), holdsMachine ? this.front[machine] : 0);
    if (endFrom > from + duration) from = Math.max(from, timing.startToEndFrom(node, machine, duration, endFrom));
    const start = timetable.earliest(node, machine, duration, from, limit);
    if (start === Infinity) return Infinity;
    const { end } = timing;
    if (atOnce && start > earliest) {
      const { foundSetup } = timetable;
      if (foundSetup === 0 || start > timing.afterSetup(machine, earliest, foundSetup)) return start;
    }
    let price = end + surcharge + (this.thrift + this.setupSurcharge) * Math.max(timetable.addedSetup, 0);
    if (end > shop.latestEnd[node] || start > timing.latestStart(node)) price = MISS + end;
    if (price >= this.price) return Infinity;
    this.price = price;
    this.machine = machine;
    this.duration = duration;
    this.start = start;
    this.end = end;
    return Infinity;
  }

  commit(node: number): void {
    this.timetable.put(node, this.machine, this.duration, this.start, this.end);
  }
}
