import { printable } from '../support/printable';

const LONGEST_TEXT = 400;
// Letters with plain punctuation after them. Anything else could be markup, a link, a mention or a reference.
const PLAIN_WORD = /^(\(?\p{L}+(['-]\p{L}+)*[,.;:)]*|\d{1,6}[,;]?)$/u;

function clip(text: string): string {
  const safe = printable(text);
  return safe.length > LONGEST_TEXT ? `${safe.slice(0, LONGEST_TEXT).replace(/[\uD800-\uDBFF]$/, '')}…` : safe;
}

function span(safe: string): string {
  const fence = '`'.repeat(Math.max(0, ...(safe.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const pad = /^[` ]|[` ]$/.test(safe) ? ' ' : '';
  return fence + pad + safe + pad + fence;
}

/** In a code span nothing is markup, and GitHub makes no mention or link. A backslash would not stop those. */
export function code(text: string): string {
  return span(clip(text));
}

/** A sentence that holds users' text, on one line, with every word that is not plain in a code span. */
export function prose(text: string): string {
  const parts: { plain: boolean; words: string[] }[] = [];
  for (const word of clip(text).split(/\s+/).filter(Boolean)) {
    const plain = PLAIN_WORD.test(word);
    const last = parts.at(-1);
    if (last?.plain === plain) last.words.push(word);
    else parts.push({ plain, words: [word] });
  }
  return parts.map(({ plain, words }) => (plain ? words.join(' ') : span(words.join(' ')))).join(' ');
}

/** A bar ends a cell even inside a code span. Parsers disagree on a backslash before an escaped one, so that is spelt out. */
export function inTableCell(markdown: string): string {
  return markdown.replace(/\\?\|/g, (bar) => (bar === '|' ? '\\|' : '\\\\u007c'));
}
