import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toJson } from '../../src/engine/threads/to-json.js';

const item = fc.oneof(fc.jsonValue({ maxDepth: 1, stringUnit: 'binary' }), fc.constant(undefined));
const list = fc
  .tuple(fc.array(item, { minLength: 1, maxLength: 3 }), fc.constantFrom(0, 500, 501, 1000, 1234))
  .map(([items, length]) => Array.from({ length }, (_, index) => items[index % items.length]));

it('writes what JSON.stringify does, whatever the length of a list, in a buffer of just that size', () => {
  const holds = (value) => {
    const bytes = toJson(value);
    expect(new TextDecoder().decode(bytes)).toBe(JSON.stringify(value));
    expect(bytes.buffer.byteLength).toBe(bytes.length);
  };
  fc.assert(fc.property(fc.dictionary(fc.string(), fc.oneof(item, list), { maxKeys: 4 }), holds), { seed: 1 });
});
