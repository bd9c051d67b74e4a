import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';

export function testRemote() {
  if (!process.env.SPARK_REMOTE) throw new Error('These tests need a server: run them with `npm run test:spark`.');
  return process.env.SPARK_REMOTE;
}

/** Stands in front of the test server, to add TLS or to cut the connection as a dying server does. */
export async function relay(secure?: { key: string; cert: string }) {
  const [, port, parameters] = /:(\d+)(.*)$/.exec(testRemote());
  const sockets = [];
  const forward = (client) => {
    const upstream = net.connect(Number(port), '127.0.0.1');
    for (const socket of [client, upstream]) sockets.push(socket.on('error', () => undefined));
    client.pipe(upstream).pipe(client);
  };
  const server = secure ? tls.createServer({ ...secure, ALPNProtocols: ['h2'] }, forward) : net.createServer(forward);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    remote: `sc://localhost:${server.address().port}${parameters}`,
    cut() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
