import { orderBy } from '../model/sort.js';

/** Everything that holds a machine or resource: segments where work may be cut, else whole operations with their pauses. */
export class Holds {
  readonly operation: number[] = [];
  readonly machine: number[] = [];
  readonly start: number[] = [];
  readonly end: number[] = [];
  /** An operation's holds are `first[operation]` up to, not including, `first[operation + 1]`, by rising start. */
  readonly first: number[] = [0];
  private order: Int32Array | undefined;

  add(operation: number, machine: number, start: number, end: number): void {
    this.operation.push(operation);
    this.machine.push(machine);
    this.start.push(start);
    this.end.push(end);
  }

  closeOperation(): void {
    this.first.push(this.start.length);
  }

  get byStart(): Int32Array {
    return (this.order ??= orderBy(this.start));
  }
}
