import { NO_MACHINE, SEQUENCE, type Jobs, type Operations } from '../instance.js';
import type { Job, Operation, Problem } from '../schema/problem.js';
import { quote, type Findings } from './findings.js';
import { LinksBuilder, reversed } from './graph.js';
import type { ModeRange, ModeReader } from './modes.js';
import { readPrecedences } from './precedences.js';
import type { TimeReader } from './time-reader.js';

/** Reads every job's operations, with times in quanta and needs in the caller's amounts. */
export class OperationReader {
  /** From 1; 0 is the unnamed family. */
  readonly familyIndex = new Map<string, number>();
  readonly longestDuration: Float64Array;
  private readonly fields;
  private readonly predecessors: LinksBuilder;
  private readonly needs: LinksBuilder;
  private readonly amounts: number[] = [];
  private readonly resourceIndex: Map<string, number>;

  constructor(
    private readonly problem: Problem,
    private readonly jobs: Jobs,
    private readonly modes: ModeReader,
    private readonly times: TimeReader,
    private readonly findings: Findings,
  ) {
    const count = jobs.firstOperation[jobs.count];
    const resourceIds = (problem.resources ?? []).map(({ id }) => id);
    this.resourceIndex = findings.indexIds(resourceIds, 'resource', (index) => `/problem/resources/${index}/id`);
    this.predecessors = new LinksBuilder(count);
    this.needs = new LinksBuilder(count);
    this.longestDuration = new Float64Array(count);
    this.fields = {
      count,
      id: [] as string[],
      job: new Int32Array(count),
      requestOrder: new Int32Array(count),
      modeStart: new Int32Array(count),
      modeEnd: new Int32Array(count),
      minDuration: new Float64Array(count),
      minLag: new Float64Array(count),
      maxLag: new Float64Array(count).fill(Infinity),
      family: new Int32Array(count),
      resumable: new Uint8Array(count),
      pinStart: new Float64Array(count).fill(NaN),
      pinMachine: new Int32Array(count).fill(NO_MACHINE),
      timeline: new Int32Array(count),
    };
  }

  read(): Operations {
    this.problem.jobs.forEach((job, index) =>
      job.routing === 'network' ? this.readNetwork(job, index) : this.readList(job, index),
    );
    const predecessors = this.predecessors.build();
    const needAmount = new Float64Array(this.amounts);
    return { ...this.fields, predecessors, successors: reversed(predecessors), needs: this.needs.build(), needAmount };
  }

  private readList(job: Job, jobIndex: number): void {
    const first = this.jobs.firstOperation[jobIndex];
    const pointer = `/problem/jobs/${jobIndex}/operations`;
    if (job.operations.length > 1 && job.operations.some(({ id }) => id !== undefined)) {
      this.findings.indexIds(job.operations.map(idOf), 'operation', (position) => `${pointer}/${position}/id`);
    }
    job.operations.forEach((operation, position) => {
      if (operation.after?.length) {
        this.findings.fault(
          `${pointer}/${position}/after`,
          'conflictingFields',
          "An operation's `after` needs its job's `routing` to be `network`.",
        );
      }
      const follows = position > 0 && job.routing !== 'open';
      if (follows) this.predecessors.add(first + position - 1);
      this.readOperation(job, jobIndex, position, follows);
    });
  }

  private readNetwork(job: Job, jobIndex: number): void {
    const first = this.jobs.firstOperation[jobIndex];
    const pointer = `/problem/jobs/${jobIndex}/operations`;
    const { predecessors, order } = readPrecedences(
      job.operations,
      job.operations.map(idOf),
      'operation',
      pointer,
      this.findings,
    );
    const rank = new Int32Array(order.length);
    order.forEach((position, index) => (rank[position] = index));
    let isChain = true;
    order.forEach((position, index) => {
      const before = Array.from(
        predecessors.target.subarray(predecessors.start[position], predecessors.start[position + 1]),
        (other) => rank[other],
      );
      for (const other of before) this.predecessors.add(first + other);
      if (index > 0 && (before.length !== 1 || before[0] !== index - 1)) isChain = false;
      this.readOperation(job, jobIndex, position, before.length > 0);
    });
    if (isChain) this.jobs.routing[jobIndex] = SEQUENCE;
  }

