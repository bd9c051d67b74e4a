/** A diagnostic as `--json` and the API give it. Lines and columns start at 1, and the end is exclusive. */
export interface Problem {
  code: string;
  severity: 'error' | 'warning';
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
  message: string;
  /** The titles of the fixes that the studio can apply. */
  fixes: string[];
}
