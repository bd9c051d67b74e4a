import type { IPosition, IRange } from 'monaco-editor/editor';

/**
 * Converts between offsets in a file's own text and Monaco's positions. Monaco's offsets would not do: it drops a
 * byte order mark and makes all line breaks alike.
 */
export class Positions {
  private readonly starts: number[];

  constructor(text: string) {
    const breaks = [...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length);
    this.starts = [text.startsWith('\uFEFF') ? 1 : 0, ...breaks];
  }

  offsetOf({ lineNumber, column }: IPosition): number {
    return (this.starts[lineNumber - 1] ?? 0) + column - 1;
  }

  positionOf(offset: number): IPosition {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { lineNumber: low + 1, column: Math.max(0, offset - (this.starts[low] ?? 0)) + 1 };
  }

  rangeOf({ start, end }: { start: number; end: number }): IRange {
    const [from, to] = [this.positionOf(start), this.positionOf(end)];
    return {
      startLineNumber: from.lineNumber,
      startColumn: from.column,
      endLineNumber: to.lineNumber,
      endColumn: to.column,
    };
  }

  offsetsOf(range: IRange): { start: number; end: number } {
    return {
      start: this.offsetOf({ lineNumber: range.startLineNumber, column: range.startColumn }),
      end: this.offsetOf({ lineNumber: range.endLineNumber, column: range.endColumn }),
    };
  }
}
