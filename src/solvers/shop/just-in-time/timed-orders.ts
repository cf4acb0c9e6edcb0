import { changeover, NO_MACHINE, type Instance } from '../../../model/instance.js';
import type { Schedule } from '../../../model/schedule.js';
import { horizonOf, networkOf } from './network.js';
import { AT_LEAST, IN_TREE, Tension, UNLIMITED, type TensionArc } from './tension.js';

/**
 * An order of the operations on each machine, with the times that cost least under it. The orders lie one after another
 * in `sequence`, each followed by the root, and the arc with a place's number leads into that place.
 */
export class TimedOrders {
  readonly tension: Tension;
  readonly sequence: Int32Array;
  /** By operation. */
  readonly machineOf: Int32Array;
  readonly meanRate: number;
  private readonly root: number;
  private readonly duration: Int32Array;
  private readonly firstPlace: Int32Array;
  private readonly anchors: Int32Array;
  /** Each operation's first two arcs are those into and out of its place. */
  private readonly firstIncident: Int32Array;
  private readonly incident: Int32Array;
  private readonly horizon: number;
  private readonly hasSetups: boolean;
  /** By place, during a shift: the new flow of the arc into it. */
  private readonly rerouted: Int32Array;
  /** What `mark` kept, and the origin and target of each shift since. */
  private readonly marked: { state: Int32Array; cost: number; shifts: number[] };

  constructor(private readonly instance: Instance) {
    const { operations, modes, machines } = instance;
    const root = (this.root = operations.count);
    this.machineOf = operations.modeStart.map((mode) => modes.machine[mode]);
    this.duration = Int32Array.from(operations.minDuration);
    this.horizon = horizonOf(instance);
    this.hasSetups = instance.features.has('setups');
    this.firstPlace = new Int32Array(machines.count + 1).fill(1, 1);
    for (const machine of this.machineOf) if (machine !== NO_MACHINE) this.firstPlace[machine + 1]++;
    for (let machine = 0; machine < machines.count; machine++) this.firstPlace[machine + 1] += this.firstPlace[machine];
    // One more place has an arc from the root to itself, which serves the operations without a machine.
    const placeCount = this.firstPlace[machines.count] + 1;
    this.sequence = new Int32Array(placeCount).fill(root);
    this.rerouted = new Int32Array(placeCount);

    const { arcs, anchors, meanRate } = networkOf(instance);
    this.meanRate = meanRate;
    const idle: TensionArc = { from: root, to: root, length: 0, least: 0, most: UNLIMITED };
    const lists = Array.from({ length: root }, () => [placeCount - 1, placeCount - 1]);
    arcs.forEach(({ from, to }, arc) => [from, to].forEach((node) => lists[node]?.push(placeCount + arc)));
    this.firstIncident = new Int32Array(root + 1);
    lists.forEach((list, node) => (this.firstIncident[node + 1] = this.firstIncident[node] + list.length));
    this.incident = Int32Array.from(lists.flat());
    this.anchors = anchors.map((arc) => placeCount + arc);
    this.tension = new Tension([...Array.from(this.sequence, () => idle), ...arcs], this.firstIncident, this.incident);
    this.marked = { state: this.tension.state.slice(), cost: 0, shifts: [] };
  }

  /** In the network's own units. */
  get cost(): number {
    return this.tension.cost;
  }

  schedule(): Schedule {
    const end = new Float64Array(this.tension.time.subarray(0, this.root));
    return { start: end.map((time, operation) => time - this.duration[operation]), end, machine: this.machineOf };
  }

  /** Each machine takes its operations as they come in `order`. False if that runs against the precedences. */
  load(order: Int32Array): boolean {
    const { tension, sequence, machineOf, root } = this;
    const free = this.firstPlace.slice();
    for (const node of order)
      if (node < root && machineOf[node] !== NO_MACHINE) sequence[free[machineOf[node]]++] = node;
    this.link(0, sequence.length - 2);
    tension.reset(this.anchors);
    for (let node = 0; node < root; node++) tension.suspect(node);
    const isTimed = tension.optimise(Infinity);
    tension.save();
    this.mark();
    return isTimed;
  }

  placeOf(operation: number): number {
    return this.incident[this.firstIncident[operation]];
  }

  /** A successor (direction 1) or predecessor (-1) that a tree arc ties to the operation; -1 if there is none. */
  tiedTo(operation: number, direction: number): number {
    const { incident, firstIncident } = this;
    const { from, to, side } = this.tension;
    for (let slot = firstIncident[operation] + 2; slot < firstIncident[operation + 1]; slot++) {
      const arc = incident[slot];
      const other = direction > 0 ? to[arc] : from[arc];
      if (side[arc] === IN_TREE && other !== operation && other !== this.root) return other;
    }
    return -1;
  }

