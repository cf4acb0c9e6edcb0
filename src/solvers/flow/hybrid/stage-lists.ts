import { later } from '../../support/int32.js';
import { instantiate, newMemory, type WasmMemory } from '../../support/wasm.js';
import kernelBytes from './stage-lists.wasm.js';
import { bitsFor, type Stages } from './stages.js';

/** The machines that the kernel's vectors hold. */
const LANES = 8;

type Kernel = (...addressesAndCounts: number[]) => number;

function loadKernel(words: number): { dispatch: Kernel; buffer: ArrayBuffer } | undefined {
  let memory: WasmMemory | undefined;
  const imports = () => ({ host: { memory: (memory = newMemory(4 * words)) } });
  const exports = instantiate<{ dispatch: Kernel }>(kernelBytes, imports);
  return exports && { dispatch: exports.dispatch, buffer: memory!.buffer };
}

/** Passes some jobs through stage after stage, first come, first served. */
export class StageLists {
  /** The caller fills the first. Each step makes the next, which lists the jobs by their ends. */
  readonly lists: Int32Array[];
  /** By job: its arrival at the next stage. */
  readonly end: Int32Array;
  private readonly time: Int32Array[];
  private readonly jobBits: number;
  private readonly kernel: Kernel | undefined;
  /** Each machine's end and last job in one word, rising. */
  private readonly free: Int32Array;
  private readonly machineCount: Int32Array;
  /** In bytes, as reading them from the views is slow. */
  private readonly listAddress: Int32Array;
  private readonly timeAddress: Int32Array;

  constructor({ jobCount, stageCount, time, machines }: Stages, vectors = true) {
    const stride = LANES + jobCount;
    const words = stride * (2 * stageCount + 2);
    const loaded = vectors ? loadKernel(words) : undefined;
    const buffer = loaded?.buffer ?? new ArrayBuffer(4 * words);
    const row = (index: number) => new Int32Array(buffer, 4 * index * stride, jobCount);
    this.kernel = loaded?.dispatch;
    this.end = row(0);
    this.lists = Array.from({ length: stageCount + 1 }, (_, step) => row(1 + step));
    this.time = machines.map((_, stage) => row(stageCount + 2 + stage));
    this.time.forEach((own, stage) => own.set(time.subarray(stage * jobCount, (stage + 1) * jobCount)));
    this.listAddress = Int32Array.from(this.lists, ({ byteOffset }) => byteOffset);
    this.timeAddress = Int32Array.from(this.time, ({ byteOffset }) => byteOffset);
    this.machineCount = Int32Array.from(machines, ({ length }) => length);
    this.jobBits = bitsFor(jobCount);
    this.free = new Int32Array(Math.max(...this.machineCount));
  }

  get usesVectors(): boolean {
    return this.kernel !== undefined;
  }

  /** Schedules the first `count` jobs of `lists[step]` at a stage. Returns how long its machines stood idle. */
  dispatch(stage: number, step: number, count: number): number {
    const { kernel, listAddress, jobBits } = this;
    const machineCount = this.machineCount[stage];
    if (!kernel || machineCount > LANES) return this.dispatchPlainly(stage, step, count);
    return kernel(listAddress[step], count, listAddress[step + 1], this.timeAddress[stage], 0, machineCount, jobBits);
  }

  private dispatchPlainly(stage: number, step: number, count: number): number {
    const { free, end, jobBits } = this;
    const time = this.time[stage];
    const [list, next] = [this.lists[step], this.lists[step + 1]];
    const machineCount = Math.min(this.machineCount[stage], count);
    const jobMask = (1 << jobBits) - 1;
    let idle = 0;
    free.fill(0);
    for (let place = 0; place < count; place++) {
      const job = list[place];
      // Machines come free in the order of time, which sorts the next list at no cost.
      if (place >= machineCount) next[place - machineCount] = free[0] & jobMask;
      const since = free[0] >> jobBits;
      const start = later(since, end[job]);
      idle += start - since;
      const entry = ((end[job] = start + time[job]) << jobBits) | job;
      let hole = 0;
      for (; hole + 1 < machineCount && free[hole + 1] < entry; hole++) free[hole] = free[hole + 1];
      free[hole] = entry;
    }
    for (let machine = 0; machine < machineCount; machine++)
      next[count - machineCount + machine] = free[machine] & jobMask;
    return idle;
  }
}
