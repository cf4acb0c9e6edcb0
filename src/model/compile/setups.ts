import { InputError } from '../errors.js';
import { NO_FAMILY, setupTime, type SetupTable } from '../instance.js';
import type { Setups } from '../schema/problem.js';
import { quote, type Findings } from './findings.js';
import type { Ticks, TimeReader } from './time-reader.js';

/** A machine's setups, in quanta. */
export interface SetupRules {
  initial: string | undefined;
  fallback: number;
  changes: [from: string, to: string, duration: number][];
}

export function readSetups(setups: Setups, pointer: string, times: TimeReader, findings: Findings): SetupRules {
  const listed = new Map<string, Set<string>>();
  const changes = (setups.changes ?? []).map(({ from, to, duration }, index): SetupRules['changes'][number] => {
    const targets = listed.get(from) ?? new Set();
    const changePointer = `${pointer}/changes/${index}`;
    if (targets.has(to))
      findings.fault(
        changePointer,
        'duplicateChange',
        `The change from ${quote(from)} to ${quote(to)} is listed twice.`,
      );
    listed.set(from, targets.add(to));
    return [from, to, times.number(duration, changePointer, 'duration')];
  });
  return { initial: setups.initial, fallback: times.number(setups.default ?? 0, pointer, 'default'), changes };
}

/** Builds each distinct table once, over the families that operations have. */
export class SetupTables {
  private readonly tables = new Map<string, SetupTable | undefined>();
  private cells = 0;

  constructor(
    /** From 1; 0 is the unnamed family. */
    private readonly familyIndex: ReadonlyMap<string, number>,
    private readonly familiesInUse: ReadonlySet<number>,
    private readonly ticks: Ticks,
    private readonly cellLimit: number,
  ) {}

  /** Undefined where no changeover that can occur takes time. */
  tableFor(rules: SetupRules): SetupTable | undefined {
    const key = JSON.stringify(rules);
    if (!this.tables.has(key)) this.tables.set(key, this.build(rules));
    return this.tables.get(key);
  }

  private build(rules: SetupRules): SetupTable | undefined {
    // One spare index stands for an initial family that no operation has.
    const spare = this.familyIndex.size + 1;
    const familyOf = (name: string) => this.familyIndex.get(name) ?? (name === rules.initial ? spare : NO_FAMILY);
    const changes = rules.changes.filter(([from, to]) => familyOf(from) !== NO_FAMILY && this.familyIndex.has(to));
    const slot = new Int32Array(spare + 1);
    let size = 1;
    for (const [from, to] of changes) {
      slot[familyOf(from)] ||= size++;
      slot[familyOf(to)] ||= size++;
    }
    this.count(size * size + slot.length);
    const times = new Float64Array(size * size).fill(this.ticks.of(rules.fallback));
    for (let listed = 1; listed < size; listed++) times[listed * size + listed] = 0;
    for (const [from, to, duration] of changes)
      times[slot[familyOf(from)] * size + slot[familyOf(to)]] = this.ticks.of(duration);

    const table = {
      slot,
      size,
      times,
      initial: rules.initial === undefined ? NO_FAMILY : familyOf(rules.initial),
      longest: 0,
    };
    // The unlisted families are all alike, so two stand for the rest.
    let unlisted = 0;
    const families = [...this.familiesInUse].filter((family) => slot[family] > 0 || unlisted++ < 2);
    for (const from of [table.initial, ...families]) {
      for (const to of families) table.longest = Math.max(table.longest, setupTime(table, from, to));
    }
    return table.longest > 0 ? table : undefined;
  }

  private count(cells: number): void {
    this.cells += cells;
    if (this.cells <= this.cellLimit) return;
    throw InputError.of(
      'tooLarge',
      '/problem/machines',
      'setupTablesTooLarge',
      `The setup tables expand to more than ${this.cellLimit} cells.`,
    );
  }
}
