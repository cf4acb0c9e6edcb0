import type { Solver, Steps } from '../../solver.js';
import { Champion } from '../../support/sequencing/champion.js';
import { WORK_PER_MS } from '../../support/sequencing/iterated-search.js';
import { orderByFalling } from '../../support/sort.js';
import { isLine, Line, minimisesSpan } from './line.js';
import type { PartialOrder } from './partial-order.js';
import { SpanOrder } from './span-order.js';

/** A construction of up to this many cells is finished whatever the time limit. */
const UNBROKEN_CELLS = 20_000_000;

/** Inserts the jobs in turn, each at its best place. If stopped, the rest follow in the given order. */
export function* insertAll(champion: Champion, partial: PartialOrder, jobs: Int32Array): Steps {
  const order = jobs.slice();
  const submit = () => {
    order.set(partial.order.subarray(0, partial.length));
    champion.submit(order);
  };
  partial.load(jobs.subarray(0, 0));
  partial.work = 0;
  let sliceWork = champion.score < Infinity ? WORK_PER_MS : UNBROKEN_CELLS;
  let inserted = 0;
  for (const job of jobs) {
    partial.insert(job, partial.bestPlace(job, Infinity));
    if (partial.work < sliceWork) continue;
    submit();
    yield partial.length - inserted;
    inserted = partial.length;
    partial.work = 0;
    sliceWork = 5 * WORK_PER_MS;
  }
  submit();
}

export const neh: Solver = {
  id: 'neh',
  role: 'rule',
  classes: ['F|prmu,rj|Cmax', 'F|rj|Cmax', 'F|prmu,rj|Lmax', 'F|rj|Lmax'],
  method: 'Takes the longest jobs first and inserts each at its best place in one order (Nawaz, Enscore and Ham).',
  guarantee: 'A heuristic.',
  cost: 'O(n²m).',
  fits: (instance) => isLine(instance) && minimisesSpan(instance),
  run(context) {
    const partial = new SpanOrder(new Line(context.instance), false);
    return insertAll(new Champion(context, partial), partial, orderByFalling(partial.line.totals()));
  },
};
