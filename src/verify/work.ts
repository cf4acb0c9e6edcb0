import { modeOn, NO_MACHINE, workingTime, type Instance } from '../model/instance.js';
import { mayCutWork } from '../model/pieces.js';
import type { Piece } from '../model/schedule.js';
import type { Timeline } from '../model/timeline.js';
import type { Audit } from './audit.js';
import { Holds } from './holds.js';
import { differs, exceeds } from './tolerance.js';

/** How long an operation takes on a machine; NaN where it cannot run there. */
export function durationOn(instance: Instance, operation: number, machine: number): number {
  const { operations, modes } = instance;
  // The long ranges are work centres, whose machines rise, so a bisection usually spares the scan.
  let mode = operations.modeStart[operation];
  for (let high = operations.modeEnd[operation] - 1; mode < high;) {
    const middle = (mode + high) >> 1;
    if (modes.machine[middle] < machine) mode = middle + 1;
    else high = middle;
  }
  if (modes.machine[mode] !== machine) mode = modeOn(instance, operation, machine);
  return mode < 0 ? NaN : modes.duration[mode];
}

export function workBetween(timeline: Timeline, from: number, to: number): number {
  if (timeline.alwaysOpen) return to - from;
  let work = 0;
  for (const [start, end] of timeline.stretches(from, to)) work += end - start;
  return work;
}

/** Checks each operation by itself: its machine, its amount of work, its calendar and its pin. */
export function checkWork(audit: Audit, excused: ReadonlySet<number> | undefined): Holds {
  const { instance, schedule } = audit;
  const holds = new Holds(audit.instance.operations.count);
  const cut = piecesByOperation(schedule.pieces);
  const mayCut = mayCutWork(instance);
  for (let operation = 0; operation < instance.operations.count; operation++) {
    if (!audit.full && !excused?.has(operation) && checkSpan(audit, operation)) {
      const pieces = cut?.get(operation);
      if (!pieces) checkWhole(audit, holds, operation, mayCut);
      else if (mayCut) checkPieces(audit, holds, operation, pieces);
      else audit.report('interrupted', operation, 'is cut into segments, which needs preemption or splitting');
      if (!Number.isNaN(instance.operations.pinStart[operation])) checkPin(audit, operation, pieces);
    }
    holds.closeOperation(operation);
  }
  return holds;
}

function piecesByOperation(pieces: Piece[] | undefined): Map<number, Piece[]> | undefined {
  if (!pieces) return undefined;
  const groups = new Map<number, Piece[]>();
  for (const piece of pieces) {
    const group = groups.get(piece.operation);
    if (group) group.push(piece);
    else groups.set(piece.operation, [piece]);
  }
  for (const group of groups.values()) group.sort((a, b) => a.start - b.start);
  return groups;
}

function checkSpan(audit: Audit, operation: number): boolean {
  const start = audit.schedule.start[operation];
  const end = audit.schedule.end[operation];
  if (Number.isNaN(start)) audit.report('missingOperation', operation, 'is not in the schedule');
  else if (!Number.isFinite(start) || !Number.isFinite(end)) {
    audit.report('invalidTime', operation, 'has a start or end that is not a finite time');
  } else if (exceeds(0, start))
    audit.report('negativeStart', operation, `starts at ${audit.time(start)}, before time 0`);
  else if (exceeds(start, end)) audit.report('invalidTime', operation, `ends at ${audit.time(end)}, before it starts`);
  else return true;
  return false;
}

function reportMachine(audit: Audit, operation: number, machine: number): void {
  const complaint = machine === NO_MACHINE ? 'needs a machine' : `cannot run on ${audit.machine(machine)}`;
  audit.report('wrongMachine', operation, complaint);
}

