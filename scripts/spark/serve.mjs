// `npm run spark [-- --port N] [--tiny]`: a Spark Connect server on this machine, until Ctrl-C.
import { parseArgs } from 'node:util';
import { installSpark } from './install.mjs';
import { exitOnSignals, startConnectServer, TINY_DATA } from './server.mjs';

exitOnSignals();
try {
  const { values } = parseArgs({ options: { port: { type: 'string', default: '15002' }, tiny: { type: 'boolean' } } });
  const env = installSpark();
  console.error('Starting Spark…');
  const server = await startConnectServer(env, { port: Number(values.port), settings: values.tiny ? TINY_DATA : {} });
  console.error(`Spark is ready, and logs to ${server.log}. Ctrl-C stops it. In another terminal:\n`);
  console.log(`export SPARK_REMOTE='${server.remote}'`);
  console.error('cdme run MAPPING --engine spark');
  await server.exited;
  console.error('Spark has stopped.');
} catch (error) {
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Name another with --port.` : error.message);
}
process.exit(1);