  /** Remembers the present orders and times for `rollBack`. */
  mark(): void {
    this.marked.state.set(this.tension.state);
    this.marked.cost = this.tension.cost;
    this.marked.shifts.length = 0;
  }

  rollBack(): void {
    const { tension, marked } = this;
    while (marked.shifts.length > 0) this.rotate(marked.shifts.pop()!, marked.shifts.pop()!);
    tension.state.set(marked.state);
    tension.cost = marked.cost;
    tension.save();
  }

  /** Whether the operation at a place follows that before it without a gap, by an arc of the tree. */
  isJoined(place: number): boolean {
    return this.tension.side[place] === IN_TREE && this.tension.from[place] !== this.root;
  }

  /**
   * Moves an operation to another place of its block, if the cost then is at most `limit`. All places between must be
   * joined: the block then stays one piece of the tree, and only the flows within it change.
   */
  tryShift(origin: number, target: number, limit: number): boolean {
    const { tension, rerouted, sequence } = this;
    const { flow, length, least, depth, parentArc } = tension;
    const first = Math.min(origin, target);
    const last = Math.max(origin, target);
    const step = origin < target ? 1 : -1;
    let cost = tension.cost;
    let previous = tension.from[first];
    rerouted[first] = flow[first];
    for (let place = first; place <= last; place++) {
      const former = place === target ? origin : place + step;
      rerouted[place + 1] = rerouted[place] + flow[former + 1] - flow[former];
      cost += rerouted[place] * this.lengthBetween(previous, sequence[former]) - flow[place] * length[place];
      previous = sequence[former];
    }
    cost += flow[last + 1] * (this.lengthBetween(previous, sequence[last + 1]) - length[last + 1]);
    tension.work += 3;
    if (cost > limit) return false;

    let top = sequence[first];
    for (let place = first + 1; place <= last; place++) if (depth[sequence[place]] < depth[top]) top = sequence[place];
    const topArc = parentArc[top];
    this.rotate(origin, target);
    for (let place = first; place <= last; place++) {
      // A flow below 0 pulls the two operations together, until `release` lets them part.
      least[place] = Math.min(0, (flow[place] = rerouted[place]));
      tension.suspect(sequence[place]);
    }
    tension.cost = cost;
    tension.hang(topArc === first ? sequence[first] : topArc === last + 1 ? sequence[last] : top, topArc);
    let isKept = tension.optimise(limit);
    for (let place = first + 1; place <= last; place++) {
      if (isKept && flow[place] < 0) isKept = this.release(place);
      least[place] = 0;
    }
    if (isKept) {
      tension.save();
      this.marked.shifts.push(origin, target);
    } else {
      this.rotate(target, origin);
      tension.restore();
    }
    return isKept;
  }

  /** Raises a flow to 0, by asking for a gap that no schedule can afford. */
  private release(arc: number): boolean {
    const { least, most, side } = this.tension;
    most[arc] = 0;
    this.stretch(arc, this.horizon);
    const hasParted = this.tension.optimise(Infinity);
    least[arc] = 0;
    most[arc] = UNLIMITED;
    if (side[arc] !== IN_TREE) side[arc] = AT_LEAST;
    this.stretch(arc, -this.horizon);
    return hasParted && this.tension.optimise(Infinity);
  }

  private stretch(arc: number, ticks: number): void {
    const { tension } = this;
    const { from, to } = tension;
    tension.length[arc] += ticks;
    tension.cost += tension.flow[arc] * ticks;
    if (tension.side[arc] === IN_TREE) tension.hang(tension.parentArc[to[arc]] === arc ? to[arc] : from[arc], arc);
    tension.suspect(to[arc]);
  }

  private rotate(origin: number, target: number): void {
    const { sequence } = this;
    const moved = sequence[origin];
    const step = origin < target ? 1 : -1;
    for (let place = origin; place !== target; place += step) sequence[place] = sequence[place + step];
    sequence[target] = moved;
    this.link(Math.min(origin, target), Math.max(origin, target) + 1);
  }

  /** Makes the arcs into these places follow `sequence`. */
  private link(first: number, last: number): void {
    const { sequence, root, incident, firstIncident } = this;
    const { from, to, length } = this.tension;
    for (let place = first; place <= last; place++) {
      const node = sequence[place];
      if (node === root) continue;
      from[place] = place === 0 ? root : sequence[place - 1];
      to[place] = node;
      length[place] = this.lengthBetween(from[place], node);
      incident[firstIncident[node]] = place;
      incident[firstIncident[node] + 1] = place + 1;
    }
  }

  private lengthBetween(previous: number, node: number): number {
    if (node === this.root) return 0;
    if (!this.hasSetups) return this.duration[node];
    const { operations, machines } = this.instance;
    const table = machines.setups[this.machineOf[node]];
    if (!table) return this.duration[node];
    const family = previous === this.root ? table.initial : operations.family[previous];
    return this.duration[node] + changeover(operations, table, family, node);
  }
}
