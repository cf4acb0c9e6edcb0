/**
 * Shares out the intervals between consecutive dates: a job gets at most an interval's length of it, and all jobs
 * together that times the machines. A maximum flow by shortest augmenting paths, in whole numbers.
 */
export class IntervalFlow {
  readonly edges: Float64Array;
  /** By interval: the work that each task gets in it. */
  readonly work: Map<number, number>[];
  /** Tasks that together have more work than their windows hold. Empty if all were placed. */
  readonly crowded = new Set<number>();
  private readonly firstInterval: Int32Array;
  private readonly endInterval: Int32Array;
  private readonly spare: Float64Array;
  /** No path leads on from a full interval that a failed search has reached, now or later. */
  private readonly isDead: Uint8Array;

  constructor(release: Float64Array, limit: Float64Array, machines: number) {
    const edges = (this.edges = Float64Array.from(new Set([...release, ...limit])).sort());
    const indexOf = new Map(Array.from(edges, (edge, index) => [edge, index]));
    this.firstInterval = Int32Array.from(release, (time) => indexOf.get(time)!);
    this.endInterval = Int32Array.from(limit, (time) => indexOf.get(time)!);
    this.spare = edges.subarray(1).map((end, interval) => machines * (end - edges[interval]));
    this.work = Array.from(this.spare, () => new Map());
    this.isDead = new Uint8Array(edges.length);
  }

  add(task: number, duration: number): void {
    for (let interval = this.firstInterval[task]; interval < this.endInterval[task] && duration > 0; interval++) {
      const amount = Math.min(duration, this.spare[interval], this.roomFor(task, interval));
      if (amount === 0) continue;
      this.give(task, interval, amount);
      duration -= amount;
    }
    while (duration > 0) duration -= this.augment(task, duration) || duration;
  }

  private roomFor(task: number, interval: number): number {
    return this.edges[interval + 1] - this.edges[interval] - (this.work[interval].get(task) ?? 0);
  }

  private give(task: number, interval: number, amount: number): void {
    const total = (this.work[interval].get(task) ?? 0) + amount;
    if (total > 0) this.work[interval].set(task, total);
    else this.work[interval].delete(task);
    this.spare[interval] -= amount;
  }

  /** Places up to `most` of a task by moving others aside. Returns how much. */
  private augment(start: number, most: number): number {
    /** The interval that each task makes room in, and the task that moves into each interval. */
    const leaves = new Map([[start, -1]]);
    const mover = new Int32Array(this.spare.length).fill(-1);
    for (const task of leaves.keys()) {
      for (let interval = this.firstInterval[task]; interval < this.endInterval[task]; interval++) {
        if (mover[interval] >= 0 || this.isDead[interval] || this.roomFor(task, interval) === 0) continue;
        mover[interval] = task;
        if (this.spare[interval] > 0) return this.push(interval, mover, leaves, most);
        for (const other of this.work[interval].keys()) if (!leaves.has(other)) leaves.set(other, interval);
      }
    }
    mover.forEach((task, interval) => task >= 0 && (this.isDead[interval] = 1));
    for (const task of leaves.keys()) this.crowded.add(task);
    return 0;
  }

  private push(last: number, mover: Int32Array, leaves: Map<number, number>, most: number): number {
    let amount = Math.min(most, this.spare[last]);
    for (let interval = last; interval >= 0; interval = leaves.get(mover[interval])!) {
      const task = mover[interval];
      amount = Math.min(amount, this.roomFor(task, interval), this.work[leaves.get(task)!]?.get(task) ?? Infinity);
    }
    for (let interval = last; interval >= 0; interval = leaves.get(mover[interval])!) {
      const task = mover[interval];
      this.give(task, interval, amount);
      if (leaves.get(task)! >= 0) this.give(task, leaves.get(task)!, -amount);
    }
    return amount;
  }
}
