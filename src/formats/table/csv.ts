import { CsvError, parse } from 'csv-parse/sync';
import { fileError } from '../findings.js';
import { HEADER_SEARCH_ROWS, headerScore } from './header.js';
import { cleanText, type Row, type Sheet } from './sheet.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 65_536;

/** The delimiter is the one under which some early row looks most like a header. */
export function readCsv(text: string): Sheet {
  const sample = text
    .slice(0, SAMPLE_LENGTH)
    .split('\n')
    .filter((line) => line.trim());
  const scores = DELIMITERS.map((delimiter) =>
    Math.max(0, ...sample.slice(0, HEADER_SEARCH_ROWS).map((line) => headerScore(line.split(delimiter)))),
  );
  const delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))];
  return { rows: parseRows(text, delimiter), commaSeparated: delimiter === ',' };
}

function parseRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let number = 0;
  const keep = (record: string[]) => {
    number++;
    const cells = record.map(readCell);
    if (cells.some((cell) => cell !== '')) rows.push({ number, cells });
    return null;
  };
  try {
    // csv-parse builds an Error for each row of another length than the first, so blank lines at the end are dropped.
    parse(text.trimEnd(), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      on_record: keep,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw fileError('unclosedQuote', `Row ${number + 1}: a quotation mark opens a cell, and none closes it.`);
  }
  return rows;
}

/** Exports write `="007"` so that Excel keeps the zeros; a space after a closing quote leaves the quotes on. */
function readCell(raw: string): string {
  const text = cleanText(raw);
  return text.endsWith('"') ? text.replace(/^=?"([^"]*)"$/, '$1') : text;
}
