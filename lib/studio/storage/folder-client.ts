import { Refusal } from '../../engine/refusal';
import { FOLDER_META } from './folder-protocol';
import { recall, remember } from './local';

const TOKEN_KEY = 'cdme-token';
let tokenFromAddress: string | undefined;

/** Whether `cdme studio DIR` served this page. */
export const servesFolder = (): boolean => document.querySelector(`meta[name="${FOLDER_META}"]`) !== null;

/** Moves a token out of the address bar, where it would be copied and bookmarked. It says whether there was one. */
export function takeToken(): boolean {
  const token = /^#token=(\w+)$/.exec(location.hash)?.[1];
  if (!token) return false;
  tokenFromAddress = token;
  // Where storage is blocked, the address is all that a reload has.
  if (remember('localStorage', TOKEN_KEY, token)) history.replaceState(history.state, '', location.pathname);
  return true;
}

export const latestToken = (): string => tokenFromAddress ?? recall('localStorage', TOKEN_KEY) ?? '';

/**
 * Gives the token for one folder. When the server is started again and any tab opens its new address, the others go
 * on with that token, but only if it is for the same folder.
 */
export function tokenSource(root: string, token: string): () => string {
  const key = `${TOKEN_KEY}:${root}`;
  const shared = remember('localStorage', key, token);
  return () => (shared && recall('localStorage', key)) || token;
}

export const authorization = (token: string) => ({ Authorization: `Bearer ${token}` });

export const apiUrl = (call: string, query: Record<string, string> = {}): string =>
  new URL(`/api/${call}?${new URLSearchParams(query)}`, location.href).href;

export async function callServer(url: string, token: string, init: RequestInit = {}): Promise<Response> {
  const headers = { ...init.headers, ...authorization(token) };
  const response = await fetch(url, { ...init, headers }).catch(() => {
    throw new Refusal(
      'NO_SERVER',
      'The server does not answer. Start "cdme studio" again and open the address it prints.',
    );
  });
  if (response.ok || response.status === 304) return response;
  const body = (await response.json().catch(() => ({}))) as { error?: { code: string; message: string } };
  throw new Refusal(body.error?.code ?? 'NO_SERVER', body.error?.message ?? `The server answered ${response.status}.`);
}
