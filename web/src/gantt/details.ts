import { formatLength, formatTime } from '../../../src/formats/gantt/axis.js';
import type { Bar, Chart } from '../../../src/formats/gantt/chart-types.js';
import type { Box } from '../../../src/formats/gantt/surface.js';
import { byId, element } from '../dom.js';

const GAP = 6;
const card = byId('details');
let shown: Bar | undefined;

export function hideDetails(): void {
  shown = undefined;
  card.replaceChildren();
}

/** A card beside a bar: below it, or above where the window ends first. */
export function showDetails(chart: Chart, bar: Bar, isCritical: boolean, box: Box): void {
  if (bar !== shown) card.replaceChildren(...describe(chart, bar, isCritical));
  shown = bar;
  const stage = card.parentElement!.getBoundingClientRect();
  const below = box.y + box.height + GAP;
  const fitsBelow = stage.top + below + card.offsetHeight <= innerHeight;
  card.style.left = `${Math.max(0, Math.min(box.x, stage.width - card.offsetWidth))}px`;
  card.style.top = `${fitsBelow ? below : box.y - GAP - card.offsetHeight}px`;
}

function describe({ operations, jobs, machines, clock }: Chart, bar: Bar, isCritical: boolean): HTMLElement[] {
  const operation = operations[bar.operation];
  const { id, due, completion, late } = jobs[operation.job];
  const work = (bar.stretches ?? [[bar.start, bar.end]]).reduce((total, [start, end]) => total + end - start, 0);
  const paused = bar.stretches ? `, paused for ${formatLength(bar.end - bar.start - work, clock)}` : '';
  const facts = {
    Machine: machines[bar.machine]?.id,
    Starts: formatTime(bar.start, clock),
    Ends: formatTime(bar.end, clock),
    Takes: formatLength(work, clock) + paused,
    'Job due': due !== undefined && formatTime(due, clock),
    'Job done': `${formatTime(completion, clock)}${late ? `, ${formatLength(completion - due!, clock)} late` : ''}`,
    Critical: isCritical && !bar.setup && 'on the chain that sets the end',
  };
  const lines = Object.entries(facts).flatMap(([name, text]) =>
    text ? [element('dt', {}, name), element('dd', {}, text)] : [],
  );
  return [
    element('strong', {}, `${bar.setup ? 'Setup for ' : ''}${id}, operation ${operation.id}`),
    element('dl', {}, ...lines),
  ];
}
