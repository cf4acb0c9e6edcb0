/**
 * A cheapest assignment of rows to columns, by shortest augmenting paths with potentials (the Hungarian method). Rows
 * are added one at a time, and columns may be opened in between, if each costs every row at least as much as a column
 * that was free until the last row came.
 */
export class SlotAssignment {
  /** By column; -1 where it is free. */
  readonly rowOf: Int32Array;
  columns = 0;
  private readonly columnOf: Int32Array;
  private readonly price: Float64Array;
  private readonly distance: Float64Array;
  private readonly reachedFrom: Int32Array;
  private readonly pending: Int32Array;
  private readonly costs: Float64Array;

  /** `fillCosts` writes a row's cost of every open column; Infinity forbids one. */
  constructor(
    rows: number,
    mostColumns: number,
    private readonly fillCosts: (row: number, costs: Float64Array, columns: number) => void,
  ) {
    this.rowOf = new Int32Array(mostColumns).fill(-1);
    this.columnOf = new Int32Array(rows).fill(-1);
    this.price = new Float64Array(mostColumns);
    this.distance = new Float64Array(mostColumns);
    this.reachedFrom = new Int32Array(mostColumns);
    this.pending = new Int32Array(mostColumns);
    this.costs = new Float64Array(mostColumns);
  }

  /** Returns the column that was free and is now taken, or -1 if the rows so far cannot all be placed. */
  add(newRow: number): number {
    const { rowOf, columnOf, price, distance, reachedFrom, pending, costs, columns } = this;
    distance.fill(Infinity, 0, columns);
    for (let column = 0; column < columns; column++) pending[column] = column;
    let open = columns;
    let column = -1;
    let length = 0;
    for (let row = newRow; row >= 0; row = rowOf[column]) {
      this.fillCosts(row, costs, columns);
      const base = column < 0 ? 0 : length - (costs[column] - price[column]);
      let nearest = -1;
      length = Infinity;
      for (let place = 0; place < open; place++) {
        const other = pending[place];
        const through = base + costs[other] - price[other];
        if (through < distance[other]) {
          distance[other] = through;
          reachedFrom[other] = row;
        }
        if (distance[other] > length || (distance[other] === length && rowOf[other] >= 0)) continue;
        length = distance[other];
        nearest = place;
      }
      if (length === Infinity) return -1;
      column = pending[nearest];
      pending[nearest] = pending[--open];
      pending[open] = column;
    }
    for (let place = open; place < columns; place++) price[pending[place]] -= length - distance[pending[place]];
    for (let taken = column; taken >= 0;) {
      const row = (rowOf[taken] = reachedFrom[taken]);
      [columnOf[row], taken] = [taken, columnOf[row]];
    }
    return column;
  }
}
