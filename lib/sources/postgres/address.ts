import { Refusal } from '../../engine/refusal';
import { unescaped } from '../paths';

/** Refuses without repeating the address, which a run folder and a log would keep. */
export function checkNoCredentials(location: string): void {
  if (!/\/\/[^/?]*@|[?&;](user(name)?|\w*password|pwd)=/i.test(location)) return;
  throw new Refusal(
    'CREDENTIALS_IN_YAML',
    'A JDBC location holds a user name or a password. Take them out, and set PGUSER and PGPASSWORD in the environment.',
  );
}

export const isPostgres = (location: string): boolean => /^(jdbc:)?postgres(ql)?:\/\//i.test(location);

/** What the address leaves out, the client takes from PGHOST, PGPORT, PGDATABASE and PGSSLMODE. */
export function parseAddress(location: string) {
  const url = URL.parse(location.replace(/^jdbc:/i, ''));
  if (!url)
    throw new Refusal(
      'INVALID_OPTION',
      `${location} is no address. Write it like jdbc:postgresql://localhost:5432/sales.`,
    );
  const mode = url.searchParams.get('sslmode') ?? (url.searchParams.get('ssl') === 'true' ? 'verify-full' : undefined);
  const ssl = { disable: false, require: { rejectUnauthorized: false }, 'verify-ca': true, 'verify-full': true };
  if (mode !== undefined && !Object.hasOwn(ssl, mode)) {
    throw new Refusal('INVALID_OPTION', `${location}: sslmode must be one of ${Object.keys(ssl).join(', ')}.`);
  }
  return {
    host: url.hostname.replace(/^\[|\]$/g, '') || undefined,
    port: url.port ? Number(url.port) : undefined,
    database: unescaped(url.pathname.slice(1)) || undefined,
    ssl: mode === undefined ? undefined : ssl[mode as keyof typeof ssl],
  };
}
