/** Items by falling activity. An item keeps its activity while it is out of the heap. */
export class ActivityHeap {
  readonly activity: Float64Array;
  size = 0;
  private readonly items: Int32Array;
  private readonly position: Int32Array;

  constructor(capacity: number) {
    this.activity = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
    this.position = new Int32Array(capacity).fill(-1);
  }

  insert(item: number): void {
    if (this.position[item] < 0) this.siftUp(item, this.size++);
  }

  increase(item: number, by: number): void {
    this.activity[item] += by;
    if (this.position[item] >= 0) this.siftUp(item, this.position[item]);
  }

  pop(): number {
    const { items, position, activity } = this;
    const top = items[0];
    const moved = items[--this.size];
    let at = 0;
    for (let child = 1; child < this.size; child = 2 * at + 1) {
      if (child + 1 < this.size && activity[items[child + 1]] > activity[items[child]]) child++;
      if (activity[items[child]] <= activity[moved]) break;
      position[(items[at] = items[child])] = at;
      at = child;
    }
    position[(items[at] = moved)] = at;
    position[top] = -1;
    return top;
  }

  private siftUp(item: number, at: number): void {
    const { items, position, activity } = this;
    while (at > 0 && activity[items[(at - 1) >> 1]] < activity[item]) {
      position[(items[at] = items[(at - 1) >> 1])] = at;
      at = (at - 1) >> 1;
    }
    position[(items[at] = item)] = at;
  }
}
