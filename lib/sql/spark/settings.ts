/** What the SQL relies on. Every session sets all of it, whatever the cluster's own defaults are. */
export const SESSION_SETTINGS: Record<string, string> = {
  'spark.sql.ansi.enabled': 'true',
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
  // A folder's name is text until its attribute's type reads it, so 007 stays 007.
  'spark.sql.sources.partitionColumnTypeInference.enabled': 'false',
  // A line with too many cells is malformed even if only its first cells are read.
  'spark.sql.csv.parser.columnPruning.enabled': 'false',
  'spark.sql.csv.filterPushdown.enabled': 'false',
  // For encodings such as windows-1252.
  'spark.sql.legacy.javaCharsets': 'true',
};
