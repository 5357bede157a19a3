import { mapStrings } from '../../../model/template';
import { getOrAdd, isRecord } from '../../../support/collections';
import { hasUnknown, sensitiveValue } from '../../../support/unknown';
import { leavesOf, type Leaf } from '../attributes/leaves';
import { TYPE_RULES } from '../attributes/resource-types';
import type { BlockRules } from '../attributes/rows';
import { fields, own, SIGN_IN_TYPE, text, type Values } from '../syntax/block';
import { hostOf } from '../syntax/url';
import type { Plan, ResourceChange } from './file';

type MarkedSide = readonly [values: Values | undefined, marks: unknown];

/** A shorter secret would be found in too much that is none. */
const SHORTEST_SOUGHT = 4;

/** Swaps sensitive values for numbered placeholders. Equal values get one number, so they still compare. */
export class SecretMask {
  private readonly placeholders = new Map<string, string>();
  private usersSecrets?: string[];

  constructor(
    private readonly plan: Plan,
    private readonly changes: readonly ResourceChange[],
  ) {}

  /** Masks the sides of one resource together: what is sensitive on either is hidden on both. */
  apply(type: string, sides: readonly MarkedSide[]): (Values | undefined)[] {
    const rules = TYPE_RULES.get(type);
    const sets = type === 'grafana_contact_point' || type === SIGN_IN_TYPE ? this.sets(rules, sides) : [];
    const withoutSets = (marks: unknown): unknown =>
      isRecord(marks) && sets[0]
        ? Object.fromEntries(Object.entries(marks).filter(([key]) => !own(sets[0], key)))
        : marks;
    const secrets = new Set(sides.flatMap(([values, marks]) => marked(values, withoutSets(marks))));
    if (secrets.size === 0 && sets.length === 0) return sides.map(([values]) => values);
    return sides.map(([values], side) => {
      if (!values) return values;
      const masked = mapStrings(numbersAsText(values) as Values, (each) =>
        secrets.has(each) ? this.hide(each) : each,
      );
      const url = text(values.url);
      return { ...masked, ...(url && secrets.has(url) && { url: this.hideUrl(url) }), ...sets[side] };
    });
  }

  /**
   * Terraform marks a whole set as sensitive where its schema has one secret, as each integration of a contact point
   * and the settings of a sign-in do. Recipients and role mappings are kept all the same, unless they hold something that the user's own code calls sensitive.
   */
  private sets(rules: BlockRules | undefined, sides: readonly MarkedSide[]): Values[] {
    const names = [...(rules?.blocks.keys() ?? [])].filter((name) =>
      sides.some(([, marks]) => own(marks, name) === true),
    );
    const sets = sides.map(([values]) => Object.fromEntries(names.map((name) => [name, values?.[name] ?? []])));
    const hiddenPaths = new Set(
      sets.flatMap((set) => leavesOf(rules, set).flatMap((leaf) => (this.isShown(leaf) ? [] : [leaf.path]))),
    );
    const mask = (value: unknown, inner: BlockRules | undefined, path: string): unknown => {
      if (Array.isArray(value)) return value.map((each) => mask(each, inner, path));
      const masked = Object.entries(fields(value)).map(([name, each]) => {
        if (inner?.blocks.has(name)) return [name, mask(each, inner.blocks.get(name), `${path}${name}.`)];
        if (!hiddenPaths.has(path + name)) return [name, each];
        const isUrl = inner?.meanings.get(name) === 'url';
        return [name, mapStrings(each, (secret) => (isUrl ? this.hideUrl(secret) : this.hide(secret)))];
      });
      return isRecord(value) ? Object.fromEntries(masked) : value;
    };
    return names.length === 0 ? [] : sets.map((set) => fields(mask(set, rules, '')));
  }

  private isShown({ meaning, value }: Leaf): boolean {
    if (meaning !== 'url' && meaning !== 'mail' && meaning !== 'recipient' && meaning !== 'read') return false;
    this.usersSecrets ??= usersSecretsIn(this.plan, this.changes);
    const shown = marked(value, true).map((each) => (meaning === 'url' ? (hostOf(each) ?? each) : each));
    return !this.usersSecrets.some((secret) => shown.some((each) => each.includes(secret) || secret.includes(each)));
  }

  private hide(value: string): string {
    return value === '' ? value : getOrAdd(this.placeholders, value, () => sensitiveValue(this.placeholders.size + 1));
  }

  /** The host has a number of its own, so that a new path can be told from a new host. */
  private hideUrl(url: string): string {
    const host = hasUnknown(url) ? undefined : hostOf(url);
    return host === undefined ? this.hide(url) : `https://${this.hide(host)}/${this.hide(url)}`;
  }
}

/** The values of sensitive variables, and what other providers mark, such as the secrets of a vault. */
function usersSecretsIn(plan: Plan, changes: readonly ResourceChange[]): string[] {
  const declared = fields(fields(fields(plan.configuration).root_module).variables);
  const variables = Object.entries(declared).flatMap(([name, variable]) =>
    marked(fields(own(plan.variables, name)).value, fields(variable).sensitive),
  );
  const others = changes
    .filter(({ type }) => !type.startsWith('grafana_'))
    .flatMap(({ change }) => [
      ...marked(change.before, change.before_sensitive),
      ...marked(change.after, change.after_sensitive),
    ]);
  return [...variables, ...others].filter(({ length }) => length >= SHORTEST_SOUGHT);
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
