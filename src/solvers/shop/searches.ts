import type { Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import type { Solver } from '../solver.js';
import { searchByAnnealing } from './annealing/search.js';
import { fitsGraph } from './graph/layout.js';
import { PATH_OBJECTIVES } from './tabu/goal.js';
import { searchByTabu } from './tabu/search.js';

/**
 * Where jobs are few and long, a schedule turns on single operations. With many short jobs, or a count of late ones, it
 * turns on the order of whole jobs, which the general search handles better.
 */
function hasFewLongJobs({ jobs, operations, objective }: Instance): boolean {
  const countsJobs = objective.terms.some(({ name }) => MEASURES[name].unit === 'count');
  return !countsJobs && operations.count <= 1500 && jobs.count <= (4 * operations.count) / jobs.count;
}

const tabuSearch: Solver = {
  id: 'tabu-search',
  role: 'search',
  classes: ['FJ|rj,prec,deadline,rcrc,sij,lags|Cmax', 'FJ|rj,prec,deadline,rcrc,sij,lags|Lmax'],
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
  classes: [
    'FJ|rj,prec,deadline,rcrc,sij,lags|ΣwjTj',
    'FJ|rj,prec,deadline,rcrc,sij,lags|ΣwjCj',
    'FJ|rj,prec,deadline,rcrc,sij,lags|ΣwjUj',
  ],
  method:
    'Anneals on the longest paths to the jobs that cost something, or runs tabu search on the largest lateness where that does better, and relinks the schedules of a population that all threads share.',
  guarantee: 'None.',
  cost: 'O(operations) a move, until it is stopped.',
  usesInitial: true,
  fits: (instance) => fitsGraph(instance) && instance.objective.regular,
  suits: hasFewLongJobs,
  run: searchByAnnealing,
};

export const shopSearches: Solver[] = [tabuSearch, shopAnnealing];
