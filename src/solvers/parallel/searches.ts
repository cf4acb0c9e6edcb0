import type { Solver } from '../solver.js';
import { ejectionSearch } from './balance/ejection-search.js';
import { knapsackBound } from './balance/knapsack-bound.js';

export const parallelSearches: Solver[] = [ejectionSearch, knapsackBound];
