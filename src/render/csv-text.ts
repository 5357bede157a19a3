import { printable } from '../support/printable';

/** Without it, Excel reads the file in a legacy encoding. */
export const BYTE_ORDER_MARK = '\uFEFF';

// A spreadsheet cuts a cell at 32,767 characters, and may spill the rest into a row of its own.
const LONGEST_CELL = 32_000;
// Where the list separator is a semicolon, a spreadsheet starts a new cell after each, even inside these quotes.
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** One line of RFC 4180, in which no cell can run as a formula. */
export function csvLine(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

function csvCell(text: string): string {
  const safe = printable(text).replace(FORMULA_START, "$1'");
  const cut = safe.length > LONGEST_CELL ? `${safe.slice(0, LONGEST_CELL)}… (cut)` : safe;
  return /[",;]/.test(cut) ? `"${cut.replaceAll('"', '""')}"` : cut;
}
