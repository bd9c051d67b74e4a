import { status, type ServiceError } from '@grpc/grpc-js';
import { Refusal } from '../refusal';
import type { SparkAddress } from './address';

/** Spark could not run a statement. `condition` is its name for the cause, such as PATH_NOT_FOUND. */
export class SparkFailure extends Refusal {
  constructor(
    readonly condition: string | undefined,
    readonly detail: string,
  ) {
    super('SPARK_FAILED', `Spark could not finish a statement: ${detail}`);
  }
}

export const interrupted = (): DOMException => new DOMException('The statement was interrupted.', 'AbortError');

const isServiceError = (error: unknown): error is ServiceError => error instanceof Error && 'details' in error;

/** The message without the stack, the plan and the SQL that Spark adds, which can hold a password. */
const firstLine = (details: string): string =>
  (details.trim().split('\n')[0] ?? '').replace(/\s*SQLSTATE: \w+.*$/, '').slice(0, 1000);

/** `connected` says whether the server has answered before. */
export function explain(error: unknown, { target, tls, headers }: SparkAddress, connected: boolean): unknown {
  if (!isServiceError(error)) return error;
  const token = headers.authorization?.slice('Bearer '.length);
  const detail = firstLine(token ? error.details.replaceAll(token, '***') : error.details);
  if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) {
    const advice = token ? 'Check the token in the address.' : 'Add /;token=TOKEN to the address.';
    return new Refusal('SPARK_DENIED', `Spark at ${target} refused the connection (${detail}). ${advice}`);
  }
  if (!connected && error.code !== status.INTERNAL) {
    const cause = detail.replace(/^No connection established\. Last error: (Error: )?|\.? Resolution note:.*$/g, '');
    return new Refusal(
      'SPARK_UNREACHABLE',
      `No Spark Connect server answers at ${target} ${tls ? 'with' : 'without'} TLS (${cause}). ` +
        'Check the address, or start a local server with `npm run spark`.',
    );
  }
  const gone = error.code === status.UNAVAILABLE || error.code === status.CANCELLED;
  if (
    gone ||
    /RST_STREAM|INVALID_HANDLE\.SESSION_|SparkContext.*(shut down|stopped)|stopped SparkContext/.test(detail)
  ) {
    return new Refusal('SPARK_LOST', `Spark at ${target} stopped answering before the work was done (${detail}).`);
  }
  return new SparkFailure(/\[([A-Z][A-Z_0-9.]+)\]/.exec(detail)?.[1], detail);
}
