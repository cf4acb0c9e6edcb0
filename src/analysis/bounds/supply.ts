import type { Resource } from '../../model/instance.js';
import { countBelow, orderBy } from '../../model/sort.js';
import type { Timeline } from '../../model/timeline.js';
import { withoutNoise } from '../pace.js';

/** The work that some machines or a resource can do over time. It may overstate, never understate. */
export interface Supply {
  /** The most work in a tick. */
  readonly peak: number;
  before(time: number): number;
  /** The earliest time by which this much work can be done. */
  timeOf(work: number): number;
}

/** So much work in each tick of a timeline, from one time up to another. */
export interface Source {
  timeline: Timeline;
  rate: number;
  from: number;
  to: number;
}

export function resourceSources({ capacityFrom, capacity }: Resource, timeline: Timeline): Source[] {
  return Array.from(capacity, (rate, index) => {
    return { timeline, rate, from: capacityFrom[index], to: capacityFrom[index + 1] ?? Infinity };
  });
}

export function steadySupply(timeline: Timeline, rate: number): Supply {
  const ticksFor = (work: number) => (rate === 1 && Number.isInteger(work) ? work : withoutNoise(work / rate));
  if (timeline.alwaysOpen) return { peak: rate, before: (time) => rate * time, timeOf: ticksFor };
  return {
    peak: rate,
    before: (time) => rate * timeline.workBefore(time),
    timeOf: (work) => (ticksFor(work) > 0 ? timeline.endOfWork(ticksFor(work)) : 0),
  };
}

/** Breaks are followed up to `horizon`, and for about `mostStretches` in all; after that a source never stops. */
export function summedSupply(sources: Source[], horizon: number, mostStretches: number): Supply {
  const at = [0];
  const change = [0];
  for (const { timeline, rate, from, to } of sources) {
    let left = mostStretches / sources.length;
    for (let time = from; time < to; left--) {
      const heeded = left > 0 && time < horizon;
      const open = heeded ? Math.min(timeline.nextOpen(time), to) : time;
      time = heeded && open < to ? Math.min(timeline.nextClose(open), to) : to;
      if (open >= time) continue;
      at.push(open, time);
      change.push(rate, -rate);
    }
  }
  const times = [0];
  const rates = [0];
  const totals = [0];
  for (const index of orderBy(at)) {
    if (at[index] === Infinity) break;
    const last = times.length - 1;
    if (at[index] > times[last]) {
      if (rates[last] < 1e-9) rates[last] = 0;
      totals.push(totals[last] + rates[last] * (at[index] - times[last]));
      times.push(at[index]);
      rates.push(rates[last]);
    }
    rates[rates.length - 1] += change[index];
  }
  return {
    peak: rates.reduce((most, rate) => Math.max(most, rate)),
    before(time) {
      const step = Math.max(0, countBelow(times, time) - 1);
      return totals[step] + rates[step] * (time - times[step]);
    },
    timeOf(work) {
      const step = countBelow(totals, work * (1 - 1e-10)) - 1;
      if (step < 0) return 0;
      return Math.min(withoutNoise(times[step] + (work - totals[step]) / rates[step]), times[step + 1] ?? Infinity);
    },
  };
}
