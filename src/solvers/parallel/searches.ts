import type { Solver } from '../solver.js';
import { ejectionSearch } from './balance/ejection-search.js';

export const parallelSearches: Solver[] = [ejectionSearch];
