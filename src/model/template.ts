import { expressionOf, hasUnknown, splitUnknown, unknownValue } from '../support/unknown';

// Model text to and from Terraform's string templates. The writer and the readers share it.

/** The pattern of a quoted string that holds no expression. */
export const QUOTED_TEXT = String.raw`"(?:[^"\\$%]|\\.|\$\$\{|%%\{|[$%](?!\{))*"`;

/** Text stays text, and placeholders become the expressions that they stand for. */
export function toTemplate(text: string): string {
  return render(text, (literal) => literal);
}

/** The text as an operand inside a Terraform expression. */
export function toExpression(text: string): string {
  const escapeQuoted = (literal: string): string => JSON.stringify(literal).slice(1, -1).replace(/\\(.)/g, hclEscape);
  return expressionOf(text) ?? `"${render(text, escapeQuoted)}"`;
}

function hclEscape(whole: string, letter: string): string {
  return letter === 'b' ? '\\u0008' : letter === 'f' ? '\\u000c' : whole;
}

function render(text: string, escape: (literal: string) => string): string {
  const literal = (part: string): string => escape(part).replace(/([$%])\{/g, '$1$1{');
  if (!hasUnknown(text)) return literal(text);
  const parts = splitUnknown(text);
  const template = parts
    .map((part, index) => {
      if (index % 2 === 1) return `\${${part}}`;
      // A dollar sign right before an expression would escape it.
      return index === parts.length - 1 ? literal(part) : literal(part).replace(/\$+$/, (signs) => `\${"${signs}"}`);
    })
    .join('');
  // V8 keeps what was cut from a placeholder at two bytes a character, which would double the size of the whole output.
  return Buffer.from(template).toString();
}

export function fromTemplate(template: string): string {
  if (!template.includes('{')) return template;
  const opening = /\$\$\{|%%\{|\$\{|%\{/g;
  let text = '';
  let done = 0;
  for (let match = opening.exec(template); match; match = opening.exec(template)) {
    text += template.slice(done, match.index);
    if (match[0].length === 3) text += match[0].slice(1);
    else {
      const end = match[0] === '${' ? endOfEnclosed(template, opening.lastIndex) : -1;
      if (end < 0) return text + unknownValue(template.slice(match.index));
      const expression = template.slice(opening.lastIndex, end).trim();
      text += /^"\$+"$/.test(expression) ? expression.slice(1, -1) : unknownValue(expression);
      opening.lastIndex = end + 1;
    }
    done = opening.lastIndex;
  }
  return text + template.slice(done);
}

/** Where the bracket or quote closes that opened just before `start`, or -1. */
export function endOfEnclosed(template: string, start: number, opening = '{'): number {
  const open = [opening];
  for (let at = start; at < template.length; at++) {
    const character = template.charAt(at);
    if (open.at(-1) !== '"') {
      if ('"([{'.includes(character)) open.push(character);
      else if (')]}'.includes(character)) open.pop();
    } else if (character === '\\') at++;
    else if (character === '"') open.pop();
    else if (template.startsWith('$${', at)) at += 2;
    else if (template.startsWith('${', at)) {
      open.push('{');
      at++;
    }
    if (open.length === 0) return at;
  }
  return -1;
}

/** A copy of plain data with every string, but no key, converted. */
export function mapStrings<T>(value: T, convert: (text: string) => string): T {
  if (typeof value === 'string') return convert(value) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => mapStrings(item, convert)) as T;
  if (typeof value !== 'object' || value === null) return value;
  // A spread keeps a key named __proto__ an ordinary one.
  const copy = { ...value } as Record<string, unknown>;
  for (const key of Object.keys(copy)) copy[key] = mapStrings(copy[key], convert);
  return copy as T;
}

/** Drops an organization or stack prefix. It fails on an id that is no number, which the provider would send as 0. */
export function bareId(expression: string): string {
  return `regex("[0-9]+$", ${expression})`;
}
