import type { Catalog, CatalogAction } from '../../catalog/catalog';
import { correctedContactPointScope } from '../../catalog/contact-point';
import { declareAdvice, explainUnknownAction, uncertainMessage } from '../../catalog/explain';
import { isPluginAction } from '../../catalog/names';
import { permissionKey, type Permission } from '../../catalog/permission';
import { DATA_SOURCE_SCOPE, idIn, isAcceptedScope, isWellFormed, kindOf } from '../../catalog/scope';
import { hasUnknown } from '../../support/unknown';
import { closest, didYouMean, listOf, quote } from '../../support/words';
import type { UnplacedProblem } from './problem';
import type { ProblemCode } from './problem-code';

const LONGEST_COLUMN = 190;
export const LONGEST_UID = 40;
export const UID = /^[\w-]+$/;

const FIXED_VALUES = new Map([
  ['permissions:type:', ['delegate', 'escalate']],
  ['annotations:type:', ['organization', 'dashboard']],
  ['services:', ['accesscontrol']],
  ['provisioners:', ['accesscontrol', 'alerting', 'dashboards', 'datasources', 'notifications', 'plugins']],
]);

function error(code: ProblemCode, subject: string, message: string): UnplacedProblem {
  return { level: 'error', code, subject, message };
}

function warning(code: ProblemCode, subject: string, message: string): UnplacedProblem {
  return { level: 'warning', code, subject, message };
}

/** Why Grafana would refuse this permission in a role, or accept it to no effect. */
export function permissionProblem(
  permission: Permission,
  catalog: Catalog,
  global: boolean,
): UnplacedProblem | undefined {
  const { action, scope } = permission;
  if (hasUnknown(action))
    return error(
      'unknown-until-apply',
      action,
      `The action ${quote(action)} is not known until apply. Write it as text.`,
    );
  const tolerated = catalog.toleratedAction(action);
  const known = catalog.action(action) ?? tolerated;
  if (!known) return noSuchAction(permission, catalog);

  const problem = scopeProblem(permission, known, catalog);
  if (problem) return known.scopesIncomplete ? { ...problem, level: 'warning' } : problem;
  if (
    global &&
    catalog.version.has('no single data source in global roles') &&
    idIn(scope, DATA_SOURCE_SCOPE) !== undefined
  ) {
    return error(
      'data-source-in-global-role',
      scope,
      `From Grafana 13 a global role cannot name one data source, as ${quote(scope)} does. ` +
        'Put it in a role without "global", or use dataSource.grant().',
    );
  }
  if (tolerated) return { ...noSuchAction(permission, catalog), level: 'warning', code: 'not-in-version' };
  if (known.uncertain) return warning('may-not-exist', action, uncertainMessage(action, known.uncertain, catalog));
  if (known.deprecated)
    return warning(
      'deprecated-action',
      action,
      `${quote(action)} is deprecated. Prefer the actions of the single alerting objects.`,
    );
  if (action.startsWith('grafana-oncall-app.') && catalog.version.isCloud) {
    return warning(
      'deprecated-action',
      action,
      `${quote(action)} is deprecated. Write ${quote(action.replace('oncall', 'irm'))}.`,
    );
  }
  return undefined;
}

function noSuchAction({ action, scope }: Permission, catalog: Catalog): UnplacedProblem {
  const scopes = scope.includes(':') && !hasUnknown(scope) ? `, { scopes: [${quote(prefixOf(scope))}] }` : '';
  return {
    level: isPluginAction(action) && !catalog.target.pulled ? 'warning' : 'error',
    code: 'no-such-action',
    subject: action,
    ...explainUnknownAction(action, catalog),
    declareAdvice: declareAdvice(`declareAction(${quote(action)}${scopes})`),
  };
}

/** `folders:uid:` for `folders:uid:a`, and `folders:` for `folders:*`. */
export function prefixOf(scope: string): string {
  const parts = scope.split(':');
  return `${parts.slice(0, parts.length > 2 ? 2 : 1).join(':')}:`;
}

