/** The states after some number of jobs: for each vector of machine loads, the least value and the way to it. */
export class LoadLayer {
  size = 0;
  /** At `state * lanes + lane`. */
  loads: Float64Array;
  value = new Float64Array(16);
  /** The state before it times (lanes + 1), plus the lane that took the job, or `lanes` where none did. */
  step = new Float64Array(16);
  /** Open addressing; a state's index plus one. */
  private table = new Int32Array(32);

  constructor(private readonly lanes: number) {
    this.loads = new Float64Array(16 * lanes);
  }

  get bytes(): number {
    return this.loads.byteLength + this.value.byteLength + this.step.byteLength + this.table.byteLength;
  }

  /** Room for this many states, so that adding them allocates nothing. */
  get capacity(): number {
    return this.value.length;
  }

  add(loads: Float64Array, value: number, step: number): void {
    if (this.size === this.capacity) this.grow();
    const slot = this.slotOf(loads, 0);
    let state = this.table[slot] - 1;
    if (state < 0) {
      this.table[slot] = (state = this.size++) + 1;
      for (let lane = 0; lane < this.lanes; lane++) this.loads[state * this.lanes + lane] = loads[lane];
    } else if (this.value[state] <= value) return;
    this.value[state] = value;
    this.step[state] = step;
  }

  /** Where the vector at `offset` is in the table, or belongs. */
  private slotOf(vectors: Float64Array, offset: number): number {
    const { lanes, loads, table } = this;
    let hash = 0;
    for (let lane = 0; lane < lanes; lane++) {
      hash = Math.imul(hash ^ vectors[offset + lane], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      if (table[slot] === 0) return slot;
      let lane = 0;
      while (lane < lanes && loads[(table[slot] - 1) * lanes + lane] === vectors[offset + lane]) lane++;
      if (lane === lanes) return slot;
    }
  }

  private grow(): void {
    const doubled = (values: Float64Array) => {
      const larger = new Float64Array(2 * values.length);
      larger.set(values);
      return larger;
    };
    [this.loads, this.value, this.step] = [this.loads, this.value, this.step].map(doubled);
    this.table = new Int32Array(2 * this.table.length);
    for (let state = 0; state < this.size; state++) this.table[this.slotOf(this.loads, state * this.lanes)] = state + 1;
  }
}
