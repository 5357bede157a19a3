import { printable } from '../support/printable';

const GAP = '  ';
const LEAST_LAST_COLUMN = 24;

/** Rows as aligned lines. Each column but the last is at most `widest` wide, and what is longer wraps. */
export function tableLines(rows: readonly (readonly string[])[], widest: readonly number[], width: number): string[] {
  const safe = rows.map((row) => row.map(printable));
  const widths = widest.map((most, column) =>
    Math.min(most, Math.max(...safe.map((row) => widthOf(row[column] ?? '')))),
  );
  widths.push(Math.max(LEAST_LAST_COLUMN, width - widths.reduce((sum, each) => sum + each + GAP.length, 0)));
  return safe.flatMap((row) => {
    const cells = widths.map((most, column) => wrapped(row[column] ?? '', most));
    return Array.from({ length: Math.max(...cells.map((cell) => cell.length)) }, (_, line) =>
      widths
        .map((most, column) => padded(cells[column]?.[line] ?? '', most))
        .join(GAP)
        .trimEnd(),
    );
  });
}

/** Breaks at spaces only, so that every name can be copied. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${word}`) <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** In a terminal's columns, near enough for alignment. */
function widthOf(text: string): number {
  return [...text.replace(/\p{Mark}/gu, '').replace(DOUBLE_WIDTH, '..')].length;
}
