import { languages } from 'monaco-editor/editor';
import { LANGUAGE } from './buffers';

const PAIRS: [string, string][] = [
  ['{', '}'],
  ['[', ']'],
  ['(', ')'],
];
const CLOSED = [
  ...PAIRS.map(([open, close]) => ({ open, close })),
  { open: '"', close: '"' },
  { open: "'", close: "'" },
];

/** Most values are expressions, so their words are coloured too, which a grammar of plain YAML would not do. */
const EXPRESSION: languages.IMonarchLanguageRule[] = [
  [/'[^']*'/, 'literal'],
  [/(?:[1N]:[1N]|[A-Z][A-Z_]+|true|false|null)(?![\w'])/, 'keyword'],
  [/\d+(?:\.\d+)?(?!\w)/, 'number'],
  [/[\w\u00c0-\uffff]+(?:'\w+)?/, ''],
];

export function registerGrammar(): void {
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '#' },
    brackets: PAIRS,
    colorizedBracketPairs: [],
    autoClosingPairs: CLOSED,
    surroundingPairs: CLOSED,
    autoCloseBefore: ',]})" \n\t',
    wordPattern: /[\p{L}\p{M}\p{N}_]+/gu,
    folding: { offSide: true },
    onEnterRules: [
      { beforeText: /:\s*(?:[|>][-+]?)?$/, action: { indentAction: languages.IndentAction.Indent } },
      { beforeText: /^\s*- \w+: /, action: { indentAction: languages.IndentAction.None, appendText: '  ' } },
    ],
  });
  languages.setMonarchTokensProvider(LANGUAGE, {
    tokenizer: {
      root: [
        [/^(?:---|\.\.\.)/, 'delimiter'],
        [/^#.*/, 'comment'],
        [/\s+#.*/, 'comment'],
        [/(description)(:)((?:\s+"(?:\\.|[^"\\])*"|(?:\s+[^\s#]\S*)*))/, ['key', 'delimiter', 'prose']],
        [/(?:"[^"]*"|[\w\u00c0-\uffff]+)(?=:(?:\s|$))/, 'key'],
        [/"(?=.*")/, 'delimiter', '@quoted'],
        [/[{}[\],:]|-(?=\s)/, 'delimiter'],
        ...EXPRESSION,
      ],
      quoted: [
        [/^/, '', '@pop'],
        [/\\./, ''],
        [/"/, 'delimiter', '@pop'],
        [/'[^'"]*'/, 'literal'],
        ...EXPRESSION.slice(1),
      ],
    },
  });
}
