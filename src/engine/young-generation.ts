import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { sleepHere } from './budget.js';

type Collect = (options: { type: 'minor' }) => void;

/** V8 judges the rate of allocation by its last ten collections. */
const COLLECTIONS = 14;
const PAUSE_MS = 2;
/** Optimised code that arrives meanwhile counts as allocation, and spoils a round. */
const MOST_ROUNDS = 8;
const SMALL_BYTES = 2 ** 21;

/**
 * Gives back the 15 MB by which loading and rehearsing enlarge a thread's young generation. V8 shrinks it only in a
 * collection at a low rate of allocation, and an idle thread never collects. A full collection that frees memory would
 * shrink it too, but discards the optimised code.
 */
export function shrinkYoungGeneration(): void {
  const collect = exposeCollector();
  const options = { type: 'minor' } as const;
  for (let round = 0; collect && round < MOST_ROUNDS && youngBytes() > SMALL_BYTES; round++) {
    for (let count = 0; count < COLLECTIONS; count++) {
      sleepHere(PAUSE_MS);
      collect(options);
    }
  }
}

const youngBytes = () => getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')?.space_size ?? 0;

/** The flag belongs to the whole process, so another thread may clear it too soon. */
function exposeCollector(tries = 3): Collect | undefined {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('globalThis.gc') as Collect | undefined;
  setFlagsFromString('--no-expose-gc');
  return collect ?? (tries > 1 ? exposeCollector(tries - 1) : undefined);
}
