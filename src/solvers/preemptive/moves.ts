import type { Instance } from '../../model/instance.js';
import type { Random } from '../random.js';
import { NOBODY } from './gaps.js';
import { ANY_MODE, type Portion } from './portion.js';
import { Reorderer } from './reorder.js';
import { orderByKey } from './starts.js';
import type { Trouble } from './trouble.js';

/** In ticks. Where ever smaller pieces gain ever less, the search stops here. */
const SHORTEST_PORTION = 1 / 16;

/** Random changes to a list of portions. Each keeps it a list that can be decoded. */
export class Moves {
  private portions: Portion[] = [];
  private readonly reorderer: Reorderer;
  /** Each is drawn as often as it is listed, and says whether it changed anything. */
  private readonly repertoire: ((position: number) => boolean)[];
  private readonly rewardsWaiting: boolean;

  constructor(
    private readonly instance: Instance,
    private readonly random: Random,
    private readonly trouble: Trouble,
  ) {
    const { features, objective } = instance;
    this.reorderer = new Reorderer(instance);
    this.rewardsWaiting = objective.terms.some(
      ({ name }) => name === 'totalEarliness' || name === 'earlinessTardiness',
    );
    const mayWait =
      !features.has('nonDelay') && (this.rewardsWaiting || features.has('maxLags') || features.has('noWait'));
    const weighted: [number, (position: number) => boolean][] = [
      [10, this.overtake],
      [4, this.shift],
      [features.has('alternatives') ? 4 : 0, this.changeMode],
      [1, this.toggleWhole],
      [2, this.split],
      [1, this.merge],
      [features.has('alternatives') ? 2 : 1, this.transfer],
      [mayWait ? 5 : 0, this.wait],
    ];
    this.repertoire = weighted.flatMap(([times, move]) => Array<typeof move>(times).fill(move.bind(this)));
  }

  /** A copy with about `count` changes. */
  vary(portions: readonly Portion[], count: number): Portion[] {
    const { random, repertoire, trouble } = this;
    this.portions = portions.slice();
    for (let tries = 10 * count; count > 0 && tries > 0; tries--) {
      const position = random.below(4) ? this.positionOf(trouble.pickDelayed()) : random.below(this.portions.length);
      if (repertoire[random.below(repertoire.length)](position)) count--;
    }
    return this.portions;
  }

  /** A copy in which about `count` operations that are cut try to do without. */
  mend(portions: readonly Portion[], count: number): Portion[] {
    const { cut } = this.trouble;
    const chosen = new Set(Array.from({ length: count }, () => cut[this.random.below(cut.length)]));
    const seen = new Set<number>();
    return portions.flatMap((portion) => {
      if (!chosen.has(portion.operation)) return portion;
      return seen.size < seen.add(portion.operation).size ? { ...portion, share: 1, whole: true } : [];
    });
  }

  /** A copy in the order in which the operations end, where neighbours in the list are neighbours in time. */
  byEnd(portions: readonly Portion[]): Portion[] {
    const rank = new Int32Array(this.instance.operations.count);
    orderByKey(this.instance, this.trouble.end).forEach((operation, place) => (rank[operation] = place));
    return portions.toSorted((a, b) => rank[a.operation] - rank[b.operation]);
  }

  private positionOf(operation: number): number {
    const isOwn = (portion: Portion) => portion.operation === operation;
    return this.random.below(2) ? this.portions.findIndex(isOwn) : this.portions.findLastIndex(isOwn);
  }

  private change(position: number, changes: Partial<Portion>): true {
    this.portions[position] = { ...this.portions[position], ...changes };
    return true;
  }

  /** Passes the operation that it waited for, which may then be interrupted. */
  private overtake(position: number): boolean {
    const cause = this.trouble.cause[this.portions[position].operation];
    const target = cause === NOBODY ? position : this.positionOf(cause);
    if (target >= position) return false;
    if (this.random.below(2)) this.change(target, { whole: false });
    if (this.random.below(2)) this.reorderer.move(this.portions, position, target, false);
    else this.reorderer.move(this.portions, target, position, false);
    return true;
  }

  /** Near places are likelier than far ones. */
  private shift(position: number, step = this.random.below(2) ? 1 : -1): boolean {
    const { portions, random } = this;
    const room = step < 0 ? position : portions.length - 1 - position;
    if (room === 0) return false;
    const distance = Math.min(room, Math.floor((room + 1) ** random.next()));
    this.reorderer.move(portions, position, position + step * distance, random.below(3) === 0);
    return true;
  }

