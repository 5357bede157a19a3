import { expressionOf } from '../support/unknown';
import type { Resource } from './model';
import { givenName } from './resource-names';
import { fromTemplate, QUOTED_TEXT, toExpression } from './template';

// How our Terraform skips an optional reference that Grafana lacks. The writer makes these forms, and the readers
// know them by their exact text.

/** Lists the optional references to skip, of the kinds for which the provider has only a lookup that fails. */
export const MISSING_VARIABLE = 'grafana_rbac_missing';

/** How that variable names a dashboard or a data source, after the instance. */
export function missingKeyOf(resource: Resource): string {
  return `${resource.kind.replace(' ', '-')}:${givenName(resource)}`;
}

/** A list entry as a template, and the conditions under which it is in the list. */
export interface ConditionalEntry<T = string> {
  readonly entry: T;
  readonly conditions: readonly string[];
}

/** `map` is a local that is keyed by all that Grafana has of a kind. */
export function isListedIn(map: string, key: string): string {
  return `can(local.${map}[${toExpression(key)}])`;
}

export function isNotNamedMissing(key: string): string {
  return `!contains(var.${MISSING_VARIABLE}, ${toExpression(key)})`;
}

/** Whether a condition is one of `isNotNamedMissing`, which can be false of something that exists. */
export function restsOnVariable(condition: string): boolean {
  return condition.startsWith(`!contains(var.${MISSING_VARIABLE}`);
}

export function countIf(conditions: readonly string[]): string {
  return `\${${conditions.join(' && ')} ? 1 : 0}`;
}

/** For the `for_each` of a dynamic block. */
export function onceIf(conditions: readonly string[]): string {
  return `\${${conditions.join(' && ')} ? [1] : []}`;
}

/** For the `for_each` of an import. OpenTofu takes a set of strings there, and no list. */
export function importOnceIf(conditions: readonly string[]): string {
  return `\${toset(${conditions.join(' && ')} ? ["once"] : [])}`;
}

/** A plain list where no entry has a condition. Each entry is a number or one expression. */
export function conditionalList(entries: readonly ConditionalEntry[]): string[] | string {
  if (entries.every(({ conditions }) => conditions.length === 0)) return entries.map(({ entry }) => entry);
  const lines = entries.map(({ entry, conditions }) =>
    conditions.length === 0 ? `["${entry}"]` : `${conditions.join(' && ')} ? ["${entry}"] : []`,
  );
  return `\${concat(\n${lines.join(',\n')}\n)}`;
}

const CONDITION = String.raw`(?:can\(local\.[\w-]+_(?:team_ids|folder_titles)\[${QUOTED_TEXT}\]\)|!contains\(var\.${MISSING_VARIABLE}, ${QUOTED_TEXT}\))`;
const CONDITIONS = `${CONDITION}(?: && ${CONDITION})*`;
const COUNT_IF = new RegExp(String.raw`^\$\{${CONDITIONS} \? 1 : 0\}$`);
const ONCE_IF = new RegExp(String.raw`^\$\{${CONDITIONS} \? \[1\] : \[\]\}$`);
const IMPORT_ONCE_IF = new RegExp(String.raw`^\$\{toset\(${CONDITIONS} \? \["once"\] : \[\]\)\}$`);
const LINE = new RegExp(String.raw`^(?:\["(.*)"\]|${CONDITIONS} \? \["(.*)"\] : \[\])$`);

export function isCountIf(value: unknown): boolean {
  return typeof value === 'string' && COUNT_IF.test(value);
}

/** Either form. Stored output may have that of a dynamic block on an import. */
export function isOnceIf(value: unknown): boolean {
  return typeof value === 'string' && (ONCE_IF.test(value) || IMPORT_ONCE_IF.test(value));
}

/** The entries of a `conditionalList` that is an expression. Undefined for any other value. */
export function readConditionalList(value: unknown): { entry: string; isConditional: boolean }[] | undefined {
  const lines = typeof value === 'string' ? /^\$\{concat\(\n(.*)\n\)\}$/s.exec(value)?.[1]?.split(',\n') : undefined;
  const entries = lines?.map((line) => {
    const [, always, sometimes] = LINE.exec(line) ?? [];
    return { entry: always ?? sometimes ?? '', isConditional: always === undefined };
  });
  const isOneValue = (entry: string): boolean => /^\d+$/.test(entry) || isOneExpression(entry);
  return entries?.every(({ entry }) => isOneValue(entry)) ? entries : undefined;
}

function isOneExpression(template: string): boolean {
  return expressionOf(fromTemplate(template)) !== undefined;
}
