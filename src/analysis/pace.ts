import { NO_MACHINE, type Instance } from '../model/instance.js';
import { mayCutWork } from '../model/pieces.js';
import type { Timeline } from '../model/timeline.js';

/** The shortest duration among an operation's machines that work the same hours. */
interface Way {
  timeline: number;
  duration: number;
}

/** With more calendars than this among an operation's machines, only those of its resources are heeded. */
const MOST_WAYS = 8;

/** How fast each operation can be done when it has the shop to itself. */
export class Pace {
  /** Elapsed time without breaks: the shortest mode, or all modes side by side where work may be split. */
  readonly fastest: Float64Array;
  private readonly waysByRange = new Map<number, Way[]>();
  private readonly hasCalendars: boolean;

  constructor(private readonly instance: Instance) {
    this.hasCalendars = instance.features.has('calendars');
    this.fastest = instance.features.has('splitting') ? splitDurations(instance) : instance.operations.minDuration;
  }

  /** The times of an operation that is ready at `ready`. Where its calendar never has room, breaks are left out. */
  earliest(operation: number, ready: number, times: { start: Float64Array; end: Float64Array }): void {
    let start = Infinity;
    let end = Infinity;
    if (this.heedsCalendars(operation)) {
      const { operations, timelines } = this.instance;
      for (const way of this.waysOf(operation)) {
        const timeline = timelines.both(way.timeline, operations.timeline[operation]);
        const from = operations.resumable[operation]
          ? timeline.nextOpen(ready)
          : timeline.nextFit(withoutNoise(ready), way.duration);
        start = Math.min(start, from);
        end = Math.min(end, finishOf(timeline, from, way.duration));
      }
    }
    times.start[operation] = end < Infinity ? start : ready;
    times.end[operation] = end < Infinity ? end : ready + this.fastest[operation];
  }

  latestStart(operation: number, end: number): number {
    let start = -Infinity;
    if (this.heedsCalendars(operation) && end > 0) {
      const { operations, timelines } = this.instance;
      for (const { timeline: hours, duration } of this.waysOf(operation)) {
        const timeline = timelines.both(hours, operations.timeline[operation]);
        const resumable = operations.resumable[operation];
        start = Math.max(start, resumable ? timeline.latestStart(end, duration) : timeline.previousFit(end, duration));
      }
    }
    return start > -Infinity ? start : end - this.fastest[operation];
  }

  /** A timeline outside which none of its machines works. */
  machineHours(operation: number): number {
    const ways = this.hasCalendars ? this.waysOf(operation) : [];
    return ways.length === 1 ? ways[0].timeline : 0;
  }

  private heedsCalendars(operation: number): boolean {
    return this.hasCalendars && this.fastest[operation] > 0;
  }

  private waysOf(operation: number): Way[] {
    const { operations, modes, machines } = this.instance;
    const first = operations.modeStart[operation];
    let ways = this.waysByRange.get(first);
    if (!ways) {
      ways = [];
      for (let mode = first; mode < operations.modeEnd[operation] && ways.length <= MOST_WAYS; mode++) {
        const timeline = modes.machine[mode] === NO_MACHINE ? 0 : machines.timeline[modes.machine[mode]];
        const way = ways.find((other) => other.timeline === timeline);
        if (way) way.duration = Math.min(way.duration, modes.duration[mode]);
        else ways.push({ timeline, duration: modes.duration[mode] });
      }
      if (operations.modeEnd[operation] > first + 1) this.waysByRange.set(first, ways);
    }
    const mayMove = mayCutWork(this.instance) && operations.resumable[operation];
    if (!mayMove && ways.length <= MOST_WAYS) return ways;
    // Work that can change machines may use the hours of any of them.
    return [{ timeline: ways.length === 1 ? ways[0].timeline : 0, duration: this.fastest[operation] }];
  }
}

/** Rounding noise must not tip work over a break. Breaks begin on whole ticks, so times next to one are moved onto it. */
export function withoutNoise(time: number): number {
  const whole = Math.round(time);
  return Math.abs(time - whole) <= 1e-9 + 1e-11 * Math.abs(whole) ? Math.min(time, whole) : time;
}

function finishOf(timeline: Timeline, start: number, duration: number): number {
  if (Number.isInteger(start) && Number.isInteger(duration)) return timeline.finish(start, duration);
  return start < Infinity ? timeline.endOfWork(withoutNoise(timeline.workBefore(start) + duration)) : Infinity;
}

function splitDurations({ operations, modes }: Instance): Float64Array {
  const byRange = new Map<number, number>();
  return operations.minDuration.map((shortest, operation) => {
    if (shortest === 0 || !operations.resumable[operation]) return shortest;
    const first = operations.modeStart[operation];
    if (!byRange.has(first)) {
      const durations = modes.duration.subarray(first, operations.modeEnd[operation]);
      byRange.set(first, shortest / durations.reduce((machines, duration) => machines + shortest / duration, 0));
    }
    return byRange.get(first)!;
  });
}
