import { NO_MACHINE } from './instance.js';

/** One piece of an operation that was cut by preemption or splitting. It lies within one stretch of working time. */
export interface Piece {
  operation: number;
  machine: number;
  start: number;
  end: number;
}

/** When and where each operation is done, in ticks, by operation index. Pauses over breaks are implied. */
export interface Schedule {
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** One of the operation's modes, also where it takes no time. */
  readonly machine: Int32Array;
  /**
   * With preemption or splitting: all pieces of the operations that are cut, in any order. Such an operation's
   * `start` and `machine` are its first piece's, and its `end` is the latest. Any other is worked without
   * interruption, which still makes a piece of each stretch of working time that it spans.
   */
  pieces?: Piece[];
}

export function emptySchedule(operationCount: number): Schedule {
  return {
    start: new Float64Array(operationCount),
    end: new Float64Array(operationCount),
    machine: new Int32Array(operationCount).fill(NO_MACHINE),
  };
}

export function copySchedule({ start, end, machine, pieces }: Schedule): Schedule {
  const copy: Schedule = { start: start.slice(), end: end.slice(), machine: machine.slice() };
  if (pieces) copy.pieces = pieces.map((piece) => ({ ...piece }));
  return copy;
}
