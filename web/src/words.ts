import { parseNotation, type Trait } from '../../src/analysis/notation.js';
import type { Environment } from '../../src/analysis/shape.js';
import { formatLength } from '../../src/formats/gantt/axis.js';
import type { ChartClock } from '../../src/formats/gantt/chart-types.js';
import { MEASURES, type ObjectiveName } from '../../src/model/measures.js';
import type { Problem } from '../../src/model/schema/problem.js';

export const OBJECTIVE_WORDS: Record<ObjectiveName, string> = {
  makespan: 'Time to finish everything',
  totalCompletion: 'Sum of completion times',
  weightedCompletion: 'Weighted completion times',
  maxLateness: 'Worst lateness',
  totalLateness: 'Total lateness, less earliness',
  weightedLateness: 'Weighted lateness, less earliness',
  maxTardiness: 'Longest time late',
  totalTardiness: 'Total time late',
  weightedTardiness: 'Weighted time late',
  anyTardy: 'Whether any job is late',
  tardyJobs: 'Number of late jobs',
  weightedTardyJobs: 'Weighted number of late jobs',
  maxCost: 'Highest cost of a job',
  totalCost: 'Total cost',
  totalEarliness: 'Total time early',
  earlinessTardiness: 'Weighted time early and late',
  totalSetup: 'Total setup time',
  machinesUsed: 'Number of machines used',
};
export const BLEND_WORDS = "The file's blend of objectives";

const ENVIRONMENT_WORDS: Record<Environment, string> = {
  1: 'One machine does every job',
  P: 'Identical machines work side by side',
  Q: 'Machines of different speeds work side by side',
  R: 'Machines work side by side, each with its own times',
  F: 'A flow shop: every job takes the same route',
  J: 'A job shop: each job has its own route',
  O: "An open shop: a job's operations may run in any order",
  FF: 'A flexible flow shop: one route, and a choice of machines',
  FJ: 'A flexible job shop: each job has its own route, and a choice of machines',
  PS: 'A project: operations need no machines',
};

const TRAIT_WORDS: Record<Trait, string> = {
  rj: 'release dates',
  'pj=1': 'durations of one unit',
  'pj∈{1,2}': 'durations of one or two units',
  pmtn: 'interruptions',
  overlap: 'overlapping work',
  prec: 'precedences',
  tree: 'a tree of precedences',
  chains: 'chains of precedences',
  'dj=d': 'one due date for all',
  deadline: 'hard deadlines',
  'no-wait': 'no waiting between operations',
  prmu: 'one order of jobs on all machines',
  res: 'shared resources',
  res1: 'a shared resource',
  Mj: 'machines that only some jobs can use',
  rcrc: 'return visits to a machine',
  'non-delay': 'no planned idle time',
  sij: 'setups',
  avail: 'shifts or downtime',
  lags: 'waiting times',
  pins: 'pinned operations',
};

const listFormat = new Intl.ListFormat('en-GB');
const numberFormat = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 3 });

export const inFigures = (value: number): string => numberFormat.format(value);
export const inPercent = (share: number): string => `${Number((100 * share).toPrecision(share < 0.1 ? 2 : 3))}%`;
export const inSeconds = (milliseconds: number): string =>
  milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
export const counted = (amount: number, noun: string): string =>
  `${inFigures(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export function classInWords(notation: string): string {
  const { environment, traits } = parseNotation(notation);
  const extras = [...traits].map((trait) => TRAIT_WORDS[trait]);
  return `${ENVIRONMENT_WORDS[environment]}.${extras.length > 0 ? ` It has ${listFormat.format(extras)}.` : ''}`;
}

export const objectiveOf = ({ objective = 'makespan', objectives }: Problem): ObjectiveName | undefined =>
  objectives ? undefined : objective;

const UNIT_SYMBOLS = { second: 's', minute: 'min', hour: 'h', day: 'd' };

/** What follows a value of the problem's objective: " min" or the like where it is a time, else nothing. */
export function unitOfValue(problem: Problem): string {
  const name = objectiveOf(problem);
  return problem.clock && name && MEASURES[name].unit === 'time' ? ` ${UNIT_SYMBOLS[problem.clock.unit]}` : '';
}

/** An objective's value, as a length of time where it is one. */
export function valueInWords(value: number, problem: Problem, clock: ChartClock | undefined): string {
  if (!unitOfValue(problem) || value === 0) return inFigures(value);
  return `${value < 0 ? '−' : ''}${formatLength(Math.abs(value), clock)}`;
}
