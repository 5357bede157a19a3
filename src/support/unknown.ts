// A value that only Terraform's apply will know travels inside ordinary strings, between two Unicode
// noncharacters. Those are reserved for a program's internal use, so no real name holds them.
const OPEN = '\uFDD0';
const CLOSE = '\uFDD1';
const PLACEHOLDER = /\uFDD0([^\uFDD1]*)\uFDD1/g;

export function unknownValue(expression: string): string {
  return `${OPEN}${expression.replaceAll(OPEN, '').replaceAll(CLOSE, '')}${CLOSE}`;
}

export function hasUnknown(text: string): boolean {
  return text.includes(OPEN);
}

/** The expression, when the text is one placeholder and nothing else. */
export function expressionOf(text: string): string | undefined {
  return text.startsWith(OPEN) && text.indexOf(CLOSE) === text.length - 1 ? text.slice(1, -1) : undefined;
}

/** Literal text at the even positions, expressions at the odd ones. */
export function splitUnknown(text: string): string[] {
  return text.split(PLACEHOLDER);
}

export function replaceUnknown(text: string, valueOf: (expression: string) => string | undefined): string {
  return hasUnknown(text)
    ? text.replace(PLACEHOLDER, (whole, expression: string) => valueOf(expression) ?? whole)
    : text;
}

/** Placeholders as people read them: `‹var.folder›`. */
export function showUnknown(text: string): string {
  return replaceUnknown(text, (expression) => `‹${expression}›`);
}

/** The expressions of all placeholders in a text, or anywhere in plain data. */
export function placeholdersIn(value: unknown): string[] {
  if (typeof value === 'string')
    return hasUnknown(value) ? splitUnknown(value).filter((_, index) => index % 2 === 1) : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(placeholdersIn) : [];
}

const SENSITIVE = 'sensitive value ';

/** Stands for a value that is known, and must not be shown. Equal values get one number. */
export function sensitiveValue(number: number): string {
  return unknownValue(SENSITIVE + number);
}

export function isSensitive(text: string): boolean {
  return expressionOf(text)?.startsWith(SENSITIVE) ?? false;
}
