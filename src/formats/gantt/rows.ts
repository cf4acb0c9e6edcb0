import { complement, merge, type Span } from '../../model/pattern.js';
import { groupBy } from '../group-by.js';
import type { Bar, Chart } from './chart-types.js';

export type RowKind = 'machine' | 'job';
export const LANE_HEIGHT = 32;

export interface ChartRow {
  label: string;
  /** Pixels below the first row. */
  top: number;
  height: number;
  /** Bars that overlap in time get lanes of their own. Each lane is sorted. */
  lanes: Bar[][];
  closed: Span[];
  /** Where the row is a job's. */
  job?: number;
}

export function rowsOf(chart: Chart, kind: RowKind): ChartRow[] {
  let top = 0;
  const rowOf = (label: string, bars: Bar[] = [], closed: Span[] = []): ChartRow => {
    const lanes = lanesOf(bars);
    const row = { label, top, height: lanes.length * LANE_HEIGHT, lanes, closed };
    top += row.height;
    return row;
  };
  if (kind === 'job') {
    const work = chart.bars.filter(({ setup }) => !setup);
    const byJob = groupBy(work, ({ operation }) => chart.operations[operation].job);
    const closed = closedEverywhere(chart);
    return chart.jobs.map(({ id }, job) => ({ ...rowOf(id, byJob.get(job), closed), job }));
  }
  const byMachine = groupBy(chart.bars, ({ machine }) => machine);
  const rows = chart.machines.map(({ id, closed }, machine) =>
    rowOf(id, byMachine.get(machine), chart.closedTimes[closed]),
  );
  return byMachine.has(-1) ? [...rows, rowOf('No machine', byMachine.get(-1))] : rows;
}

export const heightOf = (rows: ChartRow[]): number => (rows.at(-1)?.top ?? 0) + (rows.at(-1)?.height ?? 0);

/** Beyond this, bars share the last lane: no screen could show more, and the search for a free one stays short. */
const MOST_LANES = 200;

function lanesOf(bars: Bar[]): Bar[][] {
  const lanes: Bar[][] = [[]];
  for (const bar of bars) {
    const free = lanes.find((lane) => (lane.at(-1)?.end ?? -Infinity) <= bar.start + 1e-6);
    if (free || lanes.length === MOST_LANES) (free ?? lanes.at(-1)!).push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}

function closedEverywhere({ closedTimes }: Chart): Span[] {
  const open = closedTimes.flatMap((closed) => complement(closed, 0, Infinity));
  return closedTimes.length === 0 ? [] : complement(merge(open), 0, Infinity);
}

/** The index of the first item for which a test holds that, once true, stays true. */
export function firstWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
