const PATIENCE_MS = 5000;

/** A server's address, as OpenLineage's own clients take it, or the whole URL of its endpoint. */
function endpointOf(address: string): URL | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol)) return undefined;
  if (url.pathname.endsWith('/'))
    url.pathname += process.env.OPENLINEAGE_ENDPOINT?.replace(/^\//, '') ?? 'api/v1/lineage';
  return url;
}

/** Posts events in order, if an endpoint is set. It never throws: it gives a notice if not all were taken. */
export async function postEvents(
  events: string[],
  configured: string | undefined,
  signal: AbortSignal,
): Promise<string[]> {
  const { OPENLINEAGE_URL: own, OPENLINEAGE_API_KEY: key } = process.env;
  const address = own || configured;
  if (!address) return [];
  const url = endpointOf(address);
  const notice = (why: string): string[] => [
    `The OpenLineage events were not all sent${url ? ` to ${url.origin}` : ''}: ${why}. They are in the run's lineage.jsonl.`,
  ];
  if (!url) return notice('the address is not an http or https URL');
  if (url.username || url.password) return notice('a password in the address is not supported');
  // A project may come from anyone, so an address in its config never gets the key.
  const headers = { 'Content-Type': 'application/json', ...(own && key && { Authorization: `Bearer ${key}` }) };
  for (const body of events) {
    const stop = new AbortController();
    const hangUp = () => stop.abort();
    const timer = setTimeout(hangUp, PATIENCE_MS);
    signal.addEventListener('abort', hangUp);
    try {
      const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal: stop.signal });
      if (!response.ok) return notice(`it answered ${response.status}`);
    } catch {
      return notice(
        stop.signal.aborted ? `it did not answer in ${PATIENCE_MS / 1000} seconds` : 'it cannot be reached',
      );
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', hangUp);
      hangUp();
    }
  }
  return [];
}
