import type { Span } from '../../model/pattern.js';
import { axisOf, formatTime } from './axis.js';
import type { Bar, Chart } from './chart-types.js';
import { COLOURS, fillOf } from './palette.js';
import { firstWhere, LANE_HEIGHT, type ChartRow } from './rows.js';
import { fitText, textWidth, type Box, type Surface } from './surface.js';

/** The times from `from` to `to`, spread over `plot`, with the rows moved up by `scroll`. */
export interface View {
  plot: Box;
  from: number;
  to: number;
  scroll: number;
  /** Operations for which this is false fade. */
  isInFocus?: (operation: number) => boolean;
}

export const BAR_INSET = 5;
const BAR_HEIGHT = LANE_HEIGHT - 2 * BAR_INSET;
const TIER_HEIGHT = 22;
const LABEL_PADDING = 12;
const TICK_GAP = 52;

export const axisHeightOf = ({ clock }: Chart): number => (clock ? 2 : 1) * TIER_HEIGHT + 2;

export function labelWidthOf(rows: ChartRow[], most: number): number {
  const widest = rows.reduce((width, { label }) => Math.max(width, textWidth(label)), 30);
  return Math.min(most, Math.ceil(widest) + 2 * LABEL_PADDING + 6);
}

export const xOf = ({ plot, from, to }: View, time: number): number =>
  plot.x + ((time - from) / (to - from)) * plot.width;

/** Draws the part of a chart that a view shows; the cost follows what is visible, not the size of the schedule. */
export class Painter {
  private readonly fills: string[];

  constructor(
    private readonly surface: Surface,
    private readonly chart: Chart,
    private readonly rows: ChartRow[],
  ) {
    this.fills = chart.jobs.map((_, job) => fillOf(job));
  }

  /** Rows may reach under the axis, so `paintAxis` comes after this. */
  paintRows(view: View): void {
    const { surface, rows } = this;
    const { plot, scroll } = view;
    const visible = rows.slice(
      firstWhere(rows, ({ top, height }) => top + height > scroll),
      firstWhere(rows, ({ top }) => top >= scroll + plot.height),
    );
    const topOf = (row: ChartRow) => plot.y + row.top - scroll;
    const height = visible.length > 0 ? topOf(visible.at(-1)!) + visible.at(-1)!.height - plot.y : 0;

    // Neighbours with one calendar are shaded as one block.
    for (let first = 0, next = 1; first < visible.length; first = next++) {
      while (visible[next]?.closed === visible[first].closed) next++;
      const y = topOf(visible[first]);
      this.paintClosed(view, visible[first].closed, y, topOf(visible[next - 1]) + visible[next - 1].height - y);
    }
    const { ticks, periods } = this.axisFor(view);
    const line = (time: number, fill: string) =>
      surface.band({ x: Math.round(xOf(view, time)), y: plot.y, width: 1, height }, fill);
    for (const { time } of ticks) line(time, COLOURS.grid);
    for (const { time } of periods) if (time > view.from) line(time, COLOURS.rule);
    for (const row of visible) this.paintRow(view, row, topOf(row));

    surface.band({ x: 0, y: plot.y, width: plot.x - 1, height }, COLOURS.paper);
    surface.band({ x: plot.x - 1, y: plot.y, width: 1, height }, COLOURS.rule);
    for (const row of visible) this.paintLabel(view, row, topOf(row));
  }

  paintAxis(view: View): void {
    const { surface } = this;
    const { plot } = view;
    const right = plot.x + plot.width;
    const top = plot.y - axisHeightOf(this.chart);
    surface.band({ x: 0, y: top, width: right, height: plot.y - top }, COLOURS.paper);
    surface.band({ x: 0, y: plot.y - 1, width: right, height: 1 }, COLOURS.rule);
    const { ticks, periods } = this.axisFor(view);
    for (const { time, label } of ticks) {
      const x = Math.round(xOf(view, time));
      surface.band({ x, y: plot.y - 5, width: 1, height: 4 }, COLOURS.rule);
      if (x + textWidth(label) / 2 <= right)
        surface.text(label, x, plot.y - 13, { fill: COLOURS.muted, centred: true });
    }
    periods.forEach(({ time, label }, index) => {
      const x = Math.max(plot.x, Math.round(xOf(view, time)));
      const room = Math.min(right, xOf(view, periods[index + 1]?.time ?? view.to)) - x - 12;
      // The first period tells the year, and the others only where there are few.
      const brief = label.replace(/ \d+$/, '');
      const shown = [index === 0 || periods.length < 6 ? label : brief, brief].find((text) => textWidth(text) <= room);
      if (time > view.from) surface.band({ x, y: top + 4, width: 1, height: TIER_HEIGHT - 6 }, COLOURS.rule);
      if (shown) surface.text(shown, x + 6, top + 12, { fill: COLOURS.ink, bold: true });
    });
  }

