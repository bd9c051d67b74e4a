import type { Plan } from '../compiler/plan';
import type { Engine, Value } from '../engine/engine';
import type { Type } from '../expression/types';
import type { ReadOptions } from '../project/schema/binding';
import type { InputFile } from '../sources/source';

export type Status = 'SUCCESS' | 'PARTIAL' | 'FAILED';
export type Partition = 'AGGREGATED' | 'PASS_THROUGH' | 'ERROR' | 'FILTERED';

export interface StepMetrics {
  /** The step's name. The first is the source, `read`, and the last the projections, `output`. */
  step: string;
  rows_in: number;
  rows_out: number;
  filtered: number;
  errors: number;
  /** Rows that broke a rule of severity WARNING, by the rule's name. */
  warnings: Record<string, number>;
  /** The input records whose partition this step decided. Over all steps they add up to FILTERED and ERROR. */
  records_filtered: number;
  records_failed: number;
  balanced: boolean;
}

/** Records that the ledger cannot account for: how many, and the keys of at most 100. */
export interface Discrepancy {
  count: number;
  keys: string[];
}

/** The content of `ledger.json`. */
export interface Ledger {
  ledger_version: '1.0';
  run_id: string;
  input_dataset: string;
  input_accounting: { total_records: number; source_key_field: string; input_hash: string };
  output_accounting: {
    partitions: {
      partition_type: Partition;
      description: string;
      record_count: number;
      adjoint_type: string;
      adjoint_location: string;
      verification: string;
    }[];
    total_accounted: number;
    unaccounted: number;
    /** Records whose rows went different ways. Each is also in one partition. */
    split_records: number;
    /** Records with at least one error record. */
    records_with_errors: number;
    error_records: number;
  };
  verification: {
    accounting_balanced: boolean;
    proof_method: string;
    input_count: number;
    accounted_count: number;
    partition_counts: Partial<Record<Partition, number>>;
    missing: Discrepancy;
    extra: Discrepancy;
    doubled: Discrepancy;
    /** What else does not add up, a sentence each. */
    problems: string[];
  };
  steps: StepMetrics[];
  /** The entities that were traversed or folded. `input` is the index in the plan's inputs. */
  entities: { entity: string; input: number; read: number; invalid: number; never_reached: number }[];
}

/** The records of one of a plan's inputs, as a run read them. */
export interface RunInput {
  entity: string;
  /** The checked table: see `lib/sql/records.ts`. */
  table: string;
  records: number;
  invalid: number;
  /** False when only the keys are at hand, as in a stored run whose input files have changed. */
  hasValues: boolean;
  /** Inputs with the same origin have the same records, also where a stored run gives each a table of its own. */
  origin?: string;
  files: InputFile[];
  options: ReadOptions;
  /** Set when a preview read a sample: how many records there are in all. */
  sampledFrom?: number;
  /** The runs whose outputs these records are, if no file is. */
  upstream: Run[];
}

/** A run of one mapping, with its tables in an engine. */
export interface Run {
  id: string;
  engine: Engine;
  plan: Plan;
  epoch?: string;
  startedAt: string;
  durationMs: number;
  status: Status;
  /** Why the status is not SUCCESS. */
  reason?: string;
  errorRate: number;
  outputRows: number;
  ledger: Ledger;
  /** One for each of the plan's inputs. The first is the source. */
  inputs: RunInput[];
  /** Starts the name of each of the run's tables: see `lib/sql/tables.ts`. */
  prefix: string;
  /** Whether the first stage's rows have their source record's key attributes. */
  keyed?: boolean;
  notices: string[];
  /** For a stored run, why a trace of it cannot show all that it otherwise would. */
  traceNotices?: string[];
  /** For a stored run that kept only a sample's lineage. Its other output rows have ids below 0. */
  sampled?: boolean;
}

export interface Column {
  name: string;
  type: Type;
}

export interface PageRequest {
  offset: number;
  limit: number;
  /** `column` is an index. Nulls come last. */
  sort?: { column: number; descending: boolean };
}

export interface Page {
  columns: Column[];
  /** How many rows there are in all pages. */
  total: number;
  /** `id` names the row to other calls: an output row to `trace`, a record to `fate`. */
  rows: { id: number; values: Value[] }[];
}
