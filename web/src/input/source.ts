import { parseJson } from '../../../src/model/json.js';
import type { Problem } from '../../../src/model/schema/problem.js';
import type { ImportResult, Options } from '../../../src/model/schema/requests.js';
import type { Analysis, Notice } from '../../../src/model/schema/solution.js';
import { call, post, read } from '../api.js';

export interface Source {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
  /** For a JSON file, once it is parsed: the request that error pointers lead into. */
  request?: { problem: Problem; options?: Options };
}

export interface Loaded {
  problem: Problem;
  options: Options;
  analysis: Analysis;
  warnings: Notice[];
}

export async function sourceOf(name: string, content: Blob | Response): Promise<Source> {
  return { name, bytes: new Uint8Array(await content.arrayBuffer()) };
}

/** Reads a file as a problem, and has the service check it. */
export async function load(source: Source, query: URLSearchParams, signal: AbortSignal): Promise<Loaded> {
  const {
    problem,
    options = {},
    warnings = [],
  }: Partial<ImportResult & { options: Options }> = query.get('format') === 'json'
    ? readJson(source)
    : await importFile(source, query, signal);
  const analysis = await read<Analysis>(post('v1/analyze', { problem }, signal));
  return { problem: problem!, options, analysis, warnings };
}

/** A request, or a problem alone. */
function readJson(source: Source): NonNullable<Source['request']> & { warnings: Notice[] } {
  const content = parseJson(source.bytes);
  const isRequest = typeof content === 'object' && content !== null && 'problem' in content;
  const { problem, options, ...rest } = (isRequest ? content : { problem: content }) as NonNullable<Source['request']>;
  source.request = options === undefined ? { problem } : { problem, options };
  const unused = Object.keys(rest)
    .map((name) => JSON.stringify(name))
    .join(', ');
  const warnings = unused ? [{ code: 'unusedFields', message: `Beside the problem, ${unused} had no effect.` }] : [];
  return { ...source.request, warnings };
}

function importFile({ bytes }: Source, query: URLSearchParams, signal: AbortSignal): Promise<ImportResult> {
  const headers = { 'content-type': 'application/octet-stream' };
  return read(call(`v1/import?${query}`, { method: 'POST', headers, body: bytes, signal }));
}
