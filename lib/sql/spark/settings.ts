/** What the SQL relies on. Every session sets all of it, whatever the cluster's own defaults are. */
export const SESSION_SETTINGS: Record<string, string> = {
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.ansi.enforceReservedKeywords': 'false',
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  // Output columns may differ by case alone.
  'spark.sql.caseSensitive': 'true',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.variable.substitute': 'false',
  // Otherwise a wide product silently loses digits after the point.
  'spark.sql.decimalOperations.allowPrecisionLoss': 'false',
  'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS',
  'spark.sql.parquet.datetimeRebaseModeInWrite': 'CORRECTED',
  'spark.sql.parquet.datetimeRebaseModeInRead': 'CORRECTED',
  // Either of these would lose records without a word.
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  // Keeps each file of a run small enough to be hashed in one piece.
  'spark.sql.files.maxRecordsPerFile': '2000000',
  // For encodings such as windows-1252.
  'spark.sql.legacy.javaCharsets': 'true',
  'spark.sql.legacy.codingErrorAction': 'true',
  // What is broadcast is small, but may be the result of a long scan.
  'spark.sql.broadcastTimeout': '-1',
};

/** The errors after which a `Statement` is run again in its careful form. */
export const OVERFLOW_CONDITIONS = ['ARITHMETIC_OVERFLOW', 'NUMERIC_VALUE_OUT_OF_RANGE'];
