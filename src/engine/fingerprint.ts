import { createHash } from 'node:crypto';

const withSortedKeys = (_key: string, value: unknown) =>
  typeof value !== 'object' || value === null || Array.isArray(value)
    ? value
    : Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));

/** The same for two bodies that differ only in white space and the order of keys. */
export function fingerprintOf(request: unknown): string {
  return createHash('sha256').update(JSON.stringify(request, withSortedKeys)).digest('hex');
}
