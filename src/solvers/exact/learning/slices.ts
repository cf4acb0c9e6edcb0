const SLICE = 8192;

/** Visits every index below `count`, and gives the thread back now and then. */
export function* inSlices(count: number, visit: (index: number) => void): Generator<number, void, void> {
  for (let from = 0; from < count; from += SLICE) {
    visitAll(from, Math.min(count, from + SLICE), visit);
    if (count > SLICE) yield 0;
  }
}

function visitAll(from: number, to: number, visit: (index: number) => void): void {
  for (let index = from; index < to; index++) visit(index);
}
