import { formatLength, formatTime } from '../../../src/formats/gantt/axis.js';
import type { Solution } from '../../../src/model/schema/solution.js';
import { byId, element, fill, type Child } from '../dom.js';
import type { Result } from '../search.js';
import {
  BLEND_WORDS,
  counted,
  inFigures,
  inPercent,
  inSeconds,
  OBJECTIVE_WORDS,
  objectiveOf,
  valueInWords,
} from '../words.js';

/** The line at the top. Screen readers announce it, so it is left alone while it says the same. */
export function showStatus(label: string, sentence: string, kind = ''): void {
  byId('verdict').hidden = false;
  if (byId('verdict-line').textContent === `${label} ${sentence}`) return;
  fill('verdict-line', element('span', { className: `badge ${kind}` }, label), ` ${sentence}`);
}

export function clearVerdict(): void {
  byId('verdict').hidden = true;
  fill('figures');
}

export function showVerdict(result: Result): void {
  if (result.isFinal) showStatus(...verdictOf(result.solution), result.solution.status);
  fill('figures', ...figuresOf(result));
}

function verdictOf({ status, gap, stopReason, elapsedMs }: Solution): [label: string, sentence: string] {
  const time = inSeconds(elapsedMs);
  if (status === 'optimal') return ['Optimal', `No schedule does better. Found and proved in ${time}.`];
  if (status === 'infeasible')
    return ['Impossible', 'No schedule can keep every rule. Relax one of the demands below.'];
  if (status === 'unknown')
    return ['No schedule yet', `None was found in ${time}, and none is ruled out. A longer search may tell.`];
  const opening = stopReason === 'canceled' ? `Stopped after ${time}` : `The best found in ${time}`;
  const room =
    gap !== undefined && gap < 1
      ? `, and no schedule is more than ${inPercent(gap)} better`
      : '; a better one may exist';
  return ['Feasible', `${opening}. It keeps every rule${room}.`];
}

function figuresOf({ problem, solution, chart }: Result): Child[] {
  if (!chart) return [];
  const { value, lowerBound, metrics, machines, bottleneck, jobs, status } = solution;
  const { clock } = chart;
  const objective = objectiveOf(problem);
  const busiest = machines.find(({ id }) => id === bottleneck);
  const bound = lowerBound === undefined ? '' : `none is below ${valueInWords(lowerBound, problem, clock)}`;
  const lateness = metrics.tardyJobs ? `the worst by ${formatLength(metrics.maxTardiness!, clock)}` : 'all on time';
  return [
    figure(
      objective ? OBJECTIVE_WORDS[objective] : BLEND_WORDS,
      valueInWords(value!, problem, clock),
      status === 'optimal' ? 'the least possible' : bound,
    ),
    (clock || objective !== 'makespan') &&
      figure(
        'Last job done',
        formatTime(chart.end, clock),
        clock ? `${formatLength(chart.end, clock)} from the start` : counted(jobs.length, 'job'),
      ),
    metrics.tardyJobs !== undefined &&
      figure('Late jobs', `${inFigures(metrics.tardyJobs)} of ${inFigures(jobs.length)}`, lateness),
    busiest && figure('Bottleneck', busiest.id, `busy ${inPercent(busiest.utilization)} of its time`),
    !!metrics.totalSetup &&
      figure(
        'Setup time',
        formatLength(metrics.totalSetup, clock),
        `in ${counted(chart.bars.filter(({ setup }) => setup).length, 'changeover')}`,
      ),
  ];
}

const figure = (name: string, value: string, note: string) =>
  element('div', { className: 'card' }, element('dt', {}, name), element('dd', {}, value, element('small', {}, note)));
