import { printableLines } from '../support/printable';

/** JSON that is also safe to print: it parses to the same strings, but holds no raw control character. */
export function toJson(value: unknown): string {
  return `${printableLines(JSON.stringify(value, undefined, 2))}\n`;
}
