import { covers } from '../../model/feature.js';
import type { Solver } from '../solver.js';
import { SEARCHED } from './coverage.js';
import { dispatchRules } from './dispatch/rules.js';
import { LocalSearch } from './local-search.js';

export const localSearch: Solver = {
  id: 'local-search',
  role: 'search',
  classes: ['any'],
  method:
    'Dispatches by a rough-cut capacity plan or a tuned rule, then anneals the order of whole jobs and a list of operations with their modes.',
  guarantee: 'None; it models every feature and objective but preemption and splitting.',
  cost: 'About O(n log n) for the first schedule, then as long as it is given.',
  usesInitial: true,
  fits: (instance) => covers(SEARCHED, instance),
  run: (context) => new LocalSearch(context).run(),
};

export const generalSolvers: Solver[] = [localSearch, ...dispatchRules];