  private changeMode(position: number): boolean {
    const { modeStart, modeEnd } = this.instance.operations;
    const { operation, mode: old } = this.portions[position];
    const count = modeEnd[operation] - modeStart[operation];
    const mode = this.random.below(3) === 0 ? ANY_MODE : modeStart[operation] + this.random.below(count);
    return count > 1 && mode !== old && this.change(position, { mode });
  }

  private toggleWhole(position: number): boolean {
    return this.change(position, { whole: !this.portions[position].whole });
  }

  private durationOf({ operation, mode }: Portion): number {
    return mode === ANY_MODE ? this.instance.operations.minDuration[operation] : this.instance.modes.duration[mode];
  }

  /** A part of a portion's share that takes whole ticks, or a simple fraction of one; 0 where it is too short. */
  private partOf(portion: Portion): number {
    const { random, instance } = this;
    const { operation, share } = portion;
    if (!instance.operations.resumable[operation] || instance.operations.minDuration[operation] === 0) return 0;
    const duration = this.durationOf(portion);
    const grid = random.below(2) ? 1 : 2 + random.below(Math.min(instance.machines.count + 2, 12));
    const steps = Math.ceil(share * duration * grid - 1e-6);
    const length = Math.floor(steps ** random.next()) / grid;
    return Math.min(length, share * duration - length) >= SHORTEST_PORTION ? length / duration : 0;
  }

  private split(position: number): boolean {
    const portion = this.portions[position];
    const part = this.partOf(portion);
    if (part === 0) return false;
    const front = this.random.below(2) ? part : portion.share - part;
    this.portions.splice(position, 1, { ...portion, share: front }, { ...portion, share: portion.share - front });
    const half = this.random.below(2);
    const elsewhere = this.random.below(2) === 0 && this.changeMode(position + half);
    if (half === 1 && this.rewardsWaiting && this.random.below(2) && this.wait(position + 1)) return true;
    if (!elsewhere || this.random.below(2)) this.shift(position + half, half ? 1 : -1);
    return true;
  }

  private siblingOf(position: number): number {
    const sibling = this.positionOf(this.portions[position].operation);
    return sibling === position ? -1 : sibling;
  }

  private merge(position: number): boolean {
    const sibling = this.siblingOf(position);
    if (sibling < 0) return false;
    this.change(position, { share: this.portions[position].share + this.portions[sibling].share });
    this.portions.splice(sibling, 1);
    return true;
  }

  private transfer(position: number): boolean {
    const sibling = this.siblingOf(position);
    const part = sibling < 0 ? 0 : this.partOf(this.portions[position]);
    if (part === 0) return false;
    this.change(sibling, { share: this.portions[sibling].share + part });
    return this.change(position, { share: this.portions[position].share - part });
  }

  /** Holds work back: to close a lag that is too long, to end on the due date, or by a little more or less. */
  private wait(position: number): boolean {
    const { jobs, operations, features } = this.instance;
    const { random, portions } = this;
    const { start, end, lagging } = this.trouble;
    if (features.has('nonDelay')) return false;
    if (lagging !== NOBODY && random.below(2)) {
      const { start: links, target } = operations.predecessors;
      const before = target[links[lagging] + random.below(links[lagging + 1] - links[lagging])];
      return this.endAt(
        portions.findLastIndex(({ operation }) => operation === before),
        start[lagging] - operations.maxLag[lagging],
      );
    }
    const { operation, notBefore } = portions[position];
    const job = operations.job[operation];
    if (notBefore > 0 && random.below(4) === 0) return this.change(position, { notBefore: 0 });
    if (this.rewardsWaiting && jobs.due[job] < Infinity && random.below(2)) {
      const last = this.trouble.lastOf(job);
      return this.endAt(
        portions.findLastIndex((portion) => portion.operation === last),
        Math.min(jobs.due[job], jobs.deadline[job]),
      );
    }
    const distance = Math.floor((2 + this.durationOf(portions[position])) ** random.next());
    return this.endAt(position, end[operation] + (random.below(2) ? distance : -distance));
  }

  private endAt(position: number, time: number): boolean {
    const portion = this.portions[position];
    const notBefore = Math.max(0, time - portion.share * this.durationOf(portion));
    return notBefore < Infinity && this.change(position, { notBefore });
  }
}
