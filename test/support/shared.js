import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Cases with known answers lie beside the repository, not in it. */
export const sharedPath = (name) => fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
export const hasShared = existsSync(sharedPath('cases'));

export function sharedCases(file) {
  if (!hasShared) return [];
  return readFileSync(sharedPath(`cases/${file}.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
