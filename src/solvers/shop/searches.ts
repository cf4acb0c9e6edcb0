import type { Solver } from '../solver.js';

export const shopSearches: Solver[] = [];
