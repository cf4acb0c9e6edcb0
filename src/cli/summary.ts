import type { Progress } from '../engine/runner-types.js';
import { count } from '../formats/findings.js';
import { formatNumber } from '../formats/gantt/axis.js';
import { ImportQuery } from '../formats/queries.js';
import type { Problem } from '../model/schema/problem.js';
import type { Solution } from '../model/schema/solution.js';

const MOST_LATE_JOBS = 3;
const STOP_REASONS: Record<string, string> = {
  timeLimit: 'stopped at the time limit',
  iterationLimit: 'stopped at the iteration limit',
  gapLimit: 'stopped at the gap limit',
  memoryLimit: 'stopped at the memory limit',
  canceled: 'interrupted',
};

const seconds = (milliseconds: number) =>
  milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
const percent = (share: number) => `${Number((100 * share).toPrecision(3))}%`;

/** Ids come from files, and a control character in one must not drive the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

/** The readers name their parameters as a query string does: `dateOrder=dmy` is --date-order dmy here. */
export const inFlagWords = (message: string): string =>
  message.replace(/`(\w+)(?:=(\w+))?`/g, (whole, name: string, value?: string) => {
    if (!Object.hasOwn(ImportQuery.properties, name)) return whole;
    return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}${value ? ` ${value}` : ''}`;
  });

export function progressLine({ value, lowerBound, gap, elapsedMs }: Progress): string {
  return [
    `${(elapsedMs / 1000).toFixed(1)} s`,
    value === undefined ? 'no schedule yet' : `value ${formatNumber(value)}`,
    lowerBound !== undefined && `bound ${formatNumber(lowerBound)}`,
    gap !== undefined && `gap ${percent(gap)}`,
    '(Ctrl-C keeps the best)',
  ]
    .filter(Boolean)
    .join('   ');
}

export function summaryOf(problem: Problem, solution: Solution): string {
  const { status, value, lowerBound, gap, stopReason, elapsedMs } = solution;
  const objective =
    problem.objectives?.map(({ name, weight }) => `${weight} × ${name}`).join(' + ') ?? problem.objective ?? 'makespan';
  const operations = problem.jobs.reduce((total, job) => total + job.operations.length, 0);
  const size = [
    count(problem.jobs.length, 'job'),
    count(operations, 'operation'),
    count(problem.machines.length, 'machine'),
  ];
  const isOpen = status !== 'optimal' && lowerBound !== undefined;
  const lines: [label: string, text: string | false][] = [
    ['Status', status + (stopReason in STOP_REASONS ? `, ${STOP_REASONS[stopReason]}` : '')],
    ['Value', value !== undefined && `${formatNumber(value)} (${objective})`],
    ['Bound', isOpen && formatNumber(lowerBound) + (gap === undefined ? '' : `, a gap of ${percent(gap)}`)],
    ['Problem', `${solution.notation}: ${size.join(', ')}`],
    ['Method', `${solution.algorithm}, ${seconds(elapsedMs)}`],
    ...scheduleLines(solution),
    ...solution.conflicts.map(({ message }): [string, string] => ['Conflict', message]),
  ];
  return lines.map(([label, text]) => (text === false ? '' : `${label.padEnd(12)}${printable(text)}\n`)).join('');
}

function scheduleLines({ jobs, machines, bottleneck, metrics }: Solution): [string, string | false][] {
  if (jobs.length === 0) return [];
  const last = jobs.reduce((latest, job) => (job.completion > latest.completion ? job : latest));
  const busiest = machines.find(({ id }) => id === bottleneck);
  const late = jobs.filter(({ tardiness }) => tardiness).sort((a, b) => b.tardiness! - a.tardiness!);
  return [
    ['Ends', last.completionAt ?? formatNumber(last.completion)],
    ['Bottleneck', busiest !== undefined && `${busiest.id}, ${percent(busiest.utilization)} busy`],
    ['Late', metrics.tardyJobs !== undefined && `${late.length} of ${count(jobs.length, 'job')}`],
    ...late
      .slice(0, MOST_LATE_JOBS)
      .map(({ id, tardiness, delays }): [string, string] => [
        '',
        `${id} by ${formatNumber(tardiness!)}. ${delays?.[0]?.message ?? ''}`.trim(),
      ]),
  ];
}
