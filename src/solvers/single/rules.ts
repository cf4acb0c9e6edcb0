import type { Solver } from '../solver.js';

export const singleRules: Solver[] = [];
