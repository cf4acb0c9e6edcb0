import type { Json } from '../runner-types.js';

/** Long lists are written so many items at a time: texts that fit the cache encode twice as fast as one huge text. */
const BATCH = 500;

const isLong = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > BATCH;

/** The UTF-8 of `JSON.stringify`, in a buffer of its own, since all of a buffer is copied between threads. */
export function toJson(value: object): Json {
  const texts = Object.values(value).some(isLong) ? textsOf(value) : [JSON.stringify(value)];
  const parts = Array.from(texts, (text) => Buffer.from(text));
  const bytes = Buffer.allocUnsafeSlow(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((filled, part) => filled + part.copy(bytes, filled), 0);
  return bytes;
}

function* textsOf(fields: object): Generator<string> {
  let separator = '{';
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    yield `${separator}${JSON.stringify(name)}:`;
    separator = ',';
    if (!isLong(value)) {
      yield JSON.stringify(value);
      continue;
    }
    for (let from = 0; from < value.length; from += BATCH) {
      yield from === 0 ? '[' : ',';
      yield JSON.stringify(value.slice(from, from + BATCH)).slice(1, -1);
    }
    yield ']';
  }
  yield '}';
}
