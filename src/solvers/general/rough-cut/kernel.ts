import { abort, instantiate, type Address, type WasmMemory } from '../../support/wasm.js';
import kernelBytes from './assembly.wasm.js';

/** See `assembly/index.ts`. */
export interface Kernel {
  readonly memory: WasmMemory;
  newNumbers(count: number): Address;
  begin(edges: Address, worked: Address, mostStages: number): void;
  newPool(capacity: Address, sensitivity: number, first: number, usual: number): Address;
  newStock(periods: number, spread: number, usual: number): Address;
  supply(stock: Address, period: number, amount: number): void;
  newPassage(open: Address, duration: number, lag: number): Address;
  newRoute(): Address;
  endCostsOf(route: Address): Address;
  newStage(route: Address, passage: Address, firstPeriod: number): Address;
  addUse(stage: Address, pool: Address, work: number, avoidable: number): void;
  addFlow(stage: Address, stock: Address, amount: number, isProduced: boolean): void;

  allowFor(efficiency: number, wait: number, setupShare: number): void;
  book(route: Address): void;
  replan(route: Address, recency: number): void;
  adjust(step: number): void;
  startOf(stage: Address): number;
}

export const newKernel = (): Kernel | undefined => instantiate<Kernel>(kernelBytes, () => ({ env: { abort } }));
