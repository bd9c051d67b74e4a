// Installs Spark, Delta and the PostgreSQL driver under .cache/spark, once for each set of pinned versions.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const CACHE = path.resolve(import.meta.dirname, '../../.cache/spark');
const VENV = path.join(CACHE, 'venv');
const PYTHON = path.join(VENV, 'bin', 'python');
const JAVA = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
const PINS = ['requirements.txt', 'ivy.xml'].map((name) => path.join(import.meta.dirname, name));

function run(program, args, advice) {
  const done = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 26 });
  if (done.status === 0) return done.stdout.trim();
  console.error(`${advice}\n${done.error?.message ?? (done.stdout + done.stderr).slice(-2000)}`);
  process.exit(1);
}

const sparkHome = () =>
  run(
    PYTHON,
    ['-c', 'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])'],
    `The installation in ${CACHE} is damaged. Delete that folder and try again.`,
  );

function install() {
  console.error(`Installing Spark in ${CACHE}. This takes a minute or two, once.`);
  rmSync(VENV, { recursive: true, force: true });
  run('python3', ['-m', 'venv', VENV], 'Spark needs Python 3.10 or later, as python3, with its venv module.');
  run(PYTHON, ['-m', 'pip', 'install', '--quiet', '--no-compile', '-r', PINS[0]], 'pip could not install Spark.');
  const jars = path.join(sparkHome(), 'jars');
  const ivy = readdirSync(jars).find((name) => name.startsWith('ivy-'));
  const resolve = ['-jar', path.join(jars, ivy), '-ivy', PINS[1], '-cache', path.join(CACHE, 'ivy'), '-types', 'jar'];
  run(
    JAVA,
    [...resolve, '-retrieve', path.join(jars, '[artifact]-[revision].[ext]')],
    'The jars could not be fetched.',
  );
}

/** Gives the environment in which Spark's own programs run, with SPARK_HOME set. */
export function installSpark() {
  run(JAVA, ['--version'], 'Spark needs Java 17 or 21, on PATH or in JAVA_HOME.');
  const stamp = path.join(VENV, 'pins');
  const pins = PINS.map((file) => readFileSync(file, 'utf8')).join('');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== pins) {
    install();
    writeFileSync(stamp, pins);
  }
  // With SPARK_REMOTE set, spark-submit would start a client and not a Spark of its own.
  const { SPARK_REMOTE, ...inherited } = process.env;
  return {
    ...inherited,
    SPARK_HOME: sparkHome(),
    PYSPARK_PYTHON: PYTHON,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_HOSTNAME: 'localhost',
  };
}
