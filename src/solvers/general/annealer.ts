import type { Plan } from './plan.js';

/** A local search that accepts a worse neighbour with a chance that falls with the temperature. */
export interface Annealer {
  startFrom(plan: Plan, guidance: number): void;
  /** Spends about this much work, in units of timing one node in a list, and gives the number of moves. */
  advance(work: number, temperature: number, ramp: number): number;
  /** For one that does not note each better plan at once: brings the record up to date. */
  flush?(): void;
}
