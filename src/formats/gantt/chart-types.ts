/** A schedule as a chart needs it. Times are in the problem's units, and jobs, operations and machines are indices. */
export interface Chart {
  clock?: ChartClock;
  /** The latest completion. */
  end: number;
  /** `closed` is an index into `closedTimes`, which machines with one calendar share. */
  machines: { id: string; closed: number }[];
  closedTimes: [start: number, end: number][][];
  jobs: { id: string; release: number; due?: number; completion: number; late: boolean }[];
  operations: { job: number; id: string; start: number; end: number }[];
  /** By start. */
  bars: Bar[];
}

export interface ChartClock {
  /** Time 0, in seconds since 1970. */
  origin: number;
  secondsPerUnit: number;
  timeZone: string;
}

/** A time in which an operation, or the setup for it, holds a machine. */
export interface Bar {
  operation: number;
  /** -1 where it needs none. */
  machine: number;
  start: number;
  end: number;
  setup?: true;
  /** The stretches in which work is done, where it pauses in between. */
  stretches?: [start: number, end: number][];
}
