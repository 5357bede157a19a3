import { showUnknown } from './unknown';

// Controls, line separators and the marks that reorder or hide text.
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\u200B\u2060\uFEFF]/gu;

/** One line that cannot move a terminal's cursor, recolour it or pose as a second line. */
export function printable(text: string): string {
  return showUnknown(text).replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}
