import { grown, type Side } from './literals.js';

/** For each side, the clauses to look at when it reaches a trigger. All lists share one pool. */
export class Watches {
  readonly start: Int32Array;
  readonly count: Int32Array;
  trigger = new Float64Array(256);
  clause = new Int32Array(256);
  /** Another literal of the clause. While it is true the clause need not be read. */
  blockerSide = new Int32Array(256);
  blockerValue = new Float64Array(256);

  private readonly room: Int32Array;
  private used = 0;

  constructor(sideCount: number) {
    this.start = new Int32Array(sideCount);
    this.count = new Int32Array(sideCount);
    this.room = new Int32Array(sideCount);
  }

  get bytes(): number {
    return 24 * this.trigger.length;
  }

  /** Watches for the literal to become false. */
  add(side: Side, value: number, clause: number, blockerSide: Side, blockerValue: number): void {
    const list = side ^ 1;
    if (this.count[list] === this.room[list]) this.relocate(list);
    const at = this.start[list] + this.count[list]++;
    this.trigger[at] = 2 - value;
    this.clause[at] = clause;
    this.blockerSide[at] = blockerSide;
    this.blockerValue[at] = blockerValue;
  }

  /** The list's last watch takes the place. */
  remove(list: Side, at: number): void {
    this.move(this.start[list] + --this.count[list], at);
  }

  clear(): void {
    this.count.fill(0);
    this.room.fill(0);
    this.used = 0;
  }

  private move(from: number, to: number): void {
    this.trigger[to] = this.trigger[from];
    this.clause[to] = this.clause[from];
    this.blockerSide[to] = this.blockerSide[from];
    this.blockerValue[to] = this.blockerValue[from];
  }

  private relocate(list: Side): void {
    const room = Math.max(2, 2 * this.room[list]);
    const needed = this.used + room;
    if (needed > this.trigger.length) {
      this.trigger = grown(this.trigger, needed);
      this.clause = grown(this.clause, needed);
      this.blockerSide = grown(this.blockerSide, needed);
      this.blockerValue = grown(this.blockerValue, needed);
    }
    for (let index = 0; index < this.count[list]; index++) this.move(this.start[list] + index, this.used + index);
    this.start[list] = this.used;
    this.room[list] = room;
    this.used = needed;
  }
}
