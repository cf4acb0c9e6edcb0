import type { Chart } from './chart-types.js';
import { COLOURS } from './palette.js';
import type { RowKind } from './rows.js';

export interface LegendEntry {
  label: string;
  colour: string;
  width: number;
  height: number;
}

/** The marks that a chart uses. */
export function legendOf({ bars, jobs, closedTimes }: Chart, kind: RowKind): LegendEntry[] {
  const entries: [isUsed: boolean, LegendEntry][] = [
    [closedTimes.some((spans) => spans.length > 0), { label: 'Closed', colour: COLOURS.closed, width: 18, height: 14 }],
    [
      kind === 'machine' && bars.some(({ setup }) => setup),
      { label: 'Setup', colour: COLOURS.setup, width: 18, height: 10 },
    ],
    [bars.some(({ stretches }) => stretches), { label: 'Paused', colour: COLOURS.muted, width: 18, height: 2 }],
    [
      kind === 'job' && jobs.some(({ due }) => due !== undefined),
      { label: 'Due', colour: COLOURS.ink, width: 2, height: 14 },
    ],
    [jobs.some(({ late }) => late), { label: 'Late job', colour: COLOURS.late, width: 18, height: 3 }],
  ];
  return entries.filter(([isUsed]) => isUsed).map(([, entry]) => entry);
}
