/** Of something in a kernel's memory; 0 for none. */
export type Address = number;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

/** TypeScript declares it only together with a browser's globals. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => WasmMemory;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const PAGE_BYTES = 65_536;

const modules = new Map<string, object>();

export const newMemory = (bytes: number): WasmMemory =>
  new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });

/** AssemblyScript calls it. */
export function abort(): never {
  throw new Error('A kernel is out of memory.');
}

/**
 * The exports of a module that the build has made (`scripts/kernels.js`). Undefined where the host has no vector
 * instructions, or no address space for another memory, so no search may depend on a kernel.
 */
export function instantiate<Exports>(base64: string, imports: () => object): Exports | undefined {
  try {
    if (!modules.has(base64)) modules.set(base64, new WebAssembly.Module(Buffer.from(base64, 'base64')));
    return new WebAssembly.Instance(modules.get(base64)!, imports()).exports as Exports;
  } catch {
    return undefined;
  }
}
