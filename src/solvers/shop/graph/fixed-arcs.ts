/** Builds a precedence graph in which no node has more than two arcs each way, by adding forks and joins. */
export class FixedArcs {
  readonly previous: number[] = [];
  readonly next: number[] = [];
  readonly joined: number[] = [];
  readonly forked: number[] = [];
  readonly time: number[] = [];
  readonly inner: number[] = [];
  readonly sources: number[] = [];
  /** The source and the sink that stand in for missing arcs. */
  private readonly origin: number;
  readonly finish: number;

  constructor(operationCount: number) {
    this.origin = operationCount;
    this.finish = operationCount + 1;
    for (let operation = 0; operation < operationCount; operation++) this.addNode(0);
    this.addSources(1, 0);
    this.addSinks(1);
  }

  addNode(duration: number): number {
    this.inner.push(this.time.length);
    return this.add(duration);
  }

  /** Returns the first of them. */
  addSources(count: number, time: number): number {
    for (let added = 0; added < count; added++) this.sources.push(this.add(time));
    return this.time.length - count;
  }

  /** Returns the first of them. */
  addSinks(count: number): number {
    for (let added = 0; added < count; added++) this.add(0);
    return this.time.length - count;
  }

  connect(from: number, to: number): void {
    const { previous, next, joined, forked } = this;
    const fork = next[from] === this.finish ? from : this.splice(from, next, previous, joined);
    const join = previous[to] === this.origin ? to : this.splice(to, previous, next, forked);
    (fork === from ? next : forked)[fork] = join;
    (join === to ? previous : joined)[join] = fork;
  }

  /** Puts a new node on the arc that leaves `node` in the direction of `outward`. */
  private splice(node: number, outward: number[], inward: number[], secondInward: number[]): number {
    const added = this.addNode(0);
    const neighbour = outward[node];
    (inward[neighbour] === node ? inward : secondInward)[neighbour] = added;
    outward[added] = neighbour;
    inward[added] = node;
    outward[node] = added;
    return added;
  }

  private add(time: number): number {
    this.previous.push(this.origin);
    this.joined.push(this.origin);
    this.next.push(this.finish);
    this.forked.push(this.finish);
    return this.time.push(time) - 1;
  }
}