  private axisFor({ from, to, plot }: View) {
    const { clock } = this.chart;
    const gap = clock ? TICK_GAP : Math.max(TICK_GAP, textWidth(to.toFixed(2)) + 16);
    return axisOf(from, to, (gap * (to - from)) / plot.width, clock);
  }

  private paintClosed(view: View, closed: Span[], y: number, height: number): void {
    for (let index = firstWhere(closed, ([, end]) => end > view.from); closed[index]?.[0] < view.to; index++) {
      const box = boxOf(view, closed[index][0], closed[index][1], y, height);
      if (box.width >= 0.5) this.surface.band(box, COLOURS.closed);
    }
  }

  private paintLabel({ plot }: View, { label, job, height }: ChartRow, y: number): void {
    const late = job !== undefined && this.chart.jobs[job].late;
    const text = fitText(label, plot.x - 2 * LABEL_PADDING, 'end');
    this.surface.band({ x: 0, y: y + height - 1, width: plot.x - 1, height: 1 }, COLOURS.grid);
    this.surface.text(text, LABEL_PADDING, y + LANE_HEIGHT / 2, {
      fill: late ? COLOURS.late : COLOURS.ink,
      bold: late,
    });
  }

  private paintRow(view: View, row: ChartRow, y: number): void {
    this.surface.band({ x: view.plot.x, y: y + row.height - 1, width: view.plot.width, height: 1 }, COLOURS.grid);
    row.lanes.forEach((lane, position) => {
      for (let index = firstWhere(lane, ({ end }) => end >= view.from); lane[index]?.start <= view.to; index++) {
        this.paintBar(view, row, lane[index], y + position * LANE_HEIGHT + BAR_INSET);
      }
    });
    const job = this.chart.jobs[row.job ?? -1];
    if (job?.due === undefined || job.due < view.from || job.due > view.to) return;
    const box = { x: Math.round(xOf(view, job.due)) - 1, y: y + 1, width: 2, height: row.height - 3 };
    this.surface.band(box, job.late ? COLOURS.late : COLOURS.ink);
  }

  private paintBar(view: View, row: ChartRow, bar: Bar, y: number): void {
    const { surface, chart } = this;
    const operation = chart.operations[bar.operation];
    const job = chart.jobs[operation.job];
    const opacity = (view.isInFocus?.(bar.operation) ?? true) ? 1 : 0.2;
    const fill = bar.setup ? COLOURS.setup : this.fills[operation.job];
    const style = { fill, opacity, hint: () => describeBar(chart, bar) };
    const late = job.late && !bar.setup;
    if (bar.end <= bar.start) {
      const stroke = late ? COLOURS.late : COLOURS.ink;
      return surface.diamond(xOf(view, bar.start), y + BAR_HEIGHT / 2, 5, { ...style, stroke });
    }

    if (bar.stretches) {
      const pause = boxOf(view, bar.stretches[0][1], bar.stretches.at(-1)![0], y + BAR_HEIGHT / 2 - 1, 2);
      if (pause.width > 0) surface.bar(pause, style);
    }
    const inset = bar.setup ? 6 : 0;
    let widest: Box | undefined;
    for (const [start, end] of bar.stretches ?? [[bar.start, bar.end]]) {
      if (end < view.from || start > view.to) continue;
      const box = boxOf(view, start, end, y + inset, BAR_HEIGHT - 2 * inset);
      // A hairline of paper keeps neighbours apart.
      box.width = box.width > 3 ? box.width - 1 : Math.max(box.width, 0.5);
      surface.bar(box, style);
      if (late) surface.bar({ ...box, y: y + BAR_HEIGHT - 3, height: 3 }, { fill: COLOURS.late, opacity });
      if (!widest || box.width > widest.width) widest = box;
    }
    if (bar.setup || !widest || widest.width < 10) return;
    const onMachineRow = chart.jobs.length === 1 ? operation.id : job.id;
    const name = row.job === undefined ? onMachineRow : (chart.machines[bar.machine]?.id ?? operation.id);
    // Numbered ids differ at their ends.
    const text = fitText(name, widest.width - 3, /\d$/.test(name) ? 'start' : 'end');
    if (text)
      surface.text(text, widest.x + widest.width / 2, y + BAR_HEIGHT / 2, {
        fill: COLOURS.ink,
        centred: true,
        opacity,
      });
  }
}

/** Cut off at the edges of the plot. */
export function boxOf(view: View, start: number, end: number, y: number, height: number): Box {
  const x = xOf(view, Math.max(start, view.from));
  return { x, y, width: xOf(view, Math.min(end, view.to)) - x, height };
}

export function describeBar({ jobs, operations, machines, clock }: Chart, bar: Bar): string {
  const { job, id } = operations[bar.operation];
  const place = bar.machine < 0 ? '' : ` on ${machines[bar.machine].id}`;
  const times = `${formatTime(bar.start, clock)} to ${formatTime(bar.end, clock)}`;
  return `${bar.setup ? 'Setup for ' : ''}${jobs[job].id}, operation ${id}${place}: ${times}${jobs[job].late && !bar.setup ? ' (late)' : ''}`;
}
