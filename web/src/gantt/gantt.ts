import type { Bar, Chart } from '../../../src/formats/gantt/chart-types.js';
import {
  axisHeightOf,
  BAR_INSET,
  boxOf,
  labelWidthOf,
  Painter,
  xOf,
  type View,
} from '../../../src/formats/gantt/painter.js';
import { COLOURS } from '../../../src/formats/gantt/palette.js';
import { heightOf, LANE_HEIGHT, rowsOf, type RowKind } from '../../../src/formats/gantt/rows.js';
import type { Solution } from '../../../src/model/schema/solution.js';
import { byId } from '../dom.js';
import { CanvasSurface } from './canvas-surface.js';
import { hideDetails, showDetails } from './details.js';
import { Lanes, type Spot } from './lanes.js';
import { Viewport } from './viewport.js';

export type Highlight = 'critical' | 'late' | undefined;

const WIDEST_LABELS = 180;
/** Pixels by which the pointer may miss a bar. */
const REACH = 4;

/** The chart's state: what it shows, and what is picked out. Every change asks for one frame. */
export class Gantt {
  readonly viewport = new Viewport(byId('gantt'), byId('gantt-extent'));
  lanes = new Lanes([]);
  rowKind: RowKind = 'machine';
  highlight: Highlight;
  /** Picks out its job. */
  selected: Spot | undefined;
  private hovered: Spot | undefined;
  private drawn: { chart: Chart; painter: Painter } | undefined;
  private critical = new Set<number>();
  private readonly surface = new CanvasSurface(byId('gantt-canvas'));
  private isFramePending = false;

  constructor() {
    new ResizeObserver(() => this.redraw()).observe(this.viewport.scroller);
    this.viewport.scroller.addEventListener('scroll', () => this.redraw());
  }

  /** Zoom, scroll and selection stay, so that a better schedule can replace the one being looked at. */
  show(chart: Chart, criticalPath: Solution['criticalPath']): void {
    const keyOf = (job: string, operation: string) => JSON.stringify([job, operation]);
    const keys = new Set(criticalPath.map(({ job, operation }) => keyOf(job, operation)));
    this.critical = new Set(
      chart.operations.flatMap(({ job, id }, index) => (keys.has(keyOf(chart.jobs[job].id, id)) ? [index] : [])),
    );
    this.arrange(chart);
  }

  clear(): void {
    this.drawn = this.selected = this.hovered = this.highlight = undefined;
    this.lanes = new Lanes([]);
    this.zoomBy(0);
    this.viewport.scroller.scrollTo(0, 0);
  }

  setRows(kind: RowKind): void {
    this.rowKind = kind;
    if (this.drawn) this.arrange(this.drawn.chart);
    this.select(this.selected);
  }

  setHighlight(highlight: Highlight): void {
    this.highlight = highlight;
    this.select(undefined);
  }

  zoomBy(factor: number, x?: number): void {
    this.hovered = undefined;
    this.viewport.zoomBy(factor, x);
    this.redraw();
  }

  spotAt(x: number, y: number): Spot | undefined {
    const { plot, from, to, scroll } = this.viewport.view;
    const perPixel = (to - from) / plot.width;
    if (x < plot.x || y < plot.y) return undefined;
    return this.lanes.at(y - plot.y + scroll, from + (x - plot.x) * perPixel, REACH * perPixel);
  }

  hover(spot: Spot | undefined): void {
    if (spot?.bar === this.hovered?.bar) return;
    this.hovered = spot;
    this.redraw();
  }

  select(spot: Spot | undefined): void {
    this.selected = spot;
    this.hovered = undefined;
    if (spot) {
      const { view } = this.viewport;
      const x = xOf(view, spot.bar.start);
      this.viewport.reveal({ x, y: topOf(view, spot), width: xOf(view, spot.bar.end) - x, height: LANE_HEIGHT });
    }
    this.redraw();
  }

  selectJob(job: number): void {
    this.select(this.lanes.find((bar) => !bar.setup && this.jobOf(bar) === job));
  }

  private jobOf({ operation }: Pick<Bar, 'operation'>): number {
    return this.drawn!.chart.operations[operation].job;
  }

  private arrange(chart: Chart): void {
    const rows = rowsOf(chart, this.rowKind);
    const operation = this.selected?.bar.operation;
    this.drawn = { chart, painter: new Painter(this.surface, chart, rows) };
    this.lanes = new Lanes(rows);
    this.selected = this.lanes.find((bar) => bar.operation === operation && !bar.setup);
    this.hovered = undefined;
    const labelWidth = labelWidthOf(rows, Math.min(WIDEST_LABELS, innerWidth / 4));
    this.viewport.arrange({
      span: chart.end * 1.02 || 1,
      labelWidth,
      axisHeight: axisHeightOf(chart),
      rowsHeight: heightOf(rows),
    });
    this.redraw();
  }

  private redraw(): void {
    if (this.isFramePending) return;
    this.isFramePending = true;
    requestAnimationFrame(() => {
      this.isFramePending = false;
      if (this.drawn) this.paint(this.drawn.chart, this.drawn.painter);
    });
  }

  private paint(chart: Chart, painter: Painter): void {
    const view = { ...this.viewport.view, isInFocus: this.focusTest(chart) };
    const { plot } = view;
    this.surface.begin(plot.x + plot.width, plot.y + plot.height);
    painter.paintRows(view);
    if (this.selected && this.rowKind === 'machine') this.paintDueDate(view, chart.jobs[this.jobOf(this.selected.bar)]);

    const spot = this.hovered ?? this.selected;
    const box =
      spot && boxOf(view, spot.bar.start, spot.bar.end, topOf(view, spot) + BAR_INSET, LANE_HEIGHT - 2 * BAR_INSET);
    if (box && box.width >= 0 && box.y + box.height > plot.y && box.y < plot.y + plot.height) {
      this.surface.bar({ ...box, width: Math.max(1, box.width - 1) }, { stroke: COLOURS.ink });
      showDetails(chart, spot.bar, this.critical.has(spot.bar.operation), box);
    } else hideDetails();
    painter.paintAxis(view);
  }

  private paintDueDate(view: View, { due, late }: Chart['jobs'][number]): void {
    if (due === undefined || due < view.from) return;
    const box = { x: Math.round(xOf(view, due)) - 1, y: view.plot.y, width: 2, height: view.plot.height };
    this.surface.band(box, late ? COLOURS.late : COLOURS.ink);
  }

  private focusTest({ jobs }: Chart): View['isInFocus'] {
    if (this.highlight === 'critical') return (operation) => this.critical.has(operation);
    const job = this.selected && this.jobOf(this.selected.bar);
    if (job !== undefined) return (operation) => this.jobOf({ operation }) === job;
    return this.highlight === 'late' ? (operation) => jobs[this.jobOf({ operation })].late : undefined;
  }
}

const topOf = ({ plot, scroll }: View, { lane }: Spot) => plot.y + lane * LANE_HEIGHT - scroll;
