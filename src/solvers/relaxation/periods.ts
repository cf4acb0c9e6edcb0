import type { Instance } from '../../model/instance.js';
import { countBelow } from '../../model/sort.js';
import type { Timeline } from '../../model/timeline.js';
import type { Stations } from './stations.js';

/** Time cut into periods with one price each. After the last edge comes one more period, endless and free. */
export class Periods {
  /** The priced ones. */
  readonly count: number;
  /** Whole ticks, from 0 or the first release. */
  readonly edges: Float64Array;
  private readonly workedByTimeline = new Map<number, Float64Array>();

  /** Periods last `width` ticks, plus any time after them in which all stations are closed. */
  constructor(
    private readonly instance: Instance,
    { lanes }: Stations,
    horizon: number,
    readonly width: number,
  ) {
    const timelines = [...new Set(lanes.filter((lane) => lane.stations.length > 0).map((lane) => lane.timeline))].map(
      (index) => instance.timelines.at(index),
    );
    const edges = [firstRelease(instance)];
    for (let time = edges[0]; time < horizon; edges.push(time)) {
      const open = timelines.reduce((first, timeline) => Math.min(first, timeline.nextOpen(time + width)), Infinity);
      time = open < horizon ? open : time + Math.max(width, horizon - time);
    }
    this.edges = Float64Array.from(edges);
    this.count = edges.length - 1;
  }

  holding(time: number): number {
    const below = countBelow(this.edges, time);
    return this.edges[below] === time ? below : Math.max(0, below - 1);
  }

  /** A timeline's working time before each edge, and then Infinity. */
  worked(index: number): Float64Array {
    let worked = this.workedByTimeline.get(index);
    if (!worked) {
      const timeline = this.instance.timelines.at(index);
      worked = new Float64Array(this.count + 2).fill(Infinity);
      worked.set(this.edges.map((edge) => timeline.workBefore(edge)));
      this.workedByTimeline.set(index, worked);
    }
    return worked;
  }

  /**
   * The work that each station can do in each period, at `station * count + period`. A resource has none to give while
   * all the machines that it serves are closed.
   */
  capacities({ stations, lanes }: Stations): Float64Array {
    const { count, edges } = this;
    const work = new Float64Array(stations.length * count);
    const hours = stations.map(() => new Set<Timeline>());
    for (const lane of lanes)
      for (const station of lane.stations) hours[station].add(this.instance.timelines.at(lane.timeline));
    stations.forEach(({ capacityFrom, capacity }, station) => {
      const timelines = [...hours[station]];
      for (let window = 0; window < capacity.length; window++) {
        const [from, to] = [capacityFrom[window], capacityFrom[window + 1] ?? Infinity];
        for (let period = this.holding(from); period < count && edges[period] < to; period++) {
          const [start, end] = [Math.max(from, edges[period]), Math.min(to, edges[period + 1])];
          work[station * count + period] += capacity[window] * timeWhenAnyWorks(timelines, start, end);
        }
      }
    });
    return work;
  }
}

function timeWhenAnyWorks(timelines: Timeline[], from: number, to: number): number {
  if (timelines.length === 1) return timelines[0].workBefore(to) - timelines[0].workBefore(from);
  const stretches = timelines.flatMap((timeline) => timeline.stretches(from, to)).sort(([a], [b]) => a - b);
  let total = 0;
  for (const [start, end] of stretches) {
    total += Math.max(0, end - Math.max(start, from));
    from = Math.max(from, end);
  }
  return total;
}

export const firstRelease = ({ jobs }: Instance): number => jobs.release.reduce((a, b) => Math.min(a, b));
