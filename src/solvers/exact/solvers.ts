import { shapeOf } from '../../analysis/shape.js';
import { covers } from '../../model/feature.js';
import { usesOnly, type Instance } from '../../model/instance.js';
import { blocksMostly, isBlockingShop } from '../shop/blocking/fit.js';
import type { Solver } from '../solver.js';
import { COVERAGE } from './encoding/coverage.js';
import { sizeOf } from './encoding/size.js';
import { searchNeighbourhoods } from './lns/search.js';
import { prove } from './prover.js';

/** In Booleans: what fits in the default memory budget, and what is still searched at a useful pace. */
const LARGEST = 600_000;
const LARGEST_USEFUL = 150_000;

const fits = (instance: Instance) =>
  covers(COVERAGE, instance) && instance.integral && sizeOf(instance, LARGEST) <= LARGEST;

const branchAndLearn: Solver = {
  id: 'branch-and-learn',
  role: 'proof',
  classes: ['any'],
  method:
    'Branches on orders, machines and start times, propagates edge finding and time-tables, and learns a clause from every dead end.',
  guarantee: 'Optimal or infeasible when it ends, for work that is not cut; a valid bound when stopped.',
  cost: 'Exponential time; memory quadratic in the operations of a machine.',
  usesInitial: true,
  parallel: 'onCall',
  fits,
  suits: (instance) => sizeOf(instance, LARGEST_USEFUL) <= LARGEST_USEFUL,
  run: prove,
};

const disjunctiveBranchAndBound: Solver = {
  ...branchAndLearn,
  id: 'disjunctive-bnb',
  classes: ['J||Cmax'],
  method:
    'Branch and bound on the disjunctive graph: orders one pair at a time, and prunes by heads, tails and edge finding. It is branch-and-learn, kept to job shops.',
  guarantee: 'Optimal when it ends; a valid bound when stopped.',
  fits: (instance) =>
    ['1', 'F', 'J'].includes(shapeOf(instance).environment) &&
    instance.objective.sole === 'makespan' &&
    usesOnly(instance, ['multiOperation', 'revisits', 'zeroDurations', 'releases', 'machineless']) &&
    fits(instance),
  suits: () => false,
};

/** Past this many operations, one neighbourhood takes too long to state. */
const MOST_OPERATIONS_IN_NEIGHBOURHOODS = 600;

/** Of all threads' time. It wins where most moves of a list lead to no valid schedule, and loses elsewhere. */
function neighbourhoodShare(instance: Instance): number {
  const { features, operations } = instance;
  if (operations.count > MOST_OPERATIONS_IN_NEIGHBOURHOODS || features.has('calendars')) return 0;
  // Where `job-reinsertion` suits, it makes better use of the time.
  if (features.has('blocking')) return isBlockingShop(instance) && blocksMostly(instance) ? 0 : 0.9;
  return (['arcs', 'skills', 'materials'] as const).some((feature) => features.has(feature)) ? 0.5 : 0;
}

const neighbourhoodSearch: Solver = {
  id: 'large-neighbourhood',
  role: 'search',
  classes: ['any'],
  method:
    'Frees a part of the schedule, keeps the order of the rest, and solves that part with branch-and-learn, again and again.',
  guarantee: 'None; it models every feature and objective but preemption, splitting, `permutation` and `nonDelay`.',
  cost: 'Memory quadratic in the operations of a machine; as long as it is given.',
  usesInitial: true,
  fits: (instance) => !instance.features.has('permutation') && !instance.features.has('nonDelay') && fits(instance),
  suits: (instance) => neighbourhoodShare(instance) > 0,
  besideShare: neighbourhoodShare,
  run: searchNeighbourhoods,
};

export const exactSolvers: Solver[] = [branchAndLearn, disjunctiveBranchAndBound, neighbourhoodSearch];
