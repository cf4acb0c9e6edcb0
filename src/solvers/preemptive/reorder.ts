import type { Instance, Links } from '../../model/instance.js';
import type { Portion } from './portion.js';

/** Moves portions within a list, taking along those that they may not pass. */
export class Reorderer {
  private readonly operationMark: Float64Array;
  private readonly jobMark: Float64Array;
  private mark = 0;

  constructor(private readonly instance: Instance) {
    this.operationMark = new Float64Array(instance.operations.count);
    this.jobMark = new Float64Array(instance.jobs.count);
  }

  /** Takes the portion at `from` past the one at `to`; `withJob` takes the rest of its job in between too. */
  move(portions: Portion[], from: number, to: number, withJob: boolean): void {
    const { jobs, operations } = this.instance;
    const step = to < from ? -1 : 1;
    const side = step < 0 ? 'predecessors' : 'successors';
    const mark = ++this.mark;
    this.operationMark[portions[from].operation] = mark;
    if (withJob) this.jobMark[operations.job[portions[from].operation]] = mark;
    const carried: Portion[] = [];
    let free = from;
    for (let position = from; position !== to + step; position += step) {
      const portion = portions[position];
      const job = operations.job[portion.operation];
      if (this.operationMark[portion.operation] === mark || this.jobMark[job] === mark) {
        carried.push(portion);
        this.markNeighbours(operations[side], portion.operation, this.operationMark);
        this.markNeighbours(jobs[side], job, this.jobMark);
        this.operationMark[portion.operation] = mark;
      } else {
        portions[free] = portion;
        free += step;
      }
    }
    carried.forEach((portion, place) => (portions[free + step * place] = portion));
  }

  private markNeighbours({ start, target }: Links, node: number, marks: Float64Array): void {
    for (let link = start[node]; link < start[node + 1]; link++) marks[target[link]] = this.mark;
  }
}
