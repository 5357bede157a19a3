import { printableLines } from '../support/printable';

/**
 * JSON that is also safe to print: it parses to the same strings, but holds no raw control character.
 * A command names its type from ./output, which users rely on.
 */
export function toJson<Output>(value: Output): string {
  return `${printableLines(JSON.stringify(value, undefined, 2))}\n`;
}
