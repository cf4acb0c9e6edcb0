import type { Solver } from '../solver.js';

export const parallelSearches: Solver[] = [];
