export let count: i32 = 0;
/** One longer than `count`: when each period begins, and the shop's working time before that. */
export let edges: StaticArray<f64> = new StaticArray<f64>(0);
export let worked: StaticArray<f64> = new StaticArray<f64>(0);

export function setPeriods(starts: StaticArray<f64>, work: StaticArray<f64>): void {
  count = starts.length - 1;
  edges = starts;
  worked = work;
}

/** Where work of one length gets to on one timeline, by the period in which it starts. */
export class Passage {
  /** The period in which it ends, and the working time that it takes of that. */
  last: StaticArray<i32> = new StaticArray<i32>(count);
  lastWork: StaticArray<f64> = new StaticArray<f64>(count);
  /** The period in which what follows can start. */
  next: StaticArray<i32> = new StaticArray<i32>(count);
  private wait: f64 = -1;

  /** `open` is the timeline's working time in each period. */
  constructor(
    public open: StaticArray<f64>,
    duration: f64,
    private lag: f64,
  ) {
    for (let period = 0, last = 0, passed: f64 = 0; period < count; period++) {
      while (last < count - 1 && (last < period || passed + open[last] < duration)) passed += open[last++];
      this.last[period] = last;
      this.lastWork[period] = min(duration - passed, open[last]);
      passed -= open[period];
    }
  }

  /** Lets so much working time pass before what follows, which starts at the nearest edge. */
  allowForQueue(wait: f64): void {
    if (wait === this.wait) return;
    this.wait = wait;
    for (let period = 0, next = 0; period < count; period++) {
      const ready = edges[this.last[period]] + this.lastWork[period] + this.lag;
      let holding = this.last[period];
      while (holding < count - 1 && edges[holding + 1] <= ready) holding++;
      const work = min(worked[holding] + ready - edges[holding], worked[holding + 1]) + wait;
      next = max(next, period);
      while (next < count - 1 && 2 * work >= worked[next] + worked[next + 1]) next++;
      this.next[period] = next;
    }
  }
}
