import type { Fault } from '../../src/model/errors.js';
import { byId, fill } from './dom.js';

const KEY_ITEM = 'utem-api-key';
const keyField = byId<HTMLInputElement>('key');

/** The service refused a request. Status 0: it could not be reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors: Fault[] = [],
  ) {
    super(message);
  }
}

/** The key lasts as long as the tab. */
export function watchKey(onChange: () => void): void {
  keyField.value = sessionStorage.getItem(KEY_ITEM) ?? '';
  keyField.addEventListener('change', () => {
    sessionStorage.setItem(KEY_ITEM, keyField.value);
    showKeyError('');
    onChange();
  });
}

function showKeyError(message: string): void {
  fill('key-error', message);
  keyField.ariaInvalid = String(message !== '');
  if (message) keyField.focus();
}

function refusalOfKey(): ApiError {
  showKeyError(keyField.value ? 'The service does not accept this key.' : 'The service needs a key.');
  return new ApiError(401, 'Enter a valid API key at the top of the page.');
}

/** Paths are relative, so that the page also works under a proxy's prefix. */
export async function call(path: string, init: RequestInit = {}): Promise<Response> {
  const key = keyField.value.trim();
  if (/[^ -~]/.test(key)) throw refusalOfKey();
  const headers = { ...init.headers, ...(key && { authorization: `Bearer ${key}` }) };
  const response = await fetch(path, { ...init, headers }).catch(() => {
    init.signal?.throwIfAborted();
    throw new ApiError(0, 'The service cannot be reached.');
  });
  if (response.ok) return response;
  if (response.status === 401) throw refusalOfKey();
  const { detail, title, errors } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, detail ?? title ?? `The service answered ${response.status}.`, errors);
}

export const post = (path: string, body: object, signal?: AbortSignal): Promise<Response> =>
  call(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body), signal });

export const read = async <Answer>(response: Promise<Response>): Promise<Answer> => (await response).json();
