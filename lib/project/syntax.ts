import { Composer, isAlias, Lexer, Parser, visit, type Alias, type CST, type Document, type Node } from 'yaml';
import { LIMITS } from './limits';

/**
 * Cuts a file at its `---` lines, so that an edit parses one document again and a slip spoils only that one.
 * The pieces hold the same documents as the whole.
 */
export function splitDocuments(text: string): string[] {
  if (/^(%|\.\.\.)/m.test(text)) return [text];
  const pieces = text.split(/(?<=\n)(?=---(?:[ \t\r\n]|$))/);
  const [first = '', second] = pieces;
  const onlyComments = first.split('\n').every((line) => /^\s*(#|$)/.test(line));
  return second !== undefined && onlyComments ? [first + second, ...pieces.slice(2)] : pieces;
}

/** The text's documents, or the offset at which it is nested too deeply. */
export function parseDocuments(text: string): Document.Parsed[] | { tooDeepAt: number } {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > LIMITS.yamlDepth + 2) return { tooDeepAt: parser.offset };
  }
  tokens.push(...parser.end());
  // The library's own check for repeated keys takes quadratic time.
  return [...new Composer({ uniqueKeys: false, prettyErrors: false, logLevel: 'silent' }).compose(tokens)];
}

/** What each alias stands for, found in one pass. */
export function resolveAliases(document: Document.Parsed): Map<Alias, Node> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node>();
  visit(document, {
    Node(_key, node) {
      if (!isAlias(node)) return void (node.anchor && anchors.set(node.anchor, node));
      const target = anchors.get(node.source);
      if (target) targets.set(node, target);
    },
  });
  return targets;
}
