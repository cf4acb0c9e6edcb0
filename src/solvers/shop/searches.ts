import { shapeOf } from '../../analysis/shape.js';
import type { Instance } from '../../model/instance.js';
import type { Solver } from '../solver.js';
import { searchByAnnealing } from './annealing/search.js';
import { fitsGraph } from './graph/layout.js';
import { PATH_OBJECTIVES } from './tabu/goal.js';
import { searchByTabu } from './tabu/search.js';

const hasRoutes = (instance: Instance) => ['F', 'J', 'FF', 'FJ'].includes(shapeOf(instance).environment);

const tabuSearch: Solver = {
  id: 'tabu-search',
  role: 'search',
  classes: ['FJ|rj,prec,sij|Cmax', 'FJ|rj,prec,sij|Lmax'],
  method:
    'Moves operations of the critical path within their block or to another machine, and relinks the schedules of a population that all threads share.',
  guarantee: 'None.',
  cost: 'O(operations) a move, until it is stopped.',
  usesInitial: true,
  fits: (instance) => fitsGraph(instance) && PATH_OBJECTIVES.includes(instance.objective.sole),
  run: searchByTabu,
};

const shopAnnealing: Solver = {
  id: 'shop-annealing',
  role: 'search',
  classes: ['FJ|rj,prec,sij|ΣwjTj', 'FJ|rj,prec,sij|ΣwjCj', 'FJ|rj,prec,sij|ΣwjUj'],
  method:
    'Anneals on the longest paths to the jobs that cost something, and relinks the schedules of a population that all threads share.',
  guarantee: 'None.',
  cost: 'O(operations) a move, until it is stopped.',
  usesInitial: true,
  fits: (instance) => fitsGraph(instance) && instance.objective.regular,
  suits: hasRoutes,
  run: searchByAnnealing,
};

export const shopSearches: Solver[] = [tabuSearch, shopAnnealing];
