import type { Solver } from '../solver.js';

export const flowRules: Solver[] = [];
