import { editor } from 'monaco-editor/editor';
import './features';
import { useTheme } from '@/lib/studio/preferences';
import { startWorker } from '@/lib/studio/site';
import { followProject } from './buffers';
import { offerCompletions } from './completions';
import { registerGrammar } from './grammar';
import { shareHistory } from './history';
import { explainNames } from './names';
import { showProblems } from './problems';
import { linkSelection } from './selection';
import { followWantedFile, type Editor } from './showing';
import { applyTheme } from './theme';
import './widgets.css';

globalThis.MonacoEnvironment = { getWorker: () => startWorker('monaco') };
registerGrammar();

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  model: null,
  ariaLabel: 'YAML',
  automaticLayout: true,
  fontSize: 12,
  lineHeight: 19,
  tabSize: 2,
  padding: { top: 8, bottom: 8 },
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 4,
  wordWrap: 'on',
  wrappingIndent: 'indent',
  minimap: { enabled: false },

  scrollbar: { verticalScrollbarSize: 8, horizontalScrollbarSize: 8, useShadows: false },
  scrollBeyondLastLine: false,
  overviewRulerBorder: false,

  // The panel is narrow, and clips whatever is not fixed.
  fixedOverflowWidgets: true,
  wordBasedSuggestions: 'off',
  quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
  // Enter ends the line when the word is already whole.
  acceptSuggestionOnEnter: 'smart',
  suggest: { snippetsPreventQuickSuggestions: false },

  unicodeHighlight: { ambiguousCharacters: false },
};

/** Puts Monaco in an element and ties it to the studio's stores. */
export function mountEditor(host: HTMLElement): { view: Editor; unmount(): void } {
  applyTheme(useTheme.getState());
  const view = editor.create(host, { ...OPTIONS, fontFamily: getComputedStyle(host).fontFamily });
  // Monaco measures the font once, which may be before it has arrived.
  document.fonts.addEventListener('loadingdone', editor.remeasureFonts);
  const stops = [
    followProject(),
    followWantedFile(view),
    shareHistory(view),
    linkSelection(view),
    // The page takes its new colours first.
    useTheme.subscribe((theme) => requestAnimationFrame(() => applyTheme(theme))),
  ];
  const parts = [...showProblems(view), ...offerCompletions(), ...explainNames(view)];
  return {
    view,
    unmount() {
      document.fonts.removeEventListener('loadingdone', editor.remeasureFonts);
      parts.forEach((part) => part.dispose());
      stops.toReversed().forEach((stop) => stop());
      view.dispose();
    },
  };
}
