import type { Solver } from '../solver.js';

export const shopRules: Solver[] = [];
