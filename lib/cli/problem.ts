/** A stretch of a file. Lines and columns start at 1, and the end is exclusive. */
export interface Stretch {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** A diagnostic as `--json` and the API give it. */
export interface Problem extends Stretch {
  code: string;
  severity: 'error' | 'warning';
  message: string;
  /** Each edit puts its text in the place of a stretch of the files as they are now. */
  fixes: { title: string; edits: (Stretch & { text: string })[] }[];
}
