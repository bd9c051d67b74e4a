import { editor } from 'monaco-editor/editor';

/** Monaco's colours, by the design token that each takes. A token may be followed by an opacity in hex. */
const COLOURS = {
  surface: ['editor.background', 'editorGutter.background', 'input.background', 'peekViewEditor.background'],
  raised: [
    'editorWidget.background',
    'editorHoverWidget.background',
    'editorSuggestWidget.background',
    'menu.background',
    'quickInput.background',
  ],
  subtle: [
    'editor.lineHighlightBackground',
    'peekViewResult.background',
    'peekViewTitle.background',
    'editorHoverWidget.statusBarBackground',
  ],
  hover: ['list.hoverBackground', 'menu.selectionBackground'],
  line: ['editorIndentGuide.background1', 'menu.separatorBackground'],
  'line-strong': [
    'editorWidget.border',
    'editorHoverWidget.border',
    'editorSuggestWidget.border',
    'editorIndentGuide.activeBackground1',
    'input.border',
    'menu.border',
  ],
  'line-strong 99': ['scrollbarSlider.background'],
  ink: [
    'foreground',
    'editor.foreground',
    'editorCursor.foreground',
    'editorLineNumber.activeForeground',
    'editorSuggestWidget.selectedForeground',
    'editorSuggestWidget.selectedIconForeground',
    'list.activeSelectionForeground',
    'quickInputList.focusForeground',
    'menu.foreground',
    'menu.selectionForeground',
  ],
  faint: ['editorLineNumber.foreground', 'descriptionForeground'],
  accent: [
    'focusBorder',
    'textLink.foreground',
    'editorLink.activeForeground',
    'list.highlightForeground',
    'list.focusHighlightForeground',
    'peekView.border',
    'editorLightBulb.foreground',
    'editorLightBulbAutoFix.foreground',
  ],
  'accent-soft': [
    'editorSuggestWidget.selectedBackground',
    'list.activeSelectionBackground',
    'quickInputList.focusBackground',
  ],
  'accent 40': ['editor.selectionBackground'],
  'accent 20': [
    'editor.inactiveSelectionBackground',
    'editor.selectionHighlightBackground',
    'editor.wordHighlightBackground',
    'editor.wordHighlightTextBackground',
    'editor.wordHighlightStrongBackground',
  ],
  'warn 30': ['editor.findMatchHighlightBackground', 'peekViewEditor.matchHighlightBackground'],
  danger: ['editorError.foreground'],
  warn: ['editorWarning.foreground'],
};

const TOKENS = {
  ink: [''],
  muted: ['prose'],
  accent: ['key'],
  faint: ['comment', 'delimiter'],
  trace: ['number', 'keyword'],
  ok: ['literal'],
};

/** Gives Monaco the page's present colours. */
export function applyTheme(theme: 'light' | 'dark'): void {
  const page = getComputedStyle(document.documentElement);
  function colourOf(token: string): string {
    const [name, opacity = ''] = token.split(' ');
    // The build shortens #ffffff to #fff, which Monaco's token rules refuse.
    return (
      page
        .getPropertyValue(`--${name}`)
        .trim()
        .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3') + opacity
    );
  }
  const pairs = (table: Record<string, string[]>): [string, string][] =>
    Object.entries(table).flatMap(([token, names]) => names.map((name): [string, string] => [name, colourOf(token)]));
  editor.defineTheme('cdme', {
    base: theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: pairs(TOKENS).map(([token, foreground]) => ({ token, foreground })),
    colors: Object.fromEntries(pairs(COLOURS)),
  });
  editor.setTheme('cdme');
}
