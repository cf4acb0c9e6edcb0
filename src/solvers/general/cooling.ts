/** One stint of annealing. */
export interface Cooling {
  /** In work, and as the share of the remaining time that it may take at most. */
  length: number;
  share: number;
  hot: number;
  cold: number;
  /** How far behind a break a job's cost is ramped, in mean operations (`kernel/assembly/energy.ts`). */
  ramps?: { wide: number; narrow: number };
}

/** The last part of a stint with ramps sees the true costs, and cools by this further factor. */
const [QUENCH, QUENCH_COOLING] = [0.08, 0.2];

/** `done` goes from 0 to 1. */
export function temperatureAt({ hot, cold, ramps }: Cooling, done: number): number {
  const quenched = ramps ? Math.max(done - (1 - QUENCH), 0) / QUENCH : 0;
  return hot * (cold / hot) ** done * QUENCH_COOLING ** quenched;
}

export function rampAt({ ramps }: Cooling, done: number): number {
  return ramps && done < 1 - QUENCH ? ramps.wide * (ramps.narrow / ramps.wide) ** (done / (1 - QUENCH)) : 0;
}
