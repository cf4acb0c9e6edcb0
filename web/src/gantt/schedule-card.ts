import { legendOf } from '../../../src/formats/gantt/legend.js';
import { byId, element, fill } from '../dom.js';
import { download } from '../results/downloads.js';
import type { Result } from '../search.js';
import { Gantt, type Highlight } from './gantt.js';
import { watchKeys, watchPointer, ZOOM_STEP } from './gestures.js';

/** The Gantt chart with its toolbar and legend. */
export class ScheduleCard {
  private readonly gantt = new Gantt();
  private readonly find = byId<HTMLInputElement>('find');
  private result: Result | undefined;
  private sourceName = '';

  constructor() {
    const { gantt } = this;
    watchPointer(gantt, byId('gantt-canvas'));
    watchKeys(gantt);
    const toggle = (highlight: Highlight) => () =>
      gantt.setHighlight(gantt.highlight === highlight ? undefined : highlight);
    const actions = {
      'by-machine': () => gantt.setRows('machine'),
      'by-job': () => gantt.setRows('job'),
      'show-critical': toggle('critical'),
      'show-late': toggle('late'),
      'zoom-in': () => gantt.zoomBy(ZOOM_STEP),
      'zoom-out': () => gantt.zoomBy(1 / ZOOM_STEP),
      'zoom-fit': () => gantt.zoomBy(0),
    };
    for (const [id, action] of Object.entries(actions)) {
      byId(id).addEventListener('click', () => {
        action();
        this.showState();
      });
    }
    this.find.addEventListener('input', () => this.findJob());
    for (const button of byId('downloads').querySelectorAll('button')) {
      button.addEventListener('click', () => {
        fill('download-error');
        download(button.value, this.result!, this.sourceName, gantt.rowKind).catch((error) =>
          fill('download-error', error.message),
        );
      });
    }
  }

  show(result: Result | undefined, sourceName = ''): void {
    this.result = result;
    this.sourceName = sourceName;
    byId('schedule').hidden = !result?.chart;
    if (result?.chart) this.gantt.show(result.chart, result.solution.criticalPath);
    else {
      this.gantt.clear();
      this.find.value = '';
      this.findJob();
    }
    this.showState();
  }

  showJob(job: number): void {
    this.gantt.setHighlight(undefined);
    this.gantt.selectJob(job);
    this.gantt.viewport.scroller.focus();
    this.showState();
  }

  /** An id that matches as a whole wins over one that holds the text. */
  private findJob(): void {
    const wanted = this.find.value.trim().toLowerCase();
    const ids = this.result?.chart?.jobs.map(({ id }) => id.toLowerCase()) ?? [];
    const job = ids.includes(wanted)
      ? ids.indexOf(wanted)
      : ids.findIndex((id) => wanted !== '' && id.includes(wanted));
    this.find.ariaInvalid = String(wanted !== '' && job < 0);
    this.gantt.selectJob(job);
  }

  private showState(): void {
    const { rowKind, highlight } = this.gantt;
    const chart = this.result?.chart;
    for (const kind of ['machine', 'job']) byId(`by-${kind}`).ariaPressed = String(kind === rowKind);
    for (const kind of ['critical', 'late']) byId(`show-${kind}`).ariaPressed = String(kind === highlight);
    byId<HTMLButtonElement>('show-late').disabled = highlight !== 'late' && !chart?.jobs.some(({ late }) => late);
    const entries = (chart ? legendOf(chart, rowKind) : []).map(({ label, colour, width, height }) => {
      const swatch = element('span');
      Object.assign(swatch.style, { background: colour, width: `${width}px`, height: `${height}px` });
      return element('li', {}, swatch, label);
    });
    fill('legend', ...entries);
  }
}
