import { formatLength } from '../../../src/formats/gantt/axis.js';
import { groupBy } from '../../../src/formats/group-by.js';
import type { Problem } from '../../../src/model/schema/problem.js';
import type { MachineResult, Notice } from '../../../src/model/schema/solution.js';
import { call, read } from '../api.js';
import { element, fillSection, listOf, prose } from '../dom.js';
import type { Result } from '../search.js';
import { classInWords } from '../words.js';

const MOST_LATE_JOBS = 100;
const MOST_DELAYS = 3;
const MOST_MACHINES = 500;
const MOST_NOTICES = 20;

let algorithms: { id: string; method: string }[] = [];

export async function loadAlgorithms(): Promise<void> {
  if (algorithms.length === 0) ({ algorithms } = await read<{ algorithms: typeof algorithms }>(call('v1/algorithms')));
}

export function showMethod(notation: string | undefined, algorithmId?: string): void {
  const algorithm = algorithms.find(({ id }) => id === algorithmId);
  fillSection('method', 'method-text', [
    notation && element('code', {}, notation),
    notation && element('p', {}, classInWords(notation)),
    algorithm && element('code', {}, algorithm.id),
    algorithm && element('p', {}, ...prose(algorithm.method)),
  ]);
}

/** Equal messages share an entry, which names the place of the first. */
export function showWarnings(warnings: Notice[], problem?: Problem): void {
  const entries = listOf([...groupBy(warnings, ({ message }) => message)], MOST_NOTICES, ([message, alike]) => {
    const place = problem && placeOf(alike[0], problem);
    const others = new Set(alike.map(({ pointer }) => pointer)).size - 1;
    return [place && `${place}${others > 0 ? ` and ${others} more` : ''}: `, ...prose(message)];
  });
  fillSection('warnings', 'warning-list', entries);
}

function placeOf({ pointer = '' }: Notice, { jobs }: Problem): string | undefined {
  const [, job, operation] = /^\/problem\/jobs\/(\d+)(?:\/operations\/(\d+))?/.exec(pointer) ?? [];
  if (!job) return undefined;
  const { id, operations } = jobs[Number(job)];
  return operation ? `Job ${id}, operation ${operations[Number(operation)].id ?? Number(operation) + 1}` : `Job ${id}`;
}

/** Conflicts, late jobs and machine load. */
export function showPanels(result: Result | undefined, showJob: (job: number) => void): void {
  const { conflicts = [], jobs = [], machines = [] } = result?.solution ?? {};
  fillSection(
    'conflicts',
    'conflict-list',
    listOf(conflicts, MOST_NOTICES, ({ message }) => prose(message)),
  );

  const late = jobs
    .map(({ id, tardiness = 0, delays = [] }, job) => ({ job, id, tardiness, delays }))
    .filter(({ tardiness }) => tardiness > 0)
    .sort((a, b) => b.tardiness - a.tardiness);
  const lateEntries = listOf(late, MOST_LATE_JOBS, ({ job, id, tardiness, delays }) => [
    element('span', { className: 'lateness' }, `${formatLength(tardiness, result?.chart?.clock)} late`),
    element('button', { className: 'link', title: 'Show it in the chart', onclick: () => showJob(job) }, id),
    ...delays.slice(0, MOST_DELAYS).map(({ message }) => element('p', {}, message)),
  ]);
  fillSection('late', 'late-list', lateEntries);

  const byLoad = machines.toSorted((a, b) => b.utilization - a.utilization);
  fillSection(
    'load',
    'load-list',
    listOf(byLoad, MOST_MACHINES, (machine) => loadOf(machine, result!)),
  );
}

function loadOf({ id, load, setup, idle, utilization }: MachineResult, { chart }: Result): HTMLElement[] {
  const part = (className: string, time: number) => {
    const bar = element('span', { className });
    bar.style.width = `${(100 * time) / (load + setup + idle || 1)}%`;
    return bar;
  };
  const title = Object.entries({ working: load, setup, idle })
    .map(([name, time]) => `${name} ${formatLength(time, chart?.clock)}`)
    .join(', ');
  return [
    element('span', {}, id),
    element('span', { className: 'meter', role: 'img', title }, part('work', load), part('setup', setup)),
    element('span', { className: 'share' }, `${Math.round(100 * utilization)}%`),
  ];
}
