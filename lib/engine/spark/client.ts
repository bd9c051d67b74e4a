import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Client, credentials, Metadata, type ChannelCredentials, type ClientReadableStream } from '@grpc/grpc-js';
import { tableFromIPC } from 'apache-arrow';
import { arrowRows } from '../arrow-rows';
import type { Row } from '../engine';
import type { SparkAddress } from './address';
import { explain, interrupted } from './failure';
import { method, type Responses } from './protocol';

export interface Tasks {
  done: number;
  total: number;
}

/** One session of a Spark Connect server. */
export interface SparkSession {
  sql(text: string, onTasks?: (tasks: Tasks) => void): Promise<Row[]>;
  /** Ends the statements that are running, on the cluster too. */
  interrupt(): void;
  close(): Promise<void>;
}

const CONNECT_MS = 60_000;
const GOODBYE_MS = 5_000;

const CHANNEL = {
  'grpc.max_receive_message_length': -1,
  // Finds a server that vanished without closing the connection. Servers hang up on more frequent pings.
  'grpc.keepalive_time_ms': 300_000,
  'grpc.keepalive_timeout_ms': 60_000,
};

/** Node's own authorities are trusted, unless gRPC's usual variable names a file of others. */
function channelCredentials({ tls }: SparkAddress): ChannelCredentials {
  const roots = process.env.GRPC_DEFAULT_SSL_ROOTS_FILE_PATH;
  return tls ? credentials.createSsl(roots ? readFileSync(roots) : null) : credentials.createInsecure();
}

function tasksOf({ stages = [] }: NonNullable<Responses['ExecutePlan']['execution_progress']>): Tasks {
  return {
    done: stages.reduce((sum, stage) => sum + (stage.num_completed_tasks ?? 0), 0),
    total: stages.reduce((sum, stage) => sum + (stage.num_tasks ?? 0), 0),
  };
}

export async function openSession(
  address: SparkAddress,
  settings: Record<string, string>,
  signal?: AbortSignal,
): Promise<SparkSession> {
  const client = new Client(address.target, channelCredentials(address), CHANNEL);
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(address.headers)) metadata.set(name, value);
  const session = { session_id: randomUUID(), user_context: { user_id: address.user ?? 'cdme' }, client_type: 'cdme' };

  const call = <Name extends keyof Responses>(name: Name, request: object, patience: number, cancel?: AbortSignal) =>
    new Promise<Responses[Name] | undefined>((resolve, reject) => {
      const options = { deadline: Date.now() + patience };
      const pending = client.makeUnaryRequest(
        ...method(name),
        { ...session, ...request },
        metadata,
        options,
        (error, response) => (error ? reject(error) : resolve(response)),
      );
      cancel?.addEventListener('abort', () => pending.cancel());
    });

  const pairs = Object.entries(settings).map(([key, value]) => ({ key, value }));
  const opened = await call('Config', { operation: { set: { pairs } } }, CONNECT_MS, signal).catch((error: unknown) => {
    client.close();
    throw explain(error, address, false);
  });

  const running = new Set<ClientReadableStream<Responses['ExecutePlan']>>();
  let interrupting: Promise<unknown> = Promise.resolve();

  return {
    async sql(query, onTasks) {
      // Otherwise an interrupt that is still on its way could end this statement.
      await interrupting;
      const request = {
        ...session,
        // A restarted server then refuses, where it would silently make a session without our settings.
        client_observed_server_side_session_id: opened?.server_side_session_id,
        plan: { root: { sql: { query } } },
      };
      const stream = client.makeServerStreamRequest(...method('ExecutePlan'), request, metadata);
      running.add(stream);
      const batches: Row[][] = [];
      try {
        for await (const response of stream as AsyncIterable<Responses['ExecutePlan']>) {
          if (response.arrow_batch) batches.push(arrowRows(tableFromIPC(response.arrow_batch.data)));
          if (response.execution_progress) onTasks?.(tasksOf(response.execution_progress));
        }
        return batches.flat();
      } catch (error) {
        throw running.has(stream) ? explain(error, address, true) : interrupted();
      } finally {
        running.delete(stream);
      }
    },

    interrupt() {
      // Cancelling a call does not end its job. If the server cannot be told, there is nothing more to do.
      interrupting = call('Interrupt', { interrupt_type: 'INTERRUPT_TYPE_ALL' }, GOODBYE_MS).catch(() => undefined);
      for (const stream of running) stream.cancel();
      running.clear();
    },

    async close() {
      await interrupting;
      // A session that cannot be released expires on the server.
      await call('ReleaseSession', {}, GOODBYE_MS).catch(() => undefined);
      client.close();
    },
  };
}
