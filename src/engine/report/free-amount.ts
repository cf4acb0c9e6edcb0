import type { Instance } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';

/** How far back a wait is searched, in changes of the free amount. A resource that is this busy counts as short. */
const MOST_STEPS_BACK = 64;

/** How much of a resource is free, over time. */
export class FreeAmount {
  /** `free[i]` holds from `from[i]` on. */
  private readonly from: number[] = [];
  private readonly free: number[] = [];

  constructor({ resources, operations }: Instance, resource: number, holders: readonly Piece[]) {
    const { capacityFrom, capacity } = resources[resource];
    const changes = new Map<number, number>();
    const change = (time: number, amount: number) => changes.set(time, (changes.get(time) ?? 0) + amount);
    capacityFrom.forEach((time, index) => change(time, capacity[index] - (capacity[index - 1] ?? 0)));
    for (const { operation, start, end } of holders) {
      const amount =
        operations.needAmount[operations.needs.target.indexOf(resource, operations.needs.start[operation])];
      change(start, -amount);
      change(end, amount);
    }
    let free = 0;
    for (const time of Float64Array.from(changes.keys()).sort()) {
      this.from.push(time);
      this.free.push((free += changes.get(time)!));
    }
  }

  /** When the last shortage of `amount` between the two times was over; -Infinity if there was none. */
  shortUntil(amount: number, since: number, until: number): number {
    const { from, free } = this;
    let last = -1;
    for (let high = from.length - 1; last < high;) {
      const middle = (last + high + 1) >> 1;
      if (from[middle] < until - 1e-7) last = middle;
      else high = middle - 1;
    }
    for (let step = last; step >= 0; step--) {
      const over = Math.min(until, from[step + 1] ?? until);
      if (over <= since) break;
      if (free[step] < amount || last - step >= MOST_STEPS_BACK) return over;
    }
    return -Infinity;
  }
}
