import type { InputError } from '../../model/errors.js';
import { count, fileError, quote } from '../findings.js';

export interface Line {
  /** Counted from 1, as an editor does. */
  number: number;
  values: number[];
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const COMMENT = /#|%|\/\//;
/** The caption under which Taillard's job-shop and open-shop files list each job's machines. */
const MACHINES_CAPTION = /^machines ?:?$/i;

export const lineError = (line: Line, code: string, message: string): InputError =>
  fileError(code, `Line ${line.number}: ${message}`);

export function parseLine(text: string, number: number): Line {
  const line: Line = { number, values: [] };
  for (const word of text.trim().split(/\s+/)) {
    if (!NUMBER.test(word)) throw lineError(line, 'notANumber', `${quote(word)} is not a number.`);
    line.values.push(Number(word));
  }
  return line;
}

export interface ShopFile {
  header: Line;
  jobCount: number;
  machineCount: number;
  body: Line[];
  /** The body is a matrix of times and then a matrix of machines. */
  hasMachineMatrix: boolean;
}

/** The lines of numbers in a file that begins with its counts of jobs and machines. Titles and captions are skipped. */
export function readShopFile(text: string, mostMachines: number): ShopFile {
  const lines: Line[] = [];
  let hasMachineMatrix = false;
  text.split('\n').forEach((raw, index) => {
    const content = raw.split(COMMENT, 1)[0].trim();
    const isTitle = lines.length === 0 && /[a-z]{2}|^\D*$/i.test(content);
    if (lines.length > 0 && MACHINES_CAPTION.test(content)) hasMachineMatrix = true;
    if (isTitle || !/\d/.test(content)) return;
    // The third number of a flexible shop's header is a mean, and some collections write it with a decimal comma.
    lines.push(parseLine(lines.length === 0 ? content.replace(/^(\d+\s+\d+\s+\d+),/, '$1.') : content, index + 1));
  });
  if (lines.length === 0) throw fileError('noHeader', 'No line gives the number of jobs and the number of machines.');

  const [header] = lines;
  const [jobCount, machineCount] = header.values;
  if (![jobCount, machineCount].every((value) => Number.isInteger(value) && value > 0)) {
    throw lineError(header, 'noHeader', 'expected the number of jobs and the number of machines.');
  }
  if (machineCount > mostMachines) {
    throw fileError('tooManyMachines', `Line ${header.number}: more than ${mostMachines} machines.`, 'tooLarge');
  }
  return { header, jobCount, machineCount, body: lines.slice(1), hasMachineMatrix };
}

export function expectLines({ header, body }: ShopFile, expected: number, layout: string): void {
  if (body.length === expected) return;
  const found = `the file has ${body.length}`;
  throw lineError(header, 'wrongLineCount', `expected ${count(expected, 'line')} below it (${layout}), but ${found}.`);
}

export function expectLength(line: Line, expected: number, layout: string): number[] {
  if (line.values.length === expected) return line.values;
  const message = `expected ${count(expected, 'number')} (${layout}), but found ${line.values.length}.`;
  throw lineError(line, 'wrongLineLength', message);
}

export function checkedAmount(line: Line, value: number, what: string): number {
  if (value >= 0 && value <= 1e12) return value + 0;
  throw lineError(line, 'outOfRange', `the ${what} ${value} is ${value < 0 ? 'negative' : 'too large'}.`);
}
