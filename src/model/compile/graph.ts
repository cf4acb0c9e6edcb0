import type { Links } from '../instance.js';

/** Collects links node by node, in index order. */
export class LinksBuilder {
  private readonly start: Int32Array;
  private readonly targets: number[] = [];
  private ended = 0;

  constructor(nodeCount: number) {
    this.start = new Int32Array(nodeCount + 1);
  }

  add(target: number): void {
    this.targets.push(target);
  }

  endNode(): void {
    this.start[++this.ended] = this.targets.length;
  }

  build(): Links {
    return { start: this.start, target: new Int32Array(this.targets) };
  }
}

export function linksOf(lists: readonly (readonly number[])[]): Links {
  const builder = new LinksBuilder(lists.length);
  for (const targets of lists) {
    for (const target of targets) builder.add(target);
    builder.endNode();
  }
  return builder.build();
}

export function reversed(links: Links): Links {
  const count = links.start.length - 1;
  const start = new Int32Array(count + 1);
  for (const node of links.target) start[node + 1]++;
  for (let node = 0; node < count; node++) start[node + 1] += start[node];
  const next = start.slice();
  const target = new Int32Array(links.target.length);
  for (let node = 0; node < count; node++) {
    for (let link = links.start[node]; link < links.start[node + 1]; link++) target[next[links.target[link]]++] = node;
  }
  return { start, target };
}

const MOST_CYCLES = 20;
const [UNSEEN, ON_PATH, DONE] = [0, 1, 2];

/**
 * Each node after its predecessors, and otherwise in index order. A cycle lists nodes of which each waits for the next,
 * and the last for the first. Depth first without recursion, as chains can be 200,000 long.
 */
export function sortTopologically(predecessors: Links): { order: number[]; cycles: number[][] } {
  const count = predecessors.start.length - 1;
  const state = new Uint8Array(count);
  const nextLink = predecessors.start.slice();
  const order: number[] = [];
  const cycles: number[][] = [];
  const path: number[] = [];
  for (let root = 0; root < count; root++) {
    if (state[root] === UNSEEN) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      state[node] = ON_PATH;
      if (nextLink[node] === predecessors.start[node + 1]) {
        state[node] = DONE;
        order.push(path.pop()!);
        continue;
      }
      const before = predecessors.target[nextLink[node]++];
      if (state[before] === UNSEEN) path.push(before);
      else if (state[before] === ON_PATH && cycles.length < MOST_CYCLES)
        cycles.push(path.slice(path.lastIndexOf(before)));
    }
  }
  return { order, cycles };
}
