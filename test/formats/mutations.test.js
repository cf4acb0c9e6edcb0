import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { guessFormat } from '../../src/formats/guess.js';
import { InputError } from '../../src/model/errors.js';
import { FILES } from './benchmark-files.js';
import { read, runs } from './support.js';

const TABLE = `job;op;work centre;machine;duration;release;due;weight
A;10;cut;saw;1:30;2027-03-02 08:00;13/04/2027;1,5
A;20;cut;;90 min;;13/04/2027;
B;10;;mill;1.250,5;46450;4 March 2027 2 pm;2
B;10;;drill;PT2H;;;
`;
const SNIPPETS = [
  '',
  '0',
  '9',
  '-',
  '.',
  ',',
  ';',
  ':',
  '/',
  '"',
  ' ',
  '\n',
  '\t',
  '#',
  'e99',
  '99999999999',
  '\0',
  'ÿ',
  '__proto__',
  '-1 -1',
];

const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(3), fc.constantFrom(...SNIPPETS)), { minLength: 1, maxLength: 3 });
const mutate = (text, changes) =>
  changes.reduce(
    (file, [at, cut, snippet]) => file.slice(0, at % file.length) + snippet + file.slice((at % file.length) + cut),
    text,
  );

/** `read` validates what it imports, so a file gives a sound problem or a refusal, and nothing else. */
async function expectBothOutcomes(files, query, count) {
  const outcomes = new Set();
  const property = fc.asyncProperty(files, async (file) => {
    guessFormat('file', Buffer.from(file));
    const outcome = await read(file, query).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
    if (outcome instanceof InputError) expect(outcome.message).not.toMatch(/undefined|NaN|\[object/);
    outcomes.add(outcome instanceof Error);
  });
  await fc.assert(property, runs(count));
  expect(outcomes.size).toBe(2);
}

test.each(Object.entries({ ...FILES, csv: TABLE }))(
  'mutated %s text never crashes its reader',
  async (format, text) => {
    const files = fc.noBias(edits).map((changes) => mutate(text, changes));
    await expectBothOutcomes(files, { format, start: '2027-03-01', unit: 'hour' }, format === 'csv' ? 600 : 200);
  },
);

test('a workbook with a mutated sheet never crashes its reader', async () => {
  const original = XLSX.write(XLSX.read(TABLE, { type: 'string', raw: true, FS: ';' }), { type: 'buffer' });
  const files = fc.noBias(edits).map((changes) => {
    const archive = XLSX.CFB.read(original, { type: 'buffer' });
    const sheet = XLSX.CFB.find(archive, 'sheet1.xml');
    sheet.content = Buffer.from(mutate(Buffer.from(sheet.content).toString(), changes));
    return XLSX.CFB.write(archive, { fileType: 'zip', type: 'buffer' });
  });
  await expectBothOutcomes(files, { format: 'xlsx', start: '2027-03-01', unit: 'hour' }, 60);
});
