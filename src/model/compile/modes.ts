import { InputError } from '../errors.js';
import { NO_MACHINE, type Modes } from '../instance.js';
import type { Machine, Operation } from '../schema/problem.js';
import { quote, type Findings } from './findings.js';
import type { TimeReader } from './time-reader.js';

export interface ModeRange {
  start: number;
  end: number;
  shortest: number;
  longest: number;
}

/** Resolves `machine`, `workCenter` and `alternatives` into machines and durations in quanta. */
export class ModeReader {
  readonly machineIndex: Map<string, number>;
  // Typed arrays live outside the heap. One huge allocation inside it ends the whole process, not just the thread.
  private machine = new Int32Array(8);
  private duration = new Float64Array(8);
  private count = 0;
  private readonly centers = new Map<string, { machines: number[]; ranges: Map<number, ModeRange> }>();

  constructor(
    private readonly machines: readonly Machine[],
    private readonly limit: number,
    private readonly times: TimeReader,
    private readonly findings: Findings,
  ) {
    this.machineIndex = findings.indexIds(
      machines.map(({ id }) => id),
      'machine',
      (index) => `/problem/machines/${index}/id`,
    );
    machines.forEach(({ workCenter }, index) => {
      if (workCenter === undefined) return;
      if (!this.centers.has(workCenter)) this.centers.set(workCenter, { machines: [], ranges: new Map() });
      this.centers.get(workCenter)!.machines.push(index);
    });
  }

  /** Empty where the operation has a fault. */
  read(operation: Operation, pointer: string): ModeRange {
    const { machine, workCenter, alternatives, duration } = operation;
    const start = this.count;
    if (Number(machine !== undefined) + Number(workCenter !== undefined) + Number(alternatives !== undefined) > 1) {
      const field = alternatives ? 'alternatives' : 'workCenter';
      this.findings.fault(
        `${pointer}/${field}`,
        'conflictingFields',
        'Give only one of `machine`, `workCenter` and `alternatives`.',
      );
    }
    if (duration === undefined && !alternatives?.every((alternative) => alternative.duration !== undefined)) {
      this.findings.fault(
        `${pointer}/duration`,
        'required',
        '`duration` is required, unless every alternative has its own.',
      );
    }
    if (alternatives) this.readAlternatives(alternatives, duration ?? 0, pointer);
    else if (workCenter !== undefined) return this.readCenter(workCenter, duration ?? 0, pointer);
    else if (machine === undefined) this.add(NO_MACHINE, duration ?? 0, pointer);
    else {
      const index = this.machineNamed(machine, pointer);
      if (index !== undefined) this.add(index, (duration ?? 0) / (this.machines[index].speed ?? 1), pointer);
    }
    return this.rangeFrom(start);
  }

  /** The range of the one mode on `machine`, or undefined where there is none. */
  narrowed(range: ModeRange, machine: number): ModeRange | undefined {
    const offset = this.machine.subarray(range.start, range.end).indexOf(machine);
    if (offset < 0) return undefined;
    this.push(machine, this.duration[range.start + offset]);
    return this.rangeFrom(this.count - 1);
  }

  machineNamed(id: string, ownerPointer: string): number | undefined {
    const index = this.machineIndex.get(id);
    if (index === undefined)
      this.findings.fault(`${ownerPointer}/machine`, 'unknownMachine', `There is no machine ${quote(id)}.`);
    return index;
  }

  build(): Modes {
    return { machine: this.machine.slice(0, this.count), duration: this.duration.slice(0, this.count) };
  }

  private readAlternatives(
    alternatives: NonNullable<Operation['alternatives']>,
    duration: number,
    pointer: string,
  ): void {
    const seen = new Set<number>();
    alternatives.forEach((alternative, position) => {
      const ownPointer = `${pointer}/alternatives/${position}`;
      const index = this.machineNamed(alternative.machine, ownPointer);
      if (index === undefined) return;
      if (seen.has(index)) {
        this.findings.fault(
          `${ownPointer}/machine`,
          'duplicateAlternative',
          `The machine ${quote(alternative.machine)} is listed twice.`,
        );
      }
      seen.add(index);
      if (alternative.duration !== undefined) this.add(index, alternative.duration, ownPointer);
      else this.add(index, duration / (this.machines[index].speed ?? 1), pointer);
    });
  }

  private readCenter(name: string, duration: number, pointer: string): ModeRange {
    const start = this.count;
    const center = this.centers.get(name);
    if (!center) {
      this.findings.fault(
        `${pointer}/workCenter`,
        'unknownWorkCenter',
        `No machine is in the work centre ${quote(name)}.`,
      );
      return this.rangeFrom(start);
    }
    let range = center.ranges.get(duration);
    if (!range) {
      for (const index of center.machines) this.add(index, duration / (this.machines[index].speed ?? 1), pointer);
      center.ranges.set(duration, (range = this.rangeFrom(start)));
    }
    return range;
  }

  private add(machine: number, units: number, pointer: string): void {
    if (this.count >= this.limit) {
      const message = `Work centres and alternatives expand to more than ${this.limit} operation-machine pairs.`;
      throw InputError.of('tooLarge', pointer, 'tooManyAlternatives', message);
    }
    const quanta = this.times.number(units, pointer, 'duration');
    if (quanta === 0 && units > 0)
      this.findings.warn(`${pointer}/duration`, 'roundedToZero', `A duration of ${units} is rounded to 0.`);
    this.push(machine, quanta);
  }

  private push(machine: number, quanta: number): void {
    if (this.count === this.machine.length) {
      const { machine: machines, duration: durations } = this;
      (this.machine = new Int32Array(2 * this.count)).set(machines);
      (this.duration = new Float64Array(2 * this.count)).set(durations);
    }
    this.machine[this.count] = machine;
    this.duration[this.count++] = quanta;
  }

  private rangeFrom(start: number): ModeRange {
    const range = { start, end: this.count, shortest: Infinity, longest: 0 };
    for (let mode = start; mode < range.end; mode++) {
      range.shortest = Math.min(range.shortest, this.duration[mode]);
      range.longest = Math.max(range.longest, this.duration[mode]);
    }
    return range;
  }
}
