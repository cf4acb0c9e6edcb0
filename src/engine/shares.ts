import type { Turn } from './turn.js';

/** Of a search's time: what a proof gets just for raising the bound. */
const BOUND_SHARE = 0.1;
/** What a proof that is sure to finish gets once the search has stalled. */
const PROOF_SHARE = 8;
/** Up to about this many operations, a proof is likely whatever it has reported so far. */
const SMALL_PROBLEM = 22;

/**
 * A proof's time on its thread, as a multiple of the search's. `stagnation` is the part of the time so far that has
 * passed since the last better schedule.
 */
export function proofShare(proof: Turn, threads: number, stagnation: number): number {
  if (proof.score === Infinity) return 1;
  const base = (BOUND_SHARE * threads) / proof.threads;
  const smallness = Math.min(1, SMALL_PROBLEM / proof.instance.operations.count) ** 4;
  return base + PROOF_SHARE * Math.max(proof.promise ** 2, smallness / 2) * (0.1 + 0.9 * stagnation);
}