  private readOperation(job: Job, jobIndex: number, position: number, hasPredecessor: boolean): void {
    const { fields } = this;
    const operation = job.operations[position];
    const pointer = `/problem/jobs/${jobIndex}/operations/${position}`;
    const index = fields.id.push(idOf(operation, position)) - 1;
    this.predecessors.endNode();
    fields.job[index] = jobIndex;
    fields.requestOrder[this.jobs.firstOperation[jobIndex] + position] = index;
    fields.resumable[index] = operation.resumable === false ? 0 : 1;
    if (operation.family !== undefined) {
      if (!this.familyIndex.has(operation.family)) this.familyIndex.set(operation.family, this.familyIndex.size + 1);
      fields.family[index] = this.familyIndex.get(operation.family)!;
    }
    let range = this.modes.read(operation, pointer);
    if (operation.pin) range = this.readPin(operation, index, range, `${pointer}/pin`);
    fields.modeStart[index] = range.start;
    fields.modeEnd[index] = range.end;
    fields.minDuration[index] = range.shortest;
    this.longestDuration[index] = range.longest;
    if (operation.minLag !== undefined || operation.maxLag !== undefined)
      this.readLags(operation, index, hasPredecessor, pointer);
    if (hasPredecessor && this.problem.noWait) fields.maxLag[index] = fields.minLag[index];
    if (operation.needs) this.readNeeds(operation.needs, pointer);
    this.needs.endNode();
    if (
      (operation.machine ?? operation.workCenter ?? operation.alternatives) === undefined &&
      !operation.needs?.length
    ) {
      this.warn(
        index,
        pointer,
        'noMachine',
        'The operation names no machine and needs no resource, so it only takes time.',
      );
    }
  }

  private readPin({ pin, resumable }: Operation, index: number, range: ModeRange, pointer: string): ModeRange {
    this.fields.pinStart[index] = this.times.requiredInstant(pin!, 'start', pointer);
    const machine = pin!.machine === undefined ? undefined : this.modes.machineNamed(pin!.machine, pointer);
    if (machine === undefined || range.start === range.end) return range;
    this.fields.pinMachine[index] = machine;
    const narrowed = this.modes.narrowed(range, machine);
    if (!narrowed)
      this.findings.fault(
        `${pointer}/machine`,
        'machineNotEligible',
        `The operation cannot be done on ${quote(pin!.machine!)}.`,
      );
    const mayMove = (this.problem.preemption || this.problem.splitting) && resumable !== false;
    return narrowed && !mayMove ? narrowed : range;
  }

  private readLags({ minLag = 0, maxLag }: Operation, index: number, hasPredecessor: boolean, pointer: string): void {
    if (maxLag !== undefined && maxLag < minLag) {
      this.findings.fault(
        `${pointer}/maxLag`,
        'maxLagBelowMinLag',
        `\`maxLag\` (${maxLag}) is below \`minLag\` (${minLag}).`,
      );
    }
    if (!hasPredecessor) {
      if (minLag === 0 && maxLag === undefined) return;
      const field = minLag > 0 ? 'minLag' : 'maxLag';
      return this.warn(
        index,
        `${pointer}/${field}`,
        'lagWithoutPredecessor',
        `The operation has no predecessor in its job, so \`${field}\` has no effect.`,
      );
    }
    this.fields.minLag[index] = this.times.number(minLag, pointer, 'minLag');
    if (maxLag === undefined) return;
    if (!this.problem.noWait) this.fields.maxLag[index] = this.times.number(maxLag, pointer, 'maxLag');
    else if (maxLag > minLag)
      this.warn(index, `${pointer}/maxLag`, 'maxLagUnderNoWait', '`noWait` is stricter, so `maxLag` has no effect.');
  }

  private readNeeds(needs: NonNullable<Operation['needs']>, pointer: string): void {
    const seen = new Set<string>();
    needs.forEach(({ resource, amount }, position) => {
      const index = this.resourceIndex.get(resource);
      if (index === undefined || seen.has(resource)) {
        const [code, message] =
          index === undefined
            ? ['unknownResource', `There is no resource ${quote(resource)}.`]
            : ['duplicateNeed', `The resource ${quote(resource)} is listed twice.`];
        return this.findings.fault(`${pointer}/needs/${position}/resource`, code, message);
      }
      seen.add(resource);
      this.needs.add(index);
      this.amounts.push(amount);
    });
  }

  private warn(index: number, pointer: string, code: string, message: string): void {
    this.findings.warn(pointer, code, message, {
      job: this.jobs.id[this.fields.job[index]],
      operation: this.fields.id[index],
    });
  }
}

const idOf = ({ id }: Operation, position: number) => id ?? String(position + 1);
