import { bindsOnly } from '../../analysis/binding.js';
import { allEqual } from '../../analysis/classify.js';
import { shapeOf } from '../../analysis/shape.js';
import type { Instance } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';
import { wantsMakespan } from '../rules/goals.js';
import { scheduleOfPieces } from '../rules/placing.js';
import { defineRule, optimal } from '../rules/rule.js';

const MOST_OPERATIONS_FOR_AUTO = 5_000;

/** Work that joins a row and a column of the table; `operation` is -1 for idle time. */
interface Cell {
  readonly row: number;
  readonly column: number;
  readonly operation: number;
  left: number;
}

export const openMatchings = defineRule({
  id: 'open-matchings',
  classes: ['O|pmtn|Cmax', 'O|pj=1|Cmax'],
  method:
    'Pad the table of jobs and machines to equal sums with idle time, and run one perfect matching after another.',
  guarantee: 'Optimal: the makespan is the largest load of a machine or job.',
  cost: 'O(r²) for r operations',
  plan(instance) {
    const { jobs, operations, features } = instance;
    if (shapeOf(instance).environment !== 'O' || !allEqual(jobs.release) || !wantsMakespan(instance)) return undefined;
    if (!bindsOnly(instance, ['multiOperation', 'openRouting', 'releases', 'zeroDurations', 'revisits', 'preemption']))
      return undefined;
    // Where all operations are equally long, every matching runs for just that long, and none is cut.
    if (!features.has('preemption') && !allEqual(operations.minDuration.filter((duration) => duration > 0)))
      return undefined;
    return { endsSoon: operations.count <= MOST_OPERATIONS_FOR_AUTO, steps: () => runMatchings(instance) };
  },
});

/**
 * Rows are the jobs and a stand-in for each machine, columns the machines and a stand-in for each job. The stand-ins
 * mirror the work, so that with each one's idle time every line sums to the makespan (Birkhoff and von Neumann).
 */
function tableOf({ jobs, operations, modes, machines }: Instance) {
  const size = jobs.count + machines.count;
  const rows = Array.from({ length: size }, (): Cell[] => []);
  const load = new Float64Array(size);
  operations.minDuration.forEach((left, operation) => {
    if (left === 0) return;
    const [job, machine] = [operations.job[operation], jobs.count + modes.machine[operations.modeStart[operation]]];
    rows[job].push({ row: job, column: machine, operation, left });
    rows[machine].push({ row: machine, column: job, operation: -1, left });
    load[job] += left;
    load[machine] += left;
  });
  const length = load.reduce((most, sum) => Math.max(most, sum), 0);
  rows.forEach((cells, row) => cells.push({ row, column: row, operation: -1, left: length - load[row] }));
  return { rows, length };
}

function* runMatchings(instance: Instance) {
  const { rows, length } = tableOf(instance);
  const origin = instance.jobs.release[0];
  const ofRow = new Array<Cell | undefined>(rows.length);
  const ofColumn = new Array<Cell | undefined>(rows.length);
  const pieces: Piece[] = [];
  for (let now = 0; now < length;) {
    for (let row = 0; row < rows.length; row++) if (!ofRow[row]) augment(rows, ofRow, ofColumn, row);
    const matching = ofRow.slice() as Cell[];
    const span = matching.reduce((least, { left }) => Math.min(least, left), Infinity);
    for (const cell of matching) {
      const { operation, row, column } = cell;
      if (operation >= 0)
        pieces.push({
          operation,
          machine: column - instance.jobs.count,
          start: origin + now,
          end: origin + now + span,
        });
      if ((cell.left -= span) === 0) ofRow[row] = ofColumn[column] = undefined;
    }
    now += span;
    if (rows.length > 50) yield 0;
  }
  return optimal(scheduleOfPieces(instance, pieces));
}

/** By the shortest alternating path, which interrupts the least. One always exists. */
function augment(rows: Cell[][], ofRow: (Cell | undefined)[], ofColumn: (Cell | undefined)[], start: number): void {
  const reachedBy = new Map<number, Cell>();
  const queue = [start];
  for (const row of queue) {
    for (const cell of rows[row]) {
      if (cell.left === 0 || reachedBy.has(cell.column)) continue;
      reachedBy.set(cell.column, cell);
      if (ofColumn[cell.column]) {
        queue.push(ofColumn[cell.column]!.row);
        continue;
      }
      for (let taken: Cell | undefined = cell; taken;) {
        const given: Cell | undefined = ofRow[taken.row];
        ofRow[taken.row] = ofColumn[taken.column] = taken;
        taken = given && reachedBy.get(given.column);
      }
      return;
    }
  }
}
