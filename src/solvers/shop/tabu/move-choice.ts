import type { Random } from '../../random.js';
import type { ShopGraph } from '../graph/graph.js';
import { nodes } from '../graph/nodes.js';

const { machinePrevious, machineNext, modeOf, machineOf, position } = nodes;

export const NO_MOVE = -1;
const UNBEATEN = 2 ** 30 - 1;
const TABLE_SIZE = 1 << 16;
export const P = (name: string, fallback: number) => Number(process.env[name] ?? fallback);
const TMIN = P('TMIN', 3),
  TSPAN = P('TSPAN', 14),
  RMIN = P('RMIN', 4),
  RSPAN = P('RSPAN', 10),
  ARCS = P('ARCS', 0),
  RALL = P('RALL', 0);

/** Pairs are hashed, which keeps memory constant; so few are tabu at once that collisions do no harm. */
const slotOf = (first: number, second: number) => (Math.imul(first, 0x9e3779b1) >>> 16) ^ (second & (TABLE_SIZE - 1));

/**
 * Picks the move with the best estimate that is not tabu, and makes it. A move may not restore the order of two
 * operations that was lately reversed, nor send an operation back to a machine that it lately left.
 */
export class MoveChoice {
  /** Of the best move so far. Worse ones need not be proposed. */
  estimate = UNBEATEN;
  private operation = NO_MOVE;
  private previous = 0;
  private mode = 0;
  private ties = 0;
  private tabuSeen = 0;
  /** A tabu move that promises less than this is allowed. */
  private aspiration = 0;
  private clock = 0;
  private readonly tabuUntil = new Int32Array(TABLE_SIZE);

  constructor(
    private readonly graph: ShopGraph,
    private readonly random: Random,
  ) {}

  forget(): void {
    this.clock += 1000;
    if (this.clock > 2 ** 29) this.tabuUntil.fill((this.clock = 0));
  }

  begin(aspiration: number): void {
    this.aspiration = aspiration;
    this.estimate = UNBEATEN;
    this.operation = NO_MOVE;
    this.ties = this.tabuSeen = 0;
    if (++this.clock > 2 ** 29) this.forget();
  }

  /** Moving `operation` to just after `last`, which comes later on its machine. */
  proposeLater(estimate: number, operation: number, last: number): void {
    let isTabu = false;
    if (estimate >= this.aspiration) {
      for (let passed = operation; passed !== last && !isTabu;) {
        passed = machineNext[passed];
        isTabu = this.tabuUntil[slotOf(passed, operation)] > this.clock;
      }
    }
    this.propose(estimate, isTabu, operation, last, modeOf[operation]);
  }

  /** Moving `operation` to just before `first`, which comes earlier on its machine. */
  proposeEarlier(estimate: number, operation: number, first: number): void {
    let isTabu = false;
    if (estimate >= this.aspiration) {
      for (let passed = operation; passed !== first && !isTabu;) {
        passed = machinePrevious[passed];
        isTabu = this.tabuUntil[slotOf(operation, passed)] > this.clock;
      }
    }
    this.propose(estimate, isTabu, operation, machinePrevious[first], modeOf[operation]);
  }

  /** Moving `operation` to just after `previous` on another machine. */
  proposeTransfer(estimate: number, operation: number, previous: number, mode: number): void {
    const { layout } = this.graph;
    const until = this.tabuUntil[slotOf(operation, RALL ? operation : layout.machineSource + machineOf[previous])];
    this.propose(estimate, until > this.clock && estimate >= this.aspiration, operation, previous, mode);
  }

  /** Makes the chosen move, if there is one. */
  make(): boolean {
    const { graph, operation, previous, tabuUntil } = this;
    if (operation === NO_MOVE) return false;
    const until = this.clock + TMIN + this.random.below(TSPAN);
    if (machineOf[previous] !== machineOf[operation]) {
      tabuUntil[slotOf(operation, RALL ? operation : graph.layout.machineSource + machineOf[operation])] =
        this.clock + RMIN + this.random.below(RSPAN);
    } else if (position[previous] > position[operation]) {
      if (ARCS) tabuUntil[slotOf(operation, ARCS === 1 ? previous : machineNext[operation])] = until;
      else
        for (let passed = previous; passed !== operation; passed = machinePrevious[passed]) {
          tabuUntil[slotOf(operation, passed)] = until;
        }
    } else {
      if (ARCS) tabuUntil[slotOf(ARCS === 1 ? machineNext[previous] : machinePrevious[operation], operation)] = until;
      else
        for (let passed = machineNext[previous]; passed !== operation; passed = machineNext[passed]) {
          tabuUntil[slotOf(passed, operation)] = until;
        }
    }
    graph.move(operation, previous, this.mode);
    return true;
  }

  /** Ties are settled at random, and so is the choice while every move is tabu. */
  private propose(estimate: number, isTabu: boolean, operation: number, previous: number, mode: number): void {
    if (isTabu) {
      if (this.ties > 0 || (this.tabuSeen++ > 0 && this.random.below(this.tabuSeen) > 0)) return;
    } else if (estimate < this.estimate) {
      this.estimate = estimate;
      this.ties = 1;
    } else if (this.random.below(++this.ties) > 0) return;
    this.operation = operation;
    this.previous = previous;
    this.mode = mode;
  }
}
