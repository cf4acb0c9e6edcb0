import { covers } from '../../model/feature.js';
import type { Instance } from '../../model/instance.js';
import { splits } from '../presolve/split-search.js';
import type { Solver } from '../solver.js';
import { COVERAGE } from './coverage.js';
import { isSum } from './job-costs.js';
import { priceInTurn, Pricing } from './pricing.js';
import { dispatchByPrices, placeInRelaxedOrder } from './repairs.js';

/** Past these sizes only a few periods are affordable, and they add little to the static bounds. */
const MOST_OPERATIONS = 30_000;
const MOST_MODES = 500_000;

const common = {
  role: 'proof',
  classes: ['FJ|res,rj,prec,avail|Σfj'],
  guarantee: 'A lower bound on any sum over jobs; the schedule has no guarantee.',
  cost: 'O(operations × periods) a step; long horizons get coarser periods.',
  fits: (instance: Instance) =>
    instance.jobs.count > 0 && covers(COVERAGE, instance) && instance.objective.terms.some(isSum),
} as const;

export const lagrangian: Solver = {
  ...common,
  id: 'lagrangian',
  method:
    'Prices each machine and resource in each period, schedules each job alone at least cost, moves the prices by a bundle method and repairs the result.',
  // Independent parts are priced one by one.
  suits: (instance) =>
    instance.operations.count <= MOST_OPERATIONS && instance.modes.machine.length <= MOST_MODES && !splits(instance),
  run: (context) => priceInTurn(context, placeInRelaxedOrder),
};

export const priceDispatch: Solver = {
  ...common,
  id: 'price-dispatch',
  method:
    "Turns the Lagrangian prices into each operation's cost of starting later, and lets each machine dispatch by them.",
  suits: () => false,
  run: (context) => new Pricing(context, dispatchByPrices).run(),
};

export const relaxationSolvers: Solver[] = [lagrangian, priceDispatch];