function checkWhole(audit: Audit, holds: Holds, operation: number, mayCut: boolean): void {
  const { instance, schedule } = audit;
  const start = schedule.start[operation];
  const end = schedule.end[operation];
  const machine = schedule.machine[operation];
  const duration = durationOn(instance, operation, machine);
  if (Number.isNaN(duration)) return reportMachine(audit, operation, machine);

  const timeline = workingTime(instance, operation, machine);
  const stretches = duration === 0 || timeline.alwaysOpen ? undefined : timeline.stretches(start, end);
  let paused = 0;
  if (stretches) {
    const last = stretches.at(-1);
    paused = stretches.reduce((rest, [from, to]) => rest - (to - from), end - start);
    if (last ? exceeds(stretches[0][0], start) : end > start) {
      audit.report('outsideWorkingTime', operation, `starts at ${audit.time(start)}, outside its working time`);
    } else if (last && exceeds(end, last[1])) {
      audit.report('outsideWorkingTime', operation, `ends at ${audit.time(end)}, outside its working time`);
    } else if (!instance.operations.resumable[operation] && exceeds(start + paused, start)) {
      audit.report('interrupted', operation, `is not resumable, but pauses at ${audit.time(stretches[0][1])}`);
    }
  }
  if (differs(end, start + paused + duration)) {
    const given = audit.duration(end - start - paused);
    audit.report('wrongDuration', operation, `gets ${given} of working time, but takes ${audit.duration(duration)}`);
  }
  if (duration === 0 || end <= start) return;
  if (mayCut && stretches) for (const [from, to] of stretches) holds.add(operation, machine, from, to);
  else holds.add(operation, machine, start, end);
}

function checkPieces(audit: Audit, holds: Holds, operation: number, pieces: Piece[]): void {
  const { instance, schedule } = audit;
  // Parts run side by side on different machines. With none, they could be any number, and take no time at all.
  const sideBySide = instance.features.has('splitting') && pieces[0].machine !== NO_MACHINE;
  const start = pieces[0].start;
  let end = -Infinity;
  let share = 0;
  let shortest = Infinity;
  for (const piece of pieces) {
    const duration = durationOn(instance, operation, piece.machine);
    if (Number.isNaN(duration)) return reportMachine(audit, operation, piece.machine);
    if (!(piece.end > piece.start && Number.isFinite(piece.end - piece.start)) || duration === 0) {
      return audit.report('invalidSegment', operation, 'has a segment that does no work');
    }
    const work = workBetween(workingTime(instance, operation, piece.machine), piece.start, piece.end);
    if (exceeds(piece.end, piece.start + work)) {
      const span = `from ${audit.time(piece.start)} to ${audit.time(piece.end)}`;
      return audit.report('outsideWorkingTime', operation, `has a segment ${span} that is not all working time`);
    }
    if (!sideBySide && exceeds(end, piece.start)) {
      audit.report('segmentOverlap', operation, `has two segments running at ${audit.time(piece.start)}`);
    }
    holds.add(operation, piece.machine, piece.start, piece.end);
    end = Math.max(end, piece.end);
    share += (piece.end - piece.start) / duration;
    shortest = Math.min(shortest, duration);
  }
  if (pieces.length > 1 && !instance.operations.resumable[operation]) {
    audit.report('interrupted', operation, `is not resumable, but has ${pieces.length} segments`);
  }
  // As time on its fastest machine, so that the usual tolerance applies.
  if (differs(end + (share - 1) * shortest, end)) {
    audit.report('wrongDuration', operation, `has segments that do ${Number((share * 100).toFixed(6))}% of its work`);
  }
  const agrees = !differs(schedule.start[operation], start) && !differs(schedule.end[operation], end);
  if (!agrees || !beginsOn(pieces, schedule.machine[operation])) {
    audit.report('segmentMismatch', operation, 'has a start, end or machine that differs from its segments');
  }
}

/** Split work may begin on several machines at once. */
const beginsOn = (pieces: Piece[], machine: number) =>
  pieces.some((piece) => piece.machine === machine && !exceeds(piece.start, pieces[0].start));

function checkPin(audit: Audit, operation: number, pieces: Piece[] | undefined): void {
  const { instance, schedule } = audit;
  const time = instance.operations.pinStart[operation];
  const machine = instance.operations.pinMachine[operation];
  if (differs(schedule.start[operation], time)) {
    const start = audit.time(schedule.start[operation]);
    audit.report('pin', operation, `starts at ${start}, but is pinned to ${audit.time(time)}`);
  }
  if (machine !== NO_MACHINE && !(pieces ? beginsOn(pieces, machine) : schedule.machine[operation] === machine)) {
    const given = audit.machine(schedule.machine[operation]);
    audit.report('pin', operation, `starts on ${given}, but is pinned to ${audit.machine(machine)}`);
  }
}
