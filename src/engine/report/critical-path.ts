import { DONE, NO_MACHINE } from '../../model/instance.js';
import type { Piece } from '../../model/schedule.js';
import { holdsOf } from '../../model/stated.js';
import type { Gates } from './gates.js';
import { lastOverBy, type Occupancy } from './occupancy.js';
import type { JobLinks } from './readiness.js';
import { isSetup } from './resource-use.js';

/** From the operation that ends last, back through whatever each piece of work waited for last; given by start. */
export function criticalPath(occupancy: Occupancy, links: JobLinks, gates: Gates): number[] {
  const { instance, schedule } = occupancy;
  const { state } = instance.operations;
  const ends = links.lastOperation.filter((operation, job) => !schedule.skipped?.[job] && state[operation] !== DONE);
  if (ends.length === 0) return [];
  const last = ends.reduce((last, other) => (schedule.end[other] > schedule.end[last] ? other : last));
  /** For each operation on the path, the start of the earliest piece that was visited. */
  const reached = new Float64Array(instance.operations.count).fill(Infinity);
  const isNew = (piece?: Piece) =>
    piece !== undefined && state[piece.operation] !== DONE && piece.start < reached[piece.operation];
  const path: number[] = [];
  let piece: Piece | undefined = lastPiece(occupancy, last);
  for (; piece; piece = waitedFor(piece, occupancy, links, gates).find(isNew)) {
    if (reached[piece.operation] === Infinity) path.push(piece.operation);
    reached[piece.operation] = piece.start;
  }
  return path.reverse().sort((a, b) => schedule.start[a] - schedule.start[b]);
}

function lastPiece(occupancy: Occupancy, operation: number): Piece {
  return occupancy.piecesOf(operation).reduce((last, other) => (other.end > last.end ? other : last));
}

/** What may have set the piece's start, the likeliest first. */
function waitedFor(piece: Piece, occupancy: Occupancy, links: JobLinks, gates: Gates): (Piece | undefined)[] {
  const { instance, schedule } = occupancy;
  const { pinStart, resumable, maxLag } = instance.operations;
  const { operation, start, end } = piece;
  const isFirst = start === schedule.start[operation];
  if (isFirst && !Number.isNaN(pinStart[operation])) return [];
  const batch = occupancy.batchOf(operation);
  // A batch starts when the last of its members can.
  const waiter = batch ? gates.lastToArrive(batch.members).operation : operation;
  const inRoute = links.readiness(waiter);
  const gate = gates.of(waiter, inRoute.time).at(-1);
  const [time, previous] = gate ? [gate.until, gate.source] : [inRoute.time, inRoute.previous];
  const own = isFirst ? undefined : lastOverBy(occupancy.piecesOf(operation), start);
  const ready = own?.end ?? time;
  const inJob = own ?? (previous < 0 ? undefined : lastPiece(occupancy, previous));
  const tied = links.tiedTo(operation);
  const follower = tied < 0 ? undefined : occupancy.piecesOf(tied)[0];
  if (end === start) return ready >= start ? [inJob] : [follower, inJob];

  const timeline = occupancy.timelineOf(piece);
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
  const { instance, schedule, resources } = occupancy;
  const { timelines, machines, operations } = instance;
  const { operation, machine, start } = piece;
  let rival = machine === NO_MACHINE ? undefined : occupancy.workBefore(machine, start);
  const leaves = rival ? occupancy.leaves(rival) : 0;
  const setup = machine === NO_MACHINE ? undefined : occupancy.setupBefore(piece);
  const crew = setup ? machines.crew[machine] : [];
  let free = rival ? timelines.at(machines.timeline[machine]).finish(leaves, setup?.duration ?? 0) : -1;
  if (rival && leaves > rival.end) [rival] = occupancy.piecesOf(operations.blocksUntil[rival.operation]);
  if (instance.resources.length === 0) return { rival, free };
  let shortage = resources.lastShortage(holdsOf(instance, schedule, operation), ready - 1e-6, start);
  if (setup && crew.length > 0) {
    free = setup.end;
    if (!shortage || shortage.until <= free) shortage = resources.lastShortage(crew, leaves, setup.start);
  } else if (shortage && shortage.until <= free) shortage = undefined;
  if (!shortage) return { rival, free };
  const { holder } = shortage;
  return {
    rival: holder && isSetup(holder) ? occupancy.workBefore(holder.machine, holder.start) : holder,
    free: Math.max(free, shortage.until),
  };
}
