import { didYouMean, quote } from '../support/words';
import type { Catalog } from './catalog';
import { ACTION_GROUPS, type ActionGroup } from './data/actions';
import { MISPRINTS, REPLACEMENTS } from './data/errata';
import { CLOUD_ROLES, FIXED_ROLES } from './data/fixed-roles';
import { describeWhen, type Lifetime } from './version';

const DECLARE_ADVICE = 'If your server has it, declare it:';

export function unknownActionMessage(action: string, catalog: Catalog): string {
  const opening = `${quote(action)} is not a ${catalog.label} action.`;
  const names = catalog.actions().map((known) => known.action);
  if (catalog.role(action)) return `${opening} It is a role: name it in "from", or assign it.`;
  const group = (ACTION_GROUPS as readonly ActionGroup[]).find(({ actions }) => actions.includes(action));
  return opening + (history(action, group, catalog) ?? correction(action, names));
}

export function unknownRoleMessage(name: string, catalog: Catalog): string {
  const opening = `${quote(name)} is not a ${catalog.label} role.`;
  const names = catalog.roles().map((known) => known.name);
  if (catalog.action(name)) return `${opening} It is an action: list it in a custom role's "permissions".`;
  if (CLOUD_ROLES.some((role) => role === name)) return `${opening} Only Grafana Cloud has it.`;

  const data = FIXED_ROLES.get(name);
  const formerName = [...FIXED_ROLES].find(([, role]) => role.renamedTo === name)?.[0];
  const otherName = [data?.renamedTo, formerName].find((candidate) => candidate && catalog.role(candidate));
  if (otherName) return `${opening} Grafana 9.1 renamed it. Did you mean ${quote(otherName)}?`;
  return opening + (history(name, data, catalog) ?? correction(name, names));
}

/** Ends a message about an unknown name. */
export function declareAdvice(call: string): string {
  return `${DECLARE_ADVICE} grafana.${call}.`;
}

export function withoutDeclareAdvice(message: string): string {
  return message.split(` ${DECLARE_ADVICE}`, 1)[0] ?? message;
}

export function uncertainMessage(name: string, { since, until }: Lifetime, catalog: Catalog): string {
  const change = since ? `came ${describeWhen(since)}` : `went ${describeWhen(until ?? '9.0')}`;
  return `${quote(name)} ${change}, so ${catalog.label} may lack it. "grafana-rbac pull" makes this check exact.`;
}

function history(name: string, lifetime: Lifetime | undefined, catalog: Catalog): string | undefined {
  if (!lifetime) return undefined;
  if (catalog.version.presenceOf(lifetime) !== 'absent') return ' The pulled catalog does not have it.';
  if (lifetime.until) {
    const advice = REPLACEMENTS.find(([prefix]) => name.startsWith(prefix))?.[1];
    return ` It was retired ${describeWhen(lifetime.until)}.${advice ? ` ${advice}` : ''}`;
  }
  return lifetime.since && ` It came ${describeWhen(lifetime.since)}.`;
}

function correction(name: string, names: readonly string[]): string {
  const real = MISPRINTS.get(name);
  return real && names.includes(real) ? ` Did you mean ${quote(real)}?` : didYouMean(name, names);
}
