import { NO_MACHINE, workingTime } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';
import { lastOverBy, type Occupancy } from './occupancy.js';
import type { JobLinks } from './readiness.js';

/** From the operation that ends last, back through whatever each piece of work waited for last; given by start. */
export function criticalPath(occupancy: Occupancy, links: JobLinks): number[] {
  const { instance, schedule } = occupancy;
  if (instance.operations.count === 0) return [];
  const last = links.lastOperation.reduce((last, other) => (schedule.end[other] > schedule.end[last] ? other : last));
  /** For each operation on the path, the start of the earliest piece that was visited. */
  const reached = new Float64Array(instance.operations.count).fill(Infinity);
  const isNew = (piece?: Piece) => piece !== undefined && piece.start < reached[piece.operation];
  const path: number[] = [];
  let piece: Piece | undefined = lastPiece(occupancy, last);
  for (; piece; piece = waitedFor(piece, occupancy, links).find(isNew)) {
    if (reached[piece.operation] === Infinity) path.push(piece.operation);
    reached[piece.operation] = piece.start;
  }
  return path.reverse().sort((a, b) => schedule.start[a] - schedule.start[b]);
}

function lastPiece(occupancy: Occupancy, operation: number): Piece {
  return occupancy.piecesOf(operation).reduce((last, other) => (other.end > last.end ? other : last));
}

/** What may have set the piece's start, the likeliest first. */
function waitedFor(piece: Piece, occupancy: Occupancy, links: JobLinks): (Piece | undefined)[] {
  const { instance, schedule } = occupancy;
  const { pinStart, resumable, maxLag } = instance.operations;
  const { operation, machine, start, end } = piece;
  const isFirst = start === schedule.start[operation];
  if (isFirst && !Number.isNaN(pinStart[operation])) return [];
  const { time, previous } = links.readiness(operation);
  const own = isFirst ? undefined : lastOverBy(occupancy.piecesOf(operation), start);
  const ready = own?.end ?? time;
  const inJob = own ?? (previous < 0 ? undefined : lastPiece(occupancy, previous));
  const tied = links.tiedTo(operation);
  const follower = tied < 0 ? undefined : occupancy.piecesOf(tied)[0];
  if (end === start) return ready >= start ? [inJob] : [follower, inJob];

  const timeline = workingTime(instance, operation, machine);
  const setsStart = (from: number) =>
    (resumable[operation] ? timeline.nextOpen(from) : timeline.nextFit(from, end - start)) >= start - 1e-7;
  const { rival, free } = lastRival(piece, ready, occupancy);
  if (setsStart(ready)) {
    // A predecessor that may not wait was perhaps only timed to suit this operation.
    const loose = !inJob || maxLag[operation] < Infinity;
    if (loose && free >= start) return [rival, inJob];
    return inJob ? [inJob, follower] : [];
  }
  if (rival && setsStart(free)) return [rival];
  return [follower, free > ready ? rival : inJob];
}

/** The work that last gave up the piece's machine or a resource that it lacked, and when the piece could follow. */
function lastRival(piece: Piece, ready: number, occupancy: Occupancy): { rival?: Piece; free: number } {
  const { timelines, machines } = occupancy.instance;
  const { machine, start } = piece;
  const rival = machine === NO_MACHINE ? undefined : occupancy.workBefore(machine, start);
  const free = rival ? timelines.at(machines.timeline[machine]).finish(rival.end, occupancy.setupBefore(piece)) : -1;
  const shortage = occupancy.lastShortage(piece, ready - 1e-6);
  return shortage && shortage.until > free ? { rival: shortage.holder, free: shortage.until } : { rival, free };
}
