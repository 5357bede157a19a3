import { printable } from '../../support/printable';
import { formatPlainly } from './plain-format';

export const WIDTH = 120;
const COMMENT_WIDTH = WIDTH - '  // '.length;
/** Prettier takes several hundred bytes of heap for each character, so a longer text gets the plain format. */
const LONGEST_FORMATTED = 600_000;

export type Formatter = (source: string) => Promise<string>;

/** Prettier where the project has it, since it is an optional peer. Else a plain format that is close to it. */
export async function loadFormatter(): Promise<Formatter> {
  const prettier = await loadPrettier().catch(() => undefined);
  return async (source) =>
    prettier && source.length <= LONGEST_FORMATTED ? prettier(source) : formatPlainly(source, WIDTH);
}

/** The standalone build reads no configuration, so the output is the same everywhere. */
async function loadPrettier(): Promise<Formatter> {
  const [prettier, ...plugins] = await Promise.all([
    import('prettier/standalone'),
    import('prettier/plugins/babel'),
    import('prettier/plugins/estree'),
  ]);
  const options = { parser: 'babel-ts', plugins, singleQuote: true, printWidth: WIDTH };
  return (source) => prettier.format(source, options);
}

/** Line comments. No line starts with `@`, since a name could then pose as a directive to the compiler. */
export function commentLines(comment: string): string {
  const [first = '', ...words] = printable(comment).split(/ (?=[^@/ ])/);
  const lines = [first];
  for (const word of words) {
    const last = lines.at(-1) ?? '';
    if (last.length + 1 + word.length > COMMENT_WIDTH) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.map((line) => `// ${line}`.trimEnd()).join('\n');
}
