import { Refusal } from '../refusal';

/** A Spark Connect address: `sc://host:port/;use_ssl=true;token=…;name=value`. */
export interface SparkAddress {
  /** `host:port`: the only part that a message may show, since the rest can hold secrets. */
  target: string;
  loopback: boolean;
  tls: boolean;
  user?: string;
  /** Sent with each call. The token is among them. */
  headers: Record<string, string>;
}

const FORM = /^sc:\/\/(\[[0-9a-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?\/?(;.*)?$/i;
const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/i;
const DEFAULT_PORT = 15002;

const invalid = (problem: string): Refusal =>
  new Refusal('INVALID_REMOTE', `The Spark address ${problem}. Its form is sc://host:port/;use_ssl=true;token=TOKEN.`);

function readParameters(text: string): Record<string, string> {
  const pairs = text.split(';').filter(Boolean);
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, encoded] = /^([\w.-]+)=(.*)$/.exec(pair) ?? [];
      if (name === undefined || encoded === undefined) throw invalid('has a parameter that is not name=value');
      // gRPC would quote a value that it cannot send, and the value may be a secret.
      if (!/^(?:[ -$&-~]|%[2-6][0-9a-f]|%7[0-9a-e])*$/i.test(encoded)) {
        throw invalid(`has a value for ${name} that is not plain or percent-encoded ASCII`);
      }
      return [name.toLowerCase(), decodeURIComponent(encoded)];
    }),
  );
}

export function parseAddress(text: string): SparkAddress {
  const [, host, port = DEFAULT_PORT, parameters = ''] = FORM.exec(text.trim()) ?? [];
  if (host === undefined) throw invalid('cannot be read');
  if (Number(port) < 1 || Number(port) > 65535) throw invalid('has a port that does not exist');
  // Temporary views belong to a session, so each run has a new one whatever `session_id` says.
  const {
    token,
    use_ssl: ssl = 'false',
    user_id: user,
    session_id,
    user_agent,
    ...headers
  } = readParameters(parameters);
  if (!/^(true|false)$/i.test(ssl)) throw invalid('has a use_ssl that is neither true nor false');
  const loopback = LOOPBACK.test(host);
  return {
    target: `${host}:${port}`,
    loopback,
    // A token never crosses a network in the clear.
    tls: ssl.toLowerCase() === 'true' || (token !== undefined && !loopback),
    user,
    headers: token === undefined ? headers : { ...headers, authorization: `Bearer ${token}` },
  };
}
