import type { Solver } from '../solver.js';

export const flowSearches: Solver[] = [];
