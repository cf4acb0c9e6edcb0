import { addDisjunctive } from '../constraints/disjunctive.js';
import type { Task } from '../constraints/tasks.js';
import { FALSE, TRUE, type Side } from '../learning/literals.js';
import type { Model } from '../learning/model.js';

/** Booleans for "both are present, and the first comes before the second", and for the reverse. */
export function orderBooleans(model: Model, first: Side, second: Side): [Side, Side] {
  const forwards = model.boolean();
  if (first === TRUE && second === TRUE) return [forwards, forwards ^ 1];
  const backwards = model.boolean();
  model.clause([first ^ 1, second ^ 1, forwards, backwards]);
  model.clause([forwards ^ 1, backwards ^ 1]);
  for (const order of [forwards, backwards]) for (const present of [first, second]) model.clause([order ^ 1, present]);
  return [forwards, backwards];
}

/** A table of who comes before whom among tasks that cannot overlap. */
export class OrderTable {
  private readonly sides: Int32Array;

  constructor(private readonly count: number) {
    this.sides = new Int32Array(count * count).fill(FALSE);
  }

  readonly of = (earlier: number, later: number): Side => this.sides[earlier * this.count + later];

  set(first: number, second: number, [forwards, backwards]: readonly [Side, Side]): void {
    this.sides[first * this.count + second] = forwards;
    this.sides[second * this.count + first] = backwards;
  }
}

/** Keeps operations apart for reasons other than a machine, with one order for each pair whatever asks for it. */
export class Separations {
  private readonly known = new Map<Task, Map<Task, Side>>();

  constructor(private readonly model: Model) {}

  has(first: Task, second: Task): boolean {
    return this.known.get(first)?.has(second) ?? false;
  }

  /** Records an order that the caller enforces. */
  note(earlier: Task, later: Task, order: Side): void {
    if (!this.known.has(earlier)) this.known.set(earlier, new Map());
    this.known.get(earlier)!.set(later, order);
  }

  separate(first: Task, second: Task): void {
    if (this.has(first, second)) return;
    const [forwards, backwards] = orderBooleans(this.model, first.present, second.present);
    this.model.precede(first.end, second.start, 0, forwards);
    this.model.precede(second.end, first.start, 0, backwards);
    this.note(first, second, forwards);
    this.note(second, first, backwards);
  }

  *separateAll(tasks: readonly Task[]): Generator<number, void, void> {
    for (let second = 1; second < tasks.length; second++) {
      for (let first = 0; first < second; first++) this.separate(tasks[first], tasks[second]);
      if (second % 8 === 7) yield 0;
    }
    addDisjunctive(this.model, tasks, (earlier, later) => this.known.get(tasks[earlier])!.get(tasks[later])!);
  }
}
