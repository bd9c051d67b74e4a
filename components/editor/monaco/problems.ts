import { editor, languages, MarkerSeverity, Range, type IDisposable } from 'monaco-editor/editor';
import type { Diagnostic, Fix } from '@/lib/project/diagnostic';
import { applyFix } from '@/lib/studio/changes';
import { compiled, useCompilation } from '@/lib/studio/compilation';
import { bufferAt, LANGUAGE, openBuffers, type Buffer } from './buffers';

const APPLY_FIX = 'cdme.applyFix';

/** A buffer's diagnostics, unless its text has changed since they were found. */
function diagnosticsOf({ file, text }: Buffer): Diagnostic[] | undefined {
  const { compilation } = useCompilation.getState();
  return compilation?.project.files[file] === text
    ? compilation.diagnostics.filter(({ span }) => span.file === file)
    : undefined;
}

function markerOf(buffer: Buffer, { span, code, message, severity }: Diagnostic): editor.IMarkerData {
  return {
    ...buffer.positions.rangeOf(span),
    code,
    message,
    severity: severity === 'error' ? MarkerSeverity.Error : MarkerSeverity.Warning,
  };
}

function mark(): void {
  for (const buffer of openBuffers()) {
    const markers = diagnosticsOf(buffer)?.map((diagnostic) => markerOf(buffer, diagnostic));
    if (markers) editor.setModelMarkers(buffer.model, LANGUAGE, markers);
  }
}

const quickFixes: languages.CodeActionProvider = {
  async provideCodeActions(model, range) {
    await compiled().catch(() => undefined);
    const buffer = bufferAt(model.uri);
    const actions = ((buffer && diagnosticsOf(buffer)) ?? []).flatMap((diagnostic) => {
      const marker = buffer && markerOf(buffer, diagnostic);
      const lines = marker && new Range(marker.startLineNumber, 1, marker.endLineNumber, Number.MAX_SAFE_INTEGER);
      if (!lines || !Range.areIntersectingOrTouching(lines, range)) return [];
      return diagnostic.fixes.map((fix, index) => ({
        title: fix.title,
        kind: 'quickfix',
        diagnostics: [marker],
        isPreferred: index === 0,
        // A fix may reach into other files, and is one step of the studio's history.
        command: { id: APPLY_FIX, title: fix.title, arguments: [fix] },
      }));
    });
    return { actions, dispose: () => undefined };
  },
};

/** Underlines problems as they are found, and offers their fixes. */
export function showProblems(view: editor.ICodeEditor): IDisposable[] {
  mark();
  return [
    { dispose: useCompilation.subscribe((now, before) => now.compilation !== before.compilation && mark()) },
    view.onDidChangeModel(mark),
    editor.registerCommand(APPLY_FIX, (_services, fix: Fix) => applyFix(fix)),
    languages.registerCodeActionProvider(LANGUAGE, quickFixes, { providedCodeActionKinds: ['quickfix'] }),
  ];
}
