import { abort, instantiate, type Address, type WasmMemory } from '../../support/wasm.js';
import kernelBytes from './assembly.wasm.js';

/** See `assembly/index.ts` and `assembly/annealing.ts`. */
export interface Kernel {
  readonly memory: WasmMemory;
  newCalendar(): Address;
  addStretch(calendar: Address, open: number, close: number, longBreak: number): void;
  beginShop(timeSlots: number, slots: number, calendar: Address, meanDuration: number, setupRate: number): void;
  setSlot(slot: number, value: number): void;
  newHold(firstSlot: number, capacity: number, amount: number, next: Address): Address;
  newMachine(slot: number, familySlot: number, batch: number, crew: Address, setups: Address): Address;
  newNumbers(count: number): Address;
  addMember(members: Address, resource: number, hold: Address, calendar: Address): Address;
  newMaterial(slot: number, leadTime: number): Address;
  addReceipt(material: Address, time: number, amount: number): void;
  newJob(due: number, completionRate: number, lateRate: number, lateFee: number, rampScale: number): Address;
  addNode(job: Address, start: number, end: number): void;
  setWindow(node: number, release: number, latestStart: number, latestEnd: number): void;
  setWork(node: number, family: number, size: number, mayPause: boolean): void;
  setLast(node: number): void;
  addMode(
    node: number,
    mode: number,
    machine: Address,
    duration: number,
    calendar: Address,
    setups: Address,
    holds: Address,
    members: Address,
    shares: number,
  ): void;
  addLink(from: number, to: number, fromEnd: boolean, least: number, most: number): void;
  addFlow(node: number, material: Address, amount: number, isProduced: boolean): void;
  endShop(listLength: number, blockLength: number): void;

  seed(value: number): void;
  setPlace(place: number, node: number, mode: number, resource: number, start: number): void;
  /** 0 where the list breaks a hard limit. */
  start(): number;
  advance(work: number, temperature: number, slope: number, stress: number, ramp: number): number;
  bestPlan(): Address;
  /** Its score, up to a constant. */
  bestCost(): number;
}

export const newKernel = (): Kernel | undefined => instantiate<Kernel>(kernelBytes, () => ({ env: { abort } }));