function scopeProblem(
  { action, scope }: Permission,
  { scopes }: CatalogAction,
  catalog: Catalog,
): UnplacedProblem | undefined {
  const key = permissionKey({ action, scope });
  if (scopes.length === 0) {
    return scope === ''
      ? undefined
      : error(
          'scope-not-taken',
          key,
          `${quote(action)} takes no scope on ${catalog.label}. Leave out ${quote(scope)}.`,
        );
  }
  const forms = (): string => listOf(scopes.flatMap(exampleScopes).map(quote), Infinity, 'or');
  if (scope === '') return error('scope-needed', key, `${quote(action)} needs a scope. Write ${forms()}.`);
  // Nothing can be said of a scope whose very kind comes from a token.
  if (hasUnknown(kindOf(scope))) return undefined;
  if (!isAcceptedScope(scope, scopes)) {
    const kind = closest(kindOf(scope), scopes.map(kindOf));
    const respelt = `${kind}${scope.slice(kindOf(scope).length)}`;
    const hint = kind && isAcceptedScope(respelt, scopes) ? `Did you mean ${quote(respelt)}?` : `Write ${forms()}.`;
    return error('wrong-scope', key, `${quote(action)} does not take the scope ${quote(scope)}. ${hint}`);
  }
  if (
    catalog.version.has('no dashboard annotation scopes') &&
    (scope === 'annotations:*' || scope === 'annotations:type:dashboard')
  ) {
    return error(
      'not-in-version',
      scope,
      `Grafana 13 retired ${quote(scope)}. Write "annotations:type:organization", or a folder's scope.`,
    );
  }
  const reason = whyNeverMatches(scope, scopes);
  if (reason)
    return error(
      'scope-never-matches',
      key,
      `The scope ${quote(scope)} of ${quote(action)} can never match. ${reason}`,
    );
  const advice = contactPointAdvice(scope);
  if (advice)
    return warning(
      'scope-never-matches',
      key,
      `The scope ${quote(scope)} of ${quote(action)} can never match. ${advice}`,
    );
  if (scope.startsWith('library.panels:') && !catalog.target.pulled) {
    return warning(
      'scope-may-be-refused',
      scope,
      `Grafana documents ${quote(scope)} but may refuse it. A folder's scope is safe.`,
    );
  }
  return undefined;
}

function contactPointAdvice(scope: string): string | undefined {
  const meant = correctedContactPointScope(scope);
  return (
    meant &&
    `A contact point's scope holds its name in encoded form. Write ${quote(meant)}, or ContactPoint.fromName(grafana, name).scope.`
  );
}

function exampleScopes(prefix: string): string[] {
  const values = FIXED_VALUES.get(prefix)?.filter((value) => value !== 'dashboard');
  return (
    values?.map((value) => prefix + value) ?? [`${prefix}<${prefix.split(':')[1] || 'name'}>`, `${kindOf(prefix)}:*`]
  );
}

export function whyNeverMatches(scope: string, prefixes: readonly string[]): string | undefined {
  if (!isWellFormed(scope) || scope.endsWith('?')) return 'The only wildcard is a "*" at the end, right after a ":".';
  const prefix = prefixes.find((candidate) => scope.startsWith(candidate));
  if (prefix === undefined || hasUnknown(scope)) return undefined;
  const id = scope.slice(prefix.length);
  if (id === '*') return undefined;
  if (id === '') return `Add what it names after ${quote(prefix)}, or a "*".`;
  if (scope.length > LONGEST_COLUMN) return `Grafana stores at most ${LONGEST_COLUMN} characters.`;

  const values = FIXED_VALUES.get(prefix);
  if (values)
    return values.includes(id) ? undefined : didYouMean(id, values).trim() || `Write ${listOf(values, 9, 'or')}.`;
  if (prefix.endsWith(':id:') && prefix !== 'plugins:id:' && !/^\d+$/.test(id)) {
    return 'It takes a numeric id, not a name. Use the object\'s "scope" property.';
  }
  if (/^(folders|dashboards|receivers):uid:$/.test(prefix) && (!UID.test(id) || id.length > LONGEST_UID)) {
    return (
      contactPointAdvice(scope) ??
      `A uid has at most ${LONGEST_UID} letters, digits, "-" and "_". Use the uid, not the title.`
    );
  }
  return /^\s|\s$/.test(id) || (id.endsWith('*') && prefix.endsWith('id:'))
    ? 'Write the uid alone, without spaces or a wildcard after it.'
    : undefined;
}
