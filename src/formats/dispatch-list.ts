import { stringify } from 'csv-stringify/sync';
import { NO_MACHINE, type Instance } from '../model/instance.js';
import { completionsOf } from '../model/objective.js';
import type { Piece, Schedule } from '../model/schedule.js';
import { setupSpansOf } from '../model/setup-spans.js';
import { tidy } from '../model/values.js';
import { groupBy } from './group-by.js';
import { placementsOf } from './placements.js';
import type { ExportQuery } from './queries.js';

type Column = [title: string, read: (piece: Piece) => string | number | undefined];

/**
 * Where a spreadsheet could take text for a formula: at its start, and after anything that a spreadsheet set up for
 * another delimiter would split it at.
 */
const FORMULA_START = /(?<=^|[,;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r])/g;

/** What each machine does, in order: one row an operation, or a row a piece where work is interrupted. */
export function writeDispatchList(instance: Instance, schedule: Schedule, { decimal, bom }: ExportQuery): string {
  const rank = ({ machine }: Piece) => (machine === NO_MACHINE ? instance.machines.count : machine);
  const pieces = placementsOf(instance, schedule).sort((a, b) => rank(a) - rank(b));
  const columns = [
    ...workColumns(instance),
    ...setupColumns(instance, schedule, pieces),
    ...dueColumns(instance, schedule),
  ];
  return stringify(
    [columns.map(([title]) => title), ...pieces.map((piece) => columns.map(([, read]) => read(piece)))],
    {
      bom,
      delimiter: decimal === 'comma' ? ';' : ',',
      quoted_match: /[\r\n]/,
      cast: {
        number: (value) => String(tidy(value)).replace('.', decimal === 'comma' ? ',' : '.'),
        string: (text) => text.replace(FORMULA_START, "'"),
      },
    },
  );
}

/** A column of numbers, and with a clock a column of date-times beside it. */
function timeColumns({ scale }: Instance, title: string, read: (piece: Piece) => number | undefined): Column[] {
  const column = (name: string, write: (ticks: number) => string | number | undefined): Column => [
    name,
    (piece) => {
      const ticks = read(piece);
      return ticks === undefined || ticks === Infinity ? undefined : write(ticks);
    },
  ];
  const numbers = column(title, (ticks) => scale.toUnits(ticks));
  return scale.clock ? [numbers, column(`${title}At`, (ticks) => scale.toDateTime(ticks))] : [numbers];
}

function workColumns(instance: Instance): Column[] {
  const { jobs, operations, machines } = instance;
  return [
    ['machine', ({ machine }) => machines.id[machine]],
    ['job', ({ operation }) => jobs.id[operations.job[operation]]],
    ['operation', ({ operation }) => operations.id[operation]],
    ...timeColumns(instance, 'start', ({ start }) => start),
    ...timeColumns(instance, 'end', ({ end }) => end),
  ];
}

function setupColumns(instance: Instance, schedule: Schedule, pieces: Piece[]): Column[] {
  if (!instance.features.has('setups')) return [];
  const piecesByOperation = groupBy(pieces, ({ operation }) => operation);
  const before = new Map<Piece | undefined, { start: number; end: number }>();
  for (const span of setupSpansOf(instance, schedule)) {
    const follows = ({ machine, end }: Piece) => machine === span.machine && end > span.end;
    before.set(piecesByOperation.get(span.operation)!.find(follows), span);
  }
  return [
    ...timeColumns(instance, 'setupStart', (piece) => before.get(piece)?.start),
    ...timeColumns(instance, 'setupEnd', (piece) => before.get(piece)?.end),
  ];
}

function dueColumns(instance: Instance, schedule: Schedule): Column[] {
  const { jobs, operations, scale } = instance;
  if (jobs.due.every((due) => due === Infinity)) return [];
  const completion = completionsOf(instance, schedule);
  const tardiness = (job: number) =>
    jobs.due[job] === Infinity ? undefined : scale.toUnits(Math.max(0, completion[job] - jobs.due[job]));
  return [
    ...timeColumns(instance, 'due', ({ operation }) => jobs.due[operations.job[operation]]),
    ['jobTardiness', ({ operation }) => tardiness(operations.job[operation])],
  ];
}
