import type { Instance } from '../../model/instance.js';
import { MEASURES } from '../../model/measures.js';
import type { Solver } from '../solver.js';
import { searchByAnnealing } from './annealing/search.js';
import { blocksMostly, isBlockingShop } from './blocking/fit.js';
import { searchByReinsertion } from './blocking/search.js';
import { fitsGraph, tieCountOf } from './graph/fit.js';
import { isJustInTime } from './just-in-time/network.js';
import { searchJustInTime } from './just-in-time/search.js';
import { PATH_OBJECTIVES } from './tabu/goal.js';
import { searchByTabu } from './tabu/search.js';

/** The share of jobs in lots up to which the graph is still worth having where breaks keep it from overlapping them. */
const FEW_IN_LOTS = 0.1;
/** Annealing suits up to so many operations, and so many jobs for each operation of a job. */
const MOST_ANNEALED = 1500;
const JOBS_PER_STEP = 4;

/** Exact timing suits up to so many operations, if at least this share of them end a job with a due date. */
const MOST_TIMED = 250;
const MOSTLY = 0.75;

/** Anchors suit up to so many ties for each operation. They rule out windows, which larger shops need. */
const FEW_TIES = 0.3;
const MOST_ANCHORED = 3000;

function hasFewTies(instance: Instance): boolean {
  const [ties, { count }] = [tieCountOf(instance), instance.operations];
  return ties === 0 || (count <= MOST_ANCHORED && ties <= FEW_TIES * count);
}

function overlapsEnough({ jobs, features }: Instance): boolean {
  return !features.has('calendars') || jobs.transferLots.filter((lots) => lots > 1).length <= FEW_IN_LOTS * jobs.count;
}

/**
 * Where jobs are few and long, a schedule turns on single operations. With many short jobs, or a count of late ones, it
 * turns on the order of whole jobs, which the general search handles better.
 */
function hasFewLongJobs({ jobs, operations, objective }: Instance): boolean {
  const countsJobs = objective.terms.some(({ name }) => MEASURES[name].unit === 'count');
  return (
    !countsJobs && operations.count <= MOST_ANNEALED && jobs.count <= (JOBS_PER_STEP * operations.count) / jobs.count
  );
}

/**
 * Where only the ends of long jobs have due dates, a schedule turns on the order of whole jobs, which the general search
 * handles better.
 */
function hasDueDatesAlongRoutes({ jobs, operations, features }: Instance): boolean {
  const dated = jobs.due.filter((due) => due < Infinity);
  return features.has('jobPrecedences') && operations.count <= MOST_TIMED && dated.length >= MOSTLY * operations.count;
}

const tabuSearch: Solver = {
  id: 'tabu-search',
  role: 'search',
  classes: ['FJ|rj,prec,deadline,rcrc,sij,lags,avail,pins|Cmax', 'FJ|rj,prec,deadline,rcrc,sij,lags,avail,pins|Lmax'],
  method:
    'Moves operations of the critical path within their block or to another machine, and relinks the schedules of a population that all threads share. A large shop is first annealed by sweeps of swaps.',
  guarantee: 'None.',
  cost: 'O(operations) a move, until it is stopped.',
  usesInitial: true,
  fits: (instance) => PATH_OBJECTIVES.includes(instance.objective.sole) && fitsGraph(instance),
  suits: (instance) => overlapsEnough(instance) && hasFewTies(instance),
  run: searchByTabu,
};

const shopAnnealing: Solver = {
  id: 'shop-annealing',
  role: 'search',
  classes: [
    'FJ|rj,prec,deadline,rcrc,sij,lags,avail,pins|ΣwjTj',
    'FJ|rj,prec,deadline,rcrc,sij,lags,avail,pins|ΣwjCj',
    'FJ|rj,prec,deadline,rcrc,sij,lags,avail,pins|ΣwjUj',
  ],
  method:
    'Anneals on the longest paths to the jobs that cost something, or runs tabu search on the largest lateness where that does better, and relinks the schedules of a population that all threads share.',
  guarantee: 'None.',
  cost: 'O(operations) a move, until it is stopped.',
  usesInitial: true,
  fits: (instance) => instance.objective.regular && fitsGraph(instance) && tieCountOf(instance) === 0,
  suits: (instance) => hasFewLongJobs(instance) && overlapsEnough(instance),
  run: searchByAnnealing,
};

const justInTime: Solver = {
  id: 'just-in-time',
  role: 'search',
  classes: ['J|rj,prec,rcrc,sij|Σ(vjEj+wjTj)'],
  method:
    'Anneals the orders of the machines, each timed exactly by the network simplex method, and relinks the schedules of a population that all threads share.',
  guarantee: 'None, but its idle time is the best for its orders.',
  cost: 'O(operations) a pivot, and a few pivots a move.',
  usesInitial: true,
  fits: (instance) => isJustInTime(instance) && fitsGraph(instance),
  suits: hasDueDatesAlongRoutes,
  run: searchJustInTime,
};

const jobReinsertion: Solver = {
  id: 'job-reinsertion',
  role: 'search',
  classes: ['J|block,rj,rcrc|Cmax'],
  method: 'Takes a few jobs out of a shop with blocking and puts each back in the best way, under annealing.',
  guarantee: 'None.',
  cost: 'About O(operations) a job, until it is stopped.',
  usesInitial: true,
  fits: isBlockingShop,
  suits: blocksMostly,
  run: searchByReinsertion,
};

export const shopSearches: Solver[] = [tabuSearch, shopAnnealing, justInTime, jobReinsertion];
