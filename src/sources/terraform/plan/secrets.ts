import { mapStrings } from '../../../model/template';
import { getOrAdd } from '../../../support/collections';
import { unknownValue } from '../../../support/unknown';
import { fields, text, type Values } from '../syntax/block';

/** Swaps sensitive values for numbered placeholders. Equal values get one number, so they still compare. */
export class SecretMask {
  private readonly placeholders = new Map<string, string>();

  /** Masks the sides of one resource together: what is sensitive on either is hidden on both. */
  apply(sides: readonly (readonly [values: Values | undefined, marks: unknown])[]): (Values | undefined)[] {
    const secrets = new Set(sides.flatMap(([values, marks]) => marked(values, marks)));
    if (secrets.size === 0) return sides.map(([values]) => values);
    const hide = (value: string): string =>
      secrets.has(value)
        ? getOrAdd(this.placeholders, value, () => unknownValue(`sensitive value ${this.placeholders.size + 1}`))
        : value;
    return sides.map(([values]) => values && mapStrings(numbersAsText(values) as Values, hide));
  }
}

function marked(value: unknown, marks: unknown): string[] {
  if (typeof value !== 'object' || value === null) {
    // These two only say "not set".
    const secret = marks === true ? text(value) : undefined;
    return secret === undefined || secret === '0' ? [] : [secret];
  }
  if (marks !== true && (typeof marks !== 'object' || marks === null)) return [];
  return Object.entries(value).flatMap(([key, inner]) => marked(inner, marks === true || (marks as Values)[key]));
}

function numbersAsText(value: unknown): unknown {
  if (typeof value === 'number') return String(value);
  if (Array.isArray(value)) return value.map(numbersAsText);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(fields(value)).map(([key, inner]) => [key, numbersAsText(inner)]));
}
