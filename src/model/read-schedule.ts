import { readEntryTimes, type EntryTimes } from './entry-times.js';
import { InputError, type Fault } from './errors.js';
import { modeOn, NO_MACHINE, workingTime, type Instance } from './instance.js';
import { mayCutWork } from './pieces.js';
import { emptySchedule, type Piece, type Schedule } from './schedule.js';
import type { Notice, ScheduleEntry } from './schema/solution.js';

export interface ScheduleReading {
  /** Operations that the entries lack have NaN times. Every machine in it is one of the operation's modes. */
  schedule: Schedule;
  /** Entries that fit nothing in the problem, or contradict themselves. */
  notices: Notice[];
  /** Each operation's index among the entries, or -1. */
  entryOf: Int32Array;
  /** Operations whose entry names no machine that can do them. The schedule has another in its place. */
  misplaced: Set<number>;
}

const MOST_NOTICES = 100;

/** Turns the caller's entries, found at `pointer` in the request, into a schedule. Throws on times it cannot read. */
export function readSchedule(instance: Instance, entries: readonly ScheduleEntry[], pointer: string): ScheduleReading {
  const reader = new ScheduleReader(instance);
  const faults: Fault[] = [];
  for (let index = 0; index < entries.length && faults.length < MOST_NOTICES; index++) {
    const times = readEntryTimes(instance, entries[index], `${pointer}/${index}`, faults);
    if (faults.length === 0) reader.add(entries[index], index, times, `${pointer}/${index}`);
  }
  if (faults.length > 0) throw new InputError('invalid', faults);
  return reader.reading;
}

const indexById = (ids: readonly string[], offset = 0) => new Map(ids.map((id, index) => [id, offset + index]));

class ScheduleReader {
  readonly reading: ScheduleReading;
  private readonly jobIndex: Map<string, number>;
  private readonly machineIndex: Map<string, number>;
  private readonly operationIndex: Map<string, number>[];

  constructor(private readonly instance: Instance) {
    const { jobs, machines, operations, modes } = instance;
    const schedule = emptySchedule(operations.count);
    schedule.start.fill(NaN);
    schedule.end.fill(NaN);
    schedule.machine.set(operations.modeStart.map((mode) => modes.machine[mode]));
    this.reading = { schedule, notices: [], entryOf: new Int32Array(operations.count).fill(-1), misplaced: new Set() };
    this.jobIndex = indexById(jobs.id);
    this.machineIndex = indexById(machines.id);
    this.operationIndex = new Array(jobs.count);
  }

  add(entry: ScheduleEntry, index: number, times: EntryTimes, pointer: string): void {
    const { instance } = this;
    const { schedule, entryOf, misplaced } = this.reading;
    const operation = this.operationOf(entry, pointer);
    if (operation === undefined) return;
    entryOf[operation] = index;

    const earliest = times.segments.findIndex(({ start }) => start === times.start);
    const machineId = entry.machine ?? entry.segments?.[Math.max(earliest, 0)]?.machine;
    const machine = this.machineOf(entry, operation, machineId, `${pointer}/machine`);
    schedule.machine[operation] = machine;
    schedule.start[operation] = times.start;
    const end = (schedule.end[operation] = times.end ?? this.endOf(operation, machine, times.start));
    if (times.segments.length === 0 || misplaced.has(operation)) return;

    const pieces = times.segments.map((span, place): Piece => {
      const id = entry.segments![place].machine ?? machineId;
      return {
        operation,
        machine: this.machineOf(entry, operation, id, `${pointer}/segments/${place}/machine`),
        ...span,
      };
    });
    if (misplaced.has(operation)) return;
    if (mayCutWork(instance) && pieces.length > 1) for (const piece of pieces) (schedule.pieces ??= []).push(piece);
    else if (!this.merelyPauses(pieces, machine, times.start, end)) {
      const message = `The segments of ${nameOf(entry)} are not the working time between its start and end.`;
      this.note(entry, 'segmentMismatch', `${pointer}/segments`, message);
    }
  }

  private operationOf(entry: ScheduleEntry, pointer: string): number | undefined {
    const { jobs, operations } = this.instance;
    const job = this.jobIndex.get(entry.job);
    if (job === undefined) return this.note(entry, 'unknownJob', `${pointer}/job`, `There is no job ${entry.job}.`);
    const first = jobs.firstOperation[job];
    this.operationIndex[job] ??= indexById(operations.id.slice(first, jobs.firstOperation[job + 1]), first);
    const operation = this.operationIndex[job].get(entry.operation);
    if (operation === undefined) {
      return this.note(entry, 'unknownOperation', `${pointer}/operation`, `There is no ${nameOf(entry)}.`);
    }
    if (this.reading.entryOf[operation] < 0) return operation;
    return this.note(entry, 'duplicateOperation', pointer, `The schedule lists ${nameOf(entry)} more than once.`);
  }

  /** An operation with one mode may leave its machine out. */
  private machineOf(entry: ScheduleEntry, operation: number, id: string | undefined, pointer: string): number {
    const { operations, modes } = this.instance;
    const firstMode = operations.modeStart[operation];
    const machine = id === undefined ? NO_MACHINE : this.machineIndex.get(id);
    if (id === undefined) {
      if (operations.modeEnd[operation] === firstMode + 1) return modes.machine[firstMode];
      this.note(entry, 'missingMachine', pointer, `Say which machine does ${nameOf(entry)}.`);
    } else if (machine === undefined) this.note(entry, 'unknownMachine', pointer, `There is no machine ${id}.`);
    else if (modeOn(this.instance, operation, machine) >= 0) return machine;
    else if (operations.pinMachine[operation] !== NO_MACHINE && !mayCutWork(this.instance)) {
      this.note(entry, 'pin', pointer, `The pin of ${nameOf(entry)} is on another machine than ${id}.`);
    } else this.note(entry, 'wrongMachine', pointer, `Machine ${id} cannot do ${nameOf(entry)}.`);
    this.reading.misplaced.add(operation);
    return modes.machine[firstMode];
  }

  private endOf(operation: number, machine: number, start: number): number {
    const duration = this.instance.modes.duration[modeOn(this.instance, operation, machine)];
    const end = workingTime(this.instance, operation, machine).finish(start, duration);
    return end < Infinity ? end : start + duration;
  }

  private merelyPauses(pieces: Piece[], machine: number, start: number, end: number): boolean {
    // Working time before 0 is unknown, and such a start is a fault of its own.
    if (start < 0) return true;
    const timeline = workingTime(this.instance, pieces[0].operation, machine);
    const stretches = pieces.length === 1 ? [[start, end]] : timeline.stretches(start, end);
    pieces.sort((a, b) => a.start - b.start);
    const matches = (piece: Piece, [from, to]: readonly number[]) =>
      piece.machine === machine && Math.abs(piece.start - from) + Math.abs(piece.end - to) < 1e-6;
    return pieces.length === stretches.length && pieces.every((piece, place) => matches(piece, stretches[place]));
  }

  private note({ job, operation }: ScheduleEntry, code: string, pointer: string, message: string): undefined {
    if (this.reading.notices.length < MOST_NOTICES)
      this.reading.notices.push({ code, message, pointer, job, operation });
  }
}

const nameOf = ({ job, operation }: ScheduleEntry) => `operation ${operation} of job ${job}`;
