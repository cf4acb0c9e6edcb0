import { profileFor, type Profile } from './profile.js';
import type { Direction, Project } from './project.js';

/** The serial schedule generation scheme, from either end, with Valls, Ballestín and Quintanilla's justification. */
export class SerialGenerator {
  /** Of the last pass, counted from its own end of the schedule. */
  readonly start: Float64Array;
  private readonly end: Float64Array;
  private readonly profile: Profile;

  constructor(private readonly project: Project) {
    this.start = new Float64Array(project.count);
    this.end = new Float64Array(project.count);
    this.profile = profileFor(project);
  }

  /** Puts each activity of the list in turn as early as it fits, and returns the makespan. */
  generate(list: Int32Array, { before, lag, lead, trail }: Direction): number {
    const { start, end, profile } = this;
    const { duration } = this.project;
    const { start: firstLink, target } = before;
    profile.clear();
    let makespan = 0;
    for (let position = 0; position < list.length; position++) {
      const activity = list[position];
      let time = lead[activity];
      for (let link = firstLink[activity]; link < firstLink[activity + 1]; link++) {
        const ready = end[target[link]] + lag[link];
        if (ready > time) time = ready;
      }
      if (duration[activity] > 0) time = profile.place(activity, time);
      start[activity] = time;
      time += duration[activity];
      end[activity] = time;
      if (time + trail[activity] > makespan) makespan = time + trail[activity];
    }
    return makespan;
  }

  /** Reorders the list of the last pass for a pass from the other end, which can then be no longer. */
  turnAround(list: Int32Array): void {
    sortStably(list, this.end);
    list.reverse();
  }

  orderByStart(list: Int32Array): void {
    sortStably(list, this.start);
  }
}

/** By insertion, as lists are nearly sorted. Stability keeps instant activities after their predecessors. */
function sortStably(list: Int32Array, key: Float64Array): void {
  for (let next = 1; next < list.length; next++) {
    const activity = list[next];
    const own = key[activity];
    let position = next;
    for (; position > 0 && key[list[position - 1]] > own; position--) list[position] = list[position - 1];
    list[position] = activity;
  }
}
