import type { z } from 'zod';
import type { Diagnostic } from './diagnostic';
import { binding } from './schema/binding';
import { config } from './schema/config';
import { aggregator, mapping } from './schema/mapping';
import { entity, namedType } from './schema/model';
import { test } from './schema/test';

/** The schema of each kind of document, by its top key. */
export const SCHEMAS = { cdme: config, entity, binding, type: namedType, aggregator, mapping, test };
export type DocumentKind = keyof typeof SCHEMAS;

/** A project's YAML and JSON texts, by their paths from the project's folder. */
export type ProjectFiles = Readonly<Record<string, string>>;

/** Where a value stands in its file. */
export interface Place {
  start: number;
  end: number;
  /** The key that the value stands under, if it is in a map. */
  key?: { start: number; end: number };
  /** The text as written, for a scalar: quotes and escapes make it differ from the value. */
  raw?: string;
  children?: Map<string | number, Place>;
}

/**
 * One document. Its value has its schema's shape even when the text is half typed: what is missing or wrong is
 * left out, or is an empty text or list, and has a diagnostic in `problems`.
 */
export interface Located<K extends DocumentKind> {
  kind: K;
  file: string;
  /** Which of the file's documents it is, from 0. */
  index: number;
  value: z.infer<(typeof SCHEMAS)[K]>;
  place: Place;
  problems: Diagnostic[];
}
export type AnyDocument = { [K in DocumentKind]: Located<K> }[DocumentKind];

export interface Project {
  files: ProjectFiles;
  /** The path of `cdme_config.yaml`, if there is one. */
  configFile?: string;
  documents: { [K in DocumentKind]: Located<K>[] };
  /** Every problem of syntax or shape, those of single documents too. */
  diagnostics: Diagnostic[];
}
