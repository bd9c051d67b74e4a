/** The order summary as a dbt project, with the entities' rules as its tests. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CACHE } from '../data';
import { summarySql } from './project';

const ENVIRONMENT = path.join(CACHE, 'dbt-venv');
const DBT = path.join(ENVIRONMENT, 'bin/dbt');

function install(): void {
  if (existsSync(DBT)) return;
  execFileSync('python3', ['-m', 'venv', ENVIRONMENT]);
  execFileSync(path.join(ENVIRONMENT, 'bin/pip'), [
    'install',
    '--quiet',
    'dbt-core>=1.10,<1.11',
    'dbt-duckdb>=1.10,<1.11',
  ]);
}

/** Writes the project beside the data, and gives what builds it. Its tests only warn, as a run under its threshold goes on. */
export function dbtProject(folder: string): () => void {
  install();
  const project = path.join(folder, 'dbt');
  const given = (name: string): string => `select * from '${folder}/data/${name}.parquet'`;
  const statuses = ['PENDING', 'CONFIRMED', 'SHIPPED', 'DELIVERED', 'CANCELLED'];
  const columns = (tests: Record<string, unknown[]>) =>
    Object.entries(tests).map(([name, data_tests]) => ({ name, data_tests }));
  const models = [
    { name: 'customers', columns: columns({ customer_id: ['unique', 'not_null'] }) },
    {
      name: 'orders',
      columns: columns({
        order_id: ['unique', 'not_null'],
        customer_id: ['not_null', { relationships: { arguments: { to: "ref('customers')", field: 'customer_id' } } }],
        order_date: ['not_null'],
        total_amount: ['not_null'],
        status: ['not_null', { accepted_values: { arguments: { values: statuses } } }],
      }),
    },
  ];
  const flags = { send_anonymous_usage_stats: false, require_generic_test_arguments_property: true };
  const files = {
    'dbt_project.yml': JSON.stringify({
      name: 'summary',
      profile: 'summary',
      flags,
      data_tests: { '+severity': 'warn' },
    }),
    'profiles.yml': JSON.stringify({
      summary: { target: 'local', outputs: { local: { type: 'duckdb', path: 'summary.duckdb', threads: 2 } } },
    }),
    'models/schema.yml': JSON.stringify({ version: 2, models }),
    'models/orders.sql': given('orders'),
    'models/customers.sql': given('customers'),
    'models/summary.sql': `{{ config(materialized='table') }}${summarySql("{{ ref('orders') }}", "{{ ref('customers') }}")}`,
    'tests/amount_positive.sql': "select * from {{ ref('orders') }} where total_amount <= 0",
    'tests/total_positive.sql': "select * from {{ ref('summary') }} where total_amount <= 0",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
    writeFileSync(path.join(project, name), text);
  }
  return () => {
    rmSync(path.join(project, 'summary.duckdb'), { force: true });
    execFileSync(DBT, ['--no-version-check', 'build'], { cwd: project });
  };
}
