/** Past any of these, text is refused at once with LIMIT_EXCEEDED. */
export const LIMITS = {
  /** Characters in one YAML file. */
  fileLength: 2_000_000,
  /** Levels of maps and lists. */
  yamlDepth: 64,
  /** Values that the aliases of one document expand to. */
  aliasValues: 10_000,
  /** Characters in one expression. */
  expressionLength: 50_000,
  /** Levels of operators, calls and brackets in one expression. */
  expressionDepth: 100,
  /** Levels of Array and Struct in one type. */
  typeDepth: 12,
  /** Values in one type or one CASE once it is written out: named types and a CASE's subject can double at each level. */
  expandedParts: 10_000,
  /** Steps in one mapping, and hops in one path. */
  steps: 100,
  /** Mappings that feed one another in a line. */
  upstreamDepth: 50,
} as const;
