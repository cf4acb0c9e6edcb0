import type { Solver } from '../solver.js';

export const singleSearches: Solver[] = [];
