import { orderByUrgency, runByPriority, type Tasks } from '../rules/priority-run.js';

/** A change to one task's release or date, on the way from the root to a node. */
interface Change {
  readonly field: Float64Array;
  readonly task: number;
  readonly value: number;
}

/** A node that waits: the first `depth` changes of the trail, and one more. */
interface Branch {
  readonly depth: number;
  readonly change?: Change;
  readonly bound: number;
}

/** Carlier's depth-first search for the least lateness of tasks with releases on one machine (1982). */
export class CarlierTree {
  bestOrder: Int32Array = new Int32Array(0);
  bestLateness = Infinity;
  /** Only a lateness below this is of interest. */
  cutoff = Infinity;
  private readonly node: Tasks & { date: Float64Array };
  private readonly waiting: Branch[] = [{ depth: 0, bound: -Infinity }];
  /** The values that the current node's changes replaced. */
  private readonly trail: Change[] = [];
  private readonly end: Float64Array;

  constructor(private readonly root: Tasks & { date: Float64Array }) {
    this.node = { release: root.release.slice(), duration: root.duration, date: root.date.slice() };
    this.end = new Float64Array(root.duration.length);
  }

  get finished(): boolean {
    return this.waiting.length === 0;
  }

  get bound(): number {
    return this.waiting.reduce((least, { bound }) => Math.min(least, bound), this.cutoff);
  }

  get bytes(): number {
    return 64 * (this.trail.length + 2 * this.waiting.length);
  }

  explore(nodes: number): void {
    while (nodes > 0 && !this.finished) {
      const { depth, change, bound } = this.waiting.pop()!;
      if (bound >= this.cutoff) continue;
      while (this.trail.length > depth) {
        const { field, task, value } = this.trail.pop()!;
        field[task] = value;
      }
      if (change) this.apply(change);
      this.expand(bound);
      nodes--;
    }
  }

  private apply({ field, task, value }: Change): void {
    this.trail.push({ field, task, value: field[task] });
    field[task] = value;
  }

  private expand(inherited: number): void {
    const { release, duration, date } = this.node;
    const { order } = orderByUrgency(this.node, date);
    const lateness = this.timeOrder(this.root, order).lateness;
    if (lateness < this.bestLateness) [this.bestOrder, this.bestLateness] = [order, lateness];
    this.cutoff = Math.min(this.cutoff, lateness);

    // The critical block: back from the latest task to the first less urgent one, unless idle time comes first.
    const { critical } = this.timeOrder(this.node, order);
    const blockDate = date[order[critical]];
    let blockRelease = Infinity;
    let blockWork = 0;
    let place = critical;
    for (; date[order[place]] <= blockDate; place--) {
      blockRelease = Math.min(blockRelease, release[order[place]]);
      blockWork += duration[order[place]];
      if (place === 0 || this.end[place - 1] < release[order[place]]) return;
    }
    const bound = Math.max(inherited, this.preemptiveLateness());
    if (bound >= this.cutoff) return;

    const before = (task: number): Change => ({
      field: date,
      task,
      value: Math.min(date[task], blockDate - blockWork),
    });
    const after = (task: number): Change => ({
      field: release,
      task,
      value: Math.max(release[task], blockRelease + blockWork),
    });
    const latenessBefore = (task: number) =>
      Math.min(release[task], blockRelease) + duration[task] + blockWork - blockDate;
    const latenessAfter = (task: number) => blockRelease + blockWork + duration[task] - Math.max(date[task], blockDate);
    // A task too long to fit inside the block goes to one side of it, and often only one side is left.
    const room = this.cutoff - (blockRelease + blockWork - blockDate);
    for (let other = 0; other < order.length; other++) {
      const task = order[other];
      if ((other >= place && other <= critical) || duration[task] < room) continue;
      const mustFollow = release[task] + duration[task] + blockWork - blockDate >= this.cutoff;
      const mustLead = blockRelease + blockWork + duration[task] - date[task] >= this.cutoff;
      const change = mustFollow ? after(task) : mustLead ? before(task) : undefined;
      if (change && change.value !== change.field[task]) this.apply(change);
    }
    const task = order[place];
    const depth = this.trail.length;
    const branches = [
      { depth, change: before(task), bound: Math.max(bound, latenessBefore(task)) },
      { depth, change: after(task), bound: Math.max(bound, latenessAfter(task)) },
    ];
    this.waiting.push(...branches.sort((a, b) => b.bound - a.bound));
  }

  /** Fills `end` by place, and finds the last place with the largest lateness. */
  private timeOrder({ release, duration, date }: Tasks & { date: Float64Array }, order: Int32Array) {
    let lateness = -Infinity;
    let critical = 0;
    for (let place = 0, now = -Infinity; place < order.length; place++) {
      const task = order[place];
      this.end[place] = now = Math.max(now, release[task]) + duration[task];
      if (now - date[task] < lateness) continue;
      lateness = now - date[task];
      critical = place;
    }
    return { lateness, critical };
  }

  private preemptiveLateness(): number {
    const { date } = this.node;
    let lateness = -Infinity;
    runByPriority(
      this.node,
      (task) => date[task],
      (task, _start, end) => (lateness = Math.max(lateness, end - date[task])),
    );
    return lateness;
  }
}
