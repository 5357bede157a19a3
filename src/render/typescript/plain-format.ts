// Formats what `code.ts` and `layout.ts` write, and no other TypeScript: line comments, blank lines, and statements made
// of names, strings, calls, lists and objects. It changes only white space, quotes and trailing commas.

/** Something in brackets, with what its commas separate. */
interface Group {
  readonly open: string;
  readonly close: string;
  readonly items: Part[][];
  /** On one line. */
  readonly flat: string;
}

type Part = string | Group;

const STEP = '  ';
const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
/** A string, a bracket or comma, or a run of anything else. No string holds a raw line break. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|[()[\]{},]|[^"'()[\]{},]+/g;

export function formatPlainly(source: string, width: number): string {
  const lines: string[] = [];
  let statement = '';
  for (const line of source.split('\n')) {
    if (statement === '' && (line === '' || line.startsWith('//'))) {
      if (line !== '' || lines.at(-1)) lines.push(line);
    } else if (!line.endsWith(';')) statement += `${line} `;
    else {
      const [parts = []] = parseItems((statement + line).matchAll(TOKEN));
      lines.push(printStatement(parts, width));
      statement = '';
    }
  }
  return `${lines.join('\n').trimEnd()}\n`;
}

/** Reads up to the bracket that closes the present group. */
function parseItems(tokens: Iterator<RegExpMatchArray>): Part[][] {
  const items: Part[][] = [[]];
  for (let next = tokens.next(); !next.done && !/^[)\]}]$/.test(next.value[0]); next = tokens.next()) {
    const [token] = next.value;
    const close = Object.hasOwn(CLOSING, token) ? CLOSING[token] : undefined;
    if (token === ',') items.push([]);
    else items.at(-1)?.push(close ? groupOf(token, close, parseItems(tokens)) : singleQuoted(token));
  }
  return items.map(trimmed).filter((item) => item.length > 0);
}

function trimmed(parts: readonly Part[]): Part[] {
  return parts
    .map((part, index) => (typeof part === 'string' && index === 0 ? part.trimStart() : part))
    .map((part, index) => (typeof part === 'string' && index === parts.length - 1 ? part.trimEnd() : part))
    .filter((part) => part !== '');
}

function singleQuoted(token: string): string {
  if (!token.startsWith('"') || token.includes("'")) return token;
  return `'${token.slice(1, -1).replace(/\\./g, (escape) => (escape === '\\"' ? '"' : escape))}'`;
}

function groupOf(open: string, close: string, items: Part[][]): Group {
  const padding = open === '{' && items.length > 0 ? ' ' : '';
  return { open, close, items, flat: open + padding + items.map(flat).join(', ') + padding + close };
}

function flat(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : part.flat)).join('');
}

/** A chain of several calls gets a line for each, unless its first part is broken and they fit behind that. */
function printStatement(parts: readonly Part[], width: number): string {
  const starts = parts.flatMap((part, index) => (typeof part === 'string' && part.startsWith('.') ? [index] : []));
  const [first] = starts;
  if (first === undefined || flat(parts).length <= width) return print(parts, '', 0, width);
  const head = print(parts.slice(0, first), '', 0, width);
  if (head.includes('\n') && starts.length === 1) return print(parts, '', 0, width);
  const calls = starts.map((start, at) => STEP + print(parts.slice(start, starts[at + 1]), STEP, 0, width));
  return [head, ...calls].join('\n');
}

/** `after` is the length of what follows on the last line. */
function print(parts: readonly Part[], indent: string, after: number, width: number): string {
  let text = '';
  let column = indent.length;
  for (const [index, part] of parts.entries()) {
    const nextGroup = parts.findIndex((each, at) => at > index && typeof each !== 'string');
    const following =
      nextGroup < 0 ? flat(parts.slice(index + 1)).length + after : flat(parts.slice(index + 1, nextGroup)).length + 1;
    const fits = typeof part === 'string' || part.items.length === 0 || column + part.flat.length + following <= width;
    const printed = fits ? flat([part]) : printBroken(part, indent, width - column, width);
    text += printed;
    column = fits ? column + printed.length : printed.length - printed.lastIndexOf('\n') - 1;
  }
  return text;
}

/** An item on each line. An object or list that ends a call opens on the call's own line, if there is `room`. */
function printBroken({ open, close, items }: Group, indent: string, room: number, width: number): string {
  const [last, ...more] = items.at(-1) ?? [];
  const leading = items
    .slice(0, -1)
    .map((item) => `${flat(item)}, `)
    .join('');
  if (open === '(' && typeof last === 'object' && more.length === 0 && leading.length + 2 <= room)
    return open + leading + printBroken(last, indent, 0, width) + close;
  // One item in round brackets may be no argument, and a comma after it is then an error.
  const comma = open === '(' && items.length === 1 ? '' : ',';
  const inner = indent + STEP;
  return `${open}\n${items.map((item) => `${inner}${print(item, inner, comma.length, width)}${comma}\n`).join('')}${indent}${close}`;
}
