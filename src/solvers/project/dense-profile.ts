import type { Profile } from './profile.js';
import type { Project } from './project.js';

/** Past this mean duration, walking tick by tick is slower than walking from change to change. */
const LONGEST_MEAN_DURATION = 24;
const MOST_TICKS = 1 << 22;
const WORD_BITS = 32;

/**
 * One word a tick, holding all resources side by side. Each has a guard bit above it, which a subtraction clears when
 * it takes too much, so one operation tests them all.
 */
export class DenseProfile implements Profile {
  private readonly free: Int32Array;
  private readonly demand: Int32Array;
  private readonly duration: Int32Array;
  private readonly guards: number;
  private readonly full: number;
  private usedUntil: number;

  static ifCompact(project: Project): DenseProfile | undefined {
    const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
    const { duration, capacity, count, forward } = project;
    const horizon = sum(duration) + sum(forward.lag) + forward.lead.reduce((latest, lead) => Math.max(latest, lead), 0);
    const fits =
      sum(capacity.map(bitsFor)) <= WORD_BITS &&
      sum(duration) <= LONGEST_MEAN_DURATION * count &&
      horizon <= Math.min(MOST_TICKS, 100 * count);
    return fits ? new DenseProfile(project, horizon) : undefined;
  }

  private constructor({ count, duration, capacity, needs, amount }: Project, horizon: number) {
    const shift = new Int32Array(capacity.length + 1);
    this.guards = this.full = 0;
    for (const [resource, available] of capacity.entries()) {
      shift[resource + 1] = shift[resource] + bitsFor(available);
      this.guards |= 1 << (shift[resource + 1] - 1);
      this.full |= this.guards | (available << shift[resource]);
    }
    this.demand = new Int32Array(count);
    for (let activity = 0; activity < count; activity++) {
      for (let need = needs.start[activity]; need < needs.start[activity + 1]; need++)
        this.demand[activity] |= amount[need] << shift[needs.target[need]];
    }
    this.duration = new Int32Array(duration);
    this.free = new Int32Array(horizon + 1);
    this.usedUntil = horizon + 1;
  }

  clear(): void {
    this.free.fill(this.full, 0, this.usedUntil);
    this.usedUntil = 0;
  }

  place(activity: number, earliest: number): number {
    const { free, guards } = this;
    const demand = this.demand[activity];
    const duration = this.duration[activity];
    let start = earliest | 0;
    // Testing from the back skips a whole duration at each tick that is too full.
    for (let tick = start + duration - 1, tested = start; tick >= tested;) {
      if (((free[tick] - demand) & guards) === guards) tick--;
      else {
        tested = start + duration;
        start = tick + 1;
        tick = start + duration - 1;
      }
    }
    const end = start + duration;
    for (let tick = start; tick < end; tick++) free[tick] -= demand;
    if (end > this.usedUntil) this.usedUntil = end;
    return start;
  }
}

const bitsFor = (capacity: number) => Math.floor(Math.log2(Math.max(1, capacity))) + 2;
