import type { FileFormat } from '../../../src/formats/guess.js';
import type { ImportQuery } from '../../../src/formats/queries.js';
import type { Fault } from '../../../src/model/errors.js';
import { byId, element } from '../dom.js';

const panel = byId<HTMLDetailsElement>('reading');
const form = byId<HTMLFormElement>('reading-form');
const fieldOf = (name: string) => form.elements.namedItem(name) as HTMLInputElement;

/** The field that settles each kind of fault, and what it asks. */
const REMEDIES = new Map<string, [field: keyof ImportQuery, question: string]>([
  ['unknownFormat', ['format', 'What kind of file is this?']],
  ['missingStart', ['start', 'When may the schedule start?']],
  ['missingUnit', ['unit', 'What are the durations in?']],
  ['unknownTimeZone', ['timeZone', 'Give a zone such as Europe/Berlin.']],
  ['ambiguousDate', ['dateOrder', 'Does the day or the month come first?']],
  ['ambiguousNumber', ['decimal', 'Which mark comes before the decimals?']],
  ['ambiguousSerial', ['dateNumbers', 'Which of the two are these numbers?']],
  ['timeWithoutDate', ['dateNumbers', 'Do these times count from the start?']],
  ['unknownEncoding', ['encoding', 'Give an encoding such as windows-1250.']],
  ['wrongEncoding', ['encoding', 'Which encoding is the file in?']],
  ['unknownSheet', ['sheet', 'The workbook has no such sheet.']],
]);

export function watchReading(onChange: () => void): void {
  form.addEventListener('change', onChange);
  form.addEventListener('submit', (event) => event.preventDefault());
}

export function resetReading(format: FileFormat | undefined): void {
  form.reset();
  fieldOf('format').value = format ?? '';
  fieldOf('timeZone').value = Intl.DateTimeFormat().resolvedOptions().timeZone;
  panel.hidden = format === 'json';
  panel.open = false;
}

export function readingQuery(): URLSearchParams {
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== '') as string[][]);
  if (!query.has('start')) query.delete('timeZone');
  return query;
}

/** Where the form asks the question, the advice on query parameters gives way to a pointer to the form. */
export function inFormWords({ code, message }: Fault): string {
  const question = REMEDIES.get(code)?.[1];
  return question ? message.replace(/ Give `.*/, ` ${question} Answer under “How to read the file”.`) : message;
}

/** Marks each field that would settle a fault, and asks its question below it. */
export function askAbout(faults: Fault[]): void {
  for (const note of form.querySelectorAll('.error')) note.remove();
  for (const field of form.elements) field.ariaInvalid = null;
  for (const [name, question] of new Map(
    faults.map(({ code }) => REMEDIES.get(code)).filter((remedy) => remedy !== undefined),
  )) {
    const field = fieldOf(name);
    field.ariaInvalid = 'true';
    field.after(element('span', { className: 'error', role: 'alert' }, question));
    panel.open = true;
  }
}
