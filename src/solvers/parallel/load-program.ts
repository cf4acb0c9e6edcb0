import type { Instance } from '../../model/instance.js';
import type { Schedule } from '../../model/schedule.js';
import { indices } from '../support/sort.js';
import { scheduleLanes, timeTableOf } from './bank.js';
import { LoadLayer } from './load-layer.js';
import type { LoadModel } from './load-model.js';

const GIVEN_UP = -1;

/** The dynamic program over vectors of machine loads. Within a group of equal machines, loads are kept falling. */
export class LoadProgram {
  /** Only a value below this is of interest. */
  cutoff = Infinity;
  /** No schedule has a value below both this and the cutoff. */
  bound = -Infinity;
  /** The jobs that the current layer holds. */
  place = 0;
  private readonly lanes: number;
  private readonly time: Float64Array;
  /** The lane at each position of a vector, with equal machines side by side. */
  private readonly laneAt: Int32Array;
  private readonly sameAsBefore: Uint8Array;
  private layer: LoadLayer;
  private next: LoadLayer;
  private nextBound = Infinity;
  private expanded = 0;
  private readonly steps: Float64Array[] = [];
  private stepBytes = 0;
  private readonly vector: Float64Array;

  constructor(
    private readonly instance: Instance,
    private readonly model: LoadModel,
  ) {
    const lanes = (this.lanes = model.bank.machines.length);
    const time = (this.time = timeTableOf(instance, model.bank));
    const compare = (a: number, b: number) => {
      const job =
        model.bank.kind === 'P'
          ? undefined
          : model.order.find((job) => time[job * lanes + a] !== time[job * lanes + b]);
      return job === undefined ? 0 : time[job * lanes + a] - time[job * lanes + b];
    };
    this.laneAt = indices(lanes).sort(compare);
    this.sameAsBefore = Uint8Array.from(this.laneAt, (lane, at) =>
      Number(at > 0 && compare(this.laneAt[at - 1], lane) === 0),
    );
    this.vector = new Float64Array(lanes);
    this.layer = new LoadLayer(lanes);
    this.next = new LoadLayer(lanes);
    this.layer.add(this.vector, model.emptyValue, 0);
  }

  get finished(): boolean {
    return this.place === this.model.order.length || this.layer.size === 0;
  }

  get states(): number {
    return this.layer.size;
  }

  /** At the peak of the next layer's growth, when it holds its old and its doubled arrays. */
  get bytes(): number {
    return this.stepBytes + this.layer.bytes + 3 * this.next.bytes;
  }

  /** Expands about this many states. */
  advance(states: number): void {
    for (; states > 0 && !this.finished; states--) {
      this.expand(this.expanded++);
      if (this.expanded < this.layer.size) continue;
      this.steps.push(this.next.step.slice(0, this.next.size));
      this.stepBytes += 8 * this.next.size + 100;
      [this.layer, this.next] = [this.next, new LoadLayer(this.lanes)];
      [this.bound, this.nextBound] = [Math.max(this.bound, this.nextBound), Infinity];
      this.expanded = 0;
      this.place++;
    }
  }

  /** Once finished: the best schedule below the cutoff, if there is one. */
  best(): Schedule | undefined {
    const { layer, lanes, model } = this;
    if (layer.size === 0) return undefined;
    let state = layer.value
      .subarray(0, layer.size)
      .reduce((best, value, other, all) => (value < all[best] ? other : best), 0);
    const positions = new Int32Array(model.order.length);
    for (let place = positions.length - 1; place >= 0; place--) {
      positions[place] = this.steps[place][state] % (lanes + 1);
      state = Math.floor(this.steps[place][state] / (lanes + 1));
    }
    const laneAt = this.laneAt.slice();
    return this.build((place, loads) => {
      for (let at = 1; at < lanes; at++) {
        for (let to = at; this.sameAsBefore[to] && loads[laneAt[to - 1]] < loads[laneAt[to]]; to--) {
          [laneAt[to - 1], laneAt[to]] = [laneAt[to], laneAt[to - 1]];
        }
      }
      return positions[place] === lanes ? GIVEN_UP : laneAt[positions[place]];
    });
  }

  /** Each job where it ends first, unless it is late even there and may be given up. */
  greedy(): Schedule {
    const { order, valueWith } = this.model;
    return this.build((place, loads) => {
      const lane = this.quickestLane(order[place], loads);
      return valueWith(0, order[place], loads[lane] + this.time[order[place] * this.lanes + lane]) < Infinity
        ? lane
        : GIVEN_UP;
    });
  }

  private build(choose: (place: number, loads: Float64Array) => number): Schedule {
    const { bank, order, rest } = this.model;
    const loads = new Float64Array(this.lanes);
    const laneOf = new Int32Array(bank.duration.length);
    const sequence: number[] = [];
    const append = (job: number, lane: number) => {
      loads[(laneOf[job] = lane)] += this.time[job * this.lanes + lane];
      sequence.push(job);
    };
    const last = [...rest];
    order.forEach((job, place) => {
      const lane = choose(place, loads);
      if (lane === GIVEN_UP) last.push(job);
      else append(job, lane);
    });
    for (const job of last) append(job, this.quickestLane(job, loads));
    return scheduleLanes(this.instance, bank, Int32Array.from(sequence), laneOf);
  }

  private quickestLane(job: number, loads: Float64Array): number {
    const endOn = (lane: number) => loads[lane] + this.time[job * this.lanes + lane];
    return this.laneAt.reduce((best, lane) => (endOn(lane) < endOn(best) ? lane : best));
  }

  private expand(state: number): void {
    const { lanes, model, vector, sameAsBefore } = this;
    const { loads } = this.layer;
    const job = model.order[this.place];
    const value = this.layer.value[state];
    const offset = state * lanes;
    for (let at = 0; at <= lanes; at++) {
      if (at < lanes && sameAsBefore[at] && loads[offset + at] === loads[offset + at - 1]) continue;
      const end = at < lanes ? loads[offset + at] + this.time[job * lanes + this.laneAt[at]] : 0;
      const reached = at < lanes ? model.valueWith(value, job, end) : model.valueWithout(value, job);
      if (end === Infinity || reached >= this.cutoff) continue;
      for (let other = 0; other < lanes; other++) vector[other] = loads[offset + other];
      if (at < lanes) {
        let to = at;
        for (; sameAsBefore[to] && vector[to - 1] < end; to--) vector[to] = vector[to - 1];
        vector[to] = end;
      }
      this.admit(reached, state * (lanes + 1) + at);
    }
  }

  private admit(value: number, step: number): void {
    const { vector } = this;
    let total = 0;
    let least = Infinity;
    for (let at = 0; at < vector.length; at++) {
      total += vector[at];
      least = Math.min(least, vector[at]);
    }
    const bound = this.model.leastValue(value, this.place + 1, total, least);
    if (bound >= this.cutoff) return;
    this.nextBound = Math.min(this.nextBound, bound);
    this.next.add(vector, value, step);
  }
}
