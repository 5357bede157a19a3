import { didYouMean, listOf, quote } from '../support/words';
import type { Catalog } from './catalog';
import { ACTION_GROUPS, type ActionGroup } from './data/actions';
import { MISPRINTS, REPLACEMENTS } from './data/errata';
import { CLOUD_ROLES, FIXED_ROLES } from './data/fixed-roles';
import { isPluginRole } from './names';
import { misspeltPluginRole } from './plugin-role-spelling';
import { describeWhen, type Lifetime } from './version';

/** Why the catalog lacks a name. */
export interface Explanation {
  readonly message: string;
  /** Set where the version has the name, and only the pulled catalog lacks it. */
  readonly catalogHint?: string;
}

export function explainUnknownAction(action: string, catalog: Catalog): Explanation {
  const opening = `${quote(action)} is not a ${catalog.label} action.`;
  if (catalog.role(action)) return { message: `${opening} It is a role: name it in "from", or assign it.` };
  const names = catalog.actions().map((known) => known.action);
  const group = (ACTION_GROUPS as readonly ActionGroup[]).find(({ actions }) => actions.includes(action));
  return history(opening, action, group, catalog) ?? { message: opening + correction(action, names) };
}

export function explainUnknownRole(name: string, catalog: Catalog): Explanation {
  const opening = `${quote(name)} is not a ${catalog.label} role.`;
  if (catalog.action(name)) return { message: `${opening} It is an action: list it in a custom role's "permissions".` };
  if (isPluginRole(name) && !catalog.target.pulled) {
    const meant = misspeltPluginRole(name);
    return { message: `${quote(name)} is not a known plugin role.${meant ? ` Did you mean ${quote(meant)}?` : ''}` };
  }
  if (CLOUD_ROLES.some((role) => role === name)) return { message: `${opening} Only Grafana Cloud has it.` };

  const data = FIXED_ROLES.get(name);
  const formerName = [...FIXED_ROLES].find(([, role]) => role.renamedTo === name)?.[0];
  const otherName = [data?.renamedTo, formerName].find((candidate) => candidate && catalog.role(candidate));
  if (otherName) return { message: `${opening} Grafana 9.1 renamed it. Did you mean ${quote(otherName)}?` };
  const names = catalog.roles().map((known) => known.name);
  return history(opening, name, data, catalog) ?? { message: opening + correction(name, names) };
}

export function unknownActionMessage(action: string, catalog: Catalog): string {
  return asText(explainUnknownAction(action, catalog));
}

export function unknownRoleMessage(name: string, catalog: Catalog): string {
  return asText(explainUnknownRole(name, catalog));
}

function asText({ message, catalogHint }: Explanation): string {
  return catalogHint ? `${message} ${catalogHint}` : message;
}

/** `call` is the method call on the instance that would declare the name. */
export function declareAdvice(call: string): string {
  return `If your server has it, declare it: grafana.${call}.`;
}

export function uncertainMessage(name: string, { since, until }: Lifetime, catalog: Catalog): string {
  const hasCome = catalog.version.presenceOf({ since }) === 'present';
  const change = hasCome ? `went ${describeWhen(until ?? '9.0')}` : `came ${describeWhen(since ?? '9.0')}`;
  return `${quote(name)} ${change}, so ${catalog.label} may lack it. "grafana-rbac pull" makes this check exact.`;
}

function history(
  opening: string,
  name: string,
  lifetime: Lifetime | undefined,
  catalog: Catalog,
): Explanation | undefined {
  if (!lifetime) return undefined;
  if (catalog.version.presenceOf(lifetime) !== 'absent')
    return { message: opening, catalogHint: 'The pulled catalog does not have it.' };
  if (lifetime.until && catalog.version.presenceOf({ since: lifetime.since }) !== 'absent') {
    const advice = REPLACEMENTS.find(([prefix]) => name.startsWith(prefix))?.[1];
    return { message: `${opening} It was retired ${describeWhen(lifetime.until)}.${advice ? ` ${advice}` : ''}` };
  }
  const patches = lifetime.backports ? `, and in ${listOf(lifetime.backports)}. Give "version" with its patch` : '';
  return lifetime.since && { message: `${opening} It came ${describeWhen(lifetime.since)}${patches}.` };
}

function correction(name: string, names: readonly string[]): string {
  const real = MISPRINTS.get(name);
  return real && names.includes(real) ? ` Did you mean ${quote(real)}?` : didYouMean(name, names);
}
