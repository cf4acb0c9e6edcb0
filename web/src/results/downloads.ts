import type { RowKind } from '../../../src/formats/gantt/rows.js';
import { post } from '../api.js';
import { element } from '../dom.js';
import type { Result } from '../search.js';

const KEEP_MS = 60_000;

export async function download(
  format: string,
  { problem, solution }: Result,
  sourceName: string,
  rows: RowKind,
): Promise<void> {
  // Excel opens a list by the conventions of its language, which the browser most likely shares.
  const decimal = (1.5).toLocaleString().includes(',') ? 'comma' : 'point';
  const query = format === 'svg' ? `format=svg&rows=${rows}` : `format=csv&bom=true&decimal=${decimal}`;
  const content =
    format === 'json'
      ? new Blob([JSON.stringify(solution, null, 2)], { type: 'application/json' })
      : await (await post(`v1/export?${query}`, { problem, schedule: solution.schedule })).blob();
  const href = URL.createObjectURL(content);
  element('a', { href, download: `${sourceName.replace(/\.\w+$/, '')}-schedule.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
