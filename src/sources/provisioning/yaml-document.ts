import { Composer, isScalar, Lexer, LineCounter, Parser, type CST, type ParsedNode } from 'yaml';
import { MAX_NESTING, MAX_TOKENS } from './limits';
import { problemAt } from './notes';

export interface YamlDocument {
  readonly root: ParsedNode | null;
  /** `file:line` of an offset in the text. */
  readonly placeAt: (offset: number) => string;
}

// The parser's stack also holds the document and the scalar that it is reading.
const STACK_OVERHEAD = 2;
// Text copied from a web page has these, and the parser's own message would not lead anyone to them.
const NO_BREAK_SPACE_AS_SYNTAX = /^ *\u00a0|[:-]\u00a0/m;

/** Parses within limits. Every scalar stays text, as Grafana reads a name such as `007` or `no`. */
export function parseYaml(source: string, file: string): YamlDocument {
  const text = source.replace(/\r\n?/g, '\n');
  const lines = new LineCounter();
  lines.addNewLine(0);
  const placeAt = (offset: number): string => `${file}:${lines.linePos(offset).line}`;

  // The library's own check for repeated keys takes quadratic time.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
  const broken = (offset: number, reason: string): Error => {
    const pasted = text.search(NO_BREAK_SPACE_AS_SYNTAX);
    return pasted >= 0
      ? problemAt(placeAt(pasted), 'this is not valid YAML: the line has a no-break space. Type ordinary spaces.')
      : problemAt(
          placeAt(offset),
          `this is not valid YAML: ${reason.slice(0, 200)}. Check the indentation and quotes.`,
        );
  };
  stopAtFirstError(composer, broken);

  let root: ParsedNode | null = null;
  for (const { contents, errors } of composer.compose(tokensOf(text, new Parser(lines.addNewLine), placeAt))) {
    if (errors[0]) throw broken(errors[0].pos[0], errors[0].message);
    if (!contents || (isScalar(contents) && contents.source === '')) continue;
    if (root) throw problemAt(placeAt(contents.range[0]), 'a second YAML document starts here. Give it its own file.');
    root = contents;
  }
  return { root, placeAt };
}

function* tokensOf(text: string, parser: Parser, placeAt: YamlDocument['placeAt']): Generator<CST.Token> {
  let tokens = 0;
  const beyond = (limit: string): Error =>
    problemAt(placeAt(parser.offset), `the file is beyond the limit of ${limit}`);
  for (const lexeme of new Lexer().lex(text)) {
    if (++tokens > MAX_TOKENS) throw beyond(`${MAX_TOKENS} YAML tokens. Split it into smaller files.`);
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    if (parser.stack.length > MAX_NESTING + STACK_OVERHEAD) {
      throw beyond(`${MAX_NESTING} levels of nesting. Check the indentation and brackets.`);
    }
  }
  yield* parser.end();
}

type ErrorSource = number | readonly number[] | { readonly offset: number };

/** The composer would keep an Error for every problem and warning, which a small file can fill the heap with. */
function stopAtFirstError(composer: Composer, broken: (offset: number, reason: string) => Error): void {
  let first: Error | undefined;
  const onError = (source: ErrorSource, _code: string, message: string, isWarning?: boolean): void => {
    if (isWarning) return;
    const offset = typeof source === 'number' ? source : 'offset' in source ? source.offset : (source[0] ?? 0);
    throw (first ??= broken(offset, message));
  };
  Object.assign(composer, { onError });
}
