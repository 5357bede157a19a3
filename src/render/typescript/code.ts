import { printable } from '../../support/printable';

/** An object that statements refer to. The layout writes its `name` where that is in scope, and else its `lookup`. */
export interface Variable {
  readonly name: string;
  /** An expression that gives it anywhere in the file. */
  readonly lookup: Code;
  /** It is declared at the top, so its name is in scope everywhere. */
  readonly shared?: boolean;
}

/** A name that the file imports from this package. */
export interface Import {
  readonly imported: string;
}

/** Source text. A plain string is code, so data must go through `text`. */
export type Code = string | Variable | Import | readonly Code[];

export interface CodeStatement {
  readonly comments: readonly string[];
  /** Absent where the comments stand alone. */
  readonly code?: Code;
  /** What the value of `code` is. */
  readonly declares?: Variable;
}

export interface Section {
  readonly title: string;
  readonly statements: readonly CodeStatement[];
}

/** Engines limit the arguments of a call, and TypeScript the different items of an array. */
export const LONGEST_LIST = 500;

export function code(strings: TemplateStringsArray, ...values: Code[]): Code {
  return strings.flatMap((part, index) => [part, values[index] ?? '']);
}

export function imported(name: string): Import {
  return { imported: name };
}

/** A string literal without a raw character that could end a line or hide its neighbours. */
export function text(value: string): string {
  return printable(JSON.stringify(value));
}

function separated(items: readonly Code[]): Code {
  return items.map((item, index) => (index === 0 ? item : [',\n', item]));
}

export function list(items: readonly Code[]): Code {
  return code`[${separated(items)}]`;
}

export function optionalList(items: readonly Code[]): Code | undefined {
  return items.length === 0 ? undefined : list(items);
}

export function call(callee: Code, ...values: readonly (Code | undefined)[]): Code {
  return code`${callee}(${separated(values.filter((value) => value !== undefined))})`;
}

export type Props = Record<string, Code | boolean | undefined>;

/** An object literal of the fields that have a value. `true` is written, and `false` is left out. */
export function object(fields: Readonly<Props>): Code {
  const stated = Object.entries(fields).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : [code`${key}: ${value === true ? 'true' : value}`],
  );
  return code`{ ${separated(stated)} }`;
}

export function optionalText(value: string | undefined): string | undefined {
  return value === undefined ? undefined : text(value);
}

export function inChunks<T>(items: readonly T[], size = LONGEST_LIST): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** `.method(...first, ...items)`, as often as the items need, and not at all without any. */
export function methodCalls(method: string, items: readonly Code[], ...first: Code[]): Code {
  return inChunks(items).map((chunk) => call(`.${method}`, ...first, ...chunk));
}
