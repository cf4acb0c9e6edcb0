import { InputError, type Fault } from '../errors.js';
import type { Notice } from '../schema/solution.js';

export const MOST_FAULTS = 1000;
const MOST_WARNINGS_OF_A_KIND = 50;

export const quote = (text: string): string => JSON.stringify(text);

/** Collects everything wrong with a problem, so that the caller hears of all faults at once. */
export class Findings {
  private readonly faults: Fault[] = [];
  private readonly listed: Notice[] = [];
  private readonly warningCounts = new Map<string, number>();

  fault(pointer: string, code: string, message: string): void {
    if (this.faults.length < MOST_FAULTS) this.faults.push({ pointer, code, message });
  }

  warn(pointer: string, code: string, message: string, subject?: Pick<Notice, 'job' | 'operation'>): void {
    const count = (this.warningCounts.get(code) ?? 0) + 1;
    this.warningCounts.set(code, count);
    if (count <= MOST_WARNINGS_OF_A_KIND) this.listed.push({ code, message, pointer, ...subject });
  }

  /** Positions by id, with a fault for each repeat. */
  indexIds(ids: readonly string[], what: string, pointerOf: (index: number) => string): Map<string, number> {
    const indexOf = new Map<string, number>();
    ids.forEach((id, index) => {
      if (!indexOf.has(id)) indexOf.set(id, index);
      else this.fault(pointerOf(index), 'duplicateId', `The ${what} id ${quote(id)} is used twice.`);
    });
    return indexOf;
  }

  throwFaults(): void {
    if (this.faults.length > 0) throw new InputError('invalid', this.faults);
  }

  warnings(): Notice[] {
    const unlisted = [...this.warningCounts].filter(([, count]) => count > MOST_WARNINGS_OF_A_KIND);
    const summaries = unlisted.map(([code, count]) => ({
      code,
      message: `${count - MOST_WARNINGS_OF_A_KIND} more warnings of this kind are not listed.`,
    }));
    return [...this.listed, ...summaries];
  }
}
