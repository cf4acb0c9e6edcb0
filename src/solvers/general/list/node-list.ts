import type { Shop } from '../shop.js';

/** All nodes, each after its predecessors, with edits that can be taken back. */
export class NodeList {
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** The order before the edits. */
  readonly settled: Int32Array;
  /** The places that were edited; `low > high` while there are none. */
  low = 0;
  high = -1;
  private readonly carried: Int32Array;
  private readonly tiedIn: Float64Array;
  private edit = 0;

  constructor(private readonly shop: Shop) {
    this.order = new Int32Array(shop.nodeCount);
    this.position = new Int32Array(shop.nodeCount);
    this.settled = new Int32Array(shop.nodeCount);
    this.carried = new Int32Array(shop.nodeCount);
    this.tiedIn = new Float64Array(shop.nodeCount);
  }

  load(order: Int32Array): void {
    this.settled.set(order);
    this.low = 0;
    this.high = order.length - 1;
    this.undo();
  }

  touch(place: number): void {
    if (place < this.low) this.low = place;
    if (place > this.high) this.high = place;
  }

  /** Takes the node past the one at `place`, and with it whatever must stay on that side of it. */
  move(node: number, place: number): void {
    const { order, position, carried, tiedIn } = this;
    const from = position[node];
    if (from === place) return;
    const step = place > from ? 1 : -1;
    const { start, target } = step > 0 ? this.shop.successors : this.shop.predecessors;
    const edit = ++this.edit;
    let count = 0;
    let hole = from;
    tiedIn[node] = edit;
    for (let at = from; at !== place + step; at += step) {
      const met = order[at];
      if (tiedIn[met] === edit) {
        carried[count++] = met;
        for (let link = start[met]; link < start[met + 1]; link++) tiedIn[target[link]] = edit;
      } else {
        order[hole] = met;
        position[met] = hole;
        hole += step;
      }
    }
    for (let index = 0; index < count; index++, hole += step) {
      order[hole] = carried[index];
      position[carried[index]] = hole;
    }
    this.touch(from);
    this.touch(place);
  }

  moveBefore(node: number, other: number): void {
    const place = this.position[other];
    this.move(node, this.position[node] < place ? place - 1 : place);
  }

  moveAfter(node: number, other: number): void {
    const place = this.position[other];
    this.move(node, this.position[node] > place ? place + 1 : place);
  }

  commit(): void {
    for (let place = this.low; place <= this.high; place++) this.settled[place] = this.order[place];
    this.forgetEdits();
  }

  undo(): void {
    const { order, position, settled } = this;
    for (let place = this.low; place <= this.high; place++) position[(order[place] = settled[place])] = place;
    this.forgetEdits();
  }

  private forgetEdits(): void {
    this.low = this.order.length;
    this.high = -1;
  }
}
