import { groupIndices, type Groups } from '../learning/groups.js';
import { TRUE, type Point } from '../learning/literals.js';
import type { Model, Propagator } from '../learning/model.js';
import type { Trail } from '../learning/trail.js';
import type { ScoreLimit } from './score-limit.js';
import { Transport } from './transport.js';

/** The score rises by at least `slope` for each tick that the point lies on the wrong side of `edge`. */
export interface Pull {
  readonly point: Point;
  readonly edge: number;
  readonly slope: number;
}

/**
 * Where one job wants to end later and another, which must follow it, sooner, one of them pays; bounds alone cannot say
 * which, and would try every tick. The best pairing of such jobs is the dual of the timing's linear program, so with
 * all orders fixed it gives the exact cost, whatever the size of the numbers.
 */
class Tension implements Propagator {
  readonly costly = true;
  private readonly arcs: Model['arcs'];
  private readonly leaving: Groups;
  private readonly transport: Transport;
  /** By side: the longest path from the point in hand, and its last arc. */
  private readonly distance: Float64Array;
  private readonly lastArc: Int32Array;
  private readonly reached: number[] = [];

  constructor(
    model: Model,
    private readonly limit: ScoreLimit,
    private readonly early: readonly Pull[],
    private readonly late: readonly Pull[],
  ) {
    this.arcs = model.arcs;
    this.leaving = groupIndices(model.arcs.source, model.bounds.length);
    this.distance = new Float64Array(model.bounds.length).fill(-Infinity);
    this.lastArc = new Int32Array(model.bounds.length);
    this.transport = new Transport(
      early.map(({ slope }) => slope),
      late.map(({ slope }) => slope),
    );
  }

  propagate(trail: Trail): boolean {
    const { early, late, distance, transport } = this;
    const spare = this.limit.spare(trail);
    if (spare === Infinity) return true;
    for (let source = 0; source < early.length; source++) {
      const { point, edge } = early[source];
      const wanted = Math.min(edge - point.offset, trail.upper(point.side));
      this.findPaths(trail, point);
      for (let sink = 0; sink < late.length; sink++) {
        const { side, offset } = late[sink].point;
        const free = Math.max(late[sink].edge - offset, trail.bound[side]);
        transport.gain[source * late.length + sink] = wanted + distance[side] - free;
      }
    }
    const surplus = transport.maximise(spare);
    if (surplus < spare) return true;
    const reason = trail.beginReason();
    for (let source = 0; source < early.length; source++) this.citePaths(trail, source);
    return this.limit.failWith(trail, surplus, reason);
  }

  /** Over the arcs that hold. They are at their fixed point, so they have no cycle of positive length. */
  private findPaths({ bound }: Trail, { side: origin }: Point): void {
    const { distance, reached, leaving } = this;
    const { target, weight, guard } = this.arcs;
    for (const side of reached) distance[side] = -Infinity;
    reached.length = 0;
    distance[origin] = 0;
    reached.push(origin);
    for (const side of reached) {
      for (let at = leaving.start[side]; at < leaving.start[side + 1]; at++) {
        const arc = leaving.item[at];
        if (bound[guard[arc]] <= 0 || distance[side] + weight[arc] <= distance[target[arc]]) continue;
        distance[target[arc]] = distance[side] + weight[arc];
        this.lastArc[target[arc]] = arc;
        reached.push(target[arc]);
      }
    }
  }

  private citePaths(trail: Trail, source: number): void {
    const { late, lastArc, arcs } = this;
    const { point } = this.early[source];
    this.findPaths(trail, point);
    for (let sink = 0; sink < late.length; sink++) {
      if (this.transport.flow[source * late.length + sink] <= 0) continue;
      for (let { side } = late[sink].point; side !== point.side; side = arcs.source[lastArc[side]]) {
        if (arcs.guard[lastArc[side]] !== TRUE) trail.stored.push(arcs.guard[lastArc[side]], 1);
      }
    }
  }
}

/** `early` points pay for lying before their edge, and `late` ones after. Call it once all arcs are in the model. */
export function addTension(model: Model, limit: ScoreLimit, early: readonly Pull[], late: readonly Pull[]): void {
  // Left to itself, the limit would squeeze two such jobs tick by tick.
  limit.costly = true;
  limit.leastCut = 1 / 8;
  const bounds = [...early.map(({ point }) => point.side ^ 1), ...late.map(({ point }) => point.side)];
  model.add(new Tension(model, limit, early, late), new Set([...bounds, ...model.arcs.guard, limit.trial ^ 1]));
}
