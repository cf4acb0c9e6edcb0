import type { Turn } from './turn.js';

/** Of a search's time: what a proof gets just for raising the bound. */
const BOUND_SHARE = 0.1;
/** What a proof that is sure to finish gets once the search has stalled. */
const PROOF_SHARE = 8;

/**
 * A proof's time on its thread, as a multiple of the search's. `stagnation` is the part of the time so far that has
 * passed since the last better schedule.
 */
export function proofShare(proof: Turn, threads: number, stagnation: number): number {
  if (proof.score === Infinity) return 1;
  const base = (BOUND_SHARE * threads) / proof.threads;
  return base + PROOF_SHARE * proof.promise ** 2 * (0.1 + 0.9 * stagnation);
}
